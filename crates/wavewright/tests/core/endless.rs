//! Levels without an end.

use std::collections::HashSet;

use wavewright::recipe::{Input, TilesRecipe};
use wavewright::tiles::constraints::*;
use wavewright::tiles::{Cell, EndlessLevel, Region, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, InputError, Settings, Size};

use crate::support::*;

const FAR: i64 = 1_000_000_000;

fn load(name: &str) -> TileModel {
    TileModel::new(&Tileset::load(asset(name)).unwrap()).unwrap()
}

fn window(level: &EndlessLevel, corner: [i64; 2], side: u32) -> TileMap {
    level.window(corner, Size::new(side, side)).unwrap()
}

fn share(map: &TileMap, tag: &str) -> f64 {
    cells_where(map, |placed| placed.tile() == tag || placed.has_tag(tag)).len() as f64
        / map.layout().cell_count() as f64
}

fn refusal(model: &TileModel, plan: &TilePlan) -> String {
    EndlessLevel::new(model, plan, Settings::seeded(1)).unwrap_err().to_string()
}

/// Every walkable cell that is not near the edge is joined to every other.
#[track_caller]
fn assert_joined(map: &TileMap, margin: u32) {
    let (layout, side) = (map.layout(), map.size().width);
    let is_open = |cell, side| map.variant(cell).unwrap().is_open(side);
    let steps = |cell: Cell| {
        let exits = layout.sides().iter().filter(move |&&side| is_open(cell, side));
        exits.filter_map(move |&side| {
            layout.neighbour(cell, side).filter(|&next| is_open(next, side.opposite()))
        })
    };
    let inner = Region::new([margin; 2], [side - margin, side - margin, 9]);
    let walkable: Vec<Cell> = layout
        .cells()
        .filter(|&cell| {
            inner.contains(cell) && layout.sides().iter().any(|&side| is_open(cell, side))
        })
        .collect();
    let reached = flood(walkable[0], steps);
    assert_eq!(walkable.iter().find(|cell| !reached.contains(cell)), None);
}

#[test]
fn windows_agree_wherever_they_are_in_any_order_and_on_any_threads() {
    let sets = ["cave", "arena", "isles", "ink", "meadow", "town"].map(own_tiles);
    for model in sets.into_iter().chain(["maps/village.tmx", "kits/downs/tileset.ron"].map(load)) {
        let plan = TilePlan::endless().with_layers(model.tileset().usual_layers());
        for [x, y] in [[-20, -20], [FAR, -FAR]] {
            let whole =
                endless(&model, &plan, 3).window_on_threads([x, y], Size::new(36, 36), 2).unwrap();
            assert_fits(&whole);
            let other = endless(&model, &plan, 3);
            for corner in [[27, 26], [-3, 0], [13, 12]] {
                let part = window(&other, [x + corner[0], y + corner[1]], 12);
                for cell in part.layout().cells() {
                    let Some(same) = whole.layout().local_cell(part.layout().world_cell(cell))
                    else {
                        continue;
                    };
                    assert_eq!(part.variant_index(cell), whole.variant_index(same));
                    assert_eq!(
                        part.prop(cell).map(|prop| prop.model()),
                        whole.prop(same).map(|prop| prop.model())
                    );
                }
            }
        }
    }
}

#[test]
fn a_level_is_the_same_once_its_blocks_have_been_forgotten() {
    let level = endless(&own_tiles("cave"), &TilePlan::endless(), 1);
    let first = variants(&window(&level, [0, 0], 8));
    (1..50).for_each(|step| drop(window(&level, [step * 1000, 0], 8)));
    let solved = level.block_counts().solved;
    assert_eq!(variants(&window(&level, [0, 0], 8)), first);
    assert!(level.block_counts().solved > solved);
}

/// The most that the level has in common with itself, shifted by up to 40 cells along a row.
fn greatest_repeat(map: &TileMap) -> f64 {
    let (cells, width) = (variants(map), map.size().width as usize);
    let repeat = |shift: usize| {
        let pairs = cells.chunks(width).flat_map(|row| row.iter().zip(&row[shift..]));
        pairs.clone().filter(|(a, b)| a == b).count() as f64 / pairs.count() as f64
    };
    (8..=40).map(repeat).fold(0.0, f64::max)
}

#[test]
fn it_is_as_varied_as_a_finite_level_and_does_not_repeat() {
    for model in [own_tiles("cave"), load("maps/village.tmx"), load("kits/downs/tileset.ron")] {
        let (map, finite) = (
            window(&endless(&model, &TilePlan::endless(), 2), [-50, -50], 100),
            lay(&model, &square(100), 2),
        );
        let kinds = |map| variants(map).into_iter().collect::<HashSet<_>>().len();
        assert!(10 * kinds(&map) >= 9 * kinds(&finite));
        assert!(greatest_repeat(&map) < 0.35, "{}", greatest_repeat(&map));
    }
}

