//! Agents of several sizes, and ground of several costs.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{Collider, Sensor};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Part, Pin, Shape, TileSpec, TilesetSpec};

use crate::support::{Game, block, open_ground, send, status, trail};

const WEST: Vec3 = Vec3::new(-8.0, 0.0, 0.0);
const EAST: Vec3 = Vec3::new(8.0, 0.0, 0.0);

fn widest(trail: &[Vec3]) -> f32 {
    trail.iter().map(|point| point.z.abs()).fold(0.0, f32::max)
}

#[test]
fn each_size_takes_the_way_that_it_fits() {
    let mut game = open_ground();
    // A narrow door at 0, a low one at 5, and a gate at 12.
    for [north, south, bottom] in
        [[-20.0, -0.6, 0.0], [0.6, 3.5, 0.0], [3.5, 6.5, 2.2], [6.5, 10.0, 0.0], [14.0, 20.0, 0.0]]
    {
        game.spawn(block([-0.5, bottom, north], [0.5, 5.0, south]));
    }
    let [dwarf, ogre] = [AgentSize::new(1.0, 1.5), AgentSize::new(1.0, 3.0)];
    for (agent, door) in [
        (Agent::default().with_size(ogre), 12.0),
        (Agent::default().with_size(dwarf), 5.0),
        (Agent::default(), 0.0),
    ] {
        let agent =
            game.spawn((agent, AgentGoal::Destination(EAST), Transform::from_translation(WEST)));
        game.await_navmesh();
        assert!((widest(&trail(&mut game, agent, 15.0)) - door).abs() < 1.1, "the door at {door}");
        game.world_mut().despawn(agent);
    }
    assert!(game.heard::<AgentUnreachable>().is_empty());
    assert!(widest(&game.navigation().path_for(ogre, WEST, EAST).unwrap()) > 10.0);
}

#[test]
fn a_size_can_be_baked_ahead_and_an_impossible_one_is_reported() {
    let mut game = open_ground();
    game.listen::<NavMeshFailed>();
    let ogre = AgentSize::new(1.0, 3.0);
    game.insert_resource(NavMeshSettings::default().with_other_agent(ogre));
    let ghost = Agent::default().with_size(AgentSize::new(f32::NAN, 1.0));
    let ghost = game.spawn((ghost, AgentGoal::Destination(EAST)));
    game.await_navmesh();
    game.spawn(block([0.0; 3], [1.0; 3]));
    game.await_navmesh();
    game.frames(2);
    assert!(game.navigation().mesh_for(ogre).is_some());
    assert_eq!(game.heard::<NavMeshFailed>().len(), 1);
    assert_eq!(status(&game, ghost), AgentStatus::Unreachable(NoPath::StartOffMesh));
}

#[test]
fn a_cost_on_a_sensor_a_shape_or_a_parent_is_gone_round() {
    let mut game = open_ground();
    let marsh =
        game.spawn((Collider::cuboid(3.0, 0.5, 3.0), Sensor, NavCost(5.0), Transform::IDENTITY));
    let check = |game: &mut Game, swerves: std::ops::Range<f32>| {
        game.await_navmesh();
        let agent = send(game, WEST, AgentGoal::Destination(EAST));
        let swerve = widest(&trail(game, agent, 9.0));
        assert!(swerves.contains(&swerve), "{swerve} is not in {swerves:?}");
        game.world_mut().despawn(agent);
    };
    check(&mut game, 3.0..3.5);
    game.edit::<NavCost>(marsh).0 = 1.05;
    check(&mut game, 0.0..0.1);
    game.world_mut().despawn(marsh);
    game.spawn((
        NavCost(5.0),
        NavMeshRole::Area,
        Transform::IDENTITY,
        children![block([-2.0; 3], [2.0; 3])],
    ));
    check(&mut game, 2.0..2.5);
}

#[test]
fn guards_keep_to_tiles_that_are_tagged_as_road() {
    let slab =
        || TileSpec::default().with_sides(["any"; 4]).with_part(Part::new(Shape::Slab(-1.0, 0.0)));
    let tiles = TilesetSpec::default()
        .with_cell_width(2.0)
        .with_tile("grass", slab())
        .with_tile("paving", slab().with_tags(["road"]).with_weight(0.0));
    let mut game = Game::new();
    let mut generator =
        TileGenerator::new(game.add(TilesetAsset(tiles.build().unwrap())), Size::new(10, 10));
    for cell in (1..9).flat_map(|along| [[1, along], [along, 8], [8, along]]) {
        generator = generator.with(Pin::new(cell, "paving"));
    }
    let level =
        game.spawn((generator, TileScene::default(), TileCosts::default().with("#road", 0.2)));
    game.await_phase(level, Phase::Finished);
    game.await_navmesh();
    let [from, to] = [-7.0, 7.0].map(|x| Vec3::new(x, 0.0, -7.0));
    let guard = send(&mut game, from, AgentGoal::Destination(to));
    let way = trail(&mut game, guard, 20.0);
    assert!(way.iter().all(|point| point.x.abs() > 5.7 || point.z > 5.7), "{way:?}");

    game.world_mut().entity_mut(level).remove::<TileCosts>();
    game.await_navmesh();
    assert_eq!(game.navigation().path(from, to).unwrap().len(), 2);
}
