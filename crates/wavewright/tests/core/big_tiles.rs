//! Tiles that cover several cells.

use std::collections::HashSet;

use wavewright::tiles::constraints::{Count, Pin};
use wavewright::tiles::{Cell, Region, TileMap, TileModel};
use wavewright::{Collapse, Size};

use crate::support::{cells_where, lay, ron_tiles, square};

const AROUND: &str = r#"sides: ["g", "g", "g", "g"]"#;

fn lawn_and(house: &str) -> TileModel {
    let tiles =
        format!(r#"tiles: {{"lawn": ({AROUND}, weight: 30), "house": ({AROUND}, {house})}}"#);
    TileModel::new(&ron_tiles(&tiles).unwrap()).unwrap()
}

/// Each house's first cell and size, after checking that none is cut and that they cover all their cells once.
fn houses(map: &TileMap) -> Vec<(Cell, [u32; 3])> {
    let cells = cells_where(map, |placed| placed.tile() == "house");
    let firsts = cells.iter().filter(|&&cell| map.variant(cell).unwrap().is_first_cell());
    let houses: Vec<_> =
        firsts.map(|&cell| (cell, map.variant(cell).unwrap().part().unwrap().size)).collect();
    let mut left: HashSet<Cell> = cells.iter().copied().collect();
    for &(first, [columns, rows, layers]) in &houses {
        for (at, layer) in Size::new(columns, rows)
            .coords()
            .flat_map(|at| (0..layers).map(move |layer| (at, layer)))
        {
            assert!(
                left.remove(&Cell::new(first.x + at.x, first.y + at.y, first.layer + layer)),
                "the house at {first} is cut"
            );
        }
    }
    assert!(left.is_empty(), "{left:?} belong to no house");
    houses
}

#[test]
fn it_is_whole_and_turns_as_one() {
    let model = lawn_and("size: (2, 3)");
    let sizes: HashSet<_> = (0..10)
        .flat_map(|seed| houses(&lay(&model, &square(17), seed)))
        .map(|(_, size)| size)
        .collect();
    assert_eq!(sizes, HashSet::from([[2, 3, 1], [3, 2, 1]]));
}

#[test]
fn it_is_weighted_as_one() {
    let rate = |house| {
        let model = lawn_and(house);
        let maps = (0..6).map(|seed| lay(&model, &square(48), seed));
        let count = |map: &TileMap, tile| {
            cells_where(map, |own| own.tile() == tile)
                .into_iter()
                .filter(|&cell| map.variant(cell).unwrap().is_first_cell())
                .count() as f64
        };
        maps.map(|map| count(&map, "house") / count(&map, "lawn")).sum::<f64>()
    };
    let ratio = rate("size: (2, 3), turns: false") / rate("turns: false");
    assert!((0.5..1.5).contains(&ratio), "{ratio} times as many as of a small one");
}

#[test]
fn it_is_counted_pinned_and_redrawn_as_one() {
    let plan = square(20).with(Count::between("house", 4, 4)).with(Pin::new([7, 7], "house"));
    for seed in 0..10 {
        let map = lay(&lawn_and("size: (2, 3)"), &plan, seed);
        assert_eq!((houses(&map).len(), map.get([7, 7]).unwrap().tile()), (4, "house"));
        let again = map
            .recollapse(Region::around([10, 10], 5), &Default::default(), seed)
            .unwrap()
            .finish();
        assert_eq!(houses(&again.unwrap()).len(), 4);
    }
}

#[test]
fn it_is_cut_only_if_it_may_be() {
    let reaches_out = |house| {
        let model = lawn_and(house);
        (0..20)
            .filter(|&seed| {
                cells_where(&lay(&model, &square(7), seed), |own| own.tile() == "house").len() % 9
                    != 0
            })
            .count()
    };
    assert_eq!(reaches_out("size: (3, 3), weight: 30"), 0);
    assert!(reaches_out("size: (3, 3), weight: 30, may_be_cut: true") > 0);
}

#[test]
fn it_may_have_storeys() {
    let tile = format!(r#"{AROUND}, top: "g", bottom: "g""#);
    let tiles = format!(
        r#"tiles: {{"air": ({tile}, weight: 9), "house": ({tile}, size: (1, 2, 2), parts: [(shape: Box((0, 0, 0), (1, 2, 2)))])}}"#
    );
    let map =
        lay(&TileModel::new(&ron_tiles(&tiles).unwrap()).unwrap(), &square(9).with_layers(3), 1);
    let with_meshes =
        map.layout().cells().filter(|&cell| !map.variant(cell).unwrap().meshes().is_empty());
    let firsts: Vec<Cell> = houses(&map).into_iter().map(|(first, _)| first).collect();
    assert!(firsts.len() > 3 && with_meshes.eq(firsts));
}

#[test]
fn a_size_that_cannot_be_is_refused() {
    for size in ["(0, 2)", "(17, 1)"] {
        let error = ron_tiles(&format!(r#"tiles: {{"house": ({AROUND}, size: {size})}}"#))
            .unwrap_err()
            .to_string();
        assert!(
            error.contains("line 2") && error.contains("house") && error.contains("16"),
            "{error}"
        );
    }
}