/// Holds in the patch that is repeated, and in no block.
#[derive(Clone)]
struct OnlyWrapping;

impl Constraint for OnlyWrapping {
    fn start(&mut self, _: &mut Setup) -> Result<(), InputError> {
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let wraps = cells.layout().neighbours(Cell::default()).count() == 4;
        if wraps { Ok(()) } else { Err(Breach::new(Cell::default(), "it does not wrap")) }
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(0)
    }
}

#[test]
fn where_no_block_can_be_solved_the_repeated_patch_stands() {
    let level = endless(
        &own_tiles("cave"),
        &TilePlan::endless().with(OnlyWrapping).with(Connected::everywhere()),
        1,
    );
    let map = window(&level, [-45, -45], 90);
    assert_fits(&map);
    assert_joined(&map, 32);
    assert_eq!((level.block_counts().solved, greatest_repeat(&map)), (0, 1.0));
}

#[test]
fn the_walkable_world_stays_joined() {
    for seed in 0..3 {
        assert_joined(
            &window(
                &endless(
                    &own_tiles("cave"),
                    &TilePlan::endless().with(Connected::everywhere()),
                    seed,
                ),
                [-100, FAR],
                200,
            ),
            70,
        );
    }
    let mut town = endless(&own_tiles("town"), &TilePlan::endless().with_layers(5), 1);
    for seed in 0..4 {
        let edit = town
            .recollapse([-4 + seed as i64, -4], Size::new(8, 8), &Constraints::default(), seed)
            .unwrap();
        assert!(edit.cells().count() > 20);
        town.apply(&edit);
    }
    let map = window(&town, [-45, -45], 90);
    assert_fits(&map);
    assert_joined(&map, 30);
}

#[test]
fn spacing_runs_shares_and_pins_hold_everywhere() {
    let plan = TilePlan::endless()
        .with(Spacing::new("corner", 4))
        .with(Count::about("floor", 50.0))
        .with(Pin::in_world([-FAR + 18, 18], "corner 2"))
        .with(SetPiece::new([17, 17], [["solid", "solid"], ["solid", ""]]));
    let level = endless(&own_tiles("cave"), &plan, 5);
    let map = window(&level, [-FAR - 40, -40], 130);
    assert_fits(&map);
    assert_eq!(map.get([58, 58]).unwrap().to_string(), "corner 2");
    assert_eq!(share(&window(&level, [17, 17], 1), "solid"), 1.0);
    assert!((share(&map, "floor") - 0.5).abs() < 0.03, "{}", share(&map, "floor"));
    let corners = cells_where(&map, |placed| placed.tile() == "corner");
    assert!(corners.len() > 100);
    for (at, a) in corners.iter().enumerate() {
        assert!(corners[..at].iter().all(|b| a.x.abs_diff(b.x) + a.y.abs_diff(b.y) >= 4), "{a}");
    }

    let level =
        endless(&own_tiles("cave"), &TilePlan::endless().with(LongestRun::new("wall", 3)), 5);
    let walls: Vec<bool> =
        window(&level, [-60, -60], 120).cells().map(|placed| placed.tile() == "wall").collect();
    assert!(walls.chunks(120).all(|row| !row.windows(4).any(|run| run == [true; 4])));
}

#[test]
fn a_road_is_laid_and_outlasts_a_recollapse() {
    let mut level = endless(
        &own_tiles("meadow"),
        &TilePlan::endless().with(Road::new("road", [[3, 7], [50, 7]])),
        1,
    );
    let edit = level.recollapse([10, 0], Size::new(15, 15), &Constraints::default(), 2).unwrap();
    level.apply(&edit);
    assert_eq!(share(&level.window([3, 7], Size::new(48, 1)).unwrap(), "road"), 1.0);
}

#[test]
fn big_tiles_are_whole_across_blocks() {
    let tiles = ron_tiles(
        r#"tiles: {"grass": (sides: ["g", "g", "g", "g"]), "hall": (weight: 0.2, size: (3, 2), sides: ["g", "g", "g", "g"])}"#,
    );
    let map = window(
        &endless(&TileModel::new(&tiles.unwrap()).unwrap(), &TilePlan::endless(), 1),
        [-50, -50],
        100,
    );
    assert_fits(&map);
    assert!(share(&map, "hall") > 0.1);
}

