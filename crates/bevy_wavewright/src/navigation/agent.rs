//! What a game sees of an agent.

use bevy::prelude::*;
use wavewright_nav::NoPath;

use super::walker::Walker;
use crate::world_route::WorldRoute;

/// Someone who walks the navmesh to an [`AgentGoal`], and keeps clear of other agents.
///
/// The plugin moves the `Transform`, and turns its forward direction (-Z) the way that the agent
/// goes. It takes that transform as world space, so a parent must stay at the origin. Moving it
/// yourself is a teleport.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, AgentGoal, AgentMotion, Walker)]
#[non_exhaustive]
pub struct Agent {
    /// In units a second. 3 by default.
    pub speed: f32,
    /// The room that it keeps from other agents. 0.4 by default. The room that it keeps from walls
    /// is in [`NavMeshSettings`](crate::NavMeshSettings).
    pub radius: f32,
    /// In radians a second. 8 by default.
    pub turn_speed: f32,
    /// How far the transform is above the ground. 0 by default.
    pub lift: f32,
}

impl Default for Agent {
    fn default() -> Self {
        Self { speed: 3.0, radius: 0.4, turn_speed: 8.0, lift: 0.0 }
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

    /// The same agent, with anything negative, huge or not a number brought into range.
    pub(super) fn sanitised(self) -> Self {
        let within =
            |value: f32, least: f32| if value.is_nan() { 0.0 } else { value.clamp(least, 1e4) };
        Self {
            speed: within(self.speed, 0.0),
            radius: within(self.radius, 0.0),
            turn_speed: within(self.turn_speed, 0.0),
            lift: within(self.lift, -1e4),
        }
    }
}

/// Where an [`Agent`] is going. It can be changed at any time.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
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
}

/// What an [`Agent`] is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[non_exhaustive]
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
    /// It cannot reach its goal. It tries again with each new navmesh.
    Unreachable(NoPath),
}

/// How an [`Agent`] is getting on, for animation and game logic to read.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
pub struct AgentMotion {
    /// What it is doing.
    pub status: AgentStatus,
    /// In units a second.
    pub velocity: Vec3,
    /// The laps finished of its present patrol.
    pub laps: u32,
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

/// An [`Agent`] cannot reach its goal, and stands still.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentUnreachable {
    /// The agent.
    pub entity: Entity,
    /// Why.
    pub reason: NoPath,
}
