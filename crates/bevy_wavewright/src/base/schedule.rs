use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

/// The plugin's systems, in the order that they run.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WavewrightSystems {
    /// Starts the generators that are new, changed or reset, once their assets have loaded.
    Start,
    /// Spends each generator's budget, and sends its events.
    Collapse,
    /// Makes textures, meshes and colliders.
    Build,
    /// Runs the behaviour trees.
    Think,
    /// Moves the agents.
    Walk,
    /// Bakes the navmesh. It always runs in `PostUpdate`, once transforms are propagated.
    Bake,
}

/// The order within those sets that several modules add to.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    FollowRecipes,
    StartGenerators,
    BuildViews,
    BuildLevels,
    LoadChunks,
    BuildTiles,
    BuildNavMeshView,
    ListMeshUsers,
    ListUnbuilt,
    Bake,
}

pub(crate) fn configure(app: &mut App, schedule: InternedScheduleLabel) {
    use WavewrightSystems::{Bake, Build, Collapse, Start, Think, Walk};
    let build = (
        Step::BuildViews,
        Step::BuildLevels,
        Step::LoadChunks,
        Step::BuildTiles,
        Step::BuildNavMeshView,
    );
    app.configure_sets(schedule, (Start, Collapse, Build, Think, Walk).chain())
        .configure_sets(
            schedule,
            (Step::FollowRecipes, Step::StartGenerators).chain().in_set(Start),
        )
        .configure_sets(schedule, build.chain().in_set(Build))
        .configure_sets(PostUpdate, Bake.after(TransformSystems::Propagate))
        .configure_sets(
            PostUpdate,
            (Step::ListMeshUsers, Step::ListUnbuilt, Step::Bake).chain().in_set(Bake),
        );
}
