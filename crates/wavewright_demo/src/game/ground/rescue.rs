//! Brings back those who have fallen in, are walled in, or were where the ground changed.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::changes::Changes;
use super::places::Places;
use crate::game::fighter::{Fighter, Stance};
use crate::game::player::Player;
use crate::game::{Cue, CueKind};

/// Feet below this are in a pond.
const WATER_LEVEL: f32 = -0.6;
const DUCKING_DAMAGE: f32 = 8.0;
/// The player climbs out after this long in a place that no way leads to.
const SECONDS_STRANDED: f32 = 2.0;
/// How far to the side of the navmesh one is not yet stranded, and not yet inside what has risen there.
const STRANDED_BEYOND: f32 = 0.7;
const CAUGHT_BEYOND: f32 = 0.2;
const SAME_LEVEL: f32 = 0.6;

fn has_footing(places: &Places, navigation: &Navigation, at: Vec3, reach: f32) -> bool {
    places.within(navigation, at, reach).is_some_and(|spot| (spot.y - at.y).abs() < SAME_LEVEL)
}

pub fn climb_out(
    player: Single<(&mut Player, &mut Fighter, &mut Transform)>,
    (places, navigation, changes, time): (Res<Places>, Res<Navigation>, Res<Changes>, Res<Time>),
    mut cues: MessageWriter<Cue>,
) {
    let (mut player, mut fighter, mut place) = player.into_inner();
    let (at, is_ducked) = (place.translation, place.translation.y < WATER_LEVEL);
    let is_stranded =
        !changes.is_under_way() && !has_footing(&places, &navigation, at, STRANDED_BEYOND);
    player.stranded_for = if is_stranded { player.stranded_for + time.delta_secs() } else { 0.0 };
    if (is_ducked || player.stranded_for > SECONDS_STRANDED)
        && let Some(bank) = places.nearest(&navigation, at.with_y(at.y.max(0.0)))
    {
        place.translation = bank;
        player.set_down();
        if is_ducked && fighter.is_alive() {
            // Nobody drowns.
            fighter.health = (fighter.health - DUCKING_DAMAGE).max(fighter.health.min(1.0));
            fighter.begin(Stance::Reel, 0.5);
        }
        cues.write(Cue { kind: if is_ducked { CueKind::Splash } else { CueKind::Arrival }, at });
    }
}

pub fn throw_clear(
    mut fighters: Query<(&mut Fighter, &mut Transform, Option<&mut Player>)>,
    (places, navigation): (Res<Places>, Res<Navigation>),
    mut cues: MessageWriter<Cue>,
) {
    for (mut fighter, mut place, player) in &mut fighters {
        let is_airborne = player.as_ref().is_some_and(|player| player.is_falling());
        if fighter.is_alive()
            && !is_airborne
            && !has_footing(&places, &navigation, place.translation, CAUGHT_BEYOND)
            && let Some(clear) = places.nearest(&navigation, place.translation)
        {
            place.translation = clear;
            match player {
                Some(mut player) => player.set_down(),
                None => fighter.begin(Stance::Reel, 1.5),
            }
            cues.write(Cue { kind: CueKind::Arrival, at: clear });
        }
    }
}
