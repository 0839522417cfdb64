use std::collections::HashSet;

use proptest::prelude::*;
use wavewright::tiles::constraints::{
    Border, Breach, Cells, Connected, Constraint, Count, Density, Pin, Road, Selection, SetPiece,
    Setup, Spacing,
};
use wavewright::tiles::spec::{TileSpec, TilesetSpec};
use wavewright::tiles::{Cell, Side, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, FailureKind, Grid, InputError, Settings, Size};

use crate::support::{asset, cells_where, flood, lay, own_tiles, seeded};

fn name(map: &TileMap, cell: [u32; 2]) -> String {
    map.variant(cell).unwrap().placed().to_string()
}

fn is_one_piece(map: &TileMap) -> bool {
    let layout = map.layout();
    let is_open = |cell: Cell, side: Side| map.variant(cell).unwrap().is_open(side);
    let walkable: HashSet<Cell> = layout
        .cells()
        .filter(|&cell| layout.sides().iter().any(|&side| is_open(cell, side)))
        .collect();
    let steps = |cell: Cell| {
        let sides = layout.sides().iter().filter(move |&&side| is_open(cell, side));
        sides.filter_map(move |&side| {
            layout.neighbour(cell, side).filter(|&next| is_open(next, side.opposite()))
        })
    };
    walkable.iter().next().is_some_and(|&first| flood(first, steps) == walkable)
}

#[test]
fn all_constraints_hold_together() {
    let plan = TilePlan::new(Size::new(20, 20))
        .with(Border::of("grass").except([[0, 4], [15, 19]]))
        .with(Road::new("#road", [[0, 4], [15, 19]]))
        .with(SetPiece::new([3, 10], [["crates 1", "", "barrels"], ["tree", "flowers", ""]]))
        .with(Pin::new([18, 1], "tree 2"))
        .with(Count::between("barrels", 30, 32))
        .with(Count::at_most("tree", 3))
        .with(Spacing::between("crates", "#road", 3));
    let model = own_tiles("arena");
    for seed in 0..25 {
        let map = lay(&model, &plan, seed);
        assert_eq!(
            [name(&map, [3, 10]), name(&map, [18, 1]), name(&map, [0, 5])],
            ["crates 1", "tree 2", "grass 0"]
        );
        assert!(
            name(&map, [5, 10]).starts_with("barrels")
                && name(&map, [4, 11]).starts_with("flowers")
        );
        let named = |tile: &str| cells_where(&map, |placed| placed.tile() == tile);
        assert!((30..=32).contains(&named("barrels").len()) && named("tree").len() <= 3);

        let (road, cover) = (
            cells_where(&map, |placed| placed.has_tag("road")),
            cells_where(&map, |placed| placed.has_tag("cover")),
        );
        let steps = |a: &Cell, b: &Cell| a.x.abs_diff(b.x) + a.y.abs_diff(b.y);
        assert!(cover.iter().all(|a| cover.iter().all(|b| steps(a, b) != 1)));
        assert!(named("crates").iter().all(|a| road.iter().all(|b| steps(a, b) >= 3)));
        // Grass fits wherever the road does not go on.
        let leads = |cell: [u32; 2], side| {
            model.fits(map.variant_index(cell).unwrap(), side).all(|other| other != 0)
        };
        assert!(
            (0..15).all(|x| leads([x, 4], Side::East))
                && (4..19).all(|y| leads([15, y], Side::South))
        );
        assert!(is_one_piece(&map));
    }
}

#[test]
fn needed_tiles_are_spread_and_steered_tiles_gather() {
    let mut tileset = Tileset::load(asset("tilesets/arena.ron")).unwrap();
    tileset.set_weight("tree", 1e-6).unwrap();
    let right = Grid::from_fn(Size::new(2, 1), |at| [40, 150][at.x as usize]);
    let plan = TilePlan::new(Size::new(40, 40))
        .with(Count::at_least("tree", 40))
        .with(Density::of_tiles("#cover", right));
    let map = lay(&TileModel::new(&tileset).unwrap(), &plan, 1);
    let trees = cells_where(&map, |placed| placed.tile() == "tree");
    assert_eq!(
        trees.iter().map(|cell| [cell.x / 20, cell.y / 20]).collect::<HashSet<_>>().len(),
        4
    );
    let cover = cells_where(&map, |placed| placed.has_tag("cover"));
    assert!(trees.len() == 40 && cover.len() > 100 && cover.iter().all(|cell| cell.x >= 20));
}

#[test]
fn tiles_without_weight_appear_only_where_pinned() {
    let mut tileset = Tileset::load(asset("tilesets/arena.ron")).unwrap();
    ["road", "bend", "fork", "crossing", "road end", "crates"]
        .iter()
        .for_each(|tile| tileset.set_weight(tile, 0.0).unwrap());
    let plan = TilePlan::new(Size::new(12, 12))
        .with(Road::new("#road", [[2, 2], [8, 6]]))
        .with(Pin::new([1, 9], "crates"));
    let map = lay(&TileModel::new(&tileset).unwrap(), &plan, 1);
    assert_eq!(cells_where(&map, |placed| placed.has_tag("road")).len(), 11);
    assert_eq!(cells_where(&map, |placed| placed.tile() == "crates"), [Cell::new(1, 9, 0)]);
    assert_eq!([name(&map, [2, 2]), name(&map, [8, 2])], ["road end 3", "bend 2"]);
}

