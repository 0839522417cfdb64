//! In the tutorial, the script does as it is told.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::Intent;
use super::tactics::way_to;
use crate::game::fighter::{Fighter, Stance};
use crate::game::flat_way;
use crate::game::moves::PARRY_SECONDS;
use crate::game::player::Player;
use crate::game::tutorial::{Task, Tutorial};

pub fn follow(
    class: If<Res<Tutorial>>,
    player: Single<&Transform, With<Player>>,
    fighters: Query<(&Fighter, &Transform)>,
    navigation: Res<Navigation>,
    mut intent: ResMut<Intent>,
) {
    let (at, opponent) = (player.translation, fighters.get(class.opponent).ok());
    let face = opponent.map_or(Vec3::NEG_Z, |(_, place)| flat_way(at, place.translation));
    let is_due = opponent.is_some_and(|(fighter, _)| {
        fighter.stance == Stance::WindUp && fighter.seconds_left() < PARRY_SECONDS / 2.0
    });
    *intent = match (class.task, class.ring) {
        (_, Some(ring)) if ring.distance(at) > 0.5 => {
            let way = way_to(&navigation, at, ring);
            Intent { face: way, go: way, ..default() }
        }
        (Task::Block, _) => Intent { face, blocks: true, ..default() },
        (Task::Parry, _) => Intent { face, blocks: is_due, ..default() },
        (Task::Dodge, _) => {
            Intent { face, go: face * f32::from(is_due), dodges: is_due, ..default() }
        }
        (Task::Power, _) => {
            Intent { face: Vec3::X, uses_power: player.forward().x > 0.99, ..default() }
        }
        (Task::Hide, _) => default(),
        (task, _) => Intent { sneaks: task == Task::Ambush, ..*intent },
    };
}
