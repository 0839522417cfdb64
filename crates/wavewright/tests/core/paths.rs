use std::collections::HashSet;

use proptest::prelude::*;
use wavewright::paths::*;
use wavewright::{Collapse, Coord, Error, Grid, Place, Preview, Settings, Size};

use crate::support::*;

fn own_sketch(name: &str) -> Sketch {
    Sketch::load(asset(&format!("sketches/{name}.png"))).unwrap()
}

fn all_routes(drawing: &Drawing) -> Vec<Route> {
    drawing.routes(&RouteOptions::unprocessed()).unwrap()
}

fn is_stretch(drawing: &Drawing, at: Coord) -> bool {
    ![FREE, PATH, OBSTACLE].contains(&drawing.picture()[at])
}

/// The obstacles stay, no path touches one, and every clear window is in the sketch, in full colour.
fn assert_faithful(sketch: &Sketch, drawing: &Drawing, wrap: bool) {
    let picture = drawing.picture();
    assert_eq!(&picture.map(|&colour| colour == OBSTACLE), drawing.level().obstacles());
    let known: HashSet<_> =
        windows(&sketch.picture(), 3, false).iter().flat_map(|(_, window)| views(window)).collect();
    for (corner, window) in windows(picture, 3, wrap) {
        let colours = window.values();
        if colours.contains(&OBSTACLE) {
            assert_ne!(colours[4], PATH, "a path touches an obstacle near {corner}");
        } else {
            assert!(
                known.contains(&window)
                    || colours.iter().all(|&colour| colour == colours[0] && colour != PATH),
                "at {corner}"
            );
        }
    }
}

