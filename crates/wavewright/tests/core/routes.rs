use proptest::prelude::*;
use wavewright::paths::*;
use wavewright::{Coord, Grid, Size};

use crate::support::*;

/// The drawing that is exactly `rows`: the level's black pixels are kept, and the sketch is the same.
fn exactly(rows: &str) -> Drawing {
    let drawn = picture(rows);
    let options = PathOptions::default().with_masks(false).with_symmetry(false);
    let (sketch, level) =
        (Sketch::from_picture(&drawn).unwrap(), Level::from_picture(&drawn).unwrap());
    (0..200)
        .map(|seed| draw(&sketch, &level, &options, seed))
        .find(|drawing| drawing.picture() == &drawn)
        .unwrap()
}

fn cells(route: &Route) -> Vec<[u32; 2]> {
    route.points.iter().map(|point| point.map(|along| along as u32)).collect()
}

/// Measured by sampling, where the crate uses exact geometry.
fn clearance(route: &Route, obstacles: &Grid<bool>) -> f32 {
    let samples = segments(route).flat_map(|[[ax, ay], [bx, by]]| {
        let count = ((bx - ax).hypot(by - ay) * 10.0) as u32 + 1;
        (0..=count)
            .map(move |step| step as f32 / count as f32)
            .map(move |t| [ax + t * (bx - ax), ay + t * (by - ay)])
    });
    let blocked: Vec<Coord> =
        obstacles.iter().filter(|(_, blocked)| **blocked).map(|(at, _)| at).collect();
    let gap = |along: f32, cell: u32| ((along - cell as f32 - 0.5).abs() - 0.5).max(0.0);
    samples
        .flat_map(|[x, y]| blocked.iter().map(move |at| gap(x, at.x).hypot(gap(y, at.y))))
        .fold(f32::MAX, f32::min)
}

#[test]
fn straight_neighbours_come_before_diagonal_ones() {
    let routes = exactly("....... ....... ..###.. ..#.#.. ..###.. ....... .......")
        .routes(&RouteOptions::unprocessed())
        .unwrap();
    assert!(routes.len() == 1 && routes[0].closed);
    assert_eq!(cells(&routes[0]), [[2, 2], [3, 2], [4, 2], [4, 3], [4, 4], [3, 4], [2, 4], [2, 3]]);
    assert_eq!(routes[0].points[0], [2.5, 2.5]);
}

#[test]
fn crossings_are_gone_straight_over() {
    let ends = |rows| {
        let routes = exactly(rows).routes(&RouteOptions::unprocessed()).unwrap();
        routes.iter().map(cells).map(|cells| [cells[0], cells[cells.len() - 1]]).collect::<Vec<_>>()
    };
    assert_eq!(ends("..#.. ..#.. ##### ..#.. ..#.."), [[[2, 0], [2, 4]], [[0, 2], [4, 2]]]);
    assert_eq!(ends("#...# .#.#. ..#.. .#.#. #...#"), [[[0, 0], [4, 4]], [[4, 0], [0, 4]]]);
    assert_eq!(ends("..... ..... ##### ..#.. ..#.."), [[[0, 2], [4, 2]], [[2, 2], [2, 4]]]);
}

#[test]
fn filters_keep_exactly_the_paths_within_their_bounds() {
    let pillars = [[12, 12, 2, 2], [30, 14, 3, 3], [44, 30, 2, 2]];
    let sketch = Sketch::load(asset("sketches/blocks.png")).unwrap();
    let drawing = draw(
        &sketch,
        &level_with(Size::new(70, 60), &pillars),
        &PathOptions::default().with_encircle(true),
        1,
    );
    let all = drawing.routes(&RouteOptions::unprocessed()).unwrap();
    let turns = |route: &Route| {
        let headings: Vec<_> = segments(route).map(|[a, b]| [b[0] - a[0], b[1] - a[1]]).collect();
        (0..headings.len())
            .filter(|&index| headings[index] != headings[(index + 1) % headings.len()])
            .count()
    };
    let enclosed = |route: &Route| {
        pillars.iter().filter(|&&[x, y, ..]| encloses(route, Coord::new(x, y))).count()
    };
    let check = |options: RouteOptions, keep: &dyn Fn(&Route) -> bool| {
        let expected: Vec<_> = all.iter().filter(|route| keep(route)).cloned().collect();
        assert!(!expected.is_empty() && expected.len() < all.len(), "{options:?} decides nothing");
        assert_eq!(drawing.routes(&options).unwrap(), expected);
    };
    let none = RouteOptions::unprocessed;
    check(none().with_min_length(30.0), &|route| route.length() >= 30.0);
    check(none().with_max_length(Some(30.0)), &|route| route.length() <= 30.0);
    check(none().with_min_turns(6), &|route| turns(route) >= 6);
    check(none().with_max_turns(Some(4)), &|route| turns(route) <= 4);
    check(none().with_min_enclosed(1), &|route| enclosed(route) >= 1);
    check(none().with_max_enclosed(Some(0)), &|route| enclosed(route) == 0);
}

#[test]
fn simplifying_leaves_corners_and_smoothing_cuts_them() {
    let drawing = exactly(
        "......... ......... ..#####.. ..#...#.. ..#...#.. ..#...#.. ..#####.. ......... .........",
    );
    let simplified = RouteOptions::unprocessed().with_simplify(0.5);
    assert_eq!(cells(&drawing.routes(&simplified).unwrap()[0]), [[2, 2], [6, 2], [6, 6], [2, 6]]);
    let smoothed = &drawing.routes(&simplified.with_smooth(1)).unwrap()[0];
    assert_eq!(
        (smoothed.points.len(), &smoothed.points[..3]),
        (8, &[[2.5, 3.5], [3.5, 2.5], [5.5, 2.5]][..])
    );
}

#[test]
fn bad_options_are_refused() {
    let good = RouteOptions::default;
    for options in [
        good().with_simplify(f32::NAN),
        good().with_min_length(-1.0),
        good().with_smooth(40),
        good().with_agent_radius(1e9),
        good().with_max_length(Some(1.0)),
    ] {
        assert!(options.check().is_err(), "{options:?}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn finishing_keeps_its_distance_and_what_is_enclosed(seed: u64, simplify in 0.0..30_f32, smooth in 0..4_u32, radius in 0.0..1.4_f32) {
        let pillars = [[8, 8, 1, 1], [20, 9, 6, 2], [24, 9, 2, 9], [10, 22, 2, 2], [30, 25, 1, 1]];
        let level = level_with(Size::new(40, 34), &pillars);
        let drawing = draw(&Sketch::load(asset("sketches/patrol.png")).unwrap(), &level, &PathOptions::default().with_encircle(true), seed);
        let before = drawing.routes(&RouteOptions::unprocessed()).unwrap();
        let after = drawing.routes(&RouteOptions::unprocessed().with_simplify(simplify).with_smooth(smooth).with_agent_radius(radius)).unwrap();
        prop_assert_eq!(before.len(), after.len());
        for (before, after) in before.iter().zip(&after) {
            prop_assert!(after.points.len() >= 3 && clearance(after, level.obstacles()) > radius);
            prop_assert!(pillars.iter().map(|&[x, y, ..]| Coord::new(x, y)).all(|at| encloses(before, at) == encloses(after, at)));
        }
        let wide = drawing.routes(&RouteOptions::default().with_agent_radius(2.5)).unwrap();
        prop_assert!(wide.iter().all(|route| clearance(route, level.obstacles()) >= 2.499));
    }
}
