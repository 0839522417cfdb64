//! A navmesh baked from Rapier colliders, and the agents that walk it.

mod agent;
mod avoidance;
mod bake;
#[cfg(feature = "render")]
mod collider_view;
mod course;
mod lure;
mod navmesh;
mod sources;
mod triangulate;
mod walk;
mod walker;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

use crate::WavewrightSystems;

pub use agent::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentStatus, AgentUnreachable,
};
#[cfg(feature = "render")]
pub use collider_view::ColliderView;
pub use navmesh::{NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation};
pub use sources::NavMeshRole;

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.init_resource::<Navigation>()
        .init_resource::<NavMeshSettings>()
        .init_resource::<bake::Oven>()
        .add_systems(PostUpdate, bake::bake.in_set(WavewrightSystems::Bake))
        .add_systems(schedule, walk::walk.in_set(WavewrightSystems::Walk));
    #[cfg(feature = "render")]
    {
        crate::parts::Parts::<ColliderView>::tidy_after_view(app);
        let view = (collider_view::build, crate::errand::Errand::<ColliderView>::collect).chain();
        app.add_systems(
            PostUpdate,
            view.after(bake::bake)
                .in_set(WavewrightSystems::Bake)
                .run_if(resource_exists::<Assets<Mesh>>),
        );
    }
}
