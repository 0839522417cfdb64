//! Each obstacle ends inside a route, or is reported.

use wavewright::paths::{FREE, Level, PathOptions, RouteOptions, Sketch};
use wavewright::{Coord, Grid, Size};

use crate::support::{STRETCH, asset, draw, encloses, fault, level_with, rectangle_sketch};

const OBSTACLES: [Coord; 2] = [Coord::new(9, 9), Coord::new(26, 16)];

fn inputs() -> (Sketch, Level, PathOptions) {
    let sketch = Sketch::load(asset("sketches/patrol.png")).unwrap();
    (
        sketch,
        Level::load(fault("encircle-inside-out/walled.map")).unwrap(),
        PathOptions::default().with_encircle(true),
    )
}

#[test]
fn routes_are_never_inside_out() {
    let (sketch, level, options) = inputs();
    for seed in 0..30 {
        let drawing = draw(&sketch, &level, &options, seed);
        let routes = drawing.routes(&RouteOptions::default()).unwrap();
        for obstacle in OBSTACLES {
            assert!(
                routes.iter().any(|route| encloses(route, obstacle)),
                "{obstacle}, seed {seed}"
            );
        }
        assert_eq!(drawing.unenclosed(&routes), []);
    }
}

#[test]
fn an_obstacle_whose_route_is_filtered_out_is_reported() {
    let (sketch, level, options) = inputs();
    let drawing = draw(&sketch, &level, &options, 10);
    let routes = drawing.routes(&RouteOptions::default().with_min_length(5000.0)).unwrap();
    assert_eq!(drawing.unenclosed(&routes), OBSTACLES);
    assert!(drawing.to_json(&routes).contains(r#""skipped":[[9,9],[26,16]]"#));
    assert!(
        drawing.notes(&routes)[0]
            .text()
            .contains("9,9: the route around it is open, or was filtered out")
    );
    assert_eq!(draw(&sketch, &level, &PathOptions::default(), 10).unenclosed(&routes), []);
}

#[test]
fn a_loop_at_the_edge_of_its_sketch_gives_routes() {
    let level = level_with(Size::new(40, 30), &[[18, 13, 3, 3]]);
    for (fill, cut) in [(STRETCH, 1), (STRETCH, 2), (FREE, 1), (FREE, 2)] {
        let roomy = rectangle_sketch([3, 3], fill).picture();
        let side = roomy.size().width - 2 * cut;
        let cramped =
            Grid::from_fn(Size::new(side, side), |at| roomy[Coord::new(at.x + cut, at.y + cut)]);
        let options = PathOptions::default().with_encircle(fill == STRETCH);
        let drawing = draw(&Sketch::from_picture(&cramped).unwrap(), &level, &options, 1);
        let routes = drawing.routes(&RouteOptions::default()).unwrap();
        assert!(!routes.is_empty() && routes.iter().all(|route| route.closed), "{fill}, {cut}");
        assert_eq!(drawing.unenclosed(&routes), []);
    }
}
