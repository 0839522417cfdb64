//! A level as a binary glTF file.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec3;
use gltf::binary::{Glb, Header};
use serde_json::{Value, json};

use crate::InputError;
use crate::tiles::look::{Finish, TileMesh};
use crate::tiles::{TileMap, TileVariant};

const MAX_BYTES: usize = 1 << 30;
/// About what a cell's node takes while the file is put together.
const BYTES_PER_NODE: usize = 2048;

// The numbers that glTF has from OpenGL.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const CORNER_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;
const NEAREST: u32 = 9728;
const LINEAR: u32 = 9729;

#[derive(Default)]
struct Document {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    meshes: Vec<Value>,
    materials: Vec<Value>,
    /// Each has an image and a sampler with its own index.
    textures: Vec<Value>,
    images: Vec<Value>,
    samplers: Vec<Value>,
    material_of: HashMap<*const Finish, usize>,
}

impl TileMap {
    /// The level as a binary glTF file, with a node for each tile that has a look. A node's name
    /// is like "wall 1 at 3,4", and its extras hold the tile, variant, cell and tags.
    ///
    /// # Errors
    /// If the file would be over 1 GB.
    pub fn to_glb(&self) -> Result<Vec<u8>, InputError> {
        let looks: Vec<Vec<TileMesh>> =
            self.model.variants().iter().map(TileVariant::meshes).collect();
        let is_twisted = self.layout.grid().is_some();
        let own_bytes = |mesh: &TileMesh| {
            if is_twisted { 48 * mesh.positions.len() + 12 * mesh.triangles.len() } else { 0 }
        };
        let cell_bytes = |state: &crate::solver::StateId| {
            BYTES_PER_NODE + looks[state.index()].iter().map(own_bytes).sum::<usize>()
        };
        if self.states.iter().map(cell_bytes).sum::<usize>() > MAX_BYTES {
            return Err(InputError::new(format!(
                "{} tiles are too many for one glTF file: choose a smaller size",
                self.states.len()
            )));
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
                    .insert(document.add_mesh(looks[variant].iter().map(|mesh| mesh.bent(&bend)))?),
            };
            let tags: Vec<&str> = placed.tags().collect();
            nodes.push(json!({
                "name": format!("{placed} at {cell}"),
                "mesh": mesh,
                "translation": bend.origin(),
                "extras": {"tile": placed.tile(), "variant": placed.variant(), "cell": [cell.x, cell.y, cell.layer], "tags": tags},
            }));
        }
        if nodes.is_empty() {
            return Err(self.model.error(
                "no tile in the level has parts or a sprite, so there is no scene to write",
            ));
        }
        document.into_file(nodes)
    }
}

fn push(list: &mut Vec<Value>, value: Value) -> usize {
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

    fn add_mesh(&mut self, parts: impl Iterator<Item = TileMesh>) -> Result<usize, InputError> {
        let primitives =
            parts.map(|part| self.add_primitive(&part)).collect::<Result<Vec<_>, _>>()?;
        Ok(push(&mut self.meshes, json!({"primitives": primitives})))
    }

    fn add_primitive(&mut self, mesh: &TileMesh) -> Result<Value, InputError> {
        let positions = self.add_floats(&mesh.positions);
        let points = || mesh.positions.iter().map(|&point| Vec3::from(point));
        self.accessors[positions]["min"] = json!(points().fold(Vec3::MAX, Vec3::min).to_array());
        self.accessors[positions]["max"] = json!(points().fold(Vec3::MIN, Vec3::max).to_array());
        let mut attributes = json!({"POSITION": positions, "NORMAL": self.add_floats(&mesh.normals), "COLOR_0": self.add_floats(&mesh.colours)});
        if mesh.finish.texture.is_some() {
            attributes["TEXCOORD_0"] = self.add_floats(&mesh.uvs).into();
        }
        let view =
            self.add_view(mesh.triangles.iter().flatten().flat_map(|corner| corner.to_le_bytes()));
        self.views[view]["target"] = INDEX_DATA.into();
        let indices = json!({"bufferView": view, "componentType": UNSIGNED_INT, "count": 3 * mesh.triangles.len(), "type": "SCALAR"});
        let indices = push(&mut self.accessors, indices);
        Ok(
            json!({"attributes": attributes, "indices": indices, "material": self.add_material(&mesh.finish)?}),
        )
    }

    fn add_material(&mut self, finish: &Arc<Finish>) -> Result<usize, InputError> {
        if let Some(&known) = self.material_of.get(&Arc::as_ptr(finish)) {
            return Ok(known);
        }
        let mut surface =
            json!({"metallicFactor": finish.metallic, "roughnessFactor": finish.roughness});
        if let Some(picture) = &finish.texture {
            let view = self.add_view(picture.to_png()?);
            let index =
                push(&mut self.images, json!({"bufferView": view, "mimeType": "image/png"}));
            self.samplers
                .push(json!({"magFilter": if finish.is_pixelated { NEAREST } else { LINEAR }}));
            self.textures.push(json!({"source": index, "sampler": index}));
            surface["baseColorTexture"] = json!({"index": index});
        }
        let mut material = json!({"pbrMetallicRoughness": surface, "emissiveFactor": finish.emissive, "doubleSided": finish.is_double_sided});
        if let Some(cutoff) = finish.alpha_cutoff {
            material["alphaMode"] = "MASK".into();
            material["alphaCutoff"] = cutoff.into();
        }
        self.material_of.insert(Arc::as_ptr(finish), self.materials.len());
        Ok(push(&mut self.materials, material))
    }

    fn into_file(self, nodes: Vec<Value>) -> Result<Vec<u8>, InputError> {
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
            ("materials", self.materials),
            ("textures", self.textures),
            ("images", self.images),
            ("samplers", self.samplers),
        ];
        // The format forbids an empty list.
        lists
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
            .for_each(|(name, list)| root[name] = list.into());
        let header = Header { magic: *b"glTF", version: 2, length: 0 };
        let file = Glb {
            header,
            json: Cow::Owned(root.to_string().into_bytes()),
            bin: Some(Cow::Owned(self.bytes)),
        };
        file.to_vec().map_err(|error| InputError::new(format!("cannot make a glTF file: {error}")))
    }
}
