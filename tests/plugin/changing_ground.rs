//! Agents while the navmesh is behind the colliders.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;

use crate::support::{Game, centre, level, open_ground, send, status};

#[test]
fn nobody_walks_the_old_mesh_of_a_level_that_was_swapped() {
    let [open, sealed] =
        ["......... ......... .........", "....#.... ....#.... ....#...."].map(level);
    let mut game = Game::new();
    game.listen::<AgentUnreachable>();
    let handles = [&open, &sealed].map(|level| game.add(LevelAsset(level.clone())));
    let scene = game.spawn(LevelScene::new(handles[0].clone()));
    game.await_navmesh();

    // However long the level takes to come.
    let pending = game.world().resource::<Assets<LevelAsset>>().reserve_handle();
    game.insert(scene, LevelScene::new(pending));
    let agent = send(&mut game, centre(&open, 1, 1), AgentGoal::Destination(centre(&open, 8, 1)));
    game.frames(100);
    assert_eq!(status(&game, agent), AgentStatus::Waiting);
    game.insert(scene, LevelScene::new(handles[1].clone()));
    game.until(|game| !game.heard::<AgentUnreachable>().is_empty());
    game.frames(100);
    assert!(game.position(agent).x < -0.2);
    assert_eq!(status(&game, agent), AgentStatus::Unreachable(NoPath::Disconnected));
}

#[test]
fn a_new_wall_stops_those_before_it_and_nobody_else_while_it_is_baked() {
    let mut game = open_ground();
    let [near, far] = [0.0, 15.0].map(|z| {
        send(&mut game, Vec3::new(-1.5, 0.0, z), AgentGoal::Destination(Vec3::new(15.0, 0.0, z)))
    });
    game.frames(2);
    game.spawn((Collider::cuboid(0.5, 2.0, 3.0), Transform::IDENTITY));
    // The first frame begins the bake, and the second cannot have its result before the agents walk.
    game.frames(2);
    assert_eq!(
        [near, far].map(|agent| status(&game, agent)),
        [AgentStatus::Waiting, AgentStatus::Walking]
    );
    game.await_navmesh();
    game.within(10.0, |game| status(game, near) == AgentStatus::Arrived);
}

#[test]
fn a_spinning_collider_and_a_paused_scene_hold_nobody_up() {
    let mut game = open_ground();
    let generator = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(8, 8));
    game.spawn((
        generator,
        TileScene::default(),
        Playback::paused(),
        Transform::from_xyz(200.0, 0.0, 0.0),
    ));
    let fan = game.spawn((Collider::cuboid(3.0, 0.1, 0.3), Transform::from_xyz(0.0, 2.2, 0.0)));
    game.add_systems(Last, move |mut all: Query<&mut Transform>| {
        all.get_mut(fan).unwrap().rotate_y(0.1)
    });
    send(&mut game, Vec3::Z * 15.0, AgentGoal::Destination(Vec3::Z * 90.0));
    let under = send(&mut game, Vec3::X * -6.0, AgentGoal::Destination(Vec3::X * 6.0));
    game.within(6.0, |game| status(game, under) == AgentStatus::Arrived);
    assert!(!game.navigation().is_current());
    assert_eq!(game.heard::<AgentUnreachable>().len(), 1);
}
