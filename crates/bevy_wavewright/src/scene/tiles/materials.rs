//! The core's plain arrays as Bevy's meshes and materials, in 3D or 2D.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor};
use bevy::mesh::{
    Indices, MeshVertexAttribute, PrimitiveTopology, UvChannel, VertexAttributeValues, VertexFormat,
};
use bevy::prelude::*;
use bevy::render::render_resource::{Face, TextureFormat};
use bevy::sprite_render::AlphaMode2d;
use wavewright::tiles::look::{Finish, Map, MapRole, Sampler, TileMesh, Wrap};

use crate::base::TileSpace;
use crate::scene::meshes::image_of;

#[derive(Clone)]
pub(crate) enum TileMaterial {
    Lit(Handle<StandardMaterial>),
    Flat(Handle<ColorMaterial>),
}

pub(crate) fn mesh_of(mesh: TileMesh, space: TileSpace) -> Mesh {
    let into_space = |points: Vec<[f32; 3]>| -> Vec<Vec3> {
        points.into_iter().map(|point| space.to_local(point)).collect()
    };
    let mut made = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, into_space(mesh.positions))
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, into_space(mesh.normals))
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, mesh.colours)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, mesh.uvs)
        .with_inserted_indices(Indices::U32(mesh.triangles.into_flattened()));
    if !mesh.second_uvs.is_empty() {
        made.insert_attribute(Mesh::ATTRIBUTE_UV_1, mesh.second_uvs);
    }
    if mesh.finish.map(MapRole::Normal).is_some()
        && let Err(error) = made.generate_tangents()
    {
        warn!("a tile's normal map is left out: {error}");
    }
    made
}

/// An opaque mesh without textures is kept in under half the room.
pub(super) fn compact_mesh_of(mesh: TileMesh, space: TileSpace) -> Mesh {
    if !mesh.finish.maps.is_empty() || mesh.finish.is_blended || mesh.finish.alpha_cutoff.is_some()
    {
        return mesh_of(mesh, space);
    }
    let positions: Vec<Vec3> = mesh.positions.iter().map(|&point| space.to_local(point)).collect();
    let normals = mesh.normals.iter().map(|&normal| {
        (space.to_local(normal) * 127.0).round().extend(0.0).to_array().map(|part| part as i8)
    });
    // Eight bits would be too coarse for dark colours, which are linear here.
    let pack = |colour: &[f32; 4]| {
        (0..3).fold(3 << 30, |packed, at| {
            packed | ((colour[at].clamp(0.0, 1.0) * 1023.0).round() as u32) << (10 * at)
        })
    };
    let colours = mesh.colours.iter().map(pack);
    let corners = mesh.triangles.as_flattened();
    let indices = if positions.len() < usize::from(u16::MAX) {
        Indices::U16(corners.iter().map(|&at| at as u16).collect())
    } else {
        Indices::U32(corners.into())
    };
    let stored_as = |attribute, format| MeshVertexAttribute { format, ..attribute };
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(
            stored_as(Mesh::ATTRIBUTE_NORMAL, VertexFormat::Snorm8x4),
            VertexAttributeValues::Snorm8x4(normals.collect()),
        )
        .with_inserted_attribute(
            stored_as(Mesh::ATTRIBUTE_COLOR, VertexFormat::Unorm10_10_10_2),
            VertexAttributeValues::Unorm10_10_10_2(colours.collect()),
        )
        .with_inserted_indices(indices)
}

/// By the address of the picture, how it is sampled, and whether it holds colours.
#[derive(Default)]
pub(super) struct Textures(HashMap<(usize, Sampler, bool), Handle<Image>>);

