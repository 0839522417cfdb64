//! Where the living enemies are, for those who act on each other.

use bevy::prelude::*;

use super::fighter::{Fighter, Kind, Stance};
use super::senses::Senses;

/// An archer who is further off is not worth guarding.
const GUARDED_WITHIN: f32 = 14.0;
/// The rest wait their turn, so that a crowd can be read.
const MOST_SWINGING: usize = 2;

struct Ally {
    kind: Kind,
    at: Vec3,
    is_alerted: bool,
    is_swinging: bool,
}

#[derive(Resource, Default)]
pub struct Roster(Vec<Ally>);

impl Roster {
    pub fn has_room_to_swing(&self) -> bool {
        self.0.iter().filter(|ally| ally.is_swinging).count() < MOST_SWINGING
    }

    pub fn archer_near(&self, at: Vec3) -> Option<Vec3> {
        self.nearest(at, |ally| {
            ally.kind == Kind::Archer && ally.is_alerted && ally.at.distance(at) < GUARDED_WITHIN
        })
    }

    pub fn nearest_unaware(&self, at: Vec3) -> Option<Vec3> {
        self.nearest(at, |ally| !ally.is_alerted)
    }

    fn nearest(&self, at: Vec3, suits: impl Fn(&&Ally) -> bool) -> Option<Vec3> {
        self.0
            .iter()
            .filter(suits)
            .map(|ally| ally.at)
            .min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))
    }
}

pub fn count(mut roster: ResMut<Roster>, enemies: Query<(&Fighter, &Senses, &Transform)>) {
    roster.0.clear();
    roster.0.extend(enemies.iter().map(|(fighter, senses, place)| Ally {
        kind: fighter.kind,
        at: place.translation,
        is_alerted: senses.is_alerted(),
        is_swinging: fighter.stance == Stance::WindUp,
    }));
}
