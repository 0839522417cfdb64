//! Despawns large levels over several frames.

use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::despawn_all;
use super::spawned::SpawnedCells;

/// Despawning may take this share of the last frame's length, or the least time if that is more.
const SHARE_OF_FRAME: f32 = 0.03;
const LEAST_TIME: Duration = Duration::from_micros(500);

/// Rows of tiles whose level has gone.
#[derive(Resource, Default)]
pub(super) struct Retiring(Vec<Entity>);

/// Despawns a level with a [`TileScene`](crate::TileScene) without a hitch. It vanishes at once, with its colliders, and the
/// entities of its tiles are hidden and go over the next frames.
///
/// ```
/// # use bevy::prelude::*;
/// # fn leave(level: Entity, mut commands: Commands) {
/// commands.entity(level).queue(bevy_wavewright::despawn_gradually);
/// # }
/// ```
pub fn despawn_gradually(mut level: EntityWorldMut) {
    let (id, spawned) = (level.id(), level.take::<SpawnedCells>());
    let world = level.into_world_mut();
    // The last first, because each is looked for from the end of its parent's list.
    for row in spawned.map(|spawned| spawned.into_rows(world)).unwrap_or_default().into_iter().rev()
    {
        if let Ok(mut row) = world.get_entity_mut(row) {
            let place = row
                .get::<GlobalTransform>()
                .map(GlobalTransform::compute_transform)
                .unwrap_or_default();
            let row = row.remove::<ChildOf>().insert(place).id();
            world.get_resource_or_init::<Retiring>().0.push(row);
        }
    }
    #[cfg(feature = "rapier")]
    {
        let children = world.get::<Children>(id).map(|own| own.to_vec()).unwrap_or_default();
        let take = |child: Entity| {
            world.get_entity_mut(child).ok()?.take::<bevy_rapier3d::prelude::Collider>()
        };
        let colliders: Vec<_> = children.into_iter().filter_map(take).collect();
        // Freeing their hulls takes long too.
        let pool = bevy::tasks::AsyncComputeTaskPool::get();
        if crate::base::threads_of(pool) > 0 {
            pool.spawn(async move { drop(colliders) }).detach();
        }
    }
    despawn_all(world, [id]);
}

pub(super) fn despawn_some(retiring: Res<Retiring>, time: Res<Time>, mut commands: Commands) {
    if retiring.0.is_empty() {
        return;
    }
    let limit = time.delta().mul_f32(SHARE_OF_FRAME).max(LEAST_TIME);
    commands.queue(move |world: &mut World| {
        let deadline = Instant::now() + limit;
        while let Some(row) = world.resource_mut::<Retiring>().0.pop() {
            despawn_all(world, [row]);
            if Instant::now() >= deadline {
                return;
            }
        }
    });
}
