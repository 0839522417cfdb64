//! What the blocks do that give an enemy its character.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::RngExt;

use super::actions::{BOW_RANGE, CHARGING, Field, SEARCHING, when_free};
use super::fighter::{Kind, Stance};
use super::flat_way;
use super::ground::spots::Purpose;
use super::soldier::SoldierItem;

const SPRINTING: f32 = 8.5;
const FLANKING: f32 = 4.8;
/// How far round the player a flanker aims, in radians, and how near one with a blade comes.
const FLANK_ANGLE: f32 = 0.8;
const FLANK_RADIUS: f32 = 4.5;
const AHEAD_OF_ARCHER: f32 = 2.5;
/// High ground is worth climbing if it is this near, and this far from the player.
const CLIMB_WITHIN: f32 = 15.0;
const VANTAGE: std::ops::Range<f32> = 6.0..18.0;
const SEARCH_RADIUS: f32 = 6.0;
/// A blow after a charge or a feint comes with this share of the usual warning.
const HASTE: f32 = 0.65;

/// How long each goes on at most, and how long it then is until the next.
const FLANK_SECONDS: [f32; 2] = [3.0, 7.0];
const CHARGE_SECONDS: [f32; 2] = [3.0, 8.0];
const FEINT_SECONDS: [f32; 2] = [0.55, 6.0];
const GUARD_SECONDS: [f32; 2] = [12.0, 10.0];
const ALARM_SECONDS: [f32; 2] = [7.0, 40.0];
const CLIMB_SECONDS: [f32; 2] = [9.0, 20.0];
const SECONDS_OF_SEARCH: f32 = 14.0;

pub fn plugin(app: &mut App) {
    app.add_action("flank", when_free(flank))
        .add_action("charge", when_free(charge))
        .add_action("feint", when_free(feint))
        .add_action("guard", when_free(guard))
        .add_action("raise the alarm", when_free(raise_the_alarm))
        .add_action("climb", when_free(climb))
        .add_action("search", when_free(search));
}

/// Counts the block's time, and says whether it is up.
fn is_over(soldier: &mut SoldierItem, field: &Field, seconds: f32) -> bool {
    soldier.enemy.timer += field.time.delta_secs();
    soldier.enemy.timer > seconds
}

fn strike_in_haste(soldier: &mut SoldierItem) {
    let warning = soldier.fighter.stats.warning * HASTE;
    soldier.fighter.begin(Stance::WindUp, warning);
}

fn flank(soldier: &mut SoldierItem, field: &mut Field) {
    let (threat, away) =
        (soldier.threat(), flat_way(soldier.threat(), soldier.at()).normalize_or(Vec3::X));
    // Onwards on the side that it is on already.
    let side = field.sighting.place.forward().cross(away).y.signum();
    let radius = if soldier.fighter.kind == Kind::Archer {
        BOW_RANGE
    } else {
        FLANK_RADIUS.max(soldier.distance() * 0.7)
    };
    let is_there = soldier.go(
        &field.navigation,
        threat + Quat::from_rotation_y(side * FLANK_ANGLE) * away * radius,
        FLANKING,
    );
    if is_over(soldier, field, FLANK_SECONDS[0]) || is_there {
        soldier.enemy.rests.flank = FLANK_SECONDS[1];
    }
}

fn charge(soldier: &mut SoldierItem, field: &mut Field) {
    let is_there =
        soldier.senses.is_in_reach || soldier.go(&field.navigation, soldier.threat(), SPRINTING);
    soldier.enemy.is_charging = !is_over(soldier, field, CHARGE_SECONDS[0]) && !is_there;
    if !soldier.enemy.is_charging {
        soldier.enemy.rests.charge = CHARGE_SECONDS[1];
    }
    if soldier.senses.is_in_reach {
        strike_in_haste(soldier);
    }
}

fn feint(soldier: &mut SoldierItem, field: &mut Field) {
    if soldier.enemy.timer == 0.0 {
        soldier.enemy.timer = field.time.delta_secs();
        soldier.fighter.begin(Stance::Feint, FEINT_SECONDS[0]);
    } else if soldier.enemy.rests.feint <= 0.0 {
        soldier.enemy.rests.feint = FEINT_SECONDS[1];
        strike_in_haste(soldier);
    }
}

fn guard(soldier: &mut SoldierItem, field: &mut Field) {
    let post = field.roster.archer_near(soldier.at()).map(|archer| {
        archer + flat_way(archer, soldier.threat()).normalize_or_zero() * AHEAD_OF_ARCHER
    });
    // Others may want the same place.
    if post.is_none_or(|post| {
        post.distance(soldier.at()) < 1.5 || soldier.go(&field.navigation, post, CHARGING)
    }) {
        soldier.halt();
        soldier.face_threat(field.time.delta_secs());
    }
    if is_over(soldier, field, GUARD_SECONDS[0]) {
        soldier.enemy.rests.guard = GUARD_SECONDS[1];
    }
}

fn raise_the_alarm(soldier: &mut SoldierItem, field: &mut Field) {
    let is_done = field
        .roster
        .nearest_unaware(soldier.at())
        .is_none_or(|ally| soldier.go(&field.navigation, ally, FLANKING));
    let goes_on = !is_over(soldier, field, ALARM_SECONDS[0]) && !is_done;
    (soldier.senses.is_waiting, soldier.senses.is_crying) = (goes_on, goes_on);
    if !goes_on {
        soldier.enemy.rests.alarm = ALARM_SECONDS[1];
    }
}

pub fn is_vantage(height: Vec3, soldier: &SoldierItem) -> bool {
    height.distance(soldier.at()) < CLIMB_WITHIN
        && VANTAGE.contains(&height.distance(soldier.threat()))
}

fn climb(soldier: &mut SoldierItem, field: &mut Field) {
    let navigation = &field.navigation;
    let is_handy = |height: Vec3| {
        let way = navigation.path(soldier.at(), height).ok().and_then(WorldRoute::open);
        way.is_some_and(|way| way.length() < FLANKING * CLIMB_SECONDS[0] / 2.0)
    };
    let height = field.spots.claim(soldier.entity, soldier.at(), |spot| {
        spot.purpose == Purpose::Height && is_vantage(spot.at, soldier) && is_handy(spot.at)
    });
    let is_there = height.is_none_or(|height| soldier.go(&field.navigation, height, FLANKING));
    soldier.senses.is_waiting = !is_over(soldier, field, CLIMB_SECONDS[0]) && !is_there;
    if !soldier.senses.is_waiting {
        soldier.enemy.rests.climb = CLIMB_SECONDS[1];
        soldier.face_threat(1.0);
    }
}

fn search(soldier: &mut SoldierItem, field: &mut Field) {
    soldier.enemy.is_searching = !is_over(soldier, field, SECONDS_OF_SEARCH);
    soldier.senses.is_waiting = soldier.enemy.is_searching;
    if !soldier.enemy.is_searching {
        (soldier.senses.contact, soldier.senses.suspicion) = (None, 0.0);
    } else if !soldier.is_under_way() {
        let way = Quat::from_rotation_y(soldier.enemy.luck.random_range(0.0..TAU)) * Vec3::X;
        soldier.go(&field.navigation, soldier.threat() + way * SEARCH_RADIUS, SEARCHING);
    }
}
