//! The whole pipeline on full-sized levels: our own, and the Moving AI maps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::Path;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::Grid;
use bevy_wavewright::wavewright::paths::{Level, Sketch};
use rand::seq::IndexedRandom;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::support::{FRAME, Game, asset, centre, is_clear, outside_data};

/// An agent sticks if it stays within a cell's width of one place for this many seconds.
const STUCK_AFTER: f32 = 8.0;

/// The length of the shortest way from `start` by straight and diagonal steps that cut no corner, or
/// `None` where there is none. That is at most 8.3% longer than the shortest of all.
fn flood(level: &Level, start: Coord) -> Grid<Option<f32>> {
    let is_free = |x, y| level.obstacles().get(Coord::new(x, y)) == Some(&false);
    let mut lengths = level.obstacles().map(|_| None);
    let mut queue = BinaryHeap::from([Reverse((0, start.x, start.y))]);
    while let Some(Reverse((thousandths, x, y))) = queue.pop() {
        if !is_free(x, y) || lengths[Coord::new(x, y)].is_some() {
            continue;
        }
        lengths[Coord::new(x, y)] = Some(thousandths as f32 / 1000.0);
        for step in 0..9 {
            let (to_x, to_y) = ((x + step % 3).wrapping_sub(1), (y + step / 3).wrapping_sub(1));
            if is_free(to_x, y) && is_free(x, to_y) {
                queue.push(Reverse((
                    thousandths + if to_x == x || to_y == y { 1000 } else { 1414 },
                    to_x,
                    to_y,
                )));
            }
        }
    }
    lengths
}

fn free_cells(level: &Level) -> Vec<Coord> {
    level.obstacles().iter().filter(|(_, blocked)| !**blocked).map(|(at, _)| at).collect()
}

fn check_paths(file: &Path, pairs: usize) {
    let level = Level::load(file).unwrap();
    let game = Game::in_level(&level);
    let (free, mut rng) = (free_cells(&level), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut checked = 0;
    for _ in 0..pairs {
        let [start, goal] = [(); 2].map(|()| *free.choose(&mut rng).unwrap());
        let [from, to] = [start, goal].map(|at| centre(&level, at.x, at.y));
        let (path, case) =
            (game.navigation().path(from, to), format!("{}: {start} to {goal}", file.display()));
        let Some(shortest) = flood(&level, start)[goal] else {
            assert_eq!(path, Err(NoPath::Disconnected), "{case}");
            continue;
        };
        let path = WorldRoute::open(path.expect(&case)).unwrap();
        assert!(
            path.start().distance(from) < 0.01 && path.point_at(path.length()).distance(to) < 0.01,
            "{case}"
        );
        assert!(
            (0..(path.length() * 20.0) as u32)
                .all(|step| is_clear(&level, path.point_at(step as f32 / 20.0))),
            "{case}"
        );
        assert!(
            path.length() <= shortest * 1.03,
            "{case}: {} where {shortest} would do",
            path.length()
        );
        checked += 1;
    }
    assert!(2 * checked > pairs, "only {checked} pairs are joined");
}

/// The agents start anywhere that has a way to their route.
fn check_laps(sketch: &Path, level: &Path, options: PathOptions, count: usize) {
    let level = Level::load(level).unwrap();
    let mut game = Game::in_level(&level);
    let generator = PathGenerator::new(
        game.add(SketchAsset(Sketch::load(sketch).unwrap())),
        game.add(LevelAsset(level.clone())),
    );
    let generator = game.spawn((generator.with_options(options).with_seed(1), Budget::Background));
    game.await_phase(generator, Phase::Finished);
    let routes = game.get::<GeneratedPaths>(generator).world_routes(&GlobalTransform::IDENTITY);

    let (free, mut rng) = (free_cells(&level), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut longest: f32 = 0.0;
    let mut post = |route: &WorldRoute| loop {
        let at = free.choose(&mut rng).unwrap();
        let from = centre(&level, at.x, at.y);
        if let Ok(way) = game.navigation().path(from, route.start()) {
            longest = longest.max(WorldRoute::open(way).unwrap().length() + route.length());
            return game.spawn((
                Agent::default(),
                AgentGoal::Patrol(route.clone()),
                Transform::from_translation(from),
            ));
        }
    };
    let agents: Vec<Entity> = routes.iter().cycle().take(count).map(&mut post).collect();
    assert_eq!(agents.len(), count);

    let mut lingering: Vec<_> = agents.iter().map(|&agent| (game.position(agent), 0.0)).collect();
    game.within(longest / Agent::default().speed * 1.5 + 10.0, |game| {
        for (&agent, (place, seconds)) in agents.iter().zip(&mut lingering) {
            let here = game.position(agent);
            (*place, *seconds) = if here.distance(*place) > 1.0 {
                (here, 0.0)
            } else {
                (*place, *seconds + FRAME.as_secs_f32())
            };
            assert!(
                *seconds < STUCK_AFTER,
                "stuck at {here}: {:?}",
                game.get::<AgentMotion>(agent)
            );
            assert!(is_clear(&level, here), "in a wall at {here}");
        }
        agents.iter().all(|&agent| game.get::<AgentMotion>(agent).laps > 0)
    });
}

fn encircling() -> PathOptions {
    PathOptions::default().with_encircle(true).with_clear_boundary(true)
}

#[test]
fn navmesh_paths_are_sound_in_our_caverns() {
    check_paths(&asset("levels/caverns.map"), 100);
}

#[test]
fn a_crowd_walks_a_lap_in_our_caverns() {
    check_laps(&asset("sketches/patrol.png"), &asset("levels/caverns.map"), encircling(), 30);
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn navmesh_paths_are_sound_in_the_moving_ai_maps() {
    for name in
        ["arena1", "arena2", "den400d", "den520d", "lak303d", "lak519d", "orz000d", "ost003d"]
    {
        check_paths(&outside_data(&format!("maps/{name}.map")), 200);
    }
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn fifty_agents_walk_a_lap_in_arena2() {
    for options in [PathOptions::default(), encircling()] {
        check_laps(
            &outside_data("sketches/poly2.png"),
            &outside_data("maps/arena2.map"),
            options,
            50,
        );
    }
}
