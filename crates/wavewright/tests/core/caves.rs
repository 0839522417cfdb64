//! Caves, judged by their corners alone: nothing here asks the crate what is walkable.

use std::collections::HashSet;

use wavewright::growing::{GridShape, GrowOptions, GrowingGrid};
use wavewright::tiles::constraints::{Chisel, Connected, Constraints, Density, Pin};
use wavewright::tiles::{Cell, Region, TileMap, TilePlan};
use wavewright::{Collapse, Coord, Grid, Picture, Settings, Size, Status};

use crate::support::{asset, cells_where, flood, lay, own_tiles};

const SIZE: Size = Size::new(50, 50);
const ENTRANCE: [u32; 2] = [2, 2];
const EXIT: [u32; 2] = [47, 47];

/// The corners that are floor. Fails if two tiles disagree about one.
fn floor_corners(map: &TileMap) -> HashSet<[u32; 2]> {
    let (mut floor, mut rock) = (HashSet::new(), HashSet::new());
    for Coord { x, y } in map.size().coords() {
        let placed = map.get(Coord::new(x, y)).unwrap();
        let mut clockwise = match placed.tile() {
            "floor" => *b"....",
            "solid" => *b"####",
            "wall" => *b"##..",
            "corner" => *b"#...",
            _ => *b"##.#",
        };
        clockwise.rotate_left(placed.variant().into());
        for (corner, code) in
            [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].into_iter().zip(clockwise)
        {
            if code == b'.' { &mut floor } else { &mut rock }.insert(corner);
        }
    }
    assert!(floor.is_disjoint(&rock));
    floor
}

fn reached(floor: &HashSet<[u32; 2]>, from: [u32; 2]) -> HashSet<[u32; 2]> {
    assert!(floor.contains(&from));
    flood(from, |[x, y]| {
        [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]]
            .into_iter()
            .filter(|next| floor.contains(next))
    })
}

fn halls(plan: TilePlan) -> TilePlan {
    let density = Picture::load(asset("densities/halls.png")).unwrap().brightness();
    plan.with(Density::of_floor("floor", density))
        .with(Pin::new(ENTRANCE, "floor"))
        .with(Pin::new(EXIT, "floor"))
}

/// Half of the seeds join the two points, and the other half all the floor as well.
fn check_caves(seeds: u64, plan: impl Fn(u64) -> TilePlan + Sync) {
    let model = own_tiles("cave");
    let check = |seed: u64| {
        let (joined, is_everywhere) = (Connected::points([ENTRANCE, EXIT]), seed % 2 == 1);
        let plan =
            halls(plan(seed)).with(if is_everywhere { joined.and_everywhere() } else { joined });
        let floor = floor_corners(&lay(&model, &plan, seed));
        let reached = reached(&floor, ENTRANCE);
        assert!(reached.contains(&EXIT) && (!is_everywhere || reached == floor), "seed {seed}");
    };
    std::thread::scope(|scope| {
        scope.spawn(|| (0..seeds / 2).for_each(check));
        (seeds / 2..seeds).for_each(check);
    });
}

fn twisted(seed: u64) -> TilePlan {
    let shape = GridShape::load(asset("shapes/pebble.png")).unwrap();
    let options = GrowOptions::default().with_size(Some(SIZE));
    TilePlan::twisted(GrowingGrid::new(&shape, &options, seed).unwrap().finish())
}

#[test]
fn caves_have_a_way_from_entrance_to_exit() {
    check_caves(40, |_| TilePlan::new(SIZE));
    check_caves(2, twisted);
}

#[test]
#[ignore = "takes minutes"]
fn a_thousand_straight_and_a_thousand_twisted_caves_have_one() {
    check_caves(1000, |_| TilePlan::new(SIZE));
    check_caves(1000, twisted);
}

#[test]
fn without_the_constraint_they_mostly_have_none() {
    let (model, plan) = (own_tiles("cave"), halls(TilePlan::new(SIZE)));
    let is_joined =
        |&seed: &u64| reached(&floor_corners(&lay(&model, &plan, seed)), ENTRANCE).contains(&EXIT);
    assert!((0..20).filter(is_joined).count() < 10);
}

#[test]
fn without_points_the_one_cave_is_not_a_mere_pocket() {
    let (model, plan) =
        (own_tiles("cave"), TilePlan::new(Size::new(30, 30)).with(Connected::everywhere()));
    for seed in 0..30 {
        let floor = floor_corners(&lay(&model, &plan, seed));
        assert!(
            floor.len() > 100 && reached(&floor, *floor.iter().min().unwrap()) == floor,
            "seed {seed}"
        );
    }
}

#[test]
fn a_density_map_gives_the_weights_of_its_formula() {
    let tileset = crate::support::ron_tiles(
        r#"tiles: {"floor": (corners: ["f","f","f","f"]), "wall": (corners: ["r","r","f","f"]), "solid": (corners: ["r","r","r","r"])}"#,
    );
    let plan = TilePlan::new(Size::new(3, 3))
        .with(Density::of_floor("floor", Grid::from_fn(Size::new(1, 1), |_| 204)));
    let run = wavewright::tiles::TileModel::new(&tileset.unwrap())
        .unwrap()
        .start(&plan, Settings::default())
        .unwrap();
    let weight = |tile| {
        run.options(Cell::new(1, 1, 0))
            .find(|(variant, _)| variant.placed().tile() == tile)
            .map(|(_, weight)| format!("{weight:.5}"))
    };
    assert_eq!([weight("floor").unwrap(), weight("wall").unwrap()], ["0.16777", "0.00023"]);
}

