//! One enemy, as its facts and actions get hold of it.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::enemy::Enemy;
use super::fighter::Fighter;
use super::flat_way;
use super::senses::Senses;

/// In radians a second.
const TURNING: f32 = 7.0;
/// A destination that moves less than this is not worth a new path.
const SAME_PLACE: f32 = 0.7;
/// One who does not see the player takes them to be at least this far off.
const UNSEEN_DISTANCE: f32 = 6.0;

#[derive(QueryData)]
#[query_data(mutable)]
pub struct Soldier {
    pub entity: Entity,
    pub enemy: &'static mut Enemy,
    pub senses: &'static mut Senses,
    pub fighter: &'static mut Fighter,
    pub place: &'static mut Transform,
    pub agent: &'static mut Agent,
    pub goal: &'static mut AgentGoal,
    pub motion: &'static AgentMotion,
}

impl SoldierItem<'_, '_> {
    pub fn at(&self) -> Vec3 {
        self.place.translation
    }

    /// Where it believes the player to be.
    pub fn threat(&self) -> Vec3 {
        self.senses.contact.map_or(self.at(), |contact| contact.at)
    }

    pub fn distance(&self) -> f32 {
        let believed = self.at().distance(self.threat());
        if self.senses.sees { believed } else { believed.max(UNSEEN_DISTANCE) }
    }

    /// The place nearest to `point` that it can walk to.
    pub fn footing(&self, navigation: &Navigation, point: Vec3) -> Option<Vec3> {
        let mesh = navigation.mesh()?;
        let from = mesh.nearest(self.at().into(), 1.5)?;
        let near = mesh.nearest(point.into(), 3.0).filter(|&to| mesh.connects(from, to));
        near.or_else(|| mesh.nearest_reachable(from, point.into())).map(|to| to.point().into())
    }

    /// Says whether it has got there, or as near as it can.
    pub fn go(&mut self, navigation: &Navigation, point: Vec3, speed: f32) -> bool {
        let Some(target) = self.footing(navigation, point) else {
            self.halt();
            return true;
        };
        self.agent.speed = speed * self.fighter.stats.pace;
        if matches!(*self.goal, AgentGoal::Destination(known) if known.distance(target) < SAME_PLACE)
        {
            return !self.is_under_way();
        }
        *self.goal = AgentGoal::Destination(target);
        false
    }

    /// A goal that the ground has closed over ends the way, as arriving does.
    pub fn is_under_way(&self) -> bool {
        *self.goal != AgentGoal::Idle
            && !matches!(self.motion.status, AgentStatus::Arrived | AgentStatus::Unreachable(_))
    }

    pub fn halt(&mut self) {
        self.goal.set_if_neq(AgentGoal::Idle);
    }

    pub fn face_threat(&mut self, seconds: f32) {
        if let Some(way) = flat_way(self.at(), self.threat()).try_normalize() {
            let heading = Transform::IDENTITY.looking_to(way, Vec3::Y).rotation;
            self.place.rotation =
                self.place.rotation.rotate_towards(heading, TURNING * seconds).normalize();
        }
    }
}
