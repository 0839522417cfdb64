//! The meshes of a glTF scene.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use glam::{Mat3, Mat4, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::material::AlphaMode;
use gltf::mesh::Mode;
use gltf::texture::MagFilter;
use gltf::{Accessor, Gltf, Material, Primitive, Semantic};

use super::mesh::wound;
use super::primitives::normal;
use super::{Finish, TileMesh};
use crate::files::Reader;
use crate::{InputError, Picture};

const GLB_HEADER_BYTES: u32 = 12;
const MAX_CORNERS: usize = 1 << 21;

struct Scene<'a, 'r> {
    file: &'a Path,
    read: Reader<'r>,
    buffers: Vec<Vec<u8>>,
    finishes: BTreeMap<Option<usize>, Arc<Finish>>,
    corners: usize,
}

/// Reads the default scene of a `.gltf` or `.glb` file, or else the first.
pub(in crate::tiles) fn read_scene(file: &Path, read: Reader) -> Result<Vec<TileMesh>, InputError> {
    decode(&read(file)?, file, read).map_err(|error| error.in_file(file))
}

fn damaged(cause: impl std::fmt::Display) -> InputError {
    InputError::new(format!("this is not a sound glTF file: {cause}"))
}

/// Checks what the crate's own validation takes for granted or leaves out, and then runs that. The
/// crate panics on what gets past, and a game may be built to abort on a panic.
fn parse(bytes: &[u8]) -> Result<Gltf, InputError> {
    if let Some(&[a, b, c, d]) = bytes.get(8..12)
        && bytes.starts_with(b"glTF")
        && u32::from_le_bytes([a, b, c, d]) < GLB_HEADER_BYTES
    {
        return Err(damaged("it is shorter than its header"));
    }
    let Gltf { document, blob } = Gltf::from_slice_without_validation(bytes).map_err(damaged)?;
    let root = document.into_json();
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let mut lists = primitives.flat_map(|primitive| primitive.attributes.values());
    if let Some(missing) = lists.find(|list| list.value() >= root.accessors.len()) {
        return Err(damaged(format!("there is no accessor {}", missing.value())));
    }
    let has_source = |image: &gltf::json::Image| match image.buffer_view {
        Some(_) => image.mime_type.is_some(),
        None => image.uri.is_some(),
    };
    if let Some(image) = root.images.iter().position(|image| !has_source(image)) {
        return Err(damaged(format!("image {image} needs a uri, or a bufferView and a mimeType")));
    }
    Ok(Gltf { document: gltf::Document::from_json(root).map_err(damaged)?, blob })
}

fn decode(bytes: &[u8], file: &Path, read: Reader) -> Result<Vec<TileMesh>, InputError> {
    let Gltf { document, mut blob } = parse(bytes)?;
    let mut scene =
        Scene { file, read, buffers: Vec::new(), finishes: BTreeMap::new(), corners: 0 };
    for buffer in document.buffers() {
        let data = match buffer.source() {
            gltf::buffer::Source::Bin => {
                blob.take().ok_or_else(|| damaged("its binary part is missing"))?
            }
            gltf::buffer::Source::Uri(uri) => scene.fetch(uri)?,
        };
        scene.buffers.push(data);
    }
    let shown = document.default_scene().or(document.scenes().next());
    let mut waiting: Vec<_> =
        shown.iter().flat_map(|shown| shown.nodes()).map(|node| (node, Mat4::IDENTITY)).collect();
    let (mut meshes, mut met) = (Vec::new(), BTreeSet::new());
    while let Some((node, parent)) = waiting.pop() {
        if !met.insert(node.index()) {
            return Err(damaged(format!("node {} has two parents, or is its own", node.index())));
        }
        let placement = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            meshes.extend(scene.mesh(&primitive)?.map(|mesh| mesh.moved(placement)));
        }
        waiting.extend(node.children().map(|child| (child, placement)));
    }
    if meshes.is_empty() {
        return Err(InputError::new("the scene has no triangles"));
    }
    Ok(meshes)
}

impl Scene<'_, '_> {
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
        let finish = self.finish(&material)?;
        let surface = material.pbr_metallic_roughness();
        let reader = primitive.reader(|buffer| self.buffers.get(buffer.index()).map(Vec::as_slice));
        let positions: Vec<[f32; 3]> = reader.read_positions().into_iter().flatten().collect();
        let count = positions.len();
        let order: Vec<u32> = reader
            .read_indices()
            .map_or_else(|| (0..count as u32).collect(), |list| list.into_u32().collect());
        let tint =
            |colour| (Vec4::from(colour) * Vec4::from(surface.base_color_factor())).to_array();
        let uv_set = surface.base_color_texture().map_or(0, |texture| texture.tex_coord());
        let mesh = TileMesh {
            positions,
            normals: reader.read_normals().into_iter().flatten().collect(),
            colours: reader.read_colors(0).map_or_else(
                || vec![tint([1.0; 4]); count],
                |list| list.into_rgba_f32().map(tint).collect(),
            ),
            uvs: reader
                .read_tex_coords(uv_set)
                .map_or_else(|| vec![[0.0; 2]; count], |list| list.into_f32().collect()),
            triangles: triangles(&order, primitive.mode()),
            finish,
        };
        let lengths = [
            mesh.colours.len(),
            mesh.uvs.len(),
            if mesh.normals.is_empty() { count } else { mesh.normals.len() },
        ];
        if lengths != [count; 3] || order.iter().any(|&corner| corner as usize >= count) {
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

    fn finish(&mut self, material: &Material) -> Result<Arc<Finish>, InputError> {
        if let Some(known) = self.finishes.get(&material.index()) {
            return Ok(known.clone());
        }
        let surface = material.pbr_metallic_roughness();
        let texture = surface.base_color_texture().map(|info| info.texture());
        let picture =
            texture.as_ref().map(|texture| self.picture(&texture.source())).transpose()?;
        // Without a material glTF means bare metal, which nobody who leaves it out wants.
        let has_material = material.index().is_some();
        let finish = Arc::new(Finish {
            texture: picture.map(Arc::new),
            is_pixelated: texture
                .is_some_and(|texture| texture.sampler().mag_filter() == Some(MagFilter::Nearest)),
            alpha_cutoff: (material.alpha_mode() != AlphaMode::Opaque)
                .then(|| material.alpha_cutoff().unwrap_or(0.5)),
            is_double_sided: material.double_sided(),
            metallic: if has_material { surface.metallic_factor() } else { 0.0 },
            roughness: surface.roughness_factor(),
            emissive: material.emissive_factor(),
        });
        self.finishes.insert(material.index(), finish.clone());
        Ok(finish)
    }

    fn picture(&mut self, image: &gltf::Image) -> Result<Picture, InputError> {
        let bytes = match image.source() {
            gltf::image::Source::View { view, .. } => self
                .bytes(&view)
                .ok_or_else(|| damaged("a picture is outside its buffer"))?
                .to_vec(),
            gltf::image::Source::Uri { uri, .. } => self.fetch(uri)?,
        };
        Picture::decode_texture(&bytes)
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
        finish: mesh.finish.clone(),
    }
}

impl TileMesh {
    pub(in crate::tiles) fn moved(mut self, placement: Mat4) -> Self {
        let for_normals = Mat3::from_mat4(placement).inverse().transpose();
        for (point, normal) in self.positions.iter_mut().zip(&mut self.normals) {
            *point = placement.transform_point3((*point).into()).into();
            *normal = (for_normals * Vec3::from(*normal)).normalize_or(Vec3::Y).into();
        }
        Self { triangles: wound(&self.triangles, placement.determinant() < 0.0), ..self }
    }
}
