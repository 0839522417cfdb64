//! The player's moves: the combo, the shield with its parry, and the dodge.

use bevy::prelude::*;

use super::fighter::{Fighter, Stance};
use super::harm::SWORD_REACH;
use super::input::Controls;
use super::player::Player;
use super::run::cards::Rules;
use super::{Cue, CueKind, flat_way};

/// A strike carries the player forward by this much speed.
const LUNGE: f32 = 1.8;
/// A press that comes this early still counts.
const PRESS_MEMORY: f32 = 0.25;
/// The next blow of a combo may cut a recovery short from this share on, or follow it within this time.
const CHAIN_FROM: f32 = 0.6;
const SECONDS_TO_CHAIN: f32 = 0.45;
/// A shield parries for this long after it is raised, but not if it is raised again too soon.
pub const PARRY_SECONDS: f32 = 0.22;
const SECONDS_BETWEEN_PARRIES: f32 = 0.55;
const DODGE_SPEED: f32 = 8.5;
const DODGE_SECONDS: f32 = 0.33;
const SECONDS_BETWEEN_DODGES: f32 = 1.0;
/// A swing turns to an enemy who is this near.
const AIMED_WITHIN: f32 = SWORD_REACH + 0.5;

/// Those that end in "for" are seconds left.
#[derive(Default)]
pub struct Moves {
    /// The yaw of the body, while a swing turns it from the view's.
    pub aim: Option<f32>,
    pub parry_for: f32,
    pub winded_for: f32,
    unready_for: f32,
    chain_for: f32,
    strike_wanted_for: f32,
    dodge_wanted_for: f32,
}

impl Moves {
    fn pass(&mut self, seconds: f32) {
        let Self {
            aim: _,
            parry_for,
            winded_for,
            unready_for,
            chain_for,
            strike_wanted_for,
            dodge_wanted_for,
        } = self;
        for left in
            [parry_for, winded_for, unready_for, chain_for, strike_wanted_for, dodge_wanted_for]
        {
            *left = (*left - seconds).max(0.0);
        }
    }
}

pub fn wield(
    body: Single<(&mut Player, &mut Fighter, &Transform)>,
    others: Query<(&Fighter, &Transform), Without<Player>>,
    (controls, rules, time): (Res<Controls>, Res<Rules>, Res<Time>),
    mut cues: MessageWriter<Cue>,
) {
    let (mut player, mut fighter, place) = body.into_inner();
    let (at, way) = (place.translation, player.way_wanted(&controls));
    let ahead = Quat::from_rotation_y(player.yaw) * Vec3::NEG_Z;
    let Player { moves, velocity, .. } = &mut *player;
    moves.pass(time.delta_secs());
    if controls.strikes {
        moves.strike_wanted_for = PRESS_MEMORY;
    }
    if controls.dodges {
        moves.dodge_wanted_for = PRESS_MEMORY;
    }
    match fighter.stance {
        Stance::Strike if !fighter.is_finishing() => moves.chain_for = SECONDS_TO_CHAIN,
        Stance::Strike => moves.chain_for = 0.0,
        Stance::WindUp => {}
        _ => moves.aim = None,
    }
    let wants_to_strike =
        moves.strike_wanted_for > 0.0 || (controls.keeps_striking && !controls.blocks);
    let can_strike = match fighter.stance {
        Stance::Strike => moves.chain_for > 0.0 && fighter.progress() > CHAIN_FROM,
        stance => matches!(stance, Stance::Ready | Stance::Block),
    };
    // The shield and the dodge may cut a recovery short, so that they always answer.
    let can_defend = matches!(fighter.stance, Stance::Ready | Stance::Block | Stance::Strike);
    if can_defend && moves.dodge_wanted_for > 0.0 && moves.winded_for == 0.0 {
        debug!("the player dodges");
        fighter.begin(Stance::Dodge, DODGE_SECONDS);
        *velocity = way.normalize_or(-ahead) * DODGE_SPEED * fighter.stats.pace;
        (moves.dodge_wanted_for, moves.winded_for) = (0.0, SECONDS_BETWEEN_DODGES);
        cues.write(Cue { kind: CueKind::Dodge, at });
    } else if can_strike && wants_to_strike {
        debug!("the player swings");
        fighter.combo =
            if moves.chain_for > 0.0 && !fighter.is_finishing() { fighter.combo + 1 } else { 0 };
        fighter.attack();
        let near = others.iter().filter(|(other, there)| {
            other.is_alive() && there.translation.distance(at) < AIMED_WITHIN
        });
        let ways = near.map(|(_, there)| flat_way(at, there.translation).normalize_or(ahead));
        let target = ways.max_by(|a, b| a.dot(ahead).total_cmp(&b.dot(ahead)));
        moves.aim = target.map(|way| ops::atan2(-way.x, -way.z));
        *velocity += target.unwrap_or(ahead) * LUNGE;
        moves.strike_wanted_for = 0.0;
    } else if can_defend && controls.blocks && fighter.stance != Stance::Block {
        fighter.begin(Stance::Block, f32::INFINITY);
        moves.parry_for =
            if moves.unready_for == 0.0 { PARRY_SECONDS * rules.parry_time } else { 0.0 };
        moves.unready_for = SECONDS_BETWEEN_PARRIES;
    } else if fighter.stance == Stance::Block && !controls.blocks && moves.parry_for == 0.0 {
        fighter.begin(Stance::Ready, f32::INFINITY);
    }
}
