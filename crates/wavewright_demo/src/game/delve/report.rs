//! What happened on a floor, and in a delve.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use serde::Serialize;

use super::Delve;
use super::floor::Explored;
use super::guards::Unsketched;
use super::loot::Boon;
use super::plan::FLOORS;
use super::room_kind::RoomKind;
use crate::game::bout::Outcome;
use crate::game::report::{self, BoutReport, VERSION};
use crate::game::run::cards::Card;

#[derive(Serialize)]
pub struct DelveReport {
    version: u32,
    seed: u64,
    outcome: Outcome,
    cards: Vec<Card>,
    boons: Vec<Boon>,
    gold: u32,
    floors: Vec<FloorReport>,
}

#[derive(Serialize)]
pub struct FloorReport {
    #[serde(flatten)]
    pub bout: BoutReport,
    locks_opened: usize,
    rooms_entered: usize,
    locks: usize,
    rooms: usize,
    shortcuts_opened: usize,
    rooms_swayed: usize,
    /// Of the rooms that were decided, in the plan's order.
    room_kinds: Vec<RoomKind>,
    /// Whether the plan's proof holds on the tiles as they ended up.
    proven: bool,
    guards_without_a_sketched_route: usize,
}

impl DelveReport {
    pub fn new(delve: Delve, outcome: Outcome, floors: Vec<FloorReport>) -> Self {
        let Delve { seed, cards, boons, gold, .. } = delve;
        Self { version: VERSION, seed, outcome, cards, boons, gold, floors }
    }
}

impl FloorReport {
    pub fn of(world: &mut World) -> Self {
        let mut bout =
            world.run_system_once(report::report).expect("a floor has all that a bout has");
        let unsketched = world.query::<&Unsketched>().iter(world).count();
        let map = world.query::<&GeneratedTiles>().single(world).expect("the floor is laid").map();
        let (plan, explored) =
            (map.plan().expect("it has been checked"), world.resource::<Explored>());
        let opened = || explored.opened.iter().filter_map(|&door| plan.doors.get(door));
        bout.ground = FLOORS[world.resource::<Delve>().floor()].look;
        bout.recollapses = explored.kinds.len() as u32 - 1;
        bout.recollapses_by_player = bout.recollapses;
        Self {
            bout,
            locks_opened: opened().filter(|door| door.lock.is_some()).count(),
            rooms_entered: explored.entered.len(),
            locks: plan.doors.iter().filter(|door| door.lock.is_some()).count(),
            rooms: plan.rooms.len(),
            shortcuts_opened: opened().filter(|door| door.is_one_way).count(),
            rooms_swayed: explored.rooms_swayed,
            room_kinds: explored.kinds.values().copied().collect(),
            proven: !map.walkthrough().is_empty(),
            guards_without_a_sketched_route: unsketched,
        }
    }
}
