//! The legend and the plan in a level's JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::level::TileMap;
use crate::plan::{Door, Marker, Room, Route, Step};
use crate::space::{Cell, Side, Tiling};

#[derive(Default, Serialize)]
pub(super) struct LegendEntry<'a> {
    tags: Vec<&'a str>,
    /// By variant.
    open: BTreeMap<u8, String>,
}

/// Each tile that is in the level.
pub(super) fn legend(map: &TileMap) -> BTreeMap<&str, LegendEntry<'_>> {
    let mut is_used = vec![false; map.model.variants().len()];
    map.states.iter().for_each(|state| is_used[state.index()] = true);
    let mut legend: BTreeMap<&str, LegendEntry> = BTreeMap::new();
    for (variant, _) in map.model.variants().iter().zip(is_used).filter(|own| own.1) {
        let entry = legend.entry(variant.placed.tile()).or_default();
        let open = SIDES.iter().filter(|own| variant.is_open(own.0)).map(|own| own.1);
        let between = if map.layout.tiling() == Tiling::Hex { " " } else { "" };
        entry.tags = variant.placed.tags().collect();
        // The cells of a big tile share a variant, and the first speaks for them.
        entry
            .open
            .entry(variant.placed.variant())
            .or_insert(open.collect::<Vec<_>>().join(between));
    }
    legend
}

const SIDES: [(Side, &str); 10] = [
    (Side::North, "N"),
    (Side::NorthEast, "NE"),
    (Side::East, "E"),
    (Side::SouthEast, "SE"),
    (Side::South, "S"),
    (Side::SouthWest, "SW"),
    (Side::West, "W"),
    (Side::NorthWest, "NW"),
    (Side::Up, "U"),
    (Side::Down, "D"),
];

pub(super) fn letters(side: Side) -> &'static str {
    SIDES.iter().find(|own| own.0 == side).map_or("", |own| own.1)
}

#[derive(Serialize)]
pub(super) struct PlanEntry<'a> {
    rooms: &'a [Room],
    doors: Vec<DoorEntry<'a>>,
    markers: &'a [Marker],
    routes: &'a [Route],
    walkthrough: Vec<Step>,
}

#[derive(Serialize)]
struct DoorEntry<'a> {
    cells: &'a [Cell],
    rooms: [usize; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    lock: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    one_way: Option<&'static str>,
}

impl<'a> PlanEntry<'a> {
    pub fn of(map: &'a TileMap) -> Option<Self> {
        let plan = map.plan()?;
        let door = |door: &'a Door| DoorEntry {
            cells: &door.cells,
            rooms: door.rooms,
            lock: door.lock.as_deref(),
            one_way: door.is_one_way.then(|| letters(door.facing)),
        };
        Some(Self {
            rooms: &plan.rooms,
            doors: plan.doors.iter().map(door).collect(),
            markers: &plan.markers,
            routes: &plan.routes,
            walkthrough: map.walkthrough(),
        })
    }
}
