//! Planned levels, judged by searches of this file's own.

use std::collections::HashSet;

use wavewright::tiles::constraints::Constraints;
use wavewright::tiles::plans::*;
use wavewright::tiles::{Cell, Region, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Coord, Error, NoteKind, Picture, Rgba, Settings, Size};

use crate::support::{assert_fits, asset, cells_where, drive, flood, lay, own_tiles, variants};

pub fn load(name: &str) -> TileModel {
    TileModel::new(&Tileset::load(asset(name)).unwrap()).unwrap()
}

pub fn planned(plan: impl Plan, [width, height]: [u32; 2]) -> TilePlan {
    TilePlan::new(Size::new(width, height)).with_plan(plan)
}

fn failure(model: &TileModel, plan: &TilePlan) -> String {
    let level = model
        .start(plan, Settings::seeded(1))
        .and_then(|mut run| run.finish().map_err(Error::from));
    level.unwrap_err().to_string()
}

fn cell_of(plan: &LevelPlan, kind: MarkerKind) -> Cell {
    plan.markers_of(kind).next().unwrap().cell
}

/// With the doors of these locks shut.
fn reached(map: &TileMap, shut: &[&str]) -> HashSet<Cell> {
    let (plan, layout) = (map.plan().unwrap(), map.layout());
    let door_at = |cell: Cell| plan.doors.iter().find(|door| door.cells.contains(&cell));
    let onward = |cell: Cell| {
        let leads_on = |side: wavewright::tiles::Side| {
            let next = layout.neighbour(cell, side)?;
            let is_shut = door_at(next).is_some_and(|door| {
                door.lock.as_deref().is_some_and(|lock| shut.contains(&lock))
                    || (door.is_one_way && door.facing == side.opposite())
            });
            (map.variant(next)?.is_open(side.opposite()) && !is_shut).then_some(next)
        };
        map.variant(cell).unwrap().open_sides().iter().filter_map(leads_on).collect::<Vec<_>>()
    };
    flood(cell_of(plan, MarkerKind::Start), onward)
}

#[test]
fn each_lock_guards_the_goal_and_its_key_lies_before_it() {
    for (name, seed) in
        ["cave", "mine"].into_iter().flat_map(|name| (0..8).map(move |seed| (name, seed)))
    {
        let dungeon = Dungeon::default().with_rooms(9..=11).with_locks(2).with_loops(1);
        let map = lay(&own_tiles(name), &planned(dungeon, [48, 36]), seed);
        let plan = map.plan().unwrap();
        assert_fits(&map);
        let key =
            |lock| plan.markers.iter().find(|own| own.lock.as_deref() == Some(lock)).unwrap().cell;
        let goal = cell_of(plan, MarkerKind::Goal);
        let [none, red, all] =
            [&["red", "blue"][..], &["blue"], &[]].map(|shut| reached(&map, shut));
        assert!(none.contains(&key("red")) && !none.contains(&key("blue")));
        assert!(red.contains(&key("blue")) && !red.contains(&goal) && all.contains(&goal));
        assert!(!reached(&map, &["red"]).contains(&goal));
        assert!((9..=11).contains(&plan.rooms.len()));
        assert_eq!(plan.doors.iter().filter(|door| !door.is_one_way).count(), plan.rooms.len());

        let way = map.walkthrough();
        assert!(way.array_windows().all(|[a, b]| map.layout().steps(a.cell, b.cell) == 1));
        let events: Vec<_> =
            way.iter().map(|step| step.action).filter(|&own| own != Action::Walk).collect();
        assert_eq!(
            events,
            [Action::Start, Action::TakeKey, Action::Unlock, Action::TakeKey, Action::Unlock]
        );
    }
}

#[test]
fn slicing_changes_nothing() {
    for (model, plan) in [
        (own_tiles("mine"), planned(Dungeon::default(), [32, 24])),
        (load("maps/village.tmx"), planned(Overworld::default(), [36, 28])),
    ] {
        let mut stage = model.start_stage(&plan, Settings::seeded(5));
        while !stage.advance(97) {}
        let mut run = stage.finish().unwrap();
        drive(|| run.advance(13));
        let (sliced, whole) = (run.finish().unwrap(), lay(&model, &plan, 5));
        assert_eq!((variants(&sliced), sliced.plan()), (variants(&whole), whole.plan()));
    }
}

#[test]
fn enemies_follow_the_difficulty() {
    let count = |difficulty: Vec<f32>| {
        let map = lay(
            &own_tiles("cave"),
            &planned(Dungeon::default().with_difficulty(difficulty), [48, 36]),
            1,
        );
        let plan = map.plan().unwrap();
        let goal = &plan.rooms[plan.room_at(cell_of(plan, MarkerKind::Goal)).unwrap()];
        (
            plan.markers_of(MarkerKind::Enemy).filter(|own| goal.cells.contains(&own.cell)).count(),
            goal.difficulty,
        )
    };
    assert_eq!(count(vec![1.0, 0.0]), (0, 0.0));
    assert!(matches!(count(vec![0.0, 1.0]), (1.., 1.0)));
}

