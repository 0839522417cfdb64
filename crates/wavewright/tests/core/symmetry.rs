//! Mirrored levels, and limits on straight runs.

use wavewright::tiles::constraints::{Connected, LongestRun, Mirror};
use wavewright::tiles::{Side, TileModel, TilePlan, Tileset};
use wavewright::{Coord, Size};

use crate::support::{asset, lay, own_tiles, ron_tiles, square};

fn roads() -> TileModel {
    let tiles = r#"walkable: ["r"], tiles: {
        "grass": (sides: ["g", "g", "g", "g"], weight: 6),
        "straight": (sides: ["r", "g", "r", "g"], weight: 8),
        "bend": (sides: ["r", "r", "g", "g"]),
        "fork": (sides: ["r", "r", "r", "g"], weight: 0.3),
    }"#;
    TileModel::new(&ron_tiles(tiles).unwrap()).unwrap()
}

#[test]
fn opposite_cells_are_mirror_images() {
    for (model, size) in [
        (roads(), Size::new(12, 9)),
        (roads(), Size::new(11, 10)),
        (own_tiles("cave"), Size::new(21, 20)),
    ] {
        for seed in 0..10 {
            let map = lay(&model, &TilePlan::new(size).with(Mirror::both()), seed);
            let sides = |x, y, order: [Side; 4]| {
                order.map(|side| map.variant([x, y]).unwrap().is_open(side))
            };
            let [north, east, south, west] = [Side::North, Side::East, Side::South, Side::West];
            for Coord { x, y } in size.coords() {
                let own = sides(x, y, [north, east, south, west]);
                assert_eq!(own, sides(size.width - 1 - x, y, [north, west, south, east]));
                assert_eq!(own, sides(x, size.height - 1 - y, [south, east, north, west]));
            }
        }
    }
}

#[test]
fn a_learned_map_is_mirrored_and_joined() {
    let model = TileModel::new(&Tileset::load(asset("maps/village.tmx")).unwrap()).unwrap();
    for seed in 0..5 {
        let map =
            lay(&model, &square(24).with(Mirror::left_right()).with(Connected::everywhere()), seed);
        let is_open = |x, y| map.variant([x, y]).unwrap().is_open(Side::North);
        assert!(map.size().coords().all(|at| is_open(at.x, at.y) == is_open(23 - at.x, at.y)));
    }
}

#[test]
fn only_the_chosen_tiles_need_be_mirrored() {
    let map = lay(&roads(), &square(16).with(Mirror::left_right().only("fork")), 1);
    let differ = |tile| {
        map.size().coords().any(|at| {
            (map.get([at.x, at.y]).unwrap().tile() == tile)
                != (map.get([15 - at.x, at.y]).unwrap().tile() == tile)
        })
    };
    assert!(!differ("fork") && differ("bend"));
}

#[test]
fn no_run_is_longer_than_is_allowed() {
    let longest = |plan: &TilePlan, seed| {
        let map = lay(&roads(), plan, seed);
        let lines = (0..32).flat_map(|line| {
            [[1, 0], [0, 1]].map(move |[dx, dy]| {
                (0..32).map(move |at| [at * dx + line * dy, at * dy + line * dx])
            })
        });
        let texts = lines.map(|cells| {
            cells
                .map(|cell| if map.get(cell).unwrap().tile() == "straight" { '#' } else { ' ' })
                .collect::<String>()
        });
        texts.filter_map(|text| text.split(' ').map(str::len).max()).max().unwrap()
    };
    for seed in 0..10 {
        assert!(longest(&square(32), seed) > 3);
        assert_eq!(longest(&square(32).with(LongestRun::new("straight", 3)), seed), 3);
    }
}