impl Textures {
    fn of(&mut self, map: &Map, entity: &mut EntityWorldMut) -> Option<Handle<Image>> {
        let is_colour = matches!(map.role, MapRole::Colour | MapRole::Emissive);
        let key = (Arc::as_ptr(&map.picture) as usize, map.sampler, is_colour);
        if let Some(known) = self.0.get(&key) {
            return Some(known.clone());
        }
        let filter = |is_pixelated| {
            if is_pixelated { ImageFilterMode::Nearest } else { ImageFilterMode::Linear }
        };
        let [address_mode_u, address_mode_v] = map.sampler.wrap.map(|wrap| match wrap {
            Wrap::Repeat => ImageAddressMode::Repeat,
            Wrap::Mirror => ImageAddressMode::MirrorRepeat,
            _ => ImageAddressMode::ClampToEdge,
        });
        let (mag_filter, min_filter) =
            (filter(map.sampler.is_pixelated), filter(map.sampler.is_pixelated_afar));
        let sampler = ImageSamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter,
            min_filter,
            ..ImageSamplerDescriptor::linear()
        };
        let mut image = image_of(&map.picture, ImageSampler::Descriptor(sampler));
        if !is_colour {
            image.texture_descriptor.format = TextureFormat::Rgba8Unorm;
        }
        Some(self.0.entry(key).or_insert(add(entity, image)?).clone())
    }
}

/// Each of these gives `None` in an app that cannot draw.
impl TileMaterial {
    pub(super) fn of(
        finish: &Finish,
        space: TileSpace,
        textures: &mut Textures,
        entity: &mut EntityWorldMut,
    ) -> Option<Self> {
        let mut texture = |role| textures.of(finish.map(role)?, entity);
        let channel = |role| {
            if finish.map(role).is_some_and(|map| map.uses_second_uvs) {
                UvChannel::Uv1
            } else {
                UvChannel::Uv0
            }
        };
        if space == TileSpace::TwoD {
            let solid = finish.alpha_cutoff.map_or(AlphaMode2d::Opaque, AlphaMode2d::Mask);
            let alpha_mode = if finish.is_blended { AlphaMode2d::Blend } else { solid };
            let material =
                ColorMaterial { texture: texture(MapRole::Colour), alpha_mode, ..default() };
            return add(entity, material).map(Self::Flat);
        }
        let solid = finish.alpha_cutoff.map_or(AlphaMode::Opaque, AlphaMode::Mask);
        let material = StandardMaterial {
            base_color_texture: texture(MapRole::Colour),
            metallic_roughness_texture: texture(MapRole::MetallicRoughness),
            metallic_roughness_channel: channel(MapRole::MetallicRoughness),
            normal_map_texture: texture(MapRole::Normal),
            normal_map_channel: channel(MapRole::Normal),
            occlusion_texture: texture(MapRole::Occlusion),
            occlusion_channel: channel(MapRole::Occlusion),
            emissive_texture: texture(MapRole::Emissive),
            emissive_channel: channel(MapRole::Emissive),
            metallic: finish.metallic,
            perceptual_roughness: finish.roughness,
            reflectance: finish.specular / 2.0,
            emissive: LinearRgba::from_f32_array_no_alpha(finish.emissive),
            specular_transmission: finish.transmission,
            ior: finish.ior,
            thickness: finish.thickness,
            clearcoat: finish.clearcoat,
            clearcoat_perceptual_roughness: finish.clearcoat_roughness,
            unlit: finish.is_unlit,
            alpha_mode: if finish.is_blended { AlphaMode::Blend } else { solid },
            double_sided: finish.is_double_sided,
            cull_mode: Some(Face::Back).filter(|_| !finish.is_double_sided),
            ..default()
        };
        add(entity, material).map(Self::Lit)
    }

    /// One colour, whatever the light.
    pub fn plain(colour: Color, space: TileSpace, entity: &mut EntityWorldMut) -> Option<Self> {
        match space {
            TileSpace::TwoD => add(entity, ColorMaterial::from(colour)).map(Self::Flat),
            TileSpace::ThreeD => {
                add(entity, StandardMaterial { unlit: true, ..colour.into() }).map(Self::Lit)
            }
        }
    }

    pub fn apply(&self, mesh: Handle<Mesh>, entity: &mut EntityWorldMut) {
        match self {
            Self::Lit(material) => entity.insert((Mesh3d(mesh), MeshMaterial3d(material.clone()))),
            Self::Flat(material) => entity.insert((Mesh2d(mesh), MeshMaterial2d(material.clone()))),
        };
    }
}

fn add<A: Asset>(entity: &mut EntityWorldMut, asset: A) -> Option<Handle<A>> {
    Some(entity.get_resource_mut::<Assets<A>>()?.add(asset))
}