#[test]
fn a_theme_keeps_its_tiles_to_its_rooms() {
    let map = lay(
        &own_tiles("mine"),
        &planned(Dungeon::default().with_theme("store", ["ore cart"]), [48, 36]),
        2,
    );
    let (plan, carts) = (map.plan().unwrap(), cells_where(&map, |own| own.tile() == "ore cart"));
    assert!(carts.len() > 2 && plan.rooms.iter().any(|room| !room.has_tag("store")));
    assert!(carts.iter().all(|&cell| plan.rooms[plan.room_at(cell).unwrap()].has_tag("store")));
}

#[test]
fn a_template_is_its_room_and_has_its_doors() {
    let rows = ["###+###", "##...##", "#.....#", "+.....+", "#.....#", "##...##", "###+###"];
    let dungeon = Dungeon::default().with_template(RoomTemplate::new(rows).with_tag("goal"));
    for seed in 0..5 {
        let map = lay(&own_tiles("cave"), &planned(dungeon.clone(), [48, 36]), seed);
        let plan = map.plan().unwrap();
        let goal = plan.rooms.iter().position(|room| room.has_tag("goal")).unwrap();
        let [corner, _] = plan.rooms[goal].bounds();
        assert_eq!(plan.rooms[goal].cells.len(), 21);
        let floor_outside = [[2, -1], [-1, 2], [5, 2], [2, 5]]
            .map(|[x, y]| [corner.x.wrapping_add_signed(x), corner.y.wrapping_add_signed(y)]);
        assert_eq!(
            floor_outside.iter().filter(|&&at| plan.terrain(at) == Some(Terrain::Floor)).count(),
            1
        );
    }
    let broken = Dungeon::default().with_template(RoomTemplate::new(["#+#", "#x#", "###"]));
    assert!(
        failure(&own_tiles("cave"), &planned(broken, [48, 36]))
            .contains("room template 1: the door at row 1, column 2")
    );
}

#[test]
fn floors_are_joined_by_stairs_alone() {
    let map = lay(&own_tiles("cave"), &planned(Dungeon::default(), [32, 24]).with_layers(3), 1);
    let (plan, way) = (map.plan().unwrap(), map.walkthrough());
    assert_eq!([MarkerKind::Start, MarkerKind::Goal].map(|kind| cell_of(plan, kind).layer), [0, 2]);
    assert_eq!(way.iter().filter(|step| step.action == Action::Climb).count(), 2);
    assert_eq!(cells_where(&map, |own| own.has_tag("stairs")).len(), 4);
    assert!(reached(&map, &[]).contains(&cell_of(plan, MarkerKind::Goal)));
}

#[test]
fn what_cannot_be_made_is_refused_with_the_reason() {
    let (cave, dungeon) = (own_tiles("cave"), Dungeon::default);
    let without = |tile| {
        let mut tileset = cave.tileset().clone();
        tileset.set_enabled(tile, false).unwrap();
        TileModel::new(&tileset).unwrap()
    };
    for (model, plan, words) in [
        (
            &without("inner corner"),
            planned(dungeon(), [48, 36]),
            "no tile closes a room's north-west corner",
        ),
        (
            &without("corner"),
            planned(dungeon(), [48, 36]),
            "no tile turns the corner from a room into a corridor",
        ),
        (&cave, planned(dungeon().with_rooms(40), [24, 24]), "40 rooms do not fit into 24"),
        (
            &cave,
            planned(dungeon().with_rooms(3).with_locks(3), [24, 24]),
            "3 locks need more rooms than 3",
        ),
        (&cave, planned(dungeon().with_rooms(4).with_loops(5), [24, 24]), "no space for 5 loops"),
        (&cave, planned(dungeon().with_rooms(1), [24, 24]), "must be from 2"),
        (&cave, planned(dungeon(), [24, 24]).with_periodic(true), "cannot wrap"),
        (&cave, planned(Overworld::default(), [24, 24]), "the role \"road\""),
        (&cave, planned(Sketch::new(["..", ".x"]), [24, 24]), "row 2, column 2 of the sketch"),
        (&load("maps/ledges.tmx"), planned(SideView::default(), [12, 6]), "needs at least 20x9"),
    ] {
        assert!(failure(model, &plan).contains(words), "{}", failure(model, &plan));
    }
}

