//! Reads the meshes of a glTF scene.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use glam::{Mat4, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::mesh::Mode;
use gltf::{Accessor, Material, Node, Primitive, Semantic};

use super::gltf_file::{GltfFile, damaged, parse};
use super::material::Surface;
use super::primitives::normal;
use super::scene::Object;
use super::{Library, Scene, TileMesh, material};
use crate::base::{InputError, Picture};
use crate::files::Reader;

const MAX_CORNERS: usize = 1 << 21;

struct Decoder<'a, 'r> {
    file: &'a Path,
    read: Reader<'r>,
    library: &'a mut Library,
    buffers: Vec<Vec<u8>>,
    materials: serde_json::Value,
    surfaces: BTreeMap<Option<usize>, Surface>,
    nodes_met: BTreeSet<usize>,
    corners: usize,
}

impl Scene {
    pub(super) fn decode(
        bytes: &[u8],
        file: &Path,
        read: Reader,
        library: &mut Library,
    ) -> Result<Self, InputError> {
        let GltfFile { document, mut blob, materials, has_animation_or_lights } = parse(bytes)?;
        let mut decoder = Decoder {
            file,
            read,
            library,
            materials,
            buffers: Vec::new(),
            surfaces: BTreeMap::new(),
            nodes_met: BTreeSet::new(),
            corners: 0,
        };
        for buffer in document.buffers() {
            let data = match buffer.source() {
                gltf::buffer::Source::Bin => {
                    blob.take().ok_or_else(|| damaged("its binary part is missing"))?
                }
                gltf::buffer::Source::Uri(uri) => decoder.fetch(uri)?,
            };
            decoder.buffers.push(data);
        }
        let shown = document.default_scene().or(document.scenes().next());
        let (mut nodes, mut outer): (Vec<Node>, _) =
            (shown.iter().flat_map(|shown| shown.nodes()).collect(), Mat4::IDENTITY);
        // Exporters wrap everything in nodes of their own.
        while let [only] = &nodes[..]
            && only.mesh().is_none()
        {
            outer *= decoder.enter(only)?;
            nodes = only.children().collect();
        }
        let (mut objects, mut names) = (Vec::new(), BTreeSet::new());
        for node in nodes {
            let mut object = decoder.object(node, outer)?;
            while !names.insert(object.name.clone()) {
                object.name += &format!("-{}", names.len());
            }
            objects.extend((!object.meshes.is_empty()).then_some(object));
        }
        if objects.is_empty() {
            return Err(InputError::new("the scene has no triangles"));
        }
        Ok(Self { index: shown.map_or(0, |shown| shown.index()), objects, has_animation_or_lights })
    }
}

impl Decoder<'_, '_> {
    /// Gives the node's own placement.
    fn enter(&mut self, node: &Node) -> Result<Mat4, InputError> {
        if !self.nodes_met.insert(node.index()) {
            return Err(damaged(format!("node {} has two parents, or is its own", node.index())));
        }
        Ok(Mat4::from_cols_array_2d(&node.transform().matrix()))
    }

