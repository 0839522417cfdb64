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

use bevy::prelude::*;

use crate::WavewrightSystems;
use crate::plugin::Within;

pub use agent::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentStatus, AgentUnreachable,
};
#[cfg(feature = "render")]
pub use collider_view::ColliderView;
pub use navmesh::{NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation};
pub use sources::NavMeshRole;

pub(crate) fn add(app: &mut App) {
    app.init_resource::<Navigation>()
        .init_resource::<NavMeshSettings>()
        .init_resource::<bake::Oven>()
        .add_systems(Within(WavewrightSystems::Bake), bake::bake)
        .add_systems(Within(WavewrightSystems::Walk), walk::walk);
    #[cfg(feature = "render")]
    {
        crate::parts::Parts::<ColliderView>::tidy_after_view(app);
        let view = (collider_view::build, crate::errand::Errand::<ColliderView>::collect).chain();
        app.add_systems(
            Within(WavewrightSystems::Bake),
            view.after(bake::bake).run_if(resource_exists::<Assets<Mesh>>),
        );
    }
}