#[test]
fn an_endless_level_refuses_a_plan() {
    let asked = TilePlan::endless().with_plan(Dungeon::default());
    let refusal =
        wavewright::tiles::EndlessLevel::new(&own_tiles("cave"), &asked, Settings::seeded(1))
            .unwrap_err();
    assert!(refusal.to_string().contains("cannot be endless"));
}

/// A corridor with a locked door, whose key is in `key`'s column.
struct Corridor {
    key: u32,
    is_one_way: bool,
}

impl Plan for Corridor {
    fn terrains(&self) -> Vec<Terrain> {
        vec![Terrain::Floor, Terrain::Wall]
    }

    fn draw(&self, site: &mut Site) -> Result<LevelPlan, PlanFault> {
        let mut plan = LevelPlan::new(site.layout(), Terrain::Wall);
        (2..18).for_each(|x| plan.set([x, 3], Terrain::Floor));
        plan.rooms = vec![Room::new([[2, 3]]), Room::new([[17, 3]])];
        let door = |x| Door::new([[x, 3]], [0, 1], wavewright::tiles::Side::East);
        plan.doors = vec![door(12).with_lock("iron"), door(8).with_one_way(self.is_one_way)];
        plan.markers = vec![
            Marker::new(MarkerKind::Start, [5, 3]),
            Marker::new(MarkerKind::Goal, [17, 3]),
            Marker::key("iron", [self.key, 3]),
        ];
        plan.proof = Proof::Rooms;
        Ok(plan)
    }
}

#[test]
fn the_proof_finds_what_is_wrong_in_a_games_own_plan() {
    let asked = |key, is_one_way| planned(Corridor { key, is_one_way }, [20, 7]);
    assert_eq!(lay(&own_tiles("cave"), &asked(2, false), 1).walkthrough().len(), 19);
    assert!(failure(&own_tiles("cave"), &asked(15, false)).contains("the goal cannot be reached"));
    assert!(failure(&own_tiles("cave"), &asked(2, true)).contains("one can get stuck"));
}

#[test]
fn edits_keep_the_proof_or_are_refused() {
    let map = lay(&own_tiles("mine"), &planned(Dungeon::default(), [40, 30]), 3);
    let plan = map.plan().unwrap();
    let again = map
        .recollapse(Region::new([0, 0], [39, 29]), &Constraints::default(), 8)
        .unwrap()
        .finish()
        .unwrap();
    assert!(
        variants(&again) != variants(&map)
            && again.plan() == map.plan()
            && !again.walkthrough().is_empty()
    );

    let map = lay(&own_tiles("cave"), &planned(Dungeon::default(), [40, 30]), 3);
    let door = &map.plan().unwrap().doors.iter().find(|door| door.lock.is_some()).unwrap().cells;
    let refusal = map.repaint(door, Some(&"solid".into())).unwrap_err().to_string();
    assert!(refusal.contains("could not be played"), "{refusal}");
    let corner = plan.rooms[0].bounds()[0];
    let painted = map.repaint(&[corner], Some(&"solid".into())).unwrap().0.finish().unwrap();
    assert!(painted.get(corner).unwrap().tile() == "solid" && !painted.walkthrough().is_empty());
}

#[test]
fn an_overworld_has_one_network_with_houses_by_it() {
    for name in ["maps/village.tmx", "kits/downs/tileset.ron"] {
        let (model, mut bridges) = (load(name), 0);
        for seed in 0..8 {
            let map = lay(
                &model,
                &planned(Overworld::default().with_places(4).with_rivers(1), [48, 36]),
                seed,
            );
            let (plan, layout) = (map.plan().unwrap(), map.layout());
            let [roads, houses] =
                ["road", "house"].map(|tag| cells_where(&map, |own| own.has_tag(tag)));
            let network = flood(roads[0], |cell| {
                layout.neighbours(cell).filter(|next| roads.contains(next)).collect::<Vec<_>>()
            });
            assert_eq!(network.len(), roads.len());
            assert!(plan.markers_of(MarkerKind::Place).all(|place| roads.contains(&place.cell)));
            assert!(
                houses.len() >= 12
                    && houses
                        .iter()
                        .all(|&house| roads.iter().any(|&road| layout.steps(house, road) <= 3))
            );
            // A cottage is a prop, and none is left to chance.
            let cottages = layout
                .cells()
                .filter(|&cell| map.prop(cell).is_some_and(|prop| prop.name() == "cottage"));
            assert!(cottages.into_iter().all(|cell| houses.contains(&cell)));
            let river = plan.routes.iter().find(|route| route.kind == RouteKind::River).unwrap();
            assert!(river.cells.iter().all(|&cell| {
                map.get(cell).unwrap().tags().any(|tag| ["water", "river"].contains(&tag))
            }));
            bridges += usize::from(
                !cells_where(&map, |own| own.has_tag("road") && own.has_tag("river")).is_empty(),
            );
        }
        assert!(bridges >= 2, "{name}: {bridges}");
    }
}

