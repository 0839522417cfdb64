//! Makes the changes to an endless level, one at a time.

use bevy::prelude::*;
use wavewright::tiles::{EndlessLevel, LevelEdit, WorldCell};
use wavewright::{Error, InputError, Size};

use super::requests::{Request, Waiting};
use super::{EndlessTiles, Recollapse, SetTile};
use crate::base::{BackgroundTask, EntityUpdate};
use crate::generation::failure;
use crate::generation::job::Job;
use crate::generation::progress::mark_finished;

/// A [`Recollapse`] or a [`SetTile`] has changed an endless level. Its loaded chunks follow within some frames.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct EndlessEdited {
    /// The generator.
    pub entity: Entity,
    /// Those that have another tile, or were set.
    pub cells: Vec<WorldCell>,
}

pub(in crate::generation) fn start_next_edit(
    mut levels: Query<
        (Entity, &EndlessTiles, &mut Waiting),
        (Without<BackgroundTask<EndlessTiles>>, Without<Job>),
    >,
    mut commands: Commands,
) {
    for (entity, tiles, mut waiting) in &mut levels {
        if let Some(request) = waiting.0.pop_front() {
            let level = tiles.level.clone();
            let work = move || work_out(&level, request).map_or_else(failure, deliver);
            commands.entity(entity).try_insert(BackgroundTask::<EndlessTiles>::spawn(work));
        }
    }
}

fn work_out(level: &EndlessLevel, request: Request) -> Result<LevelEdit, Error> {
    match request {
        Request::SetTile(SetTile { cell, tile, .. }) => level.repaint([cell], tile.as_ref()),
        Request::Room(_) => Err(InputError::new("an endless level has no rooms").into()),
        Request::Recollapse(Recollapse { corners: [least, greatest], seed, extra, .. }) => {
            let side = |from: i64, to: i64| u32::try_from(to - from + 1).unwrap_or(u32::MAX);
            level.recollapse(
                least,
                Size::new(side(least.x, greatest.x), side(least.y, greatest.y)),
                &extra,
                seed,
            )
        }
    }
}

fn deliver(edit: LevelEdit) -> EntityUpdate {
    EntityUpdate::new(move |mut generator| {
        let entity = generator.id();
        let Some(mut tiles) = generator.get_mut::<EndlessTiles>() else { return };
        tiles.level.apply(&edit);
        tiles.revision += 1;
        mark_finished(&mut generator);
        generator.into_world_mut().trigger(EndlessEdited { entity, cells: edit.cells().collect() });
    })
}
