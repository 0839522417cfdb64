//! Floors as the plan and the tiles make them, and played without a window.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Constraints, TileMap, Tileset};
use bevy_wavewright::wavewright::Collapse;
use bevy_wavewright::wavewright::tiles::{TileModel, TilePlan};

use super::floor::Explored;
use super::gates::{GateAtHand, Hindrance};
use super::guards::Guard;
use super::plan::{FLOORS, FloorPlan};
use super::room_kind::{Charm, RoomKind};
use super::saved::{SavedDelve, capture};
use super::{Delve, headless};
use crate::built_in;
use crate::game::choices::{Choices, Difficulty};
use crate::game::input::bindings::{Input, Verb};
use crate::game::player::Player;
use crate::game::script::{self, Script};
use crate::preferences::Preferences;
use crate::screen::Screen;

fn bare_floor(floor: usize, seed: u64) -> TileMap {
    let mut tiles = built_in::load("tilesets/delve.ron", |bytes, name| {
        Tileset::decode(bytes, name, built_in::read)
    })
    .unwrap();
    tiles.select_look(FLOORS[floor].look).unwrap();
    let plan = TilePlan::new(FLOORS[floor].size()).with_plan(FloorPlan::new(floor));
    TileModel::new(&tiles).unwrap().start(&plan, Settings::seeded(seed)).unwrap().finish().unwrap()
}

fn sway(map: &TileMap, room: usize, charm: Charm) -> TileMap {
    let tags = map.plan().unwrap().rooms[room]
        .tags
        .iter()
        .map(String::as_str)
        .chain([charm.room().traits().tag]);
    map.recollapse_room(room, tags, &Constraints::default(), room as u64)
        .finish()
        .unwrap()
        .0
        .finish()
        .unwrap()
}

fn undecided_rooms(map: &TileMap) -> Vec<usize> {
    let rooms = &map.plan().unwrap().rooms;
    (1..rooms.len())
        .filter(|&room| !["goal", "treasure"].iter().any(|tag| rooms[room].has_tag(tag)))
        .collect()
}

/// With each kind of room in turn.
pub fn furnished_floor(floor: usize, seed: u64) -> TileMap {
    let map = bare_floor(floor, seed);
    let rooms = undecided_rooms(&map).into_iter().zip(Charm::ALL.into_iter().cycle());
    rooms.fold(map, |map, (room, charm)| sway(&map, room, charm))
}

#[test]
fn every_floor_has_keys_a_locked_goal_a_shortcut_and_treasure() {
    for (floor, seed) in (0..FLOORS.len()).flat_map(|floor| (0..8).map(move |seed| (floor, seed))) {
        let map = bare_floor(floor, seed);
        let plan = map.plan().unwrap();
        let goal = plan.rooms.iter().position(|room| room.has_tag("goal")).unwrap();
        assert!(
            plan.doors
                .iter()
                .filter(|door| door.rooms.contains(&goal))
                .all(|door| door.lock.is_some())
        );
        assert_eq!(plan.markers_of(MarkerKind::Key).count(), if floor == 0 { 1 } else { 2 });
        assert!(plan.markers_of(MarkerKind::Key).all(|key| plan.room_at(key.cell) > Some(0)));
        assert_eq!(plan.doors.iter().filter(|door| door.is_one_way).count(), 1);
        assert!(plan.rooms.iter().any(|room| room.has_tag("vault")));
        let last = if floor == 2 { "throne" } else { "way down" };
        assert_eq!(map.cells().filter(|own| own.tile() == last).count(), 1);
    }
}

#[test]
fn whichever_charm_is_held_the_room_is_of_its_kind_and_the_proof_holds() {
    for (floor, charm) in (0..FLOORS.len()).cycle().zip(Charm::ALL) {
        let (mut map, mut furniture) = (bare_floor(floor, 3), Vec::<usize>::new());
        for room in undecided_rooms(&map) {
            map = sway(&map, room, charm);
            let cells = map.cells_of_rooms(&[room]);
            let tiles = || cells.iter().filter_map(|&cell| map.get(cell));
            let count = |tag: &str| tiles().filter(|own| own.has_tag(tag)).count();
            for kind in RoomKind::ALL {
                assert_eq!(
                    count(kind.traits().tag) > 20,
                    kind == charm.room(),
                    "{kind:?} in a {:?}",
                    charm.room()
                );
            }
            furniture.push(["furnished", "standing", "long table"].map(count).iter().sum());
            assert!(!map.walkthrough().is_empty());
        }
        let mean = furniture.iter().sum::<usize>() / furniture.len();
        assert!(mean >= 6 && !furniture.contains(&0), "{charm:?}: {furniture:?}");
    }
}

struct Game(App);

impl Game {
    fn of(saved: SavedDelve, script: Option<Script>) -> Self {
        let mut app = crate::game::headless::app(Screen::Delve);
        script.into_iter().for_each(|script| script::add(&mut app, script, 1));
        saved.resume(app.world_mut());
        headless::begin(&mut app).unwrap();
        Self(app)
    }

    fn new(script: Option<Script>) -> Self {
        let delve = Delve::new(Choices { seed: 5, difficulty: Difficulty::Easy, ..default() });
        Self::of(SavedDelve::between_floors(delve), script)
    }