#[test]
fn a_side_view_suits_its_jump() {
    let model = load("maps/ledges.tmx");
    for (seed, jump) in (0..4).flat_map(|seed| {
        [[1, 2], [2, 3], [3, 4], [5, 7]].map(|[up, across]| (seed, Jump::new(up, across)))
    }) {
        let way = lay(&model, &planned(SideView::default().with_jump(jump), [80, 22]), seed)
            .walkthrough();
        assert!(
            way.last().unwrap().cell.x - way[0].cell.x > 70
                && way.iter().any(|step| step.action == Action::Jump)
        );
        for [from, to] in way.array_windows() {
            assert!(
                from.cell.y.saturating_sub(to.cell.y) <= jump.up
                    && from.cell.x.abs_diff(to.cell.x) <= jump.across + 1
            );
        }
    }
}

#[test]
fn pairs_that_an_example_lacks_are_told() {
    let map = lay(&load("maps/village.tmx"), &planned(Overworld::default(), [48, 36]), 1);
    assert!(
        map.notes().iter().any(|note| note.kind() == NoteKind::Plan
            && note.text().contains("pairs of tiles were added"))
    );
    assert_fits(&map);
}

#[test]
fn a_picture_is_filled_in() {
    let colour = |Coord { x, y }: Coord| match (x, y) {
        (10..=25, 8..=24) => 0x3c78d8,
        (50..=56, _) | (57.., 36..=42) => 0xb4783c,
        _ => 0x50b450,
    };
    let sketch =
        Sketch::from_picture(&Picture::from_fn(Size::new(96, 72), |at| Rgba::hex(colour(at))));
    for name in ["maps/village.tmx", "kits/downs/tileset.ron"] {
        let map = lay(&load(name), &planned(sketch.clone(), [32, 24]), 1);
        let roads = cells_where(&map, |own| own.has_tag("road"));
        assert!(map.get([6, 5]).unwrap().has_tag("water"), "{name}");
        assert!(
            roads.iter().all(|cell| (15..=22).contains(&cell.x) || (11..=18).contains(&cell.y)),
            "{name}"
        );
        assert!(
            roads.iter().any(|cell| cell.y < 3)
                && roads.iter().any(|cell| cell.y > 20)
                && roads.iter().any(|cell| cell.x > 28),
            "{name}"
        );
    }
}

#[test]
fn a_room_takes_another_theme_and_the_rest_stays() {
    let dungeon = Dungeon::default().with_theme("store", ["ore cart"]);
    let (model, asked) = (load("tilesets/mine.ron"), planned(dungeon, [40, 30]));
    let map = model.start(&asked, Settings::seeded(1)).unwrap().finish().unwrap();
    let retag = |map: &TileMap, room, tag: &str| {
        let (mut run, region) =
            map.recollapse_room(room, [tag], &Constraints::default(), 5).finish().unwrap();
        let after = run.finish().unwrap();
        let mut outside = map.layout().cells().filter(|&cell| !region.contains(cell));
        assert!(
            outside.all(|cell| after.get(cell) == map.get(cell)) && !after.walkthrough().is_empty()
        );
        after
    };
    let carts = |map: &TileMap, room: usize| {
        map.cells_of_rooms(&[room])
            .into_iter()
            .filter(|&cell| map.get(cell).unwrap().tile() == "ore cart")
            .count()
    };
    let rooms = &map.plan().unwrap().rooms;
    let largest = (0..rooms.len()).max_by_key(|&room| rooms[room].cells.len()).unwrap();
    let store = retag(&map, largest, "store");
    let hall = retag(&store, largest, "hall");
    assert!(carts(&store, largest) > 0 && carts(&hall, largest) == 0);
    let restored = model.restore(&asked, &hall.save()).unwrap();
    assert_eq!(restored.plan().unwrap().rooms[largest].tags, ["hall"]);

    let missing = map.recollapse_room(99, ["store"], &Constraints::default(), 5).finish();
    assert!(missing.unwrap_err().to_string().contains("there is no room 99"));
}

#[test]
fn a_room_of_learned_tiles_is_collapsed_anew_too() {
    let model = load("maps/village.tmx");
    let map = model
        .start(&planned(Overworld::default(), [48, 36]), Settings::seeded(1))
        .unwrap()
        .finish()
        .unwrap();
    let (mut run, _) =
        map.recollapse_room(0, ["market"], &Constraints::default(), 5).finish().unwrap();
    let after = run.finish().unwrap();
    assert!(after.plan().unwrap().rooms[0].has_tag("market") && !after.walkthrough().is_empty());
}
