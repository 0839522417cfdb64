//! Which sprite is in front of which.

use bevy::prelude::*;
use wavewright::tiles::{Layout, WorldCell};

use crate::base::TileSpace;
use crate::generation::tiles::{EndlessTiles, TileWave};

/// Each layer is this much in front of the one before, so that a game's own sprites can go between.
pub(super) const LAYER_DEPTH: f32 = 0.01;
/// In a slanted level, a sprite is this much further in front for each cell's width to the south.
const DEPTH_OF_A_CELL: f64 = 1e-4;
/// After so many cell widths the depths begin again, so that an endless level stays near depth 0.
const CELLS_TO_REPEAT: f64 = 8192.0;

/// Keeps one of the game's 2D sprites in the right order among the tiles of an isometric, staggered or flat-topped
/// hexagonal level: in front of those of its layer that are further north, and behind those further south.
///
/// It sets the Z of the entity's `Transform`. The entity's origin should be at the sprite's feet.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn spawn_hero(level: Single<Entity, With<TileScene>>, mut commands: Commands) {
///     commands.spawn((Sprite::from_color(Color::WHITE, Vec2::ONE), SortedSprite::among(*level, 1)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Transform)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::tile_scene"]
pub struct SortedSprite {
    /// The entity with the level's generator.
    #[entities]
    pub level: Entity,
    /// The tile layer that has the walls and the trees, counted from 0.
    pub layer: usize,
}

impl SortedSprite {
    /// Among the tiles of this `layer` of `level`.
    pub fn among(level: Entity, layer: usize) -> Self {
        Self { level, layer }
    }
}

pub(super) fn slanted_depth(layer: f32, southing: f64) -> f32 {
    let near_zero =
        (southing + CELLS_TO_REPEAT / 2.0).rem_euclid(CELLS_TO_REPEAT) - CELLS_TO_REPEAT / 2.0;
    LAYER_DEPTH * layer + (near_zero * DEPTH_OF_A_CELL) as f32
}

/// For one whose foot is at this point, with so many layers under it.
pub(in crate::scene::tiles) fn depth_of_object(
    layout: &Layout,
    layers_below: usize,
    foot: [f32; 3],
) -> f32 {
    let layer = layers_below as f32 - 0.5;
    if layout.is_slanted() {
        return slanted_depth(layer, layout.southing(foot));
    }
    let southwards = foot[2] / layout.cell_width() / layout.size().height as f32;
    LAYER_DEPTH * (layer + southwards.clamp(-1.0, 1.0) / 4.0)
}

pub(super) fn sort(
    mut sprites: Query<(&SortedSprite, &mut Transform, Option<&ChildOf>)>,
    levels: Query<(Option<&TileWave>, Option<&EndlessTiles>, &GlobalTransform)>,
    places: Query<&GlobalTransform>,
) {
    for (sprite, mut place, parent) in &mut sprites {
        let Ok((wave, endless, level)) = levels.get(sprite.level) else { continue };
        let parent =
            parent.and_then(|own| places.get(own.parent()).ok()).copied().unwrap_or_default();
        let to_level = level.affine().inverse() * parent.affine();
        let within = to_level.transform_point3(place.translation);
        let southing = match (wave, endless) {
            (_, Some(tiles)) => f64::from(
                (tiles.centre(WorldCell::default()).y - within.y)
                    / tiles.level().model().cell_width(),
            ),
            (Some(wave), None) => wave.layout().southing(TileSpace::TwoD.to_layout(within)),
            (None, None) => continue,
        };
        // What one stands on is flat and lower down, so anywhere in a cell one is in front of its tile.
        let depth = slanted_depth(sprite.layer as f32, southing + 0.25);
        let wanted = to_level.inverse().transform_point3(within.with_z(depth)).z;
        if wanted.is_finite() && (place.translation.z - wanted).abs() > f32::EPSILON {
            place.translation.z = wanted;
        }
    }
}
