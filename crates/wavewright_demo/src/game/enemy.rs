//! What an enemy keeps in mind, besides what it senses.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::fighter::{Fighter, Kind};
use super::run::cards::Rules;
use super::senses::Senses;

pub const QUIVER: u32 = 6;
/// An archer with an empty quiver and no camp to go to finds an arrow this often.
const SECONDS_TO_FIND_AN_ARROW: f32 = 7.0;
/// A blow within this time of a manoeuvre is put down to it.
const SECONDS_OF_CREDIT: f32 = 10.0;
/// The actions that every enemy of a kind has, or that are no part of a fight.
const ROUTINE: [&str; 5] = ["patrol", "stand watch", "get close", "attack", "shoot"];
/// A patrol heads for a point this far along its route, so that it finds a way round whatever has risen on it.
const ROUTE_AHEAD: f32 = 3.0;
/// With fewer, all of a short route would be near its middle, and a patrol would stay there.
const FEWEST_LEGS: f32 = 5.0;

/// A closed route, and how far along it the enemy is heading.
pub struct Beat {
    pub route: WorldRoute,
    pub along: f32,
}

impl Beat {
    fn leg(&self) -> f32 {
        ROUTE_AHEAD.min(self.route.length() / FEWEST_LEGS)
    }

    /// Whether one at `at` is near enough to where it is heading to head further.
    pub fn is_near(&self, at: Vec3) -> bool {
        self.route.point_at(self.along).distance(at) < self.leg() / 2.0
    }

    pub fn advance(&mut self) {
        self.along = (self.along + self.leg()) % self.route.length();
    }
}

#[derive(Component)]
pub struct Enemy {
    pub beat: Option<Beat>,
    pub luck: Xoshiro256PlusPlus,
    pub arrows: u32,
    /// Seconds until it wants to stop and look around. It has looked enough at some seconds under 0.
    pub calm_for: f32,
    /// Seconds for which it has had enough of waiting in cover.
    pub impatient_for: f32,
    /// Whether it has been to the camp since it last had cause to.
    pub is_rallied: bool,
    /// Seconds that the running action has counted. A new block starts it at 0.
    pub timer: f32,
    pub rests: Rests,
    pub is_charging: bool,
    pub is_searching: bool,
    unarmed_for: f32,
    /// The block of its last manoeuvre, and the seconds since.
    manoeuvre: (String, f32),
}

/// The seconds until it may do each again.
#[derive(Default)]
pub struct Rests {
    pub flank: f32,
    pub charge: f32,
    pub feint: f32,
    pub guard: f32,
    pub alarm: f32,
    pub climb: f32,
}

/// All but its mind, which not every enemy in the tutorial has.
pub fn enemy(
    kind: Kind,
    place: Transform,
    beat: Option<Beat>,
    seed: u64,
    rules: &Rules,
) -> impl Bundle + use<> {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(seed);
    let enemy = Enemy {
        beat,
        calm_for: luck.random_range(3.0..14.0),
        luck,
        arrows: QUIVER,
        impatient_for: 0.0,
        is_rallied: false,
        timer: 0.0,
        rests: default(),
        is_charging: false,
        is_searching: false,
        unarmed_for: 0.0,
        manoeuvre: (String::new(), f32::INFINITY),
    };
    (
        Name::new(kind.name()),
        enemy,
        Fighter::new(kind, rules),
        Senses::default(),
        Agent::default().with_radius(if matches!(kind, Kind::Brute | Kind::Champion) {
            0.55
        } else {
            0.45
        }),
        place,
    )
}

impl Enemy {
    pub fn recent_manoeuvre(&self) -> Option<&str> {
        (self.manoeuvre.1 < SECONDS_OF_CREDIT).then_some(&self.manoeuvre.0)
    }

    pub fn spend_arrow(&mut self) {
        self.arrows = self.arrows.saturating_sub(1);
        self.is_rallied &= self.arrows > 0;
    }
}

pub fn pass_time(mut enemies: Query<(&mut Enemy, &Senses, Option<&Thinking>)>, time: Res<Time>) {
    for (mut enemy, senses, mind) in &mut enemies {
        match mind.map(|mind| mind.block()).filter(|block| !ROUTINE.contains(&block.action())) {
            Some(block) => enemy.manoeuvre = (block.name().to_owned(), 0.0),
            None => enemy.manoeuvre.1 += time.delta_secs(),
        }
        enemy.impatient_for -= time.delta_secs();
        let Rests { flank, charge, feint, guard, alarm, climb } = &mut enemy.rests;
        [flank, charge, feint, guard, alarm, climb]
            .into_iter()
            .for_each(|rest| *rest -= time.delta_secs());
        if enemy.arrows == 0 && !senses.is_waiting {
            enemy.unarmed_for += time.delta_secs();
        }
        if enemy.unarmed_for > SECONDS_TO_FIND_AN_ARROW {
            (enemy.arrows, enemy.unarmed_for) = (enemy.arrows + 1, 0.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_patrol_goes_round_a_route_of_any_size() {
        for radius in [0.7, 1.0, 1.4, 6.0] {
            let corners = (0..16_u8).map(|step| {
                Quat::from_rotation_y(f32::from(step) * std::f32::consts::TAU / 16.0)
                    * Vec3::X
                    * radius
            });
            let mut beat = Beat { route: WorldRoute::closed(corners).unwrap(), along: 0.0 };
            let (mut at, mut eastings) = (Vec3::ZERO, Vec::new());
            for _ in 0..1000 {
                at = at.move_towards(beat.route.point_at(beat.along), 0.05);
                if beat.is_near(at) {
                    beat.advance();
                }
                eastings.push(at.x / radius);
            }
            // It cuts the corners, and so keeps inside the route.
            assert!(
                eastings.iter().any(|&x| x > 0.3) && eastings.iter().any(|&x| x < -0.3),
                "radius {radius}"
            );
        }
    }
}
