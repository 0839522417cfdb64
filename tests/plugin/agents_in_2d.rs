use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, Pin, Side, TileSpec, TilesetSpec};

use crate::support::{Game, block, send, status, trail};

/// `#` is a wall, `~` water, and `|` a floor with a fence on its east side. Cells are 1 wide.
fn room(rows: &str, place: Transform) -> (Game, Entity) {
    let tile = |walk: &[Side]| {
        TileSpec::default().with_sides(["any"; 4]).with_walk(walk.iter().copied()).with_turns(false)
    };
    let all = [Side::North, Side::South, Side::West, Side::East];
    let tiles = TilesetSpec::default()
        .with_tile(".", tile(&all))
        .with_tile("~", tile(&all))
        .with_tile("wall", tile(&[]))
        .with_tile("|", tile(&all[..3]));
    let (mut game, rows) = (Game::new(), rows.split_whitespace().collect::<Vec<_>>());
    let size = Size::new(rows[0].len() as u32, rows.len() as u32);
    let mut generator = TileGenerator::new(game.add(TilesetAsset(tiles.build().unwrap())), size);
    for (at, letter) in size.coords().zip(rows.concat().chars()) {
        generator = generator.with(Pin::new([at.x, at.y], letter.to_string().replace('#', "wall")));
    }
    game.listen::<TilesBuilt>();
    game.listen::<AgentArrived>();
    game.listen::<AgentLapped>();
    game.listen::<AgentUnreachable>();
    let level = game.spawn((
        generator,
        TileScene::two_d(),
        TileCosts::default().with("~", f32::INFINITY),
        place,
    ));
    game.until(|game| !game.heard::<TilesBuilt>().is_empty());
    (game, level)
}

const WALLED: &str = "........ ...#.... ...#.... ...#.... ...#.... ...#....";

#[test]
fn an_agent_walks_round_a_wall_in_the_xy_plane_and_keeps_its_depth() {
    let (mut game, _) = room(WALLED, Transform::IDENTITY);
    game.await_navmesh();
    assert!(game.navigation().mesh().is_none(), "a level without agents is not baked");
    let goal = Vec3::new(2.5, -2.5, 0.0);
    let agent = send(&mut game, Vec3::new(-3.5, -2.5, 7.0), AgentGoal::Destination(goal));
    game.await_navmesh();
    game.frames(20);
    let velocity = game.get::<AgentMotion>(agent).velocity;
    assert!(velocity.y > 2.0 && velocity.z == 0.0);
    assert!(game.get::<Transform>(agent).up().dot(velocity.normalize()) > 0.95);
    assert_eq!(game.get::<AgentPath>(agent).corners().last(), Some(&goal));

    let way = trail(&mut game, agent, 8.0);
    assert!(
        way.iter().all(|point| point.z == 7.0 && (point.y > 2.0 || (point.x + 0.5).abs() > 0.85))
    );
    assert!(way.last().unwrap().xy().distance(goal.xy()) < 0.15);
    assert_eq!(
        [game.heard::<AgentArrived>().len(), game.heard::<AgentUnreachable>().len()],
        [1, 0]
    );
}

#[test]
fn routes_chases_and_shapes_work_on_a_level_scaled_to_pixels() {
    let place = Transform::from_xyz(500.0, -300.0, -4.0).with_scale(Vec3::new(32.0, 32.0, 1.0));
    let (mut game, _) = room(WALLED, place);
    let at = |x: f32, y: f32| place.transform_point(Vec3::new(x, y, 9.0));
    let agent = Agent::default().with_size(AgentSize::disc(8.0)).with_speed(120.0);
    let route =
        WorldRoute::closed([at(1.0, -2.0), at(3.0, -2.0), at(3.0, 1.0), at(1.0, 1.0)]).unwrap();
    let guard =
        game.spawn((agent, AgentGoal::Patrol(route), Transform::from_translation(at(1.0, 0.0))));
    let dog = game.spawn((
        agent.with_speed(200.0),
        AgentGoal::Chase(guard),
        Transform::from_translation(at(-3.5, -2.5)),
    ));
    game.await_navmesh();
    assert_eq!(game.navigation().mesh().unwrap().agent().radius, 8.0);
    game.within(15.0, |game| {
        !game.heard::<AgentLapped>().is_empty()
            && game.heard::<AgentArrived>().iter().any(|arrived| arrived.entity == dog)
    });

    assert!(game.navigation().path(at(-3.0, 0.0), at(3.0, 0.0)).is_ok());
    game.spawn((NavShape::from(Circle::new(16.0)), Transform::from_translation(at(-0.5, 2.5))));
    game.await_navmesh();
    assert_eq!(game.navigation().path(at(-3.0, 0.0), at(3.0, 0.0)), Err(NoPath::Disconnected));
}

