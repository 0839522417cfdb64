use wavewright::growing::{GridShape, GrowOptions, GrowingGrid, QuadGrid};
use wavewright::{Coord, Grid, Size};

use crate::support::drive;

fn brightness(value: impl Fn(u32, u32) -> u8) -> Grid<u8> {
    Grid::from_fn(Size::new(96, 96), |at| value(at.x, at.y))
}

fn letter_l() -> Grid<u8> {
    brightness(|x, y| if x < 36 || y >= 60 { 255 } else { 0 })
}

fn start(shape: &Grid<u8>, cells: u32, seed: u64) -> GrowingGrid {
    GrowingGrid::new(
        &GridShape::from_brightness(shape).unwrap(),
        &GrowOptions::default().with_cells(cells),
        seed,
    )
    .unwrap()
}

fn quads(grid: &QuadGrid) -> Vec<[[f32; 2]; 4]> {
    grid.cells().coords().map(|cell| grid.corners(cell).unwrap()).collect()
}

fn turn(a: [f32; 2], b: [f32; 2], c: [f32; 2]) -> f64 {
    let [[ax, ay], [bx, by], [cx, cy]] = [a, b, c].map(|point| point.map(f64::from));
    (bx - ax) * (cy - by) - (by - ay) * (cx - bx)
}

/// How many cells lie over the middle of each pixel. It checks on the way that all are convex.
fn layers(grid: &QuadGrid) -> Grid<usize> {
    let quads = quads(grid);
    assert!(quads.iter().all(|quad| (0..4).all(|at| turn(
        quad[at],
        quad[(at + 1) % 4],
        quad[(at + 2) % 4]
    ) > 0.0)));
    Grid::from_fn(Size::new(96, 96), |at| {
        let point = [at.x as f32 + 0.5, at.y as f32 + 0.5];
        quads
            .iter()
            .filter(|quad| (0..4).all(|side| turn(quad[side], quad[(side + 1) % 4], point) > 0.0))
            .count()
    })
}

#[test]
fn a_grid_fills_its_shape_and_never_folds_or_overlaps() {
    let shape = letter_l();
    for seed in 0..4 {
        let mut run = start(&shape, 200, seed);
        drive(|| {
            let status = run.advance(9_001);
            assert!(layers(run.grid()).values().iter().all(|&layers| layers <= 1));
            status
        });
        let grid = run.finish();
        assert_eq!(grid, start(&shape, 200, seed).finish(), "slicing changes nothing");
        let layers = layers(&grid);
        let count = |inside: bool, covered: usize| {
            shape
                .iter()
                .filter(|&(at, &value)| (value > 0) == inside && layers[at] == covered)
                .count()
        };
        assert!(
            count(true, 0) < count(true, 1) / 8 && count(false, 1) < count(true, 1) / 50,
            "seed {seed}: {} bare, {} covered, {} outside",
            count(true, 0),
            count(true, 1),
            count(false, 1)
        );
    }
}

#[test]
fn brighter_parts_get_smaller_cells() {
    let grid = start(&brightness(|x, _| if x < 48 { 255 } else { 40 }), 300, 1).finish();
    let on_the_left = quads(&grid).iter().filter(|quad| quad[0][0] + quad[2][0] < 96.0).count();
    assert!(on_the_left > grid.cells().area() * 2 / 3, "{on_the_left}");
}

#[test]
fn straightening_ends_in_equal_squares_without_a_fold_on_the_way() {
    let horseshoe = brightness(|x, y| if (24..72).contains(&x) && y < 72 { 0 } else { 255 });
    let grid = start(&horseshoe, 150, 2).finish();
    assert_eq!(grid.straightened(0.0), grid);
    for tenth in 1..=10 {
        let blended = grid.straightened(tenth as f32 / 10.0);
        assert!(
            blended.cells() == grid.cells()
                && layers(&blended).values().iter().all(|&layers| layers <= 1)
        );
    }
    let (before, after) = (grid.distortion(), grid.straightened(1.0).distortion());
    assert!(
        before.mean_skew > 5.0
            && after.worst_skew < 0.1
            && after.mean_stretch < 1.01
            && after.area_ratio < 1.01,
        "{before:?} {after:?}"
    );
}

#[test]
fn awkward_shapes_are_explained_or_survived() {
    let note = |shape| GridShape::from_brightness(&shape).map(|shape| shape.notes().concat());
    assert!(note(brightness(|_, _| 0)).unwrap_err().to_string().contains("all black"));
    assert_eq!(note(letter_l()).unwrap(), "");
    let apart = brightness(|x, y| u8::from(x.max(y) < 9 || x.min(y) > 88));
    assert!(note(apart.clone()).unwrap().contains("2 pieces"));
    for (shape, cells) in [
        (apart, 100),
        (brightness(|x, y| u8::from(x == 90 && y == 90)), 100),
        (brightness(|_, y| u8::from(y == 50)), 100),
        (letter_l(), 1),
    ] {
        let grid = start(&shape, cells, 0).finish();
        assert!(
            grid.corners(Coord::new(0, 0)).is_some()
                && layers(&grid).values().iter().all(|&layers| layers <= 1)
        );
    }
    let shape = GridShape::from_brightness(&letter_l()).unwrap();
    assert!([0, u32::MAX].iter().all(|&cells| {
        GrowingGrid::new(&shape, &GrowOptions::default().with_cells(cells), 0).is_err()
    }));
}
