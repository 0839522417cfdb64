//! The three floors, and their plan: the built-in dungeon, with what a delve needs besides.

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Cell;

use super::room_kind::RoomKind;
use crate::game::choices::Choices;
use crate::game::game_assets::GameAssets;
use crate::game::run::cards::Rules;

/// A marker for what each kind of room has of its own, such as a shrine's spring.
pub const FEATURE: &str = "feature";
/// A marker for where the champion waits.
pub const THRONE: &str = "throne";

pub struct FloorDesign {
    pub title: &'static str,
    /// Of the tileset.
    pub look: &'static str,
    size: Size,
    rooms: u32,
    locks: u32,
    /// What the enemies' damage and health are multiplied by. The hero's blade grows keener on the way down.
    ferocity: f32,
    toughness: f32,
}

pub const FLOORS: [FloorDesign; 3] = [
    FloorDesign {
        title: "The cellars",
        look: "cellars",
        size: Size::new(52, 32),
        rooms: 13,
        locks: 1,
        ferocity: 0.45,
        toughness: 1.3,
    },
    FloorDesign {
        title: "The crypt",
        look: "crypt",
        size: Size::new(52, 41),
        rooms: 15,
        locks: 2,
        ferocity: 0.46,
        toughness: 1.65,
    },
    FloorDesign {
        title: "The forge",
        look: "forge",
        size: Size::new(53, 42),
        rooms: 17,
        locks: 2,
        ferocity: 0.5,
        toughness: 2.0,
    },
];

pub struct FloorPlan {
    dungeon: Dungeon,
    goal: RoomKind,
}

pub fn generator(game_assets: &GameAssets, choices: &Choices) -> TileGenerator {
    let floor = choices.floor.unwrap_or_default();
    TileGenerator::new(game_assets.delve.handle.clone(), FLOORS[floor].size)
        .with_look(FLOORS[floor].look)
        .with_plan(PlanSpec::custom(FloorPlan::new(floor)))
        .with_seed(choices.seed)
}

impl FloorDesign {
    /// Walls keep a fight to its room, and the light is poor.
    pub fn rules(&self) -> Rules {
        Rules {
            enemy_damage: self.ferocity,
            enemy_health: self.toughness,
            healing: 4.0,
            sight: 0.75,
            earshot: 11.0,
            fall_noticed: 5.0,
            ..default()
        }
    }

    #[cfg(test)]
    pub fn size(&self) -> Size {
        self.size
    }
}

impl FloorPlan {
    pub fn new(floor: usize) -> Self {
        let (goal, rows) = if floor + 1 == FLOORS.len() {
            let [end, side, middle] = ["####+####", "#.......#", "+.......+"];
            (RoomKind::ThroneRoom, vec![end, side, side, side, middle, side, side, side, end])
        } else {
            let [end, side, middle] = ["###+###", "#.....#", "+.....+"];
            (RoomKind::Stairhead, vec![end, side, side, middle, side, side, end])
        };
        let dungeon = Dungeon::default()
            .with_rooms(FLOORS[floor].rooms)
            .with_locks(FLOORS[floor].locks)
            .with_shortcuts(1)
            .with_enemies(0.0)
            .with_template(RoomTemplate::new(rows).with_tag("goal"));
        Self { dungeon, goal }
    }

    fn furnish_the_goal(&self, plan: &mut LevelPlan) -> Option<()> {
        let room = plan.rooms.iter().position(|room| room.has_tag("goal"))?;
        plan.rooms[room].tags.push(self.goal.traits().tag.to_owned());
        let middle = plan.markers_of(MarkerKind::Goal).next()?.cell;
        let cells = plan.rooms[room].cells.clone();
        plan.markers.retain(|own| own.kind == MarkerKind::Goal || !cells.contains(&own.cell));
        let ahead = step(plan.doors.iter().find(|door| door.rooms[1] == room)?);
        let at = |along: i32, across: i32| moved(middle, ahead * along + ahead.perp() * across);
        let mut pin = |along, across, tile: &str| plan.pins.push((at(along, across), tile.into()));
        if self.goal == RoomKind::Stairhead {
            // The steps go down to the north in variant 0.
            let turns = [IVec2::NEG_Y, IVec2::NEG_X, IVec2::Y, IVec2::X]
                .iter()
                .position(|&own| own == ahead)?;
            pin(0, 0, &format!("way down {turns}"));
            pin(2, -2, "brazier");
            pin(2, 2, "brazier");
            return Some(());
        }
        (-4..=3)
            .for_each(|along| pin(along, 0, if ahead.x == 0 { "carpet 0" } else { "carpet 1" }));
        for across in [-2, 2] {
            pin(-2, across, "brazier");
            pin(0, across, "great column");
            pin(2, across, "brazier");
        }
        pin(4, 0, "throne");
        plan.markers.push(Marker::new(MarkerKind::Other(THRONE.to_owned()), at(2, 0)));
        Some(())
    }
}