    fn object(&mut self, top: Node, outer: Mat4) -> Result<Object, InputError> {
        let name = top.name().map_or_else(|| format!("node{}", top.index()), str::to_owned);
        let (mut waiting, mut origin, mut meshes) = (vec![(top, outer)], None, Vec::new());
        while let Some((node, parent)) = waiting.pop() {
            let placement = parent * self.enter(&node)?;
            origin.get_or_insert(placement.w_axis.truncate());
            for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
                meshes.extend(self.mesh(&primitive)?.map(|mesh| mesh.moved(placement)));
            }
            waiting.extend(node.children().map(|child| (child, placement)));
        }
        Ok(Object { name, origin: origin.unwrap_or_default(), meshes })
    }

    fn fetch(&mut self, uri: &str) -> Result<Vec<u8>, InputError> {
        if uri.starts_with("data:") {
            // The crate decodes these only for a caller that names a folder, which it does not use.
            let source = gltf::buffer::Source::Uri(uri);
            return Ok(gltf::buffer::Data::from_source(source, Some(Path::new("")))
                .map_err(damaged)?
                .0);
        }
        let name = urlencoding::decode(uri).map_err(damaged)?;
        (self.read)(&self.file.with_file_name(&*name))
    }

    /// `None` for points and lines.
    fn mesh(&mut self, primitive: &Primitive) -> Result<Option<TileMesh>, InputError> {
        if !matches!(primitive.mode(), Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
            return Ok(None);
        }
        primitive.attributes().try_for_each(|(meaning, list)| self.check(Some(meaning), &list))?;
        primitive.indices().iter().try_for_each(|list| self.check(None, list))?;
        let material = primitive.material();
        let Surface { finish, uv_sets, uv_transform } = self.surface(&material)?;
        let surface = material.pbr_metallic_roughness();
        let reader = primitive.reader(|buffer| self.buffers.get(buffer.index()).map(Vec::as_slice));
        let positions: Vec<[f32; 3]> = reader.read_positions().into_iter().flatten().collect();
        let count = positions.len();
        let order: Vec<u32> = reader
            .read_indices()
            .map_or_else(|| (0..count as u32).collect(), |list| list.into_u32().collect());
        let tint =
            |colour| (Vec4::from(colour) * Vec4::from(surface.base_color_factor())).to_array();
        let transformed = |uv: [f32; 2]| uv_transform.transform_point2(uv.into()).into();
        let uvs = |set| {
            reader.read_tex_coords(set).map_or_else(
                || vec![[0.0; 2]; count],
                |list| list.into_f32().map(transformed).collect(),
            )
        };
        let mesh = TileMesh {
            positions,
            normals: reader.read_normals().into_iter().flatten().collect(),
            colours: reader.read_colors(0).map_or_else(
                || vec![tint([1.0; 4]); count],
                |list| list.into_rgba_f32().map(tint).collect(),
            ),
            uvs: uvs(uv_sets[0].unwrap_or(0)),
            second_uvs: uv_sets[1].map(uvs).unwrap_or_default(),
            triangles: triangles(&order, primitive.mode()),
            finish,
            ..TileMesh::default()
        };
        let lengths = [
            mesh.colours.len(),
            mesh.uvs.len(),
            uv_sets[1].map_or(count, |_| mesh.second_uvs.len()),
            if mesh.normals.is_empty() { count } else { mesh.normals.len() },
        ];
        if lengths != [count; 4] || order.iter().any(|&corner| corner as usize >= count) {
            return Err(damaged("the lists of a mesh do not agree in length"));
        }
        Ok(Some(if mesh.normals.is_empty() { flat_shaded(&mesh) } else { mesh }))
    }

    /// `meaning` is `None` for the list of indices.
    fn check(&mut self, meaning: Option<Semantic>, list: &Accessor) -> Result<(), InputError> {
        use {
            DataType::{F32, U8, U16, U32},
            Dimensions::{Scalar, Vec2, Vec3, Vec4},
        };
        let is_of_its_kind = match (&meaning, list.dimensions(), list.data_type()) {
            (None, Scalar, U8 | U16 | U32)
            | (Some(Semantic::Positions | Semantic::Normals), Vec3, F32)
            | (Some(Semantic::Colors(_)), Vec3 | Vec4, U8 | U16 | F32)
            | (Some(Semantic::TexCoords(_)), Vec2, U8 | U16 | F32) => true,
            (
                None
                | Some(
                    Semantic::Positions
                    | Semantic::Normals
                    | Semantic::Colors(_)
                    | Semantic::TexCoords(_),
                ),
                ..,
            ) => false,
            _ => return Ok(()),
        };
        if matches!(meaning, None | Some(Semantic::Positions)) {
            self.corners = self.corners.saturating_add(list.count());
        }
        if self.corners.max(list.count()) > MAX_CORNERS {
            return Err(InputError::new(format!(
                "the scene has over {MAX_CORNERS} corners, which is too many for a tile"
            )));
        }
        let holds = |view: gltf::buffer::View, offset: usize, count: usize, size: usize| {
            let stride = view.stride().unwrap_or(size);
            let end = count
                .saturating_sub(1)
                .saturating_mul(stride)
                .saturating_add(size)
                .saturating_add(offset);
            count > 0 && stride >= size && self.bytes(&view).is_some_and(|bytes| end <= bytes.len())
        };
        let is_within =
            list.view().is_none_or(|view| holds(view, list.offset(), list.count(), list.size()));
        let is_sparse_within = list.sparse().is_none_or(|sparse| {
            let (places, values) = (sparse.indices(), sparse.values());
            sparse.count() <= list.count()
                && holds(places.view(), places.offset(), sparse.count(), places.index_type().size())
                && holds(values.view(), values.offset(), sparse.count(), list.size())
        });
        if is_of_its_kind && is_within && is_sparse_within && list.count() > 0 {
            return Ok(());
        }
        Err(damaged(format!(
            "accessor {} is empty, of the wrong type, or outside its buffer",
            list.index()
        )))
    }

    fn bytes(&self, view: &gltf::buffer::View) -> Option<&[u8]> {
        self.buffers.get(view.buffer().index())?.get(view.offset()..)?.get(..view.length())
    }

    fn surface(&mut self, material: &Material) -> Result<Surface, InputError> {
        if let Some(known) = self.surfaces.get(&material.index()) {
            return Ok(known.clone());
        }
        let written =
            material.index().map(|index| self.materials[index].clone()).unwrap_or_default();
        let mut surface = material::read(material, &written, |image| self.picture(image))?;
        surface.finish = self.library.finish(Arc::unwrap_or_clone(surface.finish));
        self.surfaces.insert(material.index(), surface.clone());
        Ok(surface)
    }

    fn picture(&mut self, image: &gltf::Image) -> Result<Arc<Picture>, InputError> {
        let bytes = match image.source() {
            gltf::image::Source::View { view, .. } => self
                .bytes(&view)
                .ok_or_else(|| damaged("a picture is outside its buffer"))?
                .to_vec(),
            gltf::image::Source::Uri { uri, .. } => self.fetch(uri)?,
        };
        self.library.picture(bytes)
    }
}