#[test]
fn every_door_in_a_town_can_be_reached() {
    let (model, plan) = (own_tiles("town"), TilePlan::new(Size::new(10, 10)).with_layers(5));
    let towns: Vec<TileMap> = (0..30).map(|seed| lay(&model, &plan, seed)).collect();
    assert!(towns.iter().all(is_one_piece));
    for tag in ["stairs", "terrace", "storey", "roof", "street"] {
        assert!(
            towns.iter().filter(|town| town.cells().any(|placed| placed.has_tag(tag))).count() > 20,
            "{tag}"
        );
    }
}

#[test]
fn what_cannot_hold_is_explained() {
    let (cave, plan) = (own_tiles("cave"), || TilePlan::new(Size::new(9, 9)));
    let wall = (0..9).fold(plan(), |plan, y| plan.with(Pin::new([4, y], "solid")));
    let cases = [
        (plan().with(Pin::new([9, 2], "floor")), "the cell 9,2 is outside the 9x9 level"),
        (plan().with(Pin::new([3, 3], "flor")), "did you mean \"floor\"?"),
        (plan().with(Pin::new([3, 3], "wall 7")), "has no variant 7: it has 0, 1, 2, 3"),
        (plan().with(Pin::new([3, 3], "open")), "write \"#open\" for the tag"),
        (
            plan().with(Count::between("floor", 3, 2)),
            "at least 3 of \"floor\" are asked for, but at most 2",
        ),
        (plan().with(Border::of("solid").on([Side::Up])), "no such side"),
        (plan().with_layers(2), "no tile has a socket on its top or bottom"),
        (
            plan().with(Pin::new([3, 3], "floor")).with(Pin::new([4, 3], "solid")),
            "impossible: the constraint Pin cannot hold",
        ),
        (
            plan().with(Count::at_least("floor", 26)),
            "there is room for 25 of \"floor\", but at least 26",
        ),
        (
            plan().with(Pin::new([3, 3], "floor")).with(Count::at_most("floor", 0)),
            "there must be 1 of \"floor\", but at most 0",
        ),
        (wall.with(Connected::points([[1, 1], [7, 7]])), "and the rest is shut"),
    ];
    for (plan, expected) in cases {
        let error = cave
            .start(&plan, Settings::default())
            .and_then(|mut run| run.finish().map_err(Error::from))
            .unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

/// Every row holds a wall. It only objects, and leaves all the work to backtracking.
#[derive(Clone, Default)]
struct WallInEachRow(Selection);

impl Constraint for WallInEachRow {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.0 = setup.model().select(&"wall".into())?;
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let has_room = |cell: &Cell| {
            (0..cells.layout().size().width).any(|x| cells.may_be(Cell { x, ..*cell }, &self.0))
        };
        cells
            .changed()
            .iter()
            .find(|cell| !has_room(cell))
            .map_or(Ok(()), |&cell| Err(Breach::new(cell, "a row has no wall")))
    }
}

fn walls_and_floors(wall_weight: f64) -> TileModel {
    let plain = || TileSpec::default().with_sides(["any"; 4]);
    let spec = TilesetSpec::default()
        .with_tile("floor", plain())
        .with_tile("wall", plain().with_weight(wall_weight));
    TileModel::new(&spec.build().unwrap()).unwrap()
}

#[test]
fn a_games_own_constraint_holds() {
    let map = lay(
        &walls_and_floors(1e-9),
        &TilePlan::new(Size::new(9, 30)).with(WallInEachRow::default()),
        1,
    );
    let rows: Vec<u32> =
        cells_where(&map, |placed| placed.tile() == "wall").iter().map(|cell| cell.y).collect();
    assert_eq!(rows, Vec::from_iter(0..30));
}

proptest! {
    #![proptest_config(seeded(300))]

    /// On 4×3 cells, all 4,096 levels can be tried.
    #[test]
    fn constraints_agree_with_brute_force(least in 0..10_usize, spare in 0..3_usize, gap in 0..4_u32, ends in [0..12_u32, 0..12], is_everywhere: bool, seed: u64) {
        let at = |index: u32| [index % 4, index / 4];
        let is_sound = |walls: u32| {
            let steps = |a: u32, b: u32| (a % 4).abs_diff(b % 4) + (a / 4).abs_diff(b / 4);
            let of_kind = |kind: u32| (0..12).filter(move |cell| walls >> cell & 1 == kind);
            let found = flood(ends[0], |cell| of_kind(0).filter(move |&next| steps(cell, next) == 1));
            (least..=least + spare).contains(&of_kind(1).count())
                && of_kind(1).all(|a| of_kind(1).all(|b| a == b || steps(a, b) >= gap))
                && ends.iter().all(|end| walls >> end & 1 == 0 && found.contains(end))
                && (!is_everywhere || found.len() == of_kind(0).count())
        };
        let joined = Connected::points(ends.map(at)).through("floor");
        let plan = TilePlan::new(Size::new(4, 3))
            .with(Count::between("wall", least, least + spare))
            .with(Spacing::new("wall", gap))
            .with(if is_everywhere { joined.and_everywhere() } else { joined });
        match walls_and_floors(1.0).start(&plan, Settings::seeded(seed)).unwrap().finish() {
            Ok(map) => prop_assert!(is_sound((0..).zip(map.cells()).map(|(cell, placed)| u32::from(placed.tile() == "wall") << cell).sum())),
            Err(unsolved) => prop_assert!(unsolved.kind == FailureKind::Impossible && !(0..4096).any(is_sound), "{unsolved}"),
        }
    }
}
