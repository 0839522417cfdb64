//! Tile levels as places to walk in.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Connected, Pin, Region, SetPiece, TileMap};

use crate::support::Game;

fn cave(game: &Game, side: u32, is_twisted: bool) -> TileGenerator {
    let ends = [[2, 2], [side - 3, side - 3]];
    let cave = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(side, side))
        .with_floor_density("floor", game.load("densities/halls.png"))
        .with(Pin::new(ends[0], "floor"))
        .with(Pin::new(ends[1], "floor"))
        .with(Connected::points(ends));
    if is_twisted { cave.with_shape(game.load("shapes/pebble.png")) } else { cave }
}

fn build(game: &mut Game, generator: TileGenerator) -> (Entity, TileMap) {
    let level = game.spawn((generator, TileScene::default(), Budget::Background));
    game.await_phase(level, Phase::Finished);
    game.await_navmesh();
    (level, game.get::<GeneratedTiles>(level).map().clone())
}

/// Walks an agent between two cells, and gives each cell that it was in.
fn walk(game: &mut Game, map: &TileMap, from: Cell, to: Cell) -> Vec<Cell> {
    let [start, end] = [from, to].map(|cell| Vec3::from(map.layout().centre(cell)));
    let agent = game.spawn((
        Agent::default().with_speed(6.0),
        AgentGoal::Destination(end),
        Transform::from_translation(start),
    ));
    let mut visited = Vec::new();
    game.within(400.0, |game| {
        visited.push(map.layout().cell_at(game.position(agent).into()).unwrap());
        let status = game.get::<AgentMotion>(agent).status;
        assert!(!matches!(status, AgentStatus::Unreachable(_)), "{status:?} from {from} to {to}");
        status == AgentStatus::Arrived
    });
    assert!(game.position(agent).distance(end) < 0.6);
    game.world_mut().despawn(agent);
    visited
}

fn cross_cave(side: u32, seed: u64) {
    let mut game = Game::new();
    let generator = cave(&game, side, seed % 2 == 1).with_seed(seed);
    let (_, map) = build(&mut game, generator);
    let visited = walk(&mut game, &map, Cell::new(2, 2, 0), Cell::new(side - 3, side - 3, 0));
    assert!(visited.iter().all(|&cell| map.variant(cell).unwrap().placed().tile() != "solid"));
}

#[test]
fn an_agent_crosses_a_straight_and_a_twisted_cave() {
    (0..2).for_each(|seed| cross_cave(18, seed));
}

#[test]
#[ignore = "takes minutes"]
fn an_agent_crosses_twenty_large_caves() {
    (0..20).for_each(|seed| cross_cave(50, seed));
}

#[test]
fn agents_climb_to_every_terrace_of_a_town() {
    let mut game = Game::new();
    let town = TileGenerator::new(game.load("tilesets/town.ron"), Size::new(9, 9))
        .with_layers(4)
        .with_seed(1);
    let (_, map) = build(
        &mut game,
        town.with(Pin::new([0, 0], "#street")).with(Pin::new([5, 5, 2], "#terrace")),
    );
    let visited = walk(&mut game, &map, Cell::new(0, 0, 0), Cell::new(5, 5, 2));
    assert!((0..2).all(|layer| {
        visited.iter().any(|&cell| {
            cell.layer == layer && map.variant(cell).unwrap().placed().has_tag("stairs")
        })
    }));
    for cell in map.layout().cells() {
        if map
            .variant(cell)
            .unwrap()
            .placed()
            .tags()
            .any(|tag| ["street", "terrace"].contains(&tag))
        {
            let [from, to] =
                [Cell::default(), cell].map(|cell| Vec3::from(map.layout().centre(cell)));
            assert!(game.navigation().path(from, to).is_ok(), "{cell}");
        }
    }
}

fn colliders(game: &mut Game) -> Vec<Entity> {
    game.world_mut().query_filtered::<Entity, With<Collider>>().iter(game.world()).collect()
}

#[test]
fn colliders_navmesh_and_agents_follow_a_recollapse() {
    let mut game = Game::new();
    let mut hall = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(24, 11));
    hall.set_weight("floor", 1e9);
    let (level, open) = build(&mut game, hall.with(SetPiece::new([2, 5], [["floor"; 20]])));
    let (before, [start, end]) = (
        colliders(&mut game),
        [[2, 5], [21, 5]].map(|cell| Vec3::from(open.layout().centre(cell))),
    );
    // The level's own constraints keep row 5 open, so the rock goes into row 3.
    let [start, end] = [start, end].map(|point| point - Vec3::Z * 6.0);
    assert_eq!(game.navigation().path(start, end).unwrap().len(), 2);
    let agent = game.spawn((
        Agent::default(),
        AgentGoal::Destination(end),
        Transform::from_translation(start),
    ));
    game.frames(5);

    game.listen::<TilesBuilt>();
    game.world_mut().trigger(
        Recollapse::new(level, Region::new([9, 0], [14, 6]), 1).with(Pin::new([12, 3], "solid")),
    );
    game.await_navmesh();
    let map = game.get::<GeneratedTiles>(level).map().clone();
    let kept = colliders(&mut game).iter().filter(|collider| before.contains(collider)).count();
    assert_eq!((kept, game.heard::<TilesBuilt>().len()), (before.len() - 2, 1));
    game.within(60.0, |game| {
        let cell = map.layout().cell_at(game.position(agent).into()).unwrap();
        assert_ne!(cell, Cell::new(12, 3, 0));
        game.get::<AgentMotion>(agent).status == AgentStatus::Arrived
    });
}

#[test]
fn sketch_paths_run_over_a_twisted_tile_level() {
    let mut game = Game::new();
    let level = game.world().resource::<Assets<LevelAsset>>().reserve_handle();
    let paths = PathGenerator::new(game.load("sketches/patrol.png"), level.clone());
    let paths = game.spawn((
        paths.with_options(PathOptions::default().with_encircle(true).with_clear_boundary(true)),
        Budget::Background,
    ));
    let arena = TileGenerator::new(game.load("tilesets/arena.ron"), Size::new(14, 14));
    let arena = arena.with_shape(game.load("shapes/pebble.png")).with_level(level);
    build(&mut game, arena);
    game.await_phase(paths, Phase::Finished);
    let routes = game.get::<GeneratedPaths>(paths).world_routes(&GlobalTransform::IDENTITY);
    assert!(routes.len() > 2);
    let solids: Vec<Collider> = colliders(&mut game)
        .into_iter()
        .map(|entity| game.get::<Collider>(entity).clone())
        .collect();
    let is_solid = |point: Vec3| solids.iter().any(|solid| solid.contains_local_point(point));
    for route in routes {
        let mut points = (0..200).map(|step| route.point_at(route.length() * step as f32 / 200.0));
        assert!(
            points.all(|point| is_solid(point - Vec3::Y * 0.2) && !is_solid(point + Vec3::Y * 0.7))
        );
    }
}
