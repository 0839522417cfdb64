//! The one texture of a model's sprites, and a material for each layer.

use std::sync::Arc;

use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::sprite_render::AlphaMode2d;
use wavewright::tiles::{SpriteAtlas, SpriteQuad, TileModel};

use super::animation::AnimatedSprites;
use super::quads::Quads;
use crate::base::TileSpace;
use crate::scene::meshes::image_of;
use crate::scene::tiles::materials::TileMaterial;

/// In 3D, what is see-through is drawn by distance, which this has to outweigh.
const LAYER_BIAS: f32 = 1000.0;

pub(in crate::scene::tiles) struct Sheet {
    pub atlas: Arc<SpriteAtlas>,
    /// By layer, and one more for objects above them all.
    materials: Vec<TileMaterial>,
}

impl Sheet {
    /// `None` unless the tiles come from sheets.
    pub fn new(model: &TileModel) -> Option<Self> {
        Some(Self { atlas: model.sprite_atlas()?.into(), materials: Vec::new() })
    }

    /// `None` if the app cannot draw.
    pub(super) fn prepare(&mut self, space: TileSpace, world: &mut World) -> Option<()> {
        if self.materials.is_empty() {
            let texture = world
                .get_resource_mut::<Assets<Image>>()?
                .add(image_of(self.atlas.picture(), ImageSampler::nearest()));
            let material = |layer| material(texture.clone(), layer, space, world);
            self.materials = (0..=self.atlas.layers()).map(material).collect::<Option<_>>()?;
        }
        Some(())
    }

    /// Has `entity` show the quads, which are of one layer.
    pub(super) fn show(
        &self,
        mut quads: Quads,
        layer: usize,
        space: TileSpace,
        entity: &mut EntityWorldMut,
    ) -> Option<()> {
        let animated = std::mem::take(&mut quads.animated);
        let mesh = entity.get_resource_mut::<Assets<Mesh>>()?.add(quads.into_mesh(space));
        if animated.is_empty() {
            entity.remove::<AnimatedSprites>();
        } else {
            entity.insert(AnimatedSprites::new(self.atlas.clone(), mesh.clone(), animated));
        }
        self.materials.get(layer)?.apply(mesh, entity);
        Some(())
    }

    /// Has `entity` show one sprite about its own origin.
    pub fn show_one(
        &mut self,
        quad: &SpriteQuad,
        space: TileSpace,
        entity: &mut EntityWorldMut,
    ) -> Option<()> {
        entity.world_scope(|world| self.prepare(space, world))?;
        let mut quads = Quads::default();
        quads.push(quad, |corner| space.to_local(corner));
        self.show(quads, quad.layer, space, entity)
    }
}

pub(super) fn material(
    texture: Handle<Image>,
    layer: usize,
    space: TileSpace,
    world: &mut World,
) -> Option<TileMaterial> {
    Some(match space {
        TileSpace::TwoD => {
            let material = ColorMaterial {
                texture: Some(texture),
                alpha_mode: AlphaMode2d::Blend,
                ..default()
            };
            TileMaterial::Flat(world.get_resource_mut::<Assets<ColorMaterial>>()?.add(material))
        }
        TileSpace::ThreeD => {
            // The lowest is solid, so that a navmesh or a route can be shown over the level.
            let (alpha_mode, depth_bias) = if layer == 0 {
                (AlphaMode::Mask(0.5), 0.0)
            } else {
                (AlphaMode::Blend, layer as f32 * LAYER_BIAS)
            };
            let material = StandardMaterial {
                base_color_texture: Some(texture),
                unlit: true,
                alpha_mode,
                depth_bias,
                ..default()
            };
            TileMaterial::Lit(world.get_resource_mut::<Assets<StandardMaterial>>()?.add(material))
        }
    })
}
