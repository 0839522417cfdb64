//! Keeps an entity in each cell up with the wave, a little in each frame.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::platform::time::Instant;
use bevy::prelude::*;
use wavewright::tiles::Cell;

use super::run_entities::RunEntities;
use super::{TileScene, despawn_all};
use crate::generation::tiles::{TileWave, TilesChanged};
use crate::generation::{Phase, Progress};

/// Spawning may take this share of the last frame's length, or the least time if that is more.
const SHARE_OF_FRAME: f32 = 0.1;
const LEAST_TIME: Duration = Duration::from_millis(1);

#[derive(Component, Default)]
pub(super) struct SpawnedCells {
    set: Option<RunEntities>,
    /// Whether the wave is another than the one that `set` shows.
    is_outdated: bool,
    /// Rows of earlier sets, hidden and still to be despawned.
    retired: Vec<Entity>,
}

/// Finds the entities of cells.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn knock_out(level: Single<Entity, With<TileGenerator>>, tiles: TileEntities, mut commands: Commands) {
///     if let Some(tile) = tiles.get(*level, [3, 4]) {
///         commands.entity(tile).despawn();
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct TileEntities<'w, 's> {
    levels: Query<'w, 's, &'static SpawnedCells>,
}

impl TileEntities<'_, '_> {
    /// The entity with the [`Tile`](crate::Tile) that covers `cell` of `level`. It is there once [`TilesBuilt`](crate::TilesBuilt) is sent.
    pub fn get(&self, level: Entity, cell: impl Into<Cell>) -> Option<Entity> {
        self.levels.get(level).ok()?.set.as_ref()?.entity_over(cell.into())
    }
}

/// Levels that have this are spawned one after another, the least first. The others all get a little done in each frame.
#[derive(Component, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SpawnOrder(pub u64);

impl SpawnedCells {
    pub fn is_idle(&self) -> bool {
        !self.is_outdated
            && self.retired.is_empty()
            && self.set.as_ref().is_none_or(RunEntities::is_idle)
    }

    /// `None` if they are of an earlier wave.
    pub fn current(&mut self) -> Option<&mut RunEntities> {
        self.set.as_mut().filter(|_| !self.is_outdated)
    }

    /// Hides all its rows, and gives them.
    pub fn into_rows(mut self, world: &mut World) -> Vec<Entity> {
        self.retire(world);
        self.retired
    }

    fn retire(&mut self, world: &mut World) {
        for row in self.set.take().into_iter().flat_map(RunEntities::into_parents) {
            if world.get_entity(row).is_ok() {
                #[cfg(feature = "render")]
                world.entity_mut(row).insert(Visibility::Hidden);
                self.retired.push(row);
            }
        }
    }

    /// Does some work in any case, so that it always gets done.
    fn work(&mut self, level: Entity, world: &mut World, deadline: Instant) {
        loop {
            if let Some(row) = self.retired.pop() {
                despawn_all(world, [row]);
            } else if self.set.as_mut().and_then(|set| set.fill_next(level, world)).is_none() {
                return;
            }
            if Instant::now() >= deadline {
                return;
            }
        }
    }

    /// As `work`, for the chunks of the cells that it has done.
    #[cfg(feature = "render")]
    fn draw(&mut self, level: Entity, world: &mut World, deadline: Instant) {
        while self.set.as_mut().and_then(|set| set.draw_next(level, world)).is_some()
            && Instant::now() < deadline
        {}
    }
}

pub(super) fn note_changes(changed: On<TilesChanged>, mut all_spawned: Query<&mut SpawnedCells>) {
    if let Some(set) = all_spawned
        .get_mut(changed.entity)
        .ok()
        .and_then(|spawned| spawned.into_inner().set.as_mut())
    {
        changed.cells.iter().for_each(|news| set.revisit(news.cell));
    }
}

pub(super) fn note_new_wave(
    inserted: On<Insert, TileWave>,
    mut all_spawned: Query<&mut SpawnedCells>,
) {
    if let Ok(mut spawned) = all_spawned.get_mut(inserted.entity) {
        spawned.is_outdated = true;
    }
}

/// Despawns every cell when the scene is removed.
pub(super) fn despawn_with_scene(removed: On<Remove, TileScene>, mut commands: Commands) {
    commands.entity(removed.entity).queue_silenced(|mut level: EntityWorldMut| {
        if let Some(mut spawned) = level.take::<SpawnedCells>() {
            let world = level.into_world_mut();
            spawned.retire(world);
            despawn_all(world, spawned.retired);
        }
    });
}

/// The spawning is one command, so that it can see what it costs.
pub(super) fn build(
    scenes: Query<(
        Entity,
        &TileScene,
        Option<&TileWave>,
        Option<&SpawnedCells>,
        Option<&SpawnOrder>,
    )>,
    runs: Query<&Progress, With<TileScene>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let has_work = |scene, wave: Option<&TileWave>, spawned: &SpawnedCells| {
        let shown = spawned.set.as_ref().map(|set| (&set.scene, &set.layout));
        !spawned.is_idle() || shown != wave.map(|wave| (scene, wave.layout()))
    };
    let mut levels: Vec<_> = scenes
        .iter()
        .filter(|&(_, scene, wave, spawned, _)| {
            spawned.is_none_or(|spawned| has_work(scene, wave, spawned))
        })
        .map(|(level, .., order)| (level, order.copied()))
        .collect();
    levels.sort_by_key(|&(_, order)| order);
    if !levels.is_empty() {
        // A collapse has had its own budget of this frame already.
        let is_collapsing = runs.iter().any(|run| run.phase() == Phase::Collapsing);
        let limit = time.delta().mul_f32(SHARE_OF_FRAME).max(LEAST_TIME)
            / if is_collapsing { 3 } else { 1 };
        commands.queue(move |world: &mut World| spawn_for(limit, levels, world));
    }
}

fn spawn_for(limit: Duration, levels: Vec<(Entity, Option<SpawnOrder>)>, world: &mut World) {
    let deadline = Instant::now() + limit;
    let first = levels.iter().find_map(|&(_, order)| order);
    for (level, order) in levels {
        if order > first && Instant::now() >= deadline {
            return;
        }
        // The game's observers run as tiles come and go, and may despawn any level.
        let Ok(mut entity) = world.get_entity_mut(level) else { continue };
        let mut spawned =
            std::mem::take(&mut *entity.entry::<SpawnedCells>().or_default().get_mut());
        let wanted = entity.get::<TileScene>().zip(entity.get::<TileWave>());
        let fresh = match (&mut spawned.set, wanted) {
            (Some(set), Some((scene, wave))) if !spawned.is_outdated && set.scene == *scene => {
                set.follow_layout(wave.layout());
                None
            }
            _ => Some(RunEntities::new(&mut entity)),
        };
        if let Some(fresh) = fresh {
            spawned.retire(world);
            (spawned.set, spawned.is_outdated) = (fresh, false);
        }
        spawned.work(level, world, deadline);
        #[cfg(feature = "render")]
        spawned.draw(level, world, deadline + limit / 2);
        match world.get_mut::<SpawnedCells>(level) {
            Some(mut own) => *own = spawned,
            None => {
                spawned.retire(world);
                despawn_all(world, spawned.retired);
            }
        }
    }
}