#[test]
fn biomes_gather_their_tiles() {
    for (model, water) in [(own_tiles("isles"), "#water"), (own_tiles("meadow"), "water")] {
        let west = Biome::from_fn(water, |cell| if cell.x < 0 { 1.0 } else { 0.0 });
        for seed in 0..3 {
            let level = endless(&model, &TilePlan::endless().with(west.clone()), seed);
            let [wet, dry] = [-70, 10].map(|x| share(&window(&level, [x, 0], 60), "water"));
            assert!(wet > 0.6 && dry < 0.2, "{wet} {dry}");
        }
    }
    let level =
        endless(&own_tiles("isles"), &TilePlan::endless().with(Biome::noise("#water", 30)), 1);
    let shares: Vec<f64> =
        (0..30).map(|step| share(&window(&level, [step * 10, 0], 10), "water")).collect();
    assert!(
        shares.iter().any(|&own| own > 0.9) && shares.iter().any(|&own| own < 0.1),
        "{shares:?}"
    );
}

#[test]
fn what_needs_an_end_is_refused_by_name() {
    let (cave, plan) = (own_tiles("cave"), TilePlan::endless);
    for (name, plan) in [
        ("Border", plan().with(Border::of("solid"))),
        ("Count", plan().with(Count::at_most("floor", 5))),
        ("Mirror", plan().with(Mirror::both())),
        ("Connected", plan().with(Connected::points([[1, 1], [9, 9]]))),
        ("Chisel", plan().with(Chisel::new("floor", [[1, 1], [9, 9]]))),
    ] {
        assert!(
            refusal(&cave, &plan)
                .starts_with(&format!("the constraint {name} cannot hold in an endless level"))
        );
    }
    assert!(refusal(&cave, &plan().with(Biome::noise("flor", 9))).contains("floor"));
    assert!(
        refusal(
            &cave,
            &plan().with(Pin::in_world([-5, 0], "floor")).with(Pin::in_world([-4, 0], "solid"))
        )
        .contains("Pin cannot hold")
    );
    let isles = endless(&own_tiles("isles"), &plan(), 1);
    assert!(isles.notes()[0].text().contains("Count is left out"));
    assert!(isles.window([0, -1], Size::new(4, 4)).unwrap_err().cause().contains("even row"));
    assert!(
        isles
            .window([i64::MIN, 0], Size::new(4, 4))
            .unwrap_err()
            .cause()
            .contains("from the origin")
    );
}

#[test]
fn tiles_that_cannot_fill_a_plane_are_refused_with_the_reason() {
    let tiles = ron_tiles(
        r#"tiles: {"left": (turns: false, sides: ["a", "b", "a", "edge"]), "right": (turns: false, sides: ["a", "end", "a", "b"])}"#,
    );
    let said = refusal(&TileModel::new(&tiles.unwrap()).unwrap(), &TilePlan::endless());
    assert!(
        said.contains("cannot fill an endless plane") && said.contains("nothing fits"),
        "{said}"
    );
}

#[test]
fn places_and_cells_are_each_others_inverse_far_out() {
    for model in ["cave", "isles"].map(own_tiles) {
        let (level, origin) = (
            endless(&model, &TilePlan::endless(), 1),
            wavewright::tiles::WorldCell::new(FAR, -FAR - 1, 0),
        );
        for cell in (-3..3).flat_map(|x| (-3..3).map(move |y| origin.offset(x, y))) {
            let [x, y, z] = level.centre(cell, origin);
            assert_eq!(
                level.cell_at(
                    [x + 0.3 * model.cell_width(), y, z - 0.3 * model.cell_width()],
                    origin
                ),
                cell
            );
        }
    }
}

#[test]
fn a_finite_level_in_blocks_keeps_its_border_and_stays_joined() {
    let mut recipe =
        TilesRecipe::new(Input::load(asset("tilesets/cave.ron")).unwrap(), Size::new(90, 90));
    recipe.in_blocks = true;
    recipe.constraints.push(ConstraintSpec::Connected);
    let mut make = |threads| {
        recipe.threads = threads;
        recipe.start(&Constraints::default(), Settings::seeded(4)).unwrap().finish().unwrap()
    };
    let map = make(1);
    assert_eq!(variants(&map), variants(&make(2)));
    assert_fits(&map);
    assert_joined(&map, 0);
    assert!((0..90).all(|x| map.get([x, 89]).unwrap().tile() == "solid"));
    assert_fits(
        &map.recollapse(Region::around([40, 40], 4), &Constraints::default(), 1)
            .unwrap()
            .finish()
            .unwrap(),
    );
}
