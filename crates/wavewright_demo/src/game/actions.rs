//! What the blocks do.

use std::f32::consts::TAU;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::RngExt;

use super::enemy::QUIVER;
use super::fighter::Stance;
use super::flat_way;
use super::ground::spots::{Purpose, Spot, Spots};
use super::player::PlayerSighting;
use super::roster::Roster;
use super::soldier::{Soldier, SoldierItem};

const STROLLING: f32 = 1.7;
pub const SEARCHING: f32 = 3.3;
pub const CHARGING: f32 = 4.3;
/// Slower than the player, who can therefore catch an archer.
const FLEEING: f32 = 3.7;
const SECONDS_ON_WATCH: f32 = 4.0;
const SECONDS_IN_AMBUSH: f32 = 7.0;
const SECONDS_IMPATIENT: f32 = 16.0;
const SECONDS_AT_POST: f32 = 4.0;
/// Cover that is nearer to the player is no use.
const SAFE_DISTANCE: f32 = 7.0;
const BEHIND_COVER: f32 = 2.0;
/// One who is this suspicious stops to look.
const WARY_FROM: f32 = 0.3;
/// In radians a second.
const SENTRY_TURNING: f32 = 0.4;
pub const BOW_RANGE: f32 = 9.0;

#[derive(SystemParam)]
pub struct Field<'w> {
    pub roster: Res<'w, Roster>,
    pub navigation: Res<'w, Navigation>,
    pub sighting: Res<'w, PlayerSighting>,
    pub spots: ResMut<'w, Spots>,
    pub time: Res<'w, Time>,
}

pub fn plugin(app: &mut App) {
    app.add_action("patrol", when_free(patrol))
        .add_action("stand watch", when_free(stand_watch))
        .add_action("retreat", when_free(retreat))
        .add_action("take cover", when_free(take_cover))
        .add_action("get close", when_free(get_close))
        .add_action("get away", when_free(get_away))
        .add_action("attack", when_free(attack))
        .add_action("shoot", when_free(shoot));
}

/// A swing, a shot or a stumble is played out before the block gets its say.
pub fn when_free(
    act: fn(&mut SoldierItem, &mut Field),
) -> impl FnMut(In<Acting>, Query<Soldier>, Field) {
    move |In(acting), mut soldiers, mut field| {
        let Ok(mut soldier) = soldiers.get_mut(acting.npc) else { return };
        if acting.is_first {
            field.spots.release(acting.npc);
            (soldier.enemy.timer, soldier.senses.is_waiting) = (0.0, false);
            (soldier.enemy.is_charging, soldier.enemy.is_searching, soldier.senses.is_crying) =
                (false, false, false);
            soldier.halt();
        }
        match soldier.fighter.stance {
            Stance::Ready | Stance::Reload => act(&mut soldier, &mut field),
            stance => {
                soldier.halt();
                // The end of a wind-up cannot be steered, so that a step aside avoids the blow.
                let is_fixed = stance == Stance::Strike
                    || (stance == Stance::WindUp && soldier.fighter.progress() > 0.6);
                soldier.face_threat(if is_fixed { 0.0 } else { field.time.delta_secs() });
            }
        }
    }
}

/// One who is alerted, and has no block for it, goes to have a look.
fn patrol(soldier: &mut SoldierItem, field: &mut Field) {
    if soldier.senses.is_alerted() {
        let is_near_enough = soldier.senses.sees && soldier.distance() < BOW_RANGE;
        if is_near_enough || soldier.go(&field.navigation, soldier.threat(), SEARCHING) {
            soldier.halt();
            soldier.face_threat(field.time.delta_secs());
        }
        return;
    }
    soldier.enemy.calm_for -= field.time.delta_secs();
    let heading = soldier.enemy.beat.as_ref().map(|beat| beat.route.point_at(beat.along));
    let Some(point) = heading.filter(|_| soldier.senses.suspicion < WARY_FROM) else {
        soldier.halt();
        soldier
            .place
            .rotate_y(f32::from(heading.is_none()) * SENTRY_TURNING * field.time.delta_secs());
        return;
    };
    let (has_arrived, at) = (soldier.go(&field.navigation, point, STROLLING), soldier.at());
    if let Some(beat) = soldier.enemy.beat.as_mut().filter(|beat| has_arrived || beat.is_near(at)) {
        beat.advance();
    }
}