/// Open on all sides, with single cells strewn about: many diagonal gaps between them.
fn rubble() -> impl Strategy<Value = Level> {
    prop::collection::vec((0..36_u32, 0..30_u32, 1..3_u32), 0..45).prop_map(|cells| {
        level_with(
            Size::new(36, 30),
            &cells.iter().map(|&(x, y, side)| [x, y, side, 1]).collect::<Vec<_>>(),
        )
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn loops_give_only_faithful_loops(level in rubble(), name in prop::sample::select(vec!["patrol", "blocks", "meander", "figure-eight"]), seed: u64) {
        let sketch = own_sketch(name);
        let drawing = draw(&sketch, &level, &PathOptions::default(), seed);
        assert_faithful(&sketch, &drawing, false);
        let routes = all_routes(&drawing);
        prop_assert!(routes.iter().all(|route| route.closed));
        let walked: HashSet<_> = routes.iter().flat_map(|route| &route.points).map(|&[x, y]| Coord::new(x as u32, y as u32)).collect();
        prop_assert!(drawing.picture().iter().all(|(at, &colour)| (colour == PATH) == walked.contains(&at)));
    }

    #[test]
    fn encircling_any_level_ends_in_a_faithful_drawing(level in rubble(), seed: u64) {
        let sketch = own_sketch("patrol");
        let drawing = draw(&sketch, &level, &PathOptions::default().with_encircle(true).with_clear_boundary(true), seed);
        assert_faithful(&sketch, &drawing, false);
        prop_assert!(drawing.skipped().iter().all(|&at| level.obstacles()[at]));
    }
}

#[test]
fn windows_that_touch_only_diagonally_agree() {
    // A corridor so narrow that its clear windows are all diagonal to one another.
    let level = Level::from_obstacles(Grid::from_fn(Size::new(40, 40), |at| {
        (12..28).contains(&at.x) && (12..28).contains(&at.y) && at.x.abs_diff(at.y) > 2
    }))
    .unwrap();
    let sketch = own_sketch("patrol");
    (0..30).for_each(|seed| {
        assert_faithful(&sketch, &draw(&sketch, &level, &PathOptions::default(), seed), false)
    });
}

#[test]
fn a_sketch_without_stretch_solves_a_level_of_dead_ends() {
    // Thirty rooms off one hall. Each must be entered by an even number of lines.
    let walls: Vec<_> = (0..15)
        .flat_map(|room| {
            [
                [room * 20, 0, 1, 22],
                [room * 20, 21, 12, 1],
                [room * 20, 32, 1, 22],
                [room * 20, 32, 12, 1],
            ]
        })
        .collect();
    let level = level_with(Size::new(300, 54), &walls);
    let mut run = PathModel::new(&rectangle_sketch([2, 2], FREE), &PathOptions::default())
        .unwrap()
        .start(&level, Settings::default().with_restarts(0))
        .unwrap();
    assert!(all_routes(&run.finish().unwrap()).iter().all(|route| route.closed));
}

#[test]
fn a_gap_of_one_pixel_stretches_too() {
    let level = level_with(Size::new(30, 30), &[[10, 10, 9, 6]]);
    let drawing = draw(
        &rectangle_sketch([1, 1], STRETCH),
        &level,
        &PathOptions::default().with_encircle(true),
        0,
    );
    assert!(all_routes(&drawing).iter().any(|route| encloses(route, Coord::new(10, 10))));
}

#[test]
fn several_stretch_colours_all_appear() {
    let mut two_colours = rectangle_sketch([5, 3], STRETCH).picture();
    for at in two_colours.size().coords().filter(|at| at.x > 9) {
        if two_colours[at] == STRETCH {
            two_colours[at] = OTHER_STRETCH;
        }
    }
    let sketch = Sketch::from_picture(&two_colours).unwrap();
    let drawing = draw(&sketch, &level_with(Size::new(50, 50), &[]), &PathOptions::default(), 0);
    assert_faithful(&sketch, &drawing, false);
    assert!(
        [STRETCH, OTHER_STRETCH].iter().all(|colour| drawing.picture().values().contains(colour))
    );
}

#[test]
fn a_convex_sketch_does_not_flood_a_walled_level() {
    let level = Level::load(asset("levels/courtyard.map")).unwrap();
    for seed in 0..5 {
        assert!(
            all_routes(&draw(
                &rectangle_sketch([5, 5], STRETCH),
                &level,
                &PathOptions::default(),
                seed
            ))
            .len()
                > 5
        );
    }
}

#[test]
fn an_open_sketch_runs_off_the_edge() {
    let sketch = Sketch::from_picture(&picture(
        "........ ........ ........ ######## aaaaaaaa aaaaaaaa aaaaaaaa",
    ))
    .unwrap();
    let routes = all_routes(&draw(
        &sketch,
        &level_with(Size::new(30, 20), &[]),
        &PathOptions::default().with_symmetry(false),
        0,
    ));
    assert_eq!((routes.len(), routes[0].closed, routes[0].length()), (1, false, 29.0));
}

#[test]
fn an_open_sketch_leaves_no_lone_pixel_in_a_corner() {
    let rows = "........... ........... ........... ....###.... ....#a#.... #####a##### \
                aaaaaaaaaaa aaaaaaaaaaa aaaaaaaaaaa";
    let sketch = Sketch::from_picture(&picture(rows)).unwrap();
    for seed in 0..20 {
        let drawing =
            draw(&sketch, &level_with(Size::new(20, 20), &[]), &PathOptions::default(), seed);
        let corners =
            [[0, 0], [19, 0], [0, 19], [19, 19]].map(|[x, y]| drawing.picture()[Coord::new(x, y)]);
        assert!(!corners.contains(&PATH), "seed {seed}");
    }
}

#[test]
fn periodic_input_and_output_wrap() {
    let (sketch, level) = (own_sketch("blocks"), level_with(Size::new(40, 32), &[[0, 5, 2, 2]]));
    let drawing = draw(&sketch, &level, &PathOptions::default().with_periodic_output(true), 3);
    assert_faithful(&sketch, &drawing, true);
    assert!(all_routes(&drawing).iter().any(|route| !route.closed), "some path crosses the seam");

    let stripe = Sketch::from_picture(&picture("... ... ###")).unwrap();
    let count = |wrap| {
        draw(
            &stripe,
            &level_with(Size::new(9, 9), &[]),
            &PathOptions::default().with_symmetry(false).with_periodic_input(wrap),
            0,
        )
        .pattern_count()
    };
    assert_eq!([count(false), count(true)], [2, 4]);
}

#[test]
fn without_masks_a_missing_shape_is_pointed_at() {
    let (sketch, options) =
        (rectangle_sketch([3, 3], STRETCH), PathOptions::default().with_masks(false));
    let drawing = draw(&sketch, &level_with(Size::new(30, 30), &[[10, 10, 8, 6]]), &options, 0);
    assert_faithful(&sketch, &drawing, false);
    assert!(all_routes(&drawing).iter().any(|route| encloses(route, Coord::new(10, 10))));

    let notched = level_with(Size::new(30, 30), &[[10, 10, 8, 6], [10, 16, 4, 4]]);
    let Err(Error::Input(error)) =
        PathModel::new(&sketch, &options).unwrap().start(&notched, Settings::default())
    else {
        panic!("accepted")
    };
    assert_eq!(error.place(), Some(Place::Cell(Coord::new(13, 15))));
    assert!(error.cause().contains("\n    O O O\n    O O O\n    O O .\n"), "{error}");
}

#[test]
fn an_obstacle_too_near_the_boundary_is_skipped_and_reported() {
    let walls = [[0, 0, 40, 1], [0, 29, 40, 1], [0, 0, 1, 30], [39, 0, 1, 30]];
    let level =
        level_with(Size::new(40, 30), &[&walls[..], &[[3, 12, 3, 3], [20, 12, 4, 4]]].concat());
    let options = PathOptions::default().with_encircle(true);
    for seed in 0..5 {
        let drawing =
            draw(&own_sketch("blocks"), &level, &options.clone().with_clear_boundary(true), seed);
        assert_eq!(drawing.skipped(), [Coord::new(3, 12)]);
        assert!(all_routes(&drawing).iter().any(|route| encloses(route, Coord::new(20, 12))));
        assert!((1..39).all(|x| !is_stretch(&drawing, Coord::new(x, 1))));

        let drawing = draw(&own_sketch("blocks"), &level, &options, seed);
        let routes = all_routes(&drawing);
        assert_eq!(drawing.unenclosed(&routes), [Coord::new(3, 12)]);
        assert!(routes.iter().any(|route| encloses(route, Coord::new(20, 12))));
    }
}

#[test]
fn a_levels_own_path_pixels_are_kept() {
    let mut drawn = level_with(Size::new(30, 30), &[[20, 20, 3, 3]]).picture();
    (8..14).for_each(|x| drawn[Coord::new(x, 9)] = PATH);
    let drawing = draw(
        &own_sketch("blocks"),
        &Level::from_picture(&drawn).unwrap(),
        &PathOptions::default(),
        0,
    );
    assert!((8..14).all(|x| drawing.picture()[Coord::new(x, 9)] == PATH));

    drawn[Coord::new(19, 19)] = PATH;
    let error = PathModel::new(&own_sketch("blocks"), &PathOptions::default())
        .unwrap()
        .start(&Level::from_picture(&drawn).unwrap(), Settings::default())
        .unwrap_err();
    assert!(
        error.to_string().starts_with(
            "at 19,19: this black pixel is a path to keep, but it touches an obstacle"
        ),
        "{error}"
    );
}

#[test]
fn a_level_too_narrow_for_any_path_gives_none() {
    let level =
        Level::from_obstacles(Grid::from_fn(Size::new(20, 20), |at| at.y % 3 == 0)).unwrap();
    assert_eq!(
        draw(&own_sketch("patrol"), &level, &PathOptions::default(), 0).picture(),
        &level.picture()
    );
}

#[test]
fn a_watched_run_shows_and_gives_the_same_drawing() {
    let (sketch, level) =
        (own_sketch("patrol"), Level::load(asset("levels/courtyard.map")).unwrap());
    let options = PathOptions::default().with_encircle(true);
    let mut run =
        PathModel::new(&sketch, &options).unwrap().start(&level, Settings::seeded(4)).unwrap();
    let mut shown = run.preview();
    drive(|| {
        let status = run.advance(37);
        run.take_changes().iter().for_each(|change| shown[change.at] = change.colour);
        status
    });
    assert_eq!(&shown, draw(&sketch, &level, &options, 4).picture());
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn real_levels_give_drawings_that_are_faithful_in_full_colour() {
    for level in ["lak519d", "arena2", "lak303d"] {
        let level = Level::load(outside_data(&format!("maps/{level}.map"))).unwrap();
        for sketch in ["poly2", "crossing", "no-stretch", "two-stretch-colours"] {
            let sketch = Sketch::load(outside_data(&format!("sketches/{sketch}.png"))).unwrap();
            assert_faithful(&sketch, &draw(&sketch, &level, &PathOptions::default(), 1), false);
        }
    }
}
