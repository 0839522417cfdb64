//! What those who make colliders tell the navmesh.

use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;

use crate::schedule::Step;

/// What the colliders on this entity and below it mean for the navmesh.
///
/// Without it, a collider is walkable unless it is a sensor, is disabled, or belongs to an agent,
/// a character controller or a body that is not fixed.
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

/// How many scenes have colliders still to come. It is counted anew before each look at the navmesh.
#[derive(Resource, Default)]
pub(crate) struct UnbuiltScenes(pub usize);

impl UnbuiltScenes {
    /// Has the entities that match `Filter` counted.
    pub fn include<Filter: QueryFilter + 'static>(app: &mut App) {
        let count =
            |scenes: Query<(), Filter>, mut unbuilt: ResMut<Self>| unbuilt.0 += scenes.count();
        app.init_resource::<Self>().add_systems(
            PostUpdate,
            count.in_set(Step::CountUnbuilt).ambiguous_with(Step::CountUnbuilt),
        );
    }
}
