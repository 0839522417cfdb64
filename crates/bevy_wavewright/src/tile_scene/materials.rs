//! The core's plain arrays as Bevy's meshes and materials, in 3D or 2D.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor};
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::render_resource::Face;
use bevy::sprite_render::AlphaMode2d;
use wavewright::tiles::look::TileMesh;

use super::TileSpace;
use crate::meshes::image_of;

#[derive(Clone)]
pub(crate) enum TileMaterial {
    Lit(Handle<StandardMaterial>),
    Flat(Handle<ColorMaterial>),
}

pub(crate) fn mesh_of(mesh: TileMesh, space: TileSpace) -> Mesh {
    let into_space = |points: Vec<[f32; 3]>| -> Vec<Vec3> {
        points.into_iter().map(|point| space.to_local(point)).collect()
    };
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, into_space(mesh.positions))
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, into_space(mesh.normals))
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, mesh.colours)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, mesh.uvs)
        .with_inserted_indices(Indices::U32(mesh.triangles.into_flattened()))
}

/// Each of these gives `None` in an app that cannot draw.
impl TileMaterial {
    pub fn of(mesh: &TileMesh, space: TileSpace, entity: &mut EntityWorldMut) -> Option<Self> {
        let finish = &*mesh.finish;
        let texture = finish.texture.as_ref().and_then(|picture| {
            let mut sampler = ImageSamplerDescriptor::linear();
            if finish.is_pixelated {
                sampler.mag_filter = ImageFilterMode::Nearest;
            }
            // Wrapping a sprite would bleed its far edge into the near one.
            if mesh.uvs.as_flattened().iter().any(|share| !(0.0..=1.0).contains(share)) {
                sampler.set_address_mode(ImageAddressMode::Repeat);
            }
            let image = image_of(picture, ImageSampler::Descriptor(sampler));
            Some(entity.get_resource_mut::<Assets<Image>>()?.add(image))
        });
        if space == TileSpace::TwoD {
            let alpha_mode = finish.alpha_cutoff.map_or(AlphaMode2d::Opaque, AlphaMode2d::Mask);
            return add(entity, ColorMaterial { texture, alpha_mode, ..default() }).map(Self::Flat);
        }
        let material = StandardMaterial {
            base_color_texture: texture,
            metallic: finish.metallic,
            perceptual_roughness: finish.roughness,
            emissive: LinearRgba::from_f32_array_no_alpha(finish.emissive),
            alpha_mode: finish.alpha_cutoff.map_or(AlphaMode::Opaque, AlphaMode::Mask),
            double_sided: finish.is_double_sided,
            cull_mode: Some(Face::Back).filter(|_| !finish.is_double_sided),
            reflectance: 0.5.lerp(0.1, finish.roughness),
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
