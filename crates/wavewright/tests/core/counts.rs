//! Counts hold, and leave a level looking as it would without them.

use wavewright::tiles::constraints::{Amount, Border, Count, Scatter};
use wavewright::tiles::{Cell, Region, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Settings};

use crate::support::{cells_where, drive, fault, lay, ron_tiles, square};

const SEEDS: u64 = 20;

fn model(name: &str) -> TileModel {
    TileModel::new(&Tileset::load(fault(&format!("{name}/set.ron"))).unwrap()).unwrap()
}

fn without_constraints(name: &str) -> TileModel {
    let text = std::fs::read_to_string(fault(&format!("{name}/set.ron"))).unwrap();
    let text = text.replace("constraints:", "// constraints:");
    TileModel::new(&Tileset::decode(text.as_bytes(), "set.ron", |_| unreachable!()).unwrap())
        .unwrap()
}

fn find(map: &TileMap, tile: &str) -> Vec<Cell> {
    cells_where(map, |placed| placed.tile() == tile)
}

/// The share of the tile that is in the fullest quarter of the level.
fn crowding(map: &TileMap, tile: &str) -> f64 {
    let (cells, mut quarters) = (find(map, tile), [0_u32; 4]);
    for cell in &cells {
        quarters
            [(2 * cell.x / map.size().width + 2 * (2 * cell.y / map.size().height)) as usize] += 1;
    }
    f64::from(quarters.into_iter().max().unwrap()) / cells.len() as f64
}

#[test]
fn a_lower_bound_does_not_flood_the_level() {
    let (counted, free) = (model("count-least-floods"), without_constraints("count-least-floods"));
    for side in [64, 128] {
        let water = |model| {
            (0..SEEDS)
                .map(|seed| find(&lay(model, &square(side), seed), "water").len())
                .collect::<Vec<_>>()
        };
        let (with, without) = (water(&counted), water(&free));
        assert!(with.iter().all(|&count| count >= 400), "{with:?}");
        let ratio = with.iter().sum::<usize>() as f64 / without.iter().sum::<usize>() as f64;
        assert!((0.85..1.2).contains(&ratio), "{ratio} times as much water at {side}");
    }
}

#[test]
fn a_band_is_met_by_steering_and_not_at_its_ends() {
    let model = model("count-band-gives-up");
    for side in [64, 128] {
        let mut crowded = 0.0;
        for seed in 0..SEEDS {
            let map = lay(&model, &square(side), seed);
            let water = find(&map, "water").len();
            assert!((751..1000).contains(&water), "{water} at {side}, seed {seed}");
            crowded += crowding(&map, "water") / SEEDS as f64;
        }
        assert!(crowded < 0.5, "{crowded} at {side}");
    }
}

#[test]
fn an_upper_bound_leaves_houses_all_over_the_level() {
    let model = model("count-most-clumps");
    for side in [64, 128] {
        for seed in 0..SEEDS {
            let map = lay(&model, &square(side), seed);
            assert!((15..=20).contains(&find(&map, "house").len()), "at {side}, seed {seed}");
            assert!(crowding(&map, "house") <= 0.6, "at {side}, seed {seed}");
        }
    }
}

fn towers_on_islands() -> TileModel {
    let tiles = r#"tiles: {
        "sea": (corners: ["w", "w", "w", "w"], weight: 3),
        "land": (corners: ["g", "g", "g", "g"], weight: 12),
        "tower": (corners: ["g", "g", "g", "g"]),
        "shore": (corners: ["w", "w", "g", "g"]),
        "cape": (corners: ["w", "w", "w", "g"], weight: 0.5),
        "bay": (corners: ["w", "g", "g", "g"], weight: 0.5),
    }"#;
    TileModel::new(&ron_tiles(tiles).unwrap()).unwrap()
}

#[test]
fn counting_towers_leaves_as_much_sea() {
    let model = towers_on_islands();
    let sea = |plan: TilePlan| {
        (0..SEEDS).map(|seed| find(&lay(&model, &plan, seed), "sea").len() as f64).sum::<f64>()
    };
    let free = sea(square(48));
    for count in [Count::at_most("tower", 15), Count::at_least("tower", 250)] {
        let ratio = sea(square(48).with(count)) / free;
        assert!((0.7..1.4).contains(&ratio), "{ratio} times as much sea");
    }
}

#[test]
fn a_tile_of_weight_0_is_placed_as_often_as_is_needed() {
    let once = model("count-weight-zero");
    for seed in 0..SEEDS {
        assert_eq!(find(&lay(&once, &square(8), seed), "altar").len(), 1);
    }
}

#[test]
fn shares_are_of_all_the_cells() {
    let land = without_constraints("count-least-floods");
    let exactly = |percent| {
        Count::of("water").with_least(Amount::Percent(percent)).with_most(Amount::Percent(percent))
    };
    assert_eq!(find(&lay(&land, &square(40).with(exactly(30.0)), 1), "water").len(), 480);
    assert_eq!(find(&lay(&land, &square(33).with(exactly(10.0)), 1), "water").len(), 109);
    let refusal = land.start(&square(8).with(exactly(101.0)), Settings::default()).unwrap_err();
    assert!(
        refusal.to_string().ends_with("a share must be from 0% to 100%, not 101%"),
        "{refusal}"
    );
}

#[test]
fn a_loose_upper_bound_changes_nothing() {
    let roads = without_constraints("count-most-clumps");
    let loose = square(32).with(Count::at_most("house", 150));
    assert_eq!(lay(&roads, &loose, 3).to_json(), lay(&roads, &square(32), 3).to_json());
}

#[test]
fn pacing_depends_on_neither_the_slicing_nor_a_recollapse() {
    let model = model("count-most-clumps");
    let mut run = model.start(&square(48), Settings::seeded(2)).unwrap();
    drive(|| run.advance(7));
    let map = run.finish().unwrap();
    assert_eq!(map.to_json(), lay(&model, &square(48), 2).to_json());
    let again =
        map.recollapse(Region::around([20, 20], 14), &Default::default(), 9).unwrap().finish();
    assert!(find(&again.unwrap(), "house").len() <= 20);
}

#[test]
fn scattering_keeps_a_border_from_filling_the_level() {
    let land = without_constraints("count-least-floods");
    let ringed = square(64).with(Border::of("water"));
    let forest = |plan: &TilePlan| {
        (0..10).map(|seed| find(&lay(&land, plan, seed), "forest").len()).sum::<usize>()
    };
    assert!(forest(&ringed.clone().with(Scatter::new(24))) > 2 * forest(&ringed));
}
