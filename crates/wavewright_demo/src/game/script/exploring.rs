//! In a delve with nobody to fight, the script takes what it finds and opens the nearest gate.

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;

use super::tactics::{Tactics, way_to};
use super::{Intent, Script};
use crate::game::delve::Delve;
use crate::game::delve::floor::{Explored, Floor};
use crate::game::delve::gates::{Beyond, Gate, GateAtHand, WITHIN_REACH};
use crate::game::delve::loot::Loot;
use crate::game::delve::room_kind::{Charm, RoomKind};
use crate::game::fighter::Fighter;
use crate::game::player::Player;
use crate::game::senses::Senses;

/// With less of its health than this, it asks for a shrine.
const HURT_BELOW: f32 = 0.55;

/// The least is done first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Errand {
    Loot,
    /// To one in a hurry, the way down comes before the other gates.
    Hurry,
    Gate,
    LastGate,
    Stairs,
}

#[derive(Clone, Copy)]
pub struct Target {
    entity: Entity,
    at: Vec3,
    errand: Errand,
}

pub fn explore(
    (floor, explored, delve, at_hand): (Res<Floor>, Res<Explored>, Res<Delve>, Res<GateAtHand>),
    hero: Single<(&Fighter, &Transform), With<Player>>,
    (enemies, rooms): (Query<(), With<Senses>>, Query<&PlanRoom>),
    (loot, markers): (Query<(Entity, &Loot, &Transform)>, Query<(Entity, &PlanMarker, &Transform)>),
    doors: Query<(Entity, &PlanDoor, &Transform), With<Closed>>,
    (navigation, time): (Res<Navigation>, Res<Time>),
    (mut tactics, mut intent): (ResMut<Tactics>, ResMut<Intent>),
    mut target: Local<Option<Target>>,
) {
    // Here that key opens gates.
    intent.uses_power = false;
    let (hero, at) = (hero.0, hero.1.translation);
    let is_busy = !enemies.is_empty() || floor.is_changing();
    target.take_if(|_| is_busy || explored.is_changed());
    if is_busy {
        return;
    }
    if target.is_none() {
        let wanted = loot.iter().filter(|(_, loot, _)| loot.is_of_use_to(hero));
        let wanted = wanted.map(|(entity, _, place)| Target {
            entity,
            at: place.translation,
            errand: Errand::Loot,
        });
        let sides =
            doors.iter().flat_map(|door| [-0.6, 0.6].map(|side| (door, side * WITHIN_REACH)));
        let gates = sides.filter_map(|(door, side)| {
            let at = door.2.translation + door.2.local_z() * side;
            let gate = Gate::seen_from(at, door, &rooms, &explored)
                .filter(|own| own.hindrance.is_none())?;
            let errand = match gate.beyond {
                Beyond::Planned(RoomKind::Stairhead | RoomKind::ThroneRoom) => {
                    if tactics.script == Script::Rush { Errand::Hurry } else { Errand::LastGate }
                }
                _ => Errand::Gate,
            };
            Some(Target { entity: door.0, at, errand })
        });
        let stairs = markers.iter().filter(|(_, marker, _)| marker.kind == MarkerKind::Goal);
        let errand = if tactics.script == Script::Rush { Errand::Hurry } else { Errand::Stairs };
        let stairs =
            stairs.map(|(entity, _, place)| Target { entity, at: place.translation, errand });
        let walks = wanted.chain(gates).chain(stairs).filter_map(|own| {
            Some((own, WorldRoute::open(navigation.path(at, own.at).ok()?)?.length()))
        });
        let best =
            walks.min_by(|(a, near), (b, far)| a.errand.cmp(&b.errand).then(near.total_cmp(far)));
        *target = best.map(|(own, _)| own);
    }
    let Some(target) = *target else { return };
    *intent = match at_hand.0.as_ref().filter(|gate| gate.door == target.entity) {
        Some(gate) => {
            let is_hurt = hero.health_share() < HURT_BELOW;
            let suits = |charm: &Charm| (*charm == Charm::Candle) == is_hurt;
            let charm = delve
                .charms
                .iter()
                .copied()
                .find(suits)
                .filter(|_| gate.beyond == Beyond::Undecided);
            Intent {
                uses_power: delve.held == charm,
                changes_charm: delve.held != charm,
                ..default()
            }
        }
        None => {
            let way = way_to(&navigation, at, target.at);
            Intent { face: way, go: way, ..default() }
        }
    };
    tactics.get_unstuck(at, time.delta_secs(), &mut intent);
}
