//! Shows tiles collapsing just beyond a loader's radius. They were solved before, so this only paces their coming.

use bevy::math::I64Vec2;
use bevy::prelude::*;
use wavewright::tiles::{TileChange, TileMap};

use super::reach::{MARGIN, Reach};
use super::{LoadedChunks, TileChunk};
use crate::generation::tiles::{GeneratedTiles, TileWave};

/// Tiles appear within this share of the margin, and their chips turn warm for so many cells before.
const RAGGED_SHARE: f32 = 0.5;
const WARMING: f32 = 1.5;

/// On a chunk that has cells which are shown as undecided.
#[derive(Component)]
pub(super) struct Frontier;

/// A decided cell as it is shown.
pub(super) fn shown(decided: TileChange, map: &TileMap, reach: &Reach) -> TileChange {
    let (place, mut shown) = (map.layout().world_cell(decided.cell), decided);
    let column = I64Vec2::new(place.x, place.y);
    let raggedness =
        (column.x.wrapping_mul(7) ^ column.y.wrapping_mul(13)).rem_euclid(11) as f32 / 11.0;
    let beyond = reach.excess(column, column) - raggedness * RAGGED_SHARE * MARGIN;
    if beyond > 0.0 && map.variant(decided.cell).is_some_and(|variant| variant.has_look()) {
        (shown.variant, shown.options) =
            (None, if beyond > WARMING { map.model().variant_count() } else { 2 });
    }
    shown
}

pub(super) fn advance(
    chunks: Query<(Entity, &TileChunk, &GeneratedTiles, &TileWave), With<Frontier>>,
    levels: Query<&LoadedChunks>,
    mut commands: Commands,
) {
    for (entity, chunk, GeneratedTiles(map), wave) in &chunks {
        let Some(reach) = levels.get(chunk.level).ok().and_then(LoadedChunks::new_reach) else {
            continue;
        };
        let (mut changes, mut is_done) = (Vec::new(), true);
        for decided in map.snapshot() {
            if let Some(before) = wave.get(decided.cell).filter(|before| before.variant.is_none()) {
                let now = shown(decided, map, reach);
                is_done &= now.variant.is_some();
                changes
                    .extend((now.variant.is_some() || now.options < before.options).then_some(now));
            }
        }
        if is_done {
            commands.entity(entity).try_remove::<Frontier>();
        }
        commands
            .entity(entity)
            .queue_silenced(|chunk: EntityWorldMut| TileWave::change(chunk, changes));
    }
}
