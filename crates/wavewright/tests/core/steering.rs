//! The sketch decides what the routes look like.

use wavewright::paths::*;
use wavewright::{Choice, Collapse, Settings, Size};

use crate::support::*;

/// Just the corners of each route, over several seeds.
fn outlines(sketch: &Sketch, options: &PathOptions, choice: Choice) -> Vec<Route> {
    let level = level_with(Size::new(70, 70), &[[20, 20, 5, 5], [44, 40, 6, 6]]);
    let corners = RouteOptions::unprocessed().with_simplify(0.1);
    let routes = |seed| {
        PathModel::new(sketch, options)
            .unwrap()
            .start(&level, Settings::seeded(seed).with_choice(choice))
            .unwrap()
            .finish()
            .unwrap()
            .routes(&corners)
            .unwrap()
    };
    (0..8).flat_map(routes).collect()
}

fn assert_gives_rectangles(square: &Sketch) {
    let routes = outlines(square, &PathOptions::default(), Choice::Weighted);
    assert!(routes.len() > 50);
    for route in routes {
        assert!(
            route.closed
                && route.points.len() == 4
                && segments(&route).all(|[a, b]| a[0] == b[0] || a[1] == b[1]),
            "{route:?}"
        );
    }
}

fn assert_wide_unless_uniform(wide: &Sketch) {
    let aspect = |choice| {
        let routes = outlines(wide, &PathOptions::default().with_symmetry(false), choice);
        let along = |axis: usize| {
            routes.iter().flat_map(segments).map(|[a, b]| (a[axis] - b[axis]).abs()).sum::<f32>()
        };
        along(0) / along(1)
    };
    let (weighted, uniform) = (aspect(Choice::Weighted), aspect(Choice::Uniform));
    println!("width over height: {weighted:.2} weighted, {uniform:.2} uniform");
    assert!(weighted > 1.5 && (0.9..1.1).contains(&uniform));
}

fn assert_meanders(no_stretch: &Sketch) {
    let routes = outlines(no_stretch, &PathOptions::default(), Choice::Weighted);
    let turns_both_ways = |route: &&Route| {
        let sides: Vec<_> = segments(route).map(|[a, b]| [b[0] - a[0], b[1] - a[1]]).collect();
        let left = sides.array_windows().filter(|[a, b]| a[0] * b[1] > a[1] * b[0]).count();
        left >= 3 && sides.len() - 1 - left >= 3
    };
    let winding: f32 = routes.iter().filter(turns_both_ways).map(Route::length).sum();
    assert!(winding > 0.6 * routes.iter().map(Route::length).sum::<f32>());
}

#[test]
fn a_square_gives_rectangles() {
    assert_gives_rectangles(&rectangle_sketch([4, 4], STRETCH));
}

#[test]
fn a_wide_rectangle_gives_wide_ones_unless_weights_are_uniform() {
    assert_wide_unless_uniform(&rectangle_sketch([16, 3], STRETCH));
}

#[test]
fn a_loop_without_stretch_meanders() {
    assert_meanders(&rectangle_sketch([3, 3], FREE));
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn the_published_sketches_steer_alike() {
    let sketch = |name: &str| Sketch::load(outside_data(&format!("sketches/{name}.png"))).unwrap();
    assert_gives_rectangles(&sketch("square"));
    assert_wide_unless_uniform(&sketch("wide-rectangle"));
    assert_meanders(&sketch("no-stretch"));
}