#[test]
fn fences_and_barred_tiles_stop_agents() {
    let (mut game, _) = room("..|... ..|... ..~... ..|...", Transform::IDENTITY);
    let agent = send(
        &mut game,
        Vec3::new(-2.5, 1.5, 0.0),
        AgentGoal::Destination(Vec3::new(2.5, 1.5, 0.0)),
    );
    game.await_navmesh();
    game.frames(40);
    assert_eq!(status(&game, agent), AgentStatus::Unreachable(NoPath::Disconnected));
    assert!((game.position(agent).x + 0.45).abs() < 0.15, "{}", game.position(agent));
}

#[test]
fn solid_cells_are_handed_over_as_merged_outlines() {
    let (mut game, level) = room("###... #.#.~~ ###... ......", Transform::IDENTITY);
    let sorted = |line: &Vec<Vec2>| {
        let mut corners: Vec<_> =
            line.iter().map(|corner| (corner * 100.0).round().as_ivec2().to_array()).collect();
        corners.sort();
        corners
    };
    let rectangle = |[west, south, east, north]: [i32; 4]| {
        vec![[west, south], [west, north], [east, south], [east, north]]
    };
    let mut found: Vec<Vec<_>> = game
        .get::<SolidOutlines>(level)
        .iter()
        .map(|own| [&own.outer].into_iter().chain(&own.holes).map(sorted).collect())
        .collect();
    found.sort();
    let ring = vec![rectangle([-300, -100, 0, 200]), rectangle([-200, 0, -100, 100])];
    assert_eq!(found, [ring, vec![rectangle([100, 0, 300, 100])]]);

    game.insert(level, TileScene::default());
    game.until(|game| game.heard::<TilesBuilt>().len() == 2);
    assert!(!game.has::<SolidOutlines>(level));
}

#[test]
fn a_flat_map_beside_a_3d_world_leaves_its_agents_in_3d() {
    let (mut game, _) = room(WALLED, Transform::IDENTITY);
    game.spawn(block([-9.0, -1.0, -9.0], [9.0, 0.0, 9.0]));
    let agent = send(&mut game, Vec3::Z * -6.0, AgentGoal::Destination(Vec3::Z * 6.0));
    game.await_navmesh();
    assert!(trail(&mut game, agent, 6.0).last().unwrap().z > 5.8);

    game.insert_resource(NavMeshSettings::default().with_space(TileSpace::TwoD));
    game.insert(
        agent,
        (Transform::from_xyz(2.0, 0.0, 0.0), AgentGoal::Destination(Vec3::new(2.0, 2.0, 0.0))),
    );
    game.await_navmesh();
    assert!(trail(&mut game, agent, 3.0).last().unwrap().y > 1.8);
}

/// Judged by the sprites' own pixels.
#[test]
fn an_agent_in_our_meadow_never_steps_into_water_or_a_tree() {
    let ends = [[1, 1], [14, 14]];
    for seed in 0..5 {
        let mut game = Game::new();
        let generator = TileGenerator::new(game.load("tilesets/meadow.ron"), Size::new(16, 16))
            .with(Pin::new(ends[0], "grass"))
            .with(Pin::new(ends[1], "grass"))
            .with(Connected::points(ends))
            .with_seed(seed);
        let level = game.spawn((generator, TileScene::two_d()));
        game.await_phase(level, Phase::Finished);
        let map = game.get::<GeneratedTiles>(level).map().clone();
        let [from, to] = ends.map(|cell| TileSpace::TwoD.to_local(map.layout().centre(cell)));
        let agent = send(&mut game, from, AgentGoal::Destination(to));
        game.await_navmesh();
        let picture = map.picture().unwrap();
        for point in trail(&mut game, agent, 60.0) {
            let pixel = (Vec2::new(point.x, -point.y) + 16.0) * picture.size().width as f32 / 32.0;
            let [_, green, blue, _] = picture[Coord::new(pixel.x as u32, pixel.y as u32)].0;
            let cell = map.layout().cell_at([point.x, 0.0, -point.y]).unwrap();
            let tile = map.get(cell).unwrap().tile();
            assert!(
                (blue < green || tile == "flowers") && tile != "tree",
                "seed {seed}: {tile} at {point}"
            );
        }
    }
}
