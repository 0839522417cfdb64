//! A level as a binary glTF file.

use std::collections::HashMap;

use glam::Vec3;
#[cfg(feature = "gltf")]
use gltf::binary::{Glb, Header};
use serde_json::{Value, json};

use super::glb_materials::Materials;
use crate::base::ErrorKind;
use crate::base::InputError;
use crate::base::Remedy;
use crate::level::TileMap;
use crate::look::TileMesh;
use crate::rules::TileVariant;

const MAX_BYTES: usize = 1 << 30;
/// About what a cell's node takes while the file is put together.
const BYTES_PER_NODE: usize = 2048;

// The numbers that glTF has from OpenGL.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const CORNER_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;

#[derive(Default)]
struct Document {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    meshes: Vec<Value>,
    materials: Materials,
}

impl TileMap {
    /// The level as a binary glTF file, with a node for each tile that has a look. A node's name
    /// is like "wall 1 at 3,4", and its extras hold the tile, variant, cell and tags.
    ///
    /// # Errors
    /// If the file would be over 1 GB.
    pub fn to_glb(&self) -> Result<Vec<u8>, InputError> {
        if self.layout().is_slanted() {
            return Err(self.model().error("an isometric or staggered level is a picture already, and cannot be written as a 3D scene"));
        }
        let looks: Vec<Vec<TileMesh>> =
            self.model.variants().iter().map(TileVariant::meshes).collect();
        let is_twisted = self.layout.is_bent();
        let own_bytes = |mesh: &TileMesh| {
            if is_twisted { 48 * mesh.positions.len() + 12 * mesh.triangles.len() } else { 0 }
        };
        let cell_bytes = |state: &crate::solver::StateId| {
            BYTES_PER_NODE + looks[state.index()].iter().map(own_bytes).sum::<usize>()
        };
        if self.states.iter().map(cell_bytes).fold(0, usize::saturating_add) > MAX_BYTES {
            return Err(InputError::of(
                ErrorKind::TooLarge,
                format!(
                    "{} tiles are too many for one glTF file: choose a smaller size",
                    self.states.len()
                ),
            )
            .with_remedy(Remedy::SmallerSize));
        }
        let (mut document, mut nodes) = (Document::default(), Vec::new());
        let mut shared = vec![None; looks.len()];
        for (cell, variant) in
            self.layout.cells().zip(self.states.iter().map(|state| state.index()))
        {
            if looks[variant].is_empty() {
                continue;
            }
            let (bend, placed) = (self.layout.bend(cell), self.model.variants()[variant].placed());
            let mesh = match shared[variant].filter(|_| !is_twisted) {
                Some(mesh) => mesh,
                None => *shared[variant]
                    .insert(document.add_mesh(looks[variant].iter().map(|mesh| mesh.bent(&bend)))),
            };
            let tags: Vec<&str> = placed.tags().collect();
            nodes.push(json!({
                "name": format!("{placed} at {cell}"),
                "mesh": mesh,
                "translation": bend.origin(),
                "extras": {"tile": placed.tile(), "variant": placed.variant(), "cell": [cell.x, cell.y, cell.layer], "tags": tags},
            }));
        }
        let mut models = HashMap::new();
        for (cell, prop) in self.layout.cells().filter_map(|cell| Some((cell, self.prop(cell)?))) {
            if prop.model_meshes().is_empty() {
                continue;
            }
            let mesh = match models.get(&prop.model()) {
                Some(&known) => known,
                None => document.add_mesh(prop.model_meshes().iter().cloned()),
            };
            models.insert(prop.model(), mesh);
            let bend = self.layout.bend(cell);
            let pose = prop.pose(&bend);
            nodes.push(json!({
                "name": format!("{} at {cell}", prop.name()),
                "mesh": mesh,
                "translation": (Vec3::from(bend.origin()) + Vec3::from(pose.translation)).to_array(),
                "rotation": pose.rotation,
                "scale": ([pose.scale; 3]),
                "extras": {"prop": prop.name(), "cell": [cell.x, cell.y, cell.layer]},
            }));
        }
        if nodes.is_empty() {
            return Err(self.model.error(
                "no tile in the level has parts or a sprite, so there is no scene to write",
            ));
        }
        nodes.extend(self.plan_as_nodes());
        document.into_file(nodes)
    }
}

/// A file with one node, which has all the `meshes`.
pub(super) fn glb_of(name: &str, meshes: Vec<TileMesh>) -> Result<Vec<u8>, InputError> {
    let mut document = Document::default();
    let node = json!({"name": name, "mesh": document.add_mesh(meshes.into_iter())});
    document.into_file(vec![node])
}

