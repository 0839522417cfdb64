//! What an enemy keeps in mind, besides what it senses.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::fighter::{Fighter, Kind};
use super::senses::Senses;

pub const QUIVER: u32 = 6;
/// An archer with an empty quiver and no fort to go to finds an arrow this often.
const SECONDS_TO_FIND_AN_ARROW: f32 = 7.0;

#[derive(Component)]
pub struct Enemy {
    pub route: Option<WorldRoute>,
    pub luck: Xoshiro256PlusPlus,
    pub arrows: u32,
    /// Seconds until it wants to stop and look around. It has looked enough at some seconds under 0.
    pub calm_for: f32,
    /// Seconds for which it has had enough of waiting in cover.
    pub impatient_for: f32,
    /// Whether it has been to the fort since it last had cause to.
    pub is_rallied: bool,
    /// Seconds that the running action has counted. A new block starts it at 0.
    pub timer: f32,
    pub rests: Rests,
    pub is_charging: bool,
    pub is_searching: bool,
    unarmed_for: f32,
}

/// The seconds until it may do each again.
#[derive(Default)]
pub struct Rests {
    pub flank: f32,
    pub charge: f32,
    pub feint: f32,
    pub guard: f32,
    pub alarm: f32,
}

/// All but its mind, which not every enemy in the tutorial has.
pub fn enemy(kind: Kind, place: Transform, route: Option<WorldRoute>, seed: u64) -> impl Bundle {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(seed);
    let enemy = Enemy {
        route,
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
    };
    (
        Name::new(kind.name()),
        enemy,
        Fighter::new(kind),
        Senses::default(),
        Agent::default().with_radius(if kind == Kind::Brute { 0.55 } else { 0.45 }),
        place,
    )
}

impl Enemy {
    pub fn spend_arrow(&mut self) {
        self.arrows = self.arrows.saturating_sub(1);
        self.is_rallied &= self.arrows > 0;
    }
}

pub fn pass_time(mut enemies: Query<(&mut Enemy, &Senses)>, time: Res<Time>) {
    for (mut enemy, senses) in &mut enemies {
        enemy.impatient_for -= time.delta_secs();
        let Rests { flank, charge, feint, guard, alarm } = &mut enemy.rests;
        [flank, charge, feint, guard, alarm]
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