    fn run(&mut self, frames: u32) {
        (0..frames).for_each(|_| headless::step(&mut self.0));
    }

    fn press(&mut self, verb: Verb) {
        let Input::Key(key) = self.0.world().resource::<Preferences>().bindings.get(verb) else {
            panic!("{verb:?} is no key")
        };
        self.0.world_mut().resource_mut::<ButtonInput<KeyCode>>().press(key);
        self.run(2);
        self.0.world_mut().resource_mut::<ButtonInput<KeyCode>>().release(key);
        self.run(2);
    }

    /// Puts the hero before the first door that suits, or with a `side` of 1 behind it.
    fn go_to(&mut self, side: f32, suits: impl Fn(&PlanDoor) -> bool) -> PlanDoor {
        let world = self.0.world_mut();
        let mut doors = world.query::<(&PlanDoor, &Transform)>();
        let (door, place) = doors
            .iter(world)
            .filter(|(door, _)| suits(door))
            .min_by_key(|(door, _)| door.index)
            .unwrap();
        let (door, at) = (door.clone(), place.translation + place.local_z() * 2.0 * side);
        world
            .query_filtered::<&mut Transform, With<Player>>()
            .single_mut(world)
            .unwrap()
            .translation = at;
        self.run(3);
        door
    }

    fn count<C: Component>(&mut self) -> usize {
        self.0.world_mut().query::<&C>().iter(self.0.world()).count()
    }

    fn explored(&self) -> &Explored {
        self.0.world().resource()
    }

    fn save(&mut self) -> SavedDelve {
        self.0.world_mut().run_system_once(capture).unwrap().unwrap()
    }
}

#[test]
fn a_gate_opens_on_the_room_that_the_charm_decides() {
    let mut game = Game::new(None);
    game.run(60);
    let undecided = game.count::<UndecidedCell>();
    assert_eq!((game.count::<Undecided>(), game.count::<Guard>()), (12, 0));
    let door = game.go_to(-1.0, |door| door.index == 0);
    game.press(Verb::Charm);
    game.press(Verb::Power);
    game.run(30);
    assert_eq!(
        game.explored().kinds.values().collect::<Vec<_>>(),
        [&RoomKind::Gatehouse, &RoomKind::Shrine]
    );
    assert!(game.0.world().get::<PlanRoom>(door.rooms[1]).unwrap().has_tag("shrine"));
    assert!(game.0.world().resource::<Delve>().charms.is_empty());
    assert!(game.count::<UndecidedCell>() < undecided - 40 && game.count::<Guard>() > 0);
}

#[test]
fn a_lock_needs_its_key_and_a_shortcut_its_own_side() {
    let mut game = Game::new(None);
    let hindrance =
        |game: &Game| game.0.world().resource::<GateAtHand>().0.as_ref().unwrap().hindrance.clone();
    game.go_to(1.0, |door| door.is_one_way);
    game.press(Verb::Power);
    assert_eq!(hindrance(&game), Some(Hindrance::Barred));
    let locked = game.go_to(-1.0, |door| door.lock.is_some());
    game.press(Verb::Power);
    assert_eq!(hindrance(&game), Some(Hindrance::Locked("red".to_owned())));
    assert!(game.explored().opened.is_empty());

    game.0.world_mut().resource_mut::<Explored>().keys.insert("red".to_owned());
    game.press(Verb::Power);
    let shortcut = game.go_to(-1.0, |door| door.is_one_way);
    game.press(Verb::Power);
    assert_eq!(game.explored().opened, [locked.index, shortcut.index].into());
}

#[test]
fn a_floor_that_is_left_in_a_fight_comes_back_as_it_was() {
    let mut game = Game::new(Some(Script::Careful));
    let is_well_on = |saved: &SavedDelve| {
        let floor = saved.floor.as_ref().unwrap();
        !floor.explored.taken.is_empty()
            && floor.guards.iter().any(|own| own.health > 0.0 && own.is_alerted)
    };
    let saved = (0..200).map(|_| (game.run(30), game.save()).1).find(is_well_on).unwrap();
    let text = serde_json::to_string(&saved).unwrap();
    let mut again = Game::of(serde_json::from_str(&text).unwrap(), None);
    let (before, mut after) = (saved.floor.unwrap(), again.save());
    assert_eq!(after.delve, saved.delve);
    let after = after.floor.take().unwrap();
    assert_eq!(
        (&after.level, &after.explored, after.feats),
        (&before.level, &before.explored, before.feats)
    );
    assert!(
        Vec3::from(after.hero.at).distance(before.hero.at.into()) < 0.5
            && after.hero.health == before.hero.health
    );
    for guard in before.guards {
        let same = after.guards.iter().find(|own| own.guard == guard.guard).unwrap();
        assert_eq!((same.health, same.is_alerted), (guard.health, guard.is_alerted));
    }
    assert_eq!(again.count::<Undecided>(), game.count::<Undecided>());
    assert_eq!(again.count::<Closed>(), game.count::<Closed>());
    assert_eq!(again.count::<super::loot::Loot>(), game.count::<super::loot::Loot>());
}
