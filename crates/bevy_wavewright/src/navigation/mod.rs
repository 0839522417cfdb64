//! A navmesh baked from colliders and shapes, and the agents that walk it.

mod agent;
mod bake;
#[cfg(feature = "render")]
mod collider_view;
mod link;
mod navmesh;
#[cfg(feature = "render")]
mod navmesh_view;
mod outdated;
mod sources;
mod walking;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

use crate::ground::{NavCost, NavMeshRole, NavShape};
use crate::schedule::{Step, WavewrightSystems};

pub use agent::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentMovement, AgentPath,
    AgentStatus, AgentUnreachable,
};
#[cfg(feature = "render")]
pub use collider_view::ColliderView;
pub use link::{AgentEnteredLink, AgentLeftLink, NavLink, NavLinkKind};
pub use navmesh::{NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation};
#[cfg(feature = "render")]
pub use navmesh_view::NavMeshView;

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<Agent>()
        .register_type::<AgentGoal>()
        .register_type::<AgentMotion>()
        .register_type::<AgentPath>()
        .register_type::<NavCost>()
        .register_type::<NavLink>()
        .register_type::<NavShape>()
        .register_type::<NavMeshRole>()
        .register_type::<NavMeshSettings>();
    app.init_resource::<Navigation>()
        .init_resource::<NavMeshSettings>()
        .init_resource::<bake::BakeState>()
        .init_resource::<outdated::OutdatedGround>()
        .add_systems(PostUpdate, bake::bake.in_set(Step::Bake))
        .add_systems(schedule, walking::walk.in_set(WavewrightSystems::Walk));
    #[cfg(feature = "render")]
    add_views(app, schedule);
}

#[cfg(feature = "render")]
fn add_views(app: &mut App, schedule: InternedScheduleLabel) {
    use crate::background_task::BackgroundTask;
    use crate::view_children::ViewChildren;

    ViewChildren::<ColliderView>::despawn_with_view(app);
    ViewChildren::<NavMeshView>::despawn_with_view(app);
    let views = (
        navmesh_view::build,
        collider_view::build,
        BackgroundTask::<NavMeshView>::collect,
        BackgroundTask::<ColliderView>::collect,
    );
    app.register_type::<ColliderView>().register_type::<NavMeshView>().add_systems(
        schedule,
        views.chain().in_set(Step::BuildNavMeshView).run_if(resource_exists::<Assets<Mesh>>),
    );
}
