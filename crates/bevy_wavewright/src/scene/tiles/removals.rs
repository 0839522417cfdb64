//! Takes the tiles and props that the game despawns out of their level.

use bevy::ecs::lifecycle::Despawn;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use wavewright::tiles::{Cell, Removal, WorldCell};

use super::readiness::{OnlyRemovals, TilesUnbuilt};
use super::spawned::SpawnedCells;
use super::{Tile, TileEntities, TileProp};
use crate::generation::tiles::GeneratedTiles;

/// What has been despawned and is not recorded yet, by the game or by the plugin.
#[derive(Resource, Default)]
pub(super) struct Despawned(Vec<Gone>);

struct Gone {
    level: Entity,
    cell: Cell,
    tile: Entity,
    removal: Removal,
}

/// Changes when something is removed from the level on its entity. Its [`GeneratedTiles`] are not marked as changed then,
/// and no `TilesBuilt` follows, because games take those for a new level.
#[derive(Component)]
pub(super) struct HasRemovals;

#[derive(EntityEvent)]
pub(crate) struct RemovedByGame {
    pub entity: Entity,
    pub cell: WorldCell,
    pub removal: Removal,
}

#[derive(SystemParam)]
pub(super) struct Recorder<'w, 's> {
    despawned: ResMut<'w, Despawned>,
    entities: TileEntities<'w, 's>,
    commands: Commands<'w, 's>,
}

impl Recorder<'_, '_> {
    fn note(&mut self, gone: Gone) {
        // At once, because the game may save, or leave the chunk, before the next frame.
        if self.entities.get(gone.level, gone.cell) == Some(gone.tile) {
            self.commands.run_system_cached(record);
        }
        self.despawned.0.push(gone);
    }
}

pub(super) fn note_tile(gone: On<Despawn, Tile>, tiles: Query<&Tile>, mut recorder: Recorder) {
    if let Ok(&Tile { level, cell, .. }) = tiles.get(gone.entity) {
        recorder.note(Gone { level, cell, tile: gone.entity, removal: Removal::Tile });
    }
}

pub(super) fn note_prop(
    gone: On<Despawn, TileProp>,
    props: Query<&PropOf>,
    mut recorder: Recorder,
) {
    if let Ok(&PropOf { level, cell, tile }) = props.get(gone.entity) {
        recorder.note(Gone { level, cell, tile, removal: Removal::Prop });
    }
}

/// Where a prop came from, even if the game has given it another parent.
#[derive(Component)]
pub(super) struct PropOf {
    pub level: Entity,
    pub cell: Cell,
    pub tile: Entity,
}

pub(super) fn record(
    mut despawned: ResMut<Despawned>,
    mut levels: Query<(Entity, &mut SpawnedCells, Option<&mut GeneratedTiles>, Has<TilesUnbuilt>)>,
    mut commands: Commands,
) {
    for Gone { level, cell, tile, removal } in std::mem::take(&mut despawned.0) {
        if let Some(set) =
            levels.get_mut(level).ok().and_then(|(_, spawned, ..)| spawned.into_inner().current())
        {
            set.note_despawn(cell, tile, removal);
        }
    }
    for (entity, spawned, tiles, is_unbuilt) in &mut levels {
        let Some((set, mut tiles)) = spawned.into_inner().current().zip(tiles) else { continue };
        for (cell, removal) in set.take_removals(&tiles.0) {
            tiles.bypass_change_detection().0.remove(cell, removal);
            commands
                .entity(entity)
                .try_insert(HasRemovals)
                .try_insert_if(OnlyRemovals, || !is_unbuilt);
            commands.trigger(RemovedByGame {
                entity,
                cell: tiles.0.layout().world_cell(cell),
                removal,
            });
        }
        if tiles.is_changed() {
            set.follow_result(&tiles.0);
        }
    }
}