#[test]
fn the_bright_half_of_a_density_map_is_open() {
    let map = Grid::from_fn(Size::new(2, 1), |at| [60, 200][at.x as usize]);
    let cave =
        lay(&own_tiles("cave"), &TilePlan::new(SIZE).with(Density::of_floor("floor", map)), 1);
    let floor = cells_where(&cave, |placed| placed.tile() == "floor");
    let right = floor.iter().filter(|cell| cell.x >= 25).count();
    assert!(right > 800 && floor.len() - right < 150, "{right} of {}", floor.len());
}

#[test]
fn chiselling_pins_a_way_with_nothing_to_spare() {
    let keys = [[3, 3], [60, 5], [30, 58]];
    // The pin comes after the chisel, which must go around it all the same.
    let plan = TilePlan::new(Size::new(64, 64))
        .with(Chisel::new("floor", keys))
        .with(Pin::new([30, 30], "solid"));
    let anything = crate::support::ron_tiles(
        r#"tiles: {"floor": (weight: 0, sides: ["","","",""], turns: false), "solid": (turns: false)},
        allow: [(tile: "floor", beside: "floor"), (tile: "floor", beside: "solid"), (tile: "solid", beside: "solid")]"#,
    );
    let model = wavewright::tiles::TileModel::new(&anything.unwrap()).unwrap();
    for seed in 0..4 {
        let way = cells_where(&lay(&model, &plan, seed), |placed| placed.tile() == "floor");
        let way: HashSet<[u32; 2]> = way.iter().map(|cell| [cell.x, cell.y]).collect();
        let joins = |without: Option<&[u32; 2]>| {
            let steps = |[x, y]: [u32; 2]| {
                [[x + 1, y], [x.wrapping_sub(1), y], [x, y + 1], [x, y.wrapping_sub(1)]]
            };
            let found = flood(keys[0], |at| {
                steps(at).into_iter().filter(|next| way.contains(next) && Some(next) != without)
            });
            keys.iter().all(|key| found.contains(key))
        };
        assert!(joins(None) && way.iter().all(|cell| keys.contains(cell) || !joins(Some(cell))));
    }
}

#[test]
fn a_large_chiselled_cave_is_joined() {
    let plan =
        TilePlan::new(Size::new(256, 256)).with(Chisel::new("floor", [ENTRANCE, [253, 253]]));
    assert!(
        reached(&floor_corners(&lay(&own_tiles("cave"), &plan, 1)), ENTRANCE).contains(&[253, 253])
    );
}

#[test]
fn a_recollapse_changes_only_its_region_and_keeps_the_way() {
    let plan = halls(TilePlan::new(SIZE))
        .with(Connected::points([ENTRANCE, EXIT]).and_everywhere())
        .with(Chisel::new("floor", [[5, 40], [40, 5]]));
    let mut map = lay(&own_tiles("cave"), &plan, 3);
    for seed in 0..20 {
        let region = Region::around([10 + seed as u32, 35 - seed as u32], 7);
        let anew = map.recollapse(region, &Constraints::default(), seed).unwrap().finish().unwrap();
        let changed: Vec<Cell> = map
            .layout()
            .cells()
            .filter(|&cell| map.variant_index(cell) != anew.variant_index(cell))
            .collect();
        assert!(!changed.is_empty() && changed.iter().all(|&cell| region.contains(cell)));
        let floor = floor_corners(&anew);
        assert!(reached(&floor, ENTRANCE) == floor && floor.contains(&EXIT));
        map = anew;
    }
    let breach = Constraints::default().with(Pin::new([0, 5], "floor"));
    let refused =
        map.recollapse(Region::around([0, 5], 3), &breach, 1).unwrap().finish().unwrap_err();
    assert!(refused.explanation.contains("the constraint Pin cannot hold"), "{refused}");
    assert!(map.recollapse(Region::new([60, 60], [70, 70]), &breach, 1).is_err());
}

#[test]
fn slicing_does_not_change_a_constrained_run() {
    let (model, plan) = (
        own_tiles("cave"),
        halls(TilePlan::new(SIZE)).with(Connected::points([ENTRANCE, EXIT]).and_everywhere()),
    );
    let mut sliced = model.start(&plan, Settings::seeded(5)).unwrap();
    let mut watched = sliced.snapshot();
    for turn in 0.. {
        let status = if turn % 3 == 0 { sliced.step() } else { sliced.advance(turn % 7) };
        for change in sliced.take_changes() {
            watched[sliced.layout().index(change.cell).unwrap()] = change;
        }
        if status != Status::Running {
            break;
        }
    }
    let whole = lay(&model, &plan, 5);
    assert!(sliced.stats().backtracks > 0);
    assert_eq!(sliced.finish().unwrap().to_json(), whole.to_json());
    assert!(watched.iter().all(|change| change.variant == whole.variant_index(change.cell)));
}
