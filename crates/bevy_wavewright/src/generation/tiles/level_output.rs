//! What follows from a result: its straightening, and the level for sketch paths.

use bevy::prelude::*;

use super::generator::LevelOutput;
use super::{GeneratedTiles, TileGenerator, TileWave};
use crate::assets::LevelAsset;
use crate::base::{BackgroundTask, EntityUpdate};
use crate::generation::failure;

pub(in crate::generation) fn straighten(
    mut generators: Query<(&TileGenerator, &mut TileWave, Option<&mut GeneratedTiles>)>,
) {
    for (generator, mut wave, tiles) in &mut generators {
        let share = generator.recipe().straightness;
        if share.to_bits() != wave.straightness.to_bits() && wave.layout.grid().is_some() {
            (wave.layout, wave.straightness) = (wave.layout.straightened(share), share);
            if let Some(mut tiles) = tiles {
                tiles.0 = tiles.0.straightened(share);
            }
        }
    }
}

pub(in crate::generation) fn publish_levels(
    generators: Query<(Entity, &TileGenerator, &GeneratedTiles), Changed<GeneratedTiles>>,
    mut commands: Commands,
) {
    for (entity, generator, tiles) in &generators {
        let Some(LevelOutput { level: handle, blocking }) = generator.level_output.clone() else {
            continue;
        };
        let map = tiles.0.clone();
        commands.entity(entity).try_insert(BackgroundTask::<GeneratedTiles>::spawn(move || {
            match blocking.map_or_else(|| map.to_level(), |tiles| map.to_level_blocking(tiles)) {
                Err(error) => failure(error.into()),
                Ok(level) => EntityUpdate::new(move |mut generator| {
                    // The handle that is held here keeps its slot valid.
                    let _ = generator
                        .resource_mut::<Assets<LevelAsset>>()
                        .insert(&handle, LevelAsset(level));
                }),
            }
        }));
    }
}