impl Plan for FloorPlan {
    fn terrains(&self) -> Vec<Terrain> {
        self.dungeon.terrains()
    }

    fn draw(&self, site: &mut Site) -> Result<LevelPlan, PlanFault> {
        let mut plan = self.dungeon.draw(site)?;
        let again = |why: &str| PlanFault::TryAgain(why.to_owned());
        if plan.rooms[0].has_tag("key") {
            return Err(again("a key would lie in the first room, with no guards"));
        }
        if !plan.rooms.iter().any(|room| room.has_tag("treasure")) {
            return Err(again("no side room is left for treasure"));
        }
        // No room has most of these yet, and their tiles must wait until one has.
        plan.themes.extend(RoomKind::ALL.map(|kind| (kind.traits().tag.to_owned(), Vec::new())));
        for room in plan.rooms.iter_mut().filter(|room| room.has_tag("treasure")) {
            room.tags.push(RoomKind::Vault.traits().tag.to_owned());
        }
        mark_features(&mut plan);
        self.furnish_the_goal(&mut plan).ok_or_else(|| again("no door leads to the goal"))?;
        pin_the_way_in(&mut plan);
        Ok(plan)
    }
}

/// One cell onwards through `door`.
fn step(door: &Door) -> IVec2 {
    use bevy_wavewright::tiles::Side;
    match door.facing {
        Side::North => IVec2::NEG_Y,
        Side::South => IVec2::Y,
        Side::West => IVec2::NEG_X,
        _ => IVec2::X,
    }
}

fn moved(cell: Cell, by: IVec2) -> Cell {
    Cell::new(cell.x.wrapping_add_signed(by.x), cell.y.wrapping_add_signed(by.y), 0)
}

/// Each is in a cell that is kept clear anyway, as near to its room's middle as can be.
fn mark_features(plan: &mut LevelPlan) {
    for room in 1..plan.rooms.len() {
        let [low, high] = plan.rooms[room].bounds();
        let off_middle = |cell: &Cell| {
            (2 * cell.x).abs_diff(low.x + high.x).pow(2)
                + (2 * cell.y).abs_diff(low.y + high.y).pow(2)
        };
        let is_free = |&cell: &Cell| {
            plan.furnishing(cell) == Some(Furnishing::Clear)
                && plan.markers.iter().all(|own| own.cell != cell)
        };
        if let Some(cell) =
            plan.rooms[room].cells.iter().copied().filter(is_free).min_by_key(off_middle)
        {
            plan.markers.push(Marker::new(MarkerKind::Other(FEATURE.to_owned()), cell));
        }
    }
}

/// In the wall behind the hero, if that is straight there.
fn pin_the_way_in(plan: &mut LevelPlan) -> Option<()> {
    let (start, back) =
        (plan.markers_of(MarkerKind::Start).next()?.cell, -step(plan.doors.first()?));
    let is_floor = |cell| plan.terrain(cell) == Some(Terrain::Floor);
    let last =
        (0..).map(|steps| moved(start, back * steps)).take_while(|&cell| is_floor(cell)).last()?;
    let is_straight = [back.perp(), -back.perp()]
        .into_iter()
        .all(|aside| is_floor(moved(last, aside)) && !is_floor(moved(last, back + aside)));
    (is_straight && plan.room_at(last) == Some(0))
        .then(|| plan.pins.push((moved(last, back), "way in".into())))
}