impl TileVariant {
    /// Its look as a binary glTF file, about the middle of its floor. `None` if it has no look.
    ///
    /// # Errors
    /// If the file would be too large.
    pub fn to_glb(&self) -> Result<Option<Vec<u8>>, InputError> {
        let meshes = self.meshes();
        (!meshes.is_empty()).then(|| glb_of(self.placed.tile(), meshes)).transpose()
    }
}

pub(super) fn push(list: &mut Vec<Value>, value: Value) -> usize {
    list.push(value);
    list.len() - 1
}

impl Document {
    fn add_view(&mut self, bytes: impl IntoIterator<Item = u8>) -> usize {
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        let view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start});
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        push(&mut self.views, view)
    }

    fn add_floats<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let view = self.add_view(values.iter().flatten().flat_map(|value| value.to_le_bytes()));
        self.views[view]["target"] = CORNER_DATA.into();
        push(
            &mut self.accessors,
            json!({"bufferView": view, "componentType": FLOAT, "count": values.len(), "type": format!("VEC{N}")}),
        )
    }

    fn add_mesh(&mut self, parts: impl Iterator<Item = TileMesh>) -> usize {
        let primitives: Vec<Value> = parts.map(|part| self.add_primitive(&part)).collect();
        push(&mut self.meshes, json!({"primitives": primitives}))
    }

    fn add_primitive(&mut self, mesh: &TileMesh) -> Value {
        let positions = self.add_floats(&mesh.positions);
        let points = || mesh.positions.iter().map(|&point| Vec3::from(point));
        self.accessors[positions]["min"] = json!(points().fold(Vec3::MAX, Vec3::min).to_array());
        self.accessors[positions]["max"] = json!(points().fold(Vec3::MIN, Vec3::max).to_array());
        let mut attributes = json!({"POSITION": positions, "NORMAL": self.add_floats(&mesh.normals), "COLOR_0": self.add_floats(&mesh.colours)});
        for (name, uvs) in [("TEXCOORD_0", &mesh.uvs), ("TEXCOORD_1", &mesh.second_uvs)] {
            if !mesh.finish.maps.is_empty() && !uvs.is_empty() {
                attributes[name] = self.add_floats(uvs).into();
            }
        }
        let view =
            self.add_view(mesh.triangles.iter().flatten().flat_map(|corner| corner.to_le_bytes()));
        self.views[view]["target"] = INDEX_DATA.into();
        let indices = json!({"bufferView": view, "componentType": UNSIGNED_INT, "count": 3 * mesh.triangles.len(), "type": "SCALAR"});
        let indices = push(&mut self.accessors, indices);
        json!({"attributes": attributes, "indices": indices, "material": self.materials.add(&mesh.finish)})
    }

    fn into_file(mut self, nodes: Vec<Value>) -> Result<Vec<u8>, InputError> {
        let Materials { materials, textures, samplers, pictures, extensions, .. } =
            std::mem::take(&mut self.materials);
        let mut images = Vec::new();
        for picture in pictures {
            images.push(
                json!({"bufferView": self.add_view(picture.to_png()?), "mimeType": "image/png"}),
            );
        }
        let mut root = json!({
            "asset": {"version": "2.0", "generator": "Wavewright"},
            "scene": 0,
            "scenes": [{"nodes": Vec::from_iter(0..nodes.len())}],
            "buffers": [{"byteLength": self.bytes.len()}],
        });
        let lists = [
            ("nodes", nodes),
            ("meshes", self.meshes),
            ("accessors", self.accessors),
            ("bufferViews", self.views),
            ("materials", materials),
            ("textures", textures),
            ("images", images),
            ("samplers", samplers),
            ("extensionsUsed", extensions.into_iter().map(Value::from).collect()),
        ];
        // The format forbids an empty list.
        lists
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
            .for_each(|(name, list)| root[name] = list.into());
        container(root.to_string().into_bytes(), self.bytes)
    }
}

#[cfg(feature = "gltf")]
fn container(json: Vec<u8>, binary: Vec<u8>) -> Result<Vec<u8>, InputError> {
    let header = Header { magic: *b"glTF", version: 2, length: 0 };
    let file = Glb { header, json: json.into(), bin: Some(binary.into()) };
    file.to_vec().map_err(|error| InputError::new(format!("cannot make a glTF file: {error}")))
}

#[cfg(not(feature = "gltf"))]
fn container(_: Vec<u8>, _: Vec<u8>) -> Result<Vec<u8>, InputError> {
    Err(crate::files::needs_feature("glTF files", "gltf"))
}
