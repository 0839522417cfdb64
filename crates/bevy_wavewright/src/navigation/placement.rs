//! Shares an agent's `Transform` with the game and its physics.

use std::collections::VecDeque;

use bevy::math::Affine3A;
use bevy::prelude::*;
use wavewright_nav::NavMesh;

use super::walker::Walker;
use super::{Agent, AgentMovement};

/// How quickly an agent closes the gap between where it faces and where it goes, each second.
const TURN_EAGERNESS: f32 = 10.0;
/// Two steps of physics at 30 Hz, on a display at 480 Hz.
const TRAIL_FRAMES: usize = 32;
/// In the agent's radii.
const TRAIL_WIDTH: f32 = 0.025;

#[derive(Component, Default)]
pub(super) struct Placement {
    /// Where the plugin left the transform in the last few frames, in world space, the latest first.
    trail: VecDeque<Vec3>,
    parent: Option<Affine3A>,
    /// Whether it has just come, or been carried along. The baker has not seen its ground yet then.
    pub has_new_ground: bool,
}

/// An agent as the game has left it.
pub(super) struct Found {
    pub translation: Vec3,
    pub parent: Option<Affine3A>,
    pub is_kinematic: bool,
}

impl Placement {
    pub fn is_new(&self) -> bool {
        self.trail.is_empty()
    }

    /// Tells the walker of whatever else has moved it.
    pub fn read(
        &mut self,
        found: Found,
        agent: &Agent,
        walker: &mut Walker,
        mesh: Option<&NavMesh>,
    ) {
        self.has_new_ground = self.is_new() || self.parent != found.parent;
        self.parent = found.parent;
        let (now, left_at) = (self.to_world(found.translation), self.trail.front().copied());
        let feet = now - Vec3::Y * agent.lift;
        let is_followed = match (left_at, agent.movement) {
            (None, _) => false,
            (Some(left_at), _) if left_at == now => true,
            (_, AgentMovement::SteeringOnly) => walker.push_to(feet, mesh),
            // Between its steps, Rapier puts a kinematic body back to where it was a moment ago.
            _ if found.is_kinematic && self.is_on_trail(now, TRAIL_WIDTH * agent.radius) => true,
            (Some(left_at), _) => walker.push_to(walker.position + (now - left_at), mesh),
        };
        if !is_followed {
            walker.teleport(feet);
        }
    }

    fn is_on_trail(&self, point: Vec3, width: f32) -> bool {
        self.trail.iter().zip(self.trail.iter().skip(1)).any(|(&from, &to)| {
            from != to && Segment3d::new(from, to).closest_point(point).distance(point) <= width
        })
    }

    fn to_world(&self, local: Vec3) -> Vec3 {
        self.parent.map_or(local, |parent| parent.transform_point3(local))
    }

    /// What the transform is to be, `share_of_tick` of the way between the walker's last two places.
    pub fn write(
        &mut self,
        mut transform: Transform,
        agent: &Agent,
        walker: &Walker,
        share_of_tick: f32,
        seconds: f32,
    ) -> Transform {
        if agent.movement == AgentMovement::Transform {
            let shown = walker.previous
                + (walker.position - walker.previous) * share_of_tick
                + Vec3::Y * agent.lift;
            let local =
                self.parent.map_or(shown, |parent| parent.inverse().transform_point3(shown));
            // A parent may be scaled to nothing.
            if local.is_finite() {
                transform.translation = local;
                transform.rotation =
                    self.turned(transform.rotation, agent, walker.motion.velocity.xz(), seconds);
            }
        }
        self.trail.truncate(TRAIL_FRAMES - 1);
        self.trail.push_front(self.to_world(transform.translation));
        transform
    }

    fn turned(&self, rotation: Quat, agent: &Agent, velocity: Vec2, seconds: f32) -> Quat {
        if velocity.length() <= agent.speed / 10.0 {
            return rotation;
        }
        let heading = Quat::from_rotation_y(ops::atan2(-velocity.x, -velocity.y));
        let heading = self
            .parent
            .map_or(heading, |parent| parent.to_scale_rotation_translation().1.inverse() * heading);
        let eased = rotation.angle_between(heading) * (1.0 - ops::exp(-TURN_EAGERNESS * seconds));
        rotation.rotate_towards(heading, eased.min(agent.turn_speed * seconds)).normalize()
    }
}
