//! The constraints on loops and dead ends, judged by Euler's formula.

use std::collections::HashSet;

use wavewright::tiles::constraints::{Loops, NoDeadEnds};
use wavewright::tiles::{Cell, Side, TileMap, TileModel};

use crate::support::{flood, lay, own_tiles, ron_tiles, square};

fn pipes() -> TileModel {
    let tiles = r#"walkable: ["pipe"], tiles: {
        "none": (weight: 4.0, sides: ["no", "no", "no", "no"]),
        "end": (sides: ["pipe", "no", "no", "no"]),
        "line": (sides: ["pipe", "no", "pipe", "no"]),
        "bend": (sides: ["pipe", "pipe", "no", "no"]),
        "fork": (weight: 0.3, sides: ["pipe", "pipe", "pipe", "no"]),
    }"#;
    TileModel::new(&ron_tiles(tiles).unwrap()).unwrap()
}

fn next(map: &TileMap, cell: Cell, side: Side) -> Option<Cell> {
    let next = map.layout().neighbour(cell, side)?;
    (map.variant(cell)?.is_open(side) && map.variant(next)?.is_open(side.opposite()))
        .then_some(next)
}

/// Links less cells plus parts, less the squares of four linked cells, which have nothing inside them.
fn loops(map: &TileMap) -> usize {
    let ways = |cell| map.layout().sides().iter().filter_map(move |&side| next(map, cell, side));
    let (mut seen, mut parts) = (HashSet::new(), 0);
    for cell in map.layout().cells() {
        if !seen.contains(&cell) {
            seen.extend(flood(cell, ways));
            parts += 1;
        }
    }
    let round = [Side::East, Side::South, Side::West, Side::North];
    let squares = map
        .layout()
        .cells()
        .filter(|&cell| round.iter().try_fold(cell, |at, &side| next(map, at, side)).is_some());
    map.layout().cells().flat_map(ways).count() / 2 + parts - seen.len() - squares.count()
}

#[test]
fn there_are_as_many_loops_as_are_asked_for() {
    for model in [pipes(), own_tiles("cave")] {
        assert!((0..6).any(|seed| loops(&lay(&model, &square(24), seed)) > 0));
        for (seed, [least, most]) in
            (0..6).flat_map(|seed| [[0, 0], [2, 2], [3, 5]].map(|own| (seed, own)))
        {
            let map = lay(&model, &square(24).with(Loops::between(least, most)), seed);
            assert!(
                (least..=most).contains(&(loops(&map) as u32)),
                "{} for {least} to {most}",
                loops(&map)
            );
        }
    }
}

#[test]
fn no_way_just_ends() {
    let ends = |map: &TileMap| map.cells().filter(|own| own.tile() == "end").count();
    assert!(ends(&lay(&pipes(), &square(16), 1)) > 0);
    assert_eq!(ends(&lay(&pipes(), &square(16).with(NoDeadEnds::walking()), 1)), 0);
    // Any two of these tiles fit, so only the cells around one say whether it is an end.
    let blocks = r#"tiles: {"path": (sides: ["a", "a", "a", "a"]), "rock": (weight: 2.0, sides: ["a", "a", "a", "a"])}"#;
    let map = lay(
        &TileModel::new(&ron_tiles(blocks).unwrap()).unwrap(),
        &square(16).with(NoDeadEnds::of("path")),
        1,
    );
    let is_path = |cell: &Cell| map.get(*cell).unwrap().tile() == "path";
    let inner = map
        .layout()
        .cells()
        .filter(|&cell| map.layout().neighbours(cell).count() == 4)
        .filter(is_path);
    let ways: Vec<usize> =
        inner.map(|cell| map.layout().neighbours(cell).filter(is_path).count()).collect();
    assert!(ways.len() > 20 && !ways.contains(&1));
}
