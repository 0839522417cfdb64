//! What those who make colliders tell the navmesh.

use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;

use crate::schedule::Step;

/// What the colliders on this entity and below it mean for the navmesh.
///
/// Without it, a collider is walkable unless it belongs to an agent, a character controller or a body
/// that is not fixed. What is disabled never counts, and a sensor only as an `Obstacle` on its own entity.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
pub enum NavMeshRole {
    /// Agents go around it, and on it where it is flat enough.
    Walkable,
    /// Agents go around it, and never on it.
    Obstacle,
    /// It is left out.
    Ignored,
}

/// The scenes that have colliders still to come. They are listed anew before each look at the navmesh.
#[derive(Resource, Default)]
pub(crate) struct UnbuiltScenes(pub Vec<(Entity, OldColliders)>);

/// What will become of the colliders that an unbuilt scene has now.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OldColliders {
    AllReplaced,
    MostlyKept,
}

impl UnbuiltScenes {
    /// Has the entities that match `Filter` listed.
    pub fn include<Filter: QueryFilter + 'static>(app: &mut App, old: OldColliders) {
        let list = move |scenes: Query<Entity, Filter>, mut unbuilt: ResMut<Self>| {
            unbuilt.0.extend(scenes.iter().map(|scene| (scene, old)));
        };
        app.init_resource::<Self>().add_systems(
            PostUpdate,
            list.in_set(Step::ListUnbuilt).ambiguous_with(Step::ListUnbuilt),
        );
    }
}
