//! Isometric, staggered and hexagonal maps.

use std::collections::HashSet;

use wavewright::tiles::{Cell, TileModel, TilePlan, Tileset};
use wavewright::{Coord, Size};

use crate::support::{assert_fits, drawn_map, endless, lay, letters, square, tile_at};
use crate::tiled::open;

const ROWS: &str =
    "000000000 011000200 011102200 001000200 000000000 033001100 003301000 000000000";
/// The attributes, and how far in pixels the middle of the cell 3,2 is from that of 0,0.
const KINDS: [(&str, [f32; 2]); 5] = [
    (r#"orientation="isometric""#, [2.0, 10.0]),
    (r#"orientation="staggered" staggeraxis="y""#, [12.0, 4.0]),
    (r#"orientation="staggered" staggeraxis="x""#, [6.0, 10.0]),
    (r#"orientation="hexagonal" staggeraxis="x" hexsidelength="2""#, [9.0, 10.0]),
    (r#"orientation="hexagonal" staggeraxis="y" hexsidelength="2""#, [12.0, 6.0]),
];

fn tileset(attributes: &str, index: &str, objects: &str) -> Tileset {
    open(&drawn_map(&format!(r#"{attributes} staggerindex="{index}""#), "", &[("", ROWS)], objects))
        .unwrap()
}

#[test]
fn cells_lie_as_tiled_has_them_and_neighbours_share_a_side() {
    for (attributes, pixels) in KINDS {
        let model = TileModel::new(&tileset(attributes, "odd", "")).unwrap();
        let layout = square(8).layout(&model).unwrap();
        let (from, to) = (layout.centre([0, 0]), layout.centre([3, 2]));
        assert_eq!(
            [0, 2].map(|axis| ((to[axis] - from[axis]) * 400.0).round() / 100.0),
            pixels,
            "{attributes}"
        );
        let corners = |cell| -> HashSet<_> {
            layout
                .outline(cell)
                .iter()
                .map(|point| point.map(|own| (own * 600.0).round() as i32))
                .collect()
        };
        for cell in layout.cells() {
            assert_eq!(layout.cell_at(layout.centre(cell)), Some(cell));
            for other in layout.cells().filter(|&other| other != cell) {
                let is_beside = layout.neighbours(cell).any(|own| own == other);
                assert_eq!(
                    corners(cell).intersection(&corners(other)).count() == 2,
                    is_beside,
                    "{attributes}: {cell} and {other}"
                );
                assert_eq!(layout.steps(cell, other) == 1, is_beside);
            }
        }
    }
}

#[test]
fn only_the_examples_neighbours_are_neighbours_in_finite_and_endless_levels() {
    for (attributes, _) in KINDS {
        let model = TileModel::new(&tileset(attributes, "odd", "")).unwrap();
        let (drawn, example) =
            (letters(ROWS), TilePlan::new(letters(ROWS).size()).layout(&model).unwrap());
        let mut seen = HashSet::new();
        for (cell, &side) in
            example.cells().flat_map(|cell| example.sides().iter().map(move |side| (cell, side)))
        {
            let letter = |cell: Cell| drawn[Coord::new(cell.x, cell.y)].to_string();
            seen.extend(
                example.neighbour(cell, side).map(|next| (letter(cell), side, letter(next))),
            );
        }
        let window =
            endless(&model, &TilePlan::endless(), 1).window([-20, -20], Size::new(40, 40)).unwrap();
        for map in [lay(&model, &square(20), 1), window] {
            assert_fits(&map);
            let (layout, name) =
                (map.layout(), |cell: Cell| tile_at(&map, cell.x, cell.y).to_owned());
            for (cell, &side) in
                layout.cells().flat_map(|cell| layout.sides().iter().map(move |side| (cell, side)))
            {
                assert!(
                    layout.neighbour(cell, side).is_none_or(|next| seen.contains(&(
                        name(cell),
                        side,
                        name(next)
                    ))),
                    "{attributes}"
                );
            }
        }
    }
}

#[test]
fn an_object_is_on_its_tile_whichever_rows_are_shifted() {
    // The middle of the cell 6,2, which is tile 2.
    let middles = [
        ([26, 10], [26, 10]),
        ([26, 6], [28, 6]),
        ([14, 10], [14, 12]),
        ([20, 10], [20, 12]),
        ([26, 8], [28, 8]),
    ];
    for ((attributes, _), (odd, even)) in KINDS.into_iter().zip(middles) {
        for (index, [x, y]) in [("odd", odd), ("even", even)] {
            let objects = format!(r#"<objectgroup><object x="{x}" y="{y}"/></objectgroup>"#);
            let map = lay(
                &TileModel::new(&tileset(attributes, index, &objects)).unwrap(),
                &square(20),
                1,
            );
            let object = &map.objects()[0];
            assert_eq!(map.get(object.cell()).unwrap().tile(), "2", "{attributes} {index}");
            let apart = object
                .position()
                .into_iter()
                .zip(map.layout().centre(object.cell()))
                .map(|(a, b)| (a - b).abs());
            assert!(apart.sum::<f32>() < 1e-4, "{attributes} {index}");
        }
    }
}
