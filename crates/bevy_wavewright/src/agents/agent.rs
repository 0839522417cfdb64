//! What a game sees of an agent.

use bevy::prelude::*;
use wavewright_nav::{AgentSize, NoPath};

use super::walking::Placement;
use super::walking::walker::Walker;
use crate::base::WorldRoute;

/// Someone who walks the navmesh to an [`AgentGoal`], and keeps clear of other agents.
///
/// The plugin moves the `Transform`, and turns its forward direction (-Z) the way that the agent
/// goes. The game and its physics may move it too: a short way is a push, which the navmesh's edges
/// stop, and a long way is a teleport. It may have a parent, but its goals are in world space.
///
/// In [2D](crate::Navigation::space) it keeps its Z, and its top (+Y) is what turns ahead.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn spawn_guard(mut commands: Commands) {
///     commands.spawn((Agent::default().with_speed(2.0), AgentGoal::Destination(Vec3::new(8.0, 0.0, 3.0))));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, AgentGoal, AgentMotion, AgentPath, Walker, Placement)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::agent"]
pub struct Agent {
    /// In units a second. 3 by default.
    pub speed: f32,
    /// The room that it keeps from other agents. 0.4 by default.
    pub radius: f32,
    /// Its room from walls and ceilings, and what it can climb. Each size has its own navmesh, so keep
    /// to a few. By default it is that of the [`NavMeshSettings`](crate::NavMeshSettings).
    pub size: Option<AgentSize>,
    /// In radians a second. 8 by default.
    pub turn_speed: f32,
    /// How far the transform is above the ground. 0 by default.
    pub lift: f32,
    /// It has arrived when the rest of the way is this short. 0 by default.
    pub stopping_distance: f32,
    /// Who moves it.
    pub movement: AgentMovement,
}

/// Who moves an [`Agent`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::agent"]
pub enum AgentMovement {
    /// The plugin moves and turns its `Transform`.
    #[default]
    Transform,
    /// The plugin only reads its `Transform`. The game applies [`AgentMotion::velocity`], to a body or
    /// a character controller.
    SteeringOnly,
}

impl Default for Agent {
    fn default() -> Self {
        Self {
            speed: 3.0,
            radius: 0.4,
            size: None,
            turn_speed: 8.0,
            lift: 0.0,
            stopping_distance: 0.0,
            movement: default(),
        }
    }
}

impl Agent {
    /// Sets the speed.
    #[must_use]
    pub fn with_speed(self, speed: f32) -> Self {
        Self { speed, ..self }
    }

    /// Sets the room that it keeps from other agents.
    #[must_use]
    pub fn with_radius(self, radius: f32) -> Self {
        Self { radius, ..self }
    }

    /// Sets its size, and the room that it keeps from other agents to match.
    #[must_use]
    pub fn with_size(self, size: AgentSize) -> Self {
        Self { size: Some(size), radius: size.radius, ..self }
    }

    /// Sets how fast it turns.
    #[must_use]
    pub fn with_turn_speed(self, turn_speed: f32) -> Self {
        Self { turn_speed, ..self }
    }

    /// Sets how far the transform is above the ground.
    #[must_use]
    pub fn with_lift(self, lift: f32) -> Self {
        Self { lift, ..self }
    }

    /// Sets how far short of its goal it stops.
    #[must_use]
    pub fn with_stopping_distance(self, stopping_distance: f32) -> Self {
        Self { stopping_distance, ..self }
    }

    /// Sets who moves it.
    #[must_use]
    pub fn with_movement(self, movement: AgentMovement) -> Self {
        Self { movement, ..self }
    }

    /// The same agent, with anything negative, huge or not a number brought into range.
    pub(crate) fn sanitised(self) -> Self {
        let within =
            |value: f32, least: f32| if value.is_nan() { 0.0 } else { value.clamp(least, 1e4) };
        Self {
            speed: within(self.speed, 0.0),
            radius: within(self.radius, 0.0),
            turn_speed: within(self.turn_speed, 0.0),
            lift: within(self.lift, -1e4),
            stopping_distance: within(self.stopping_distance, 0.0),
            ..self
        }
    }
}

/// Where an [`Agent`] is going. It can be changed at any time. Setting the same goal again changes
/// nothing, unless the agent has arrived and has been moved since.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn give_chase(mut goals: Query<&mut AgentGoal>, player: Single<Entity, With<Camera>>) {
///     for mut goal in &mut goals {
///         *goal = AgentGoal::Chase(*player);
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::agent"]
pub enum AgentGoal {
    /// Nowhere: it stands, and others go around it.
    #[default]
    Idle,
    /// To a point, and then [`AgentArrived`].
    Destination(Vec3),
    /// To the start of a route and once along it, and then [`AgentArrived`].
    Follow(WorldRoute),
    /// To the nearest part of a route and then around it for ever, with [`AgentLapped`] each time.
    /// A lap of an open route is there and back.
    Patrol(WorldRoute),
    /// After an entity, wherever that goes, with [`AgentArrived`] each time that it catches up. An
    /// entity that is gone is unreachable.
    #[doc(alias("FollowEntity", "Pursue"))]
    Chase(#[entities] Entity),
}

/// What an [`Agent`] is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::agent"]
pub enum AgentStatus {
    /// It has no goal.
    #[default]
    Idle,
    /// It has a goal, and waits for the navmesh or for its turn to plan.
    Waiting,
    /// It is on its way.
    Walking,
    /// It has reached its goal.
    Arrived,
    /// It cannot reach its goal, and goes as near to a point as it can. It tries again with each new navmesh.
    Unreachable(NoPath),
}

/// How an [`Agent`] is getting on, for animation and game logic to read.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::agent"]
pub struct AgentMotion {
    /// What it is doing.
    pub status: AgentStatus,
    /// In units a second, in world space. With [`AgentMovement::SteeringOnly`], it is the one to apply.
    pub velocity: Vec3,
    /// The laps finished of its present patrol.
    pub laps: u32,
    /// The [`NavLink`](crate::NavLink) that it is crossing.
    pub link: Option<Entity>,
}

/// The way over the navmesh that an [`Agent`] has planned, to a point or onto its route.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[type_path = "bevy_wavewright::navigation::agent"]
pub struct AgentPath(pub(crate) Option<WorldRoute>);

impl AgentPath {
    /// In world space, from where it was planned, with each link as a straight piece. There are none
    /// while the agent stands, or is on its route.
    pub fn corners(&self) -> &[Vec3] {
        self.0.as_ref().map_or(&[], WorldRoute::points)
    }
}

/// An [`Agent`] has reached its destination or the end of its route, or is as near as the agents
/// already standing there let it come.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentArrived {
    /// The agent.
    pub entity: Entity,
}

/// An [`Agent`] has finished a lap of its patrol.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentLapped {
    /// The agent.
    pub entity: Entity,
    /// How many it has finished.
    pub laps: u32,
}

/// An [`Agent`] cannot reach its goal. It is sent as soon as that is known, and not again for a goal
/// that drifts. The agent then goes as near to a point as it can, and stays where it is for a route.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentUnreachable {
    /// The agent.
    pub entity: Entity,
    /// Why.
    pub reason: NoPath,
}
