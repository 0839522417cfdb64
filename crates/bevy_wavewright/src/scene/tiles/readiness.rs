use bevy::prelude::*;

use super::TileScene;
use super::objects::SpawnedObjects;
use super::spawned::SpawnedCells;
use crate::base::BackgroundTask;
use crate::generation::tiles::GeneratedTiles;
use crate::generation::{Phase, Progress};

/// A [`TileScene`] has all its tiles, objects and colliders: after a run, a re-collapse, a straightening or a
/// change of costs.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct TilesBuilt {
    /// The level's entity.
    pub entity: Entity,
}

/// Marks a scene that is still to be finished.
#[derive(Component, Default)]
pub(crate) struct TilesUnbuilt;

#[cfg(any(feature = "rapier", feature = "agents"))]
type ColliderTask = BackgroundTask<super::chunks::Chunks>;
#[cfg(not(any(feature = "rapier", feature = "agents")))]
#[derive(Component)]
pub(super) struct ColliderTask;

/// On a level whose colliders and merged meshes were last begun only because the game has removed something.
#[derive(Component)]
pub(super) struct OnlyRemovals;

#[cfg(feature = "render")]
type MergeTask = BackgroundTask<super::merged::Merged>;
#[cfg(not(feature = "render"))]
type MergeTask = ColliderTask;

pub(super) fn announce(
    scenes: Query<
        (
            Entity,
            &SpawnedCells,
            Option<&Progress>,
            Option<Ref<GeneratedTiles>>,
            Has<ColliderTask>,
            Has<MergeTask>,
            Has<OnlyRemovals>,
            Has<TilesUnbuilt>,
            (Has<BackgroundTask<SpawnedObjects>>, Option<&SpawnedObjects>),
        ),
        With<TileScene>,
    >,
    mut commands: Commands,
) {
    for (
        entity,
        spawned,
        progress,
        tiles,
        awaits_colliders,
        awaits_meshes,
        only_removals,
        was_unbuilt,
        (awaits_objects, objects),
    ) in &scenes
    {
        let is_over = progress.is_none_or(|progress| {
            matches!(progress.phase(), Phase::Finished | Phase::Failed | Phase::Cancelled)
        });
        let is_built = is_over
            && spawned.is_idle()
            && !awaits_objects
            && objects.is_none_or(SpawnedObjects::is_idle)
            && (only_removals || !(awaits_meshes || awaits_colliders));
        if !is_built {
            commands.entity(entity).try_insert_if(TilesUnbuilt, || !was_unbuilt);
        } else if was_unbuilt || tiles.as_ref().is_some_and(Ref::is_changed) {
            commands.entity(entity).try_remove::<TilesUnbuilt>();
            if tiles.is_some() {
                commands.trigger(TilesBuilt { entity });
            }
        }
    }
}