fn stand_watch(soldier: &mut SoldierItem, field: &mut Field) {
    let seconds = field.time.delta_secs();
    soldier.enemy.timer += seconds;
    let sweep = ops::cos(soldier.enemy.timer / SECONDS_ON_WATCH * TAU);
    soldier.place.rotate_y(2.0 * sweep * seconds);
    if soldier.enemy.timer > SECONDS_ON_WATCH {
        soldier.enemy.calm_for = soldier.enemy.luck.random_range(7.0..16.0);
    }
}

fn retreat(soldier: &mut SoldierItem, field: &mut Field) {
    let post =
        field.spots.claim(soldier.entity, soldier.at(), |spot| spot.purpose == Purpose::Post);
    soldier.senses.is_waiting = true;
    if post.is_none_or(|post| soldier.go(&field.navigation, post, CHARGING)) {
        soldier.face_threat(field.time.delta_secs());
        soldier.enemy.timer += field.time.delta_secs();
    }
    if soldier.enemy.timer > SECONDS_AT_POST && !soldier.enemy.is_rallied {
        (soldier.enemy.is_rallied, soldier.enemy.arrows) = (true, QUIVER);
        let bandage = soldier.fighter.stats.health / 4.0;
        soldier.fighter.heal(bandage);
    }
}

fn take_cover(soldier: &mut SoldierItem, field: &mut Field) {
    let threat = soldier.threat();
    let is_safe =
        |spot: &Spot| spot.purpose == Purpose::Cover && spot.at.distance(threat) > SAFE_DISTANCE;
    let cover = field.spots.claim(soldier.entity, soldier.at(), is_safe);
    soldier.senses.is_waiting = true;
    soldier.enemy.timer += field.time.delta_secs();
    let behind =
        cover.map(|cover| cover + flat_way(threat, cover).normalize_or_zero() * BEHIND_COVER);
    if behind.is_none_or(|behind| soldier.go(&field.navigation, behind, CHARGING)) {
        soldier.face_threat(field.time.delta_secs());
    }
    if cover.is_none() || soldier.enemy.timer > SECONDS_IN_AMBUSH {
        soldier.enemy.impatient_for = SECONDS_IMPATIENT;
    }
}

fn get_close(soldier: &mut SoldierItem, field: &mut Field) {
    let ahead = if soldier.senses.sees { (soldier.distance() / CHARGING).min(0.8) } else { 0.0 };
    let meeting = soldier.threat() + field.sighting.velocity * ahead;
    if soldier.distance() < 1.5 || soldier.go(&field.navigation, meeting, CHARGING) {
        soldier.halt();
        soldier.face_threat(field.time.delta_secs());
    }
}

/// It keeps to the way that it has picked until it is there.
fn get_away(soldier: &mut SoldierItem, field: &mut Field) {
    if soldier.is_under_way() {
        return;
    }
    let (at, threat) = (soldier.at(), soldier.threat());
    let around = (0..12).map(|step| {
        at + Quat::from_rotation_y(step as f32 * TAU / 12.0) * Vec3::X * BOW_RANGE * 0.8
    });
    let places = around.filter_map(|point| soldier.footing(&field.navigation, point));
    if let Some(furthest) = places.max_by(|a, b| a.distance(threat).total_cmp(&b.distance(threat)))
    {
        soldier.go(&field.navigation, furthest, FLEEING);
    }
}

fn attack(soldier: &mut SoldierItem, field: &mut Field) {
    // The block outlasts the sword's reach, and a crate's corner may be in the blade's way.
    if !soldier.senses.is_in_reach && !soldier.go(&field.navigation, soldier.threat(), SEARCHING) {
        return;
    }
    soldier.halt();
    soldier.face_threat(field.time.delta_secs());
    soldier.enemy.timer -= field.time.delta_secs();
    if soldier.enemy.timer <= 0.0 {
        let length = soldier.enemy.luck.random_range(0.5..1.1);
        // One who is being hacked at is more likely to raise his shield.
        let boldness = if field.sighting.is_striking { 4 } else { 7 };
        match soldier.enemy.luck.random_range(0..10) {
            roll if roll < boldness && field.roster.has_room_to_swing() => soldier.fighter.attack(),
            ..9 if soldier.fighter.kind.has_shield() => {
                soldier.fighter.begin(Stance::Block, length)
            }
            _ => soldier.enemy.timer = length / 2.0,
        }
    }
}

fn shoot(soldier: &mut SoldierItem, field: &mut Field) {
    soldier.halt();
    soldier.face_threat(field.time.delta_secs());
    if soldier.fighter.stance == Stance::Ready && soldier.senses.sees && soldier.enemy.arrows > 0 {
        soldier.fighter.attack();
    }
}