fn triangles(order: &[u32], mode: Mode) -> Vec<[u32; 3]> {
    let thirds = 2..order.len();
    match mode {
        Mode::TriangleFan => thirds.map(|at| [order[0], order[at - 1], order[at]]).collect(),
        Mode::TriangleStrip => {
            thirds.map(|at| [order[at - 2 + at % 2], order[at - 1 - at % 2], order[at]]).collect()
        }
        _ => order.as_chunks().0.to_vec(),
    }
}

/// Gives each triangle corners of its own.
fn flat_shaded(mesh: &TileMesh) -> TileMesh {
    let corners = || mesh.triangles.iter().flatten().map(|&corner| corner as usize);
    let facing = |triangle: &[u32; 3]| {
        normal(triangle.map(|at| mesh.positions[at as usize].into())).unwrap_or(Vec3::Y)
    };
    TileMesh {
        positions: corners().map(|at| mesh.positions[at]).collect(),
        normals: mesh
            .triangles
            .iter()
            .flat_map(|triangle| [facing(triangle).to_array(); 3])
            .collect(),
        colours: corners().map(|at| mesh.colours[at]).collect(),
        uvs: corners().map(|at| mesh.uvs[at]).collect(),
        triangles: (0..mesh.triangles.len() as u32)
            .map(|at| [3 * at, 3 * at + 1, 3 * at + 2])
            .collect(),
        second_uvs: corners().filter_map(|at| mesh.second_uvs.get(at).copied()).collect(),
        finish: mesh.finish.clone(),
        ..TileMesh::default()
    }
}
