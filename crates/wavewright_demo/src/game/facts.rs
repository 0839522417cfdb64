//! What the blocks' conditions are about.

use bevy::prelude::*;
use bevy_wavewright::FactValue;
use bevy_wavewright::prelude::*;

use super::enemy::Enemy;
use super::fighter::Kind;
use super::ground::places::HIGH;
use super::ground::spots::{Purpose, Spots};
use super::is_before;
use super::manoeuvres::is_vantage;
use super::player::PlayerSighting;
use super::roster::Roster;
use super::soldier::{Soldier, SoldierItem};

/// One whom the player faces from further than this feels exposed. One in cover stays until the
/// player is this near.
const EXPOSED_BEYOND: f32 = 8.0;
const AMBUSH_WITHIN: f32 = 5.0;
const RUN_UP: f32 = 5.5;
/// To either side of where the player looks, in radians.
const FACED_WITHIN: f32 = 1.1;

pub fn plugin(app: &mut App) {
    app.add_fact("alerted", own(|soldier| soldier.senses.is_alerted()))
        .add_fact("restless", own(|soldier| soldier.enemy.calm_for <= 0.0))
        .add_fact("clear line", own(|soldier| soldier.senses.sees))
        .add_fact("impatient", own(|soldier| soldier.enemy.impatient_for > 0.0))
        .add_fact("rallied", own(|soldier| soldier.enemy.is_rallied))
        .add_fact("distance", own(|soldier| soldier.distance()))
        .add_fact("health", own(|soldier| soldier.fighter.health_share()))
        .add_fact(
            "arrows",
            own(|soldier| {
                if soldier.fighter.kind == Kind::Archer {
                    soldier.enemy.arrows as f32
                } else {
                    f32::INFINITY
                }
            }),
        )
        .add_fact("allies", |_: In<Entity>, living: Query<(), With<Behaviour>>| {
            living.count() as f32 - 1.0
        })
        .add_fact("exposed", is_exposed)
        .add_fact("high ground near", has_high_ground_near)
        .add_fact("sly", own(|soldier| soldier.enemy.rests.feint <= 0.0))
        .add_fact(
            "has a run-up",
            own(|soldier| {
                soldier.enemy.rests.charge <= 0.0
                    && (soldier.enemy.is_charging || soldier.distance() > RUN_UP)
            }),
        )
        .add_fact(
            "lost track",
            own(|soldier| soldier.enemy.is_searching || soldier.senses.has_lost_track()),
        )
        .add_fact(
            "faced",
            |In(npc): In<Entity>,
             enemies: Query<(&Enemy, &Transform)>,
             sighting: Res<PlayerSighting>| {
                enemies.get(npc).is_ok_and(|(enemy, place)| {
                    enemy.rests.flank <= 0.0
                        && is_before(&sighting.place, place.translation, FACED_WITHIN)
                })
            },
        )
        .add_fact(
            "archer near",
            |In(npc): In<Entity>, enemies: Query<(&Enemy, &Transform)>, roster: Res<Roster>| {
                enemies.get(npc).is_ok_and(|(enemy, place)| {
                    enemy.rests.guard <= 0.0 && roster.archer_near(place.translation).is_some()
                })
            },
        )
        .add_fact(
            "allies unaware",
            |In(npc): In<Entity>, enemies: Query<(&Enemy, &Transform)>, roster: Res<Roster>| {
                enemies.get(npc).is_ok_and(|(enemy, place)| {
                    enemy.rests.alarm <= 0.0 && roster.nearest_unaware(place.translation).is_some()
                })
            },
        );
}

/// A fact that needs nothing but the enemy itself.
fn own<V: FactValue>(tell: fn(&SoldierItem) -> V) -> impl FnMut(In<Entity>, Query<Soldier>) -> V {
    move |In(npc), mut soldiers| {
        soldiers.get_mut(npc).map(|soldier| tell(&soldier)).unwrap_or_default()
    }
}

fn is_exposed(
    In(npc): In<Entity>,
    mut soldiers: Query<Soldier>,
    sighting: Res<PlayerSighting>,
    spots: Res<Spots>,
) -> bool {
    soldiers.get_mut(npc).is_ok_and(|soldier| {
        let distance = soldier.at().distance(sighting.place.translation);
        match spots.held_by(npc) {
            Some(spot) if spot.purpose == Purpose::Cover => distance > AMBUSH_WITHIN,
            _ => {
                soldier.senses.sees
                    && distance > EXPOSED_BEYOND
                    && is_before(&sighting.place, soldier.at(), 0.35)
            }
        }
    })
}

fn has_high_ground_near(
    In(npc): In<Entity>,
    mut soldiers: Query<Soldier>,
    spots: Res<Spots>,
) -> bool {
    soldiers.get_mut(npc).is_ok_and(|soldier| {
        let is_climbing = spots.held_by(npc).is_some_and(|spot| spot.purpose == Purpose::Height);
        let has_cause = || {
            soldier.at().y < HIGH && spots.all(Purpose::Height).any(|at| is_vantage(at, &soldier))
        };
        soldier.enemy.rests.climb <= 0.0 && (is_climbing || has_cause())
    })
}
