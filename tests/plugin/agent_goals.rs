//! Goals that move, or that cannot quite be reached.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;

use crate::support::{Game, open_ground, send, status};

const WEST: Vec3 = Vec3::new(-10.0, 0.0, 0.0);

/// It reaches 2 to each side of the origin.
fn with_crate() -> Game {
    let mut game = open_ground();
    game.spawn((Collider::cuboid(2.0, 1.0, 2.0), Transform::IDENTITY));
    game.await_navmesh();
    game
}

fn events(game: &Game) -> [usize; 2] {
    [game.heard::<AgentArrived>().len(), game.heard::<AgentUnreachable>().len()]
}

#[test]
fn an_agent_sent_to_a_crate_goes_up_to_it_and_says_that_it_fell_short() {
    let mut game = with_crate();
    let agent = send(&mut game, WEST, AgentGoal::Destination(Vec3::X * -0.5));
    game.frames(80);
    assert!(game.position(agent).distance(Vec3::X * -2.4) < 0.25, "{}", game.position(agent));
    assert!(matches!(status(&game, agent), AgentStatus::Unreachable(_)));
    assert_eq!((events(&game), game.get::<AgentMotion>(agent).velocity), ([0, 1], Vec3::ZERO));
}

#[test]
fn a_stopping_distance_brings_a_crate_within_reach() {
    let mut game = with_crate();
    let agent = send(&mut game, WEST, AgentGoal::Destination(Vec3::X * -0.5));
    game.edit::<Agent>(agent).stopping_distance = 3.0;
    game.within(5.0, |game| status(game, agent) == AgentStatus::Arrived);
    assert!((game.position(agent).x + 3.5).abs() < 0.2, "{}", game.position(agent));
    assert_eq!(events(&game), [1, 0]);
}

#[test]
fn a_stopping_distance_is_measured_along_the_way() {
    let mut game = open_ground();
    game.spawn((Collider::cuboid(0.2, 2.0, 6.0), Transform::IDENTITY));
    game.await_navmesh();
    let agent = send(&mut game, Vec3::NEG_X, AgentGoal::Destination(Vec3::X));
    game.edit::<Agent>(agent).stopping_distance = 3.0;
    game.within(8.0, |game| status(game, agent) == AgentStatus::Arrived);
    let end = game.position(agent);
    assert!(end.x > 0.2 && (end.distance(Vec3::X) - 3.0).abs() < 0.2, "{end}");
}

#[test]
fn an_unreachable_goal_is_reported_once_while_it_drifts_and_again_when_it_is_another() {
    let mut game = open_ground();
    let agent = send(&mut game, Vec3::X * 15.0, AgentGoal::Idle);
    for frame in 0..100 {
        game.insert(agent, AgentGoal::Destination(Vec3::new(30.0, 0.0, frame as f32 / 20.0)));
        game.update();
    }
    assert_eq!(events(&game), [0, 1]);
    assert!(
        game.position(agent).distance(Vec3::new(19.6, 0.0, 5.0)) < 0.6,
        "{}",
        game.position(agent)
    );
    game.insert(agent, AgentGoal::Destination(Vec3::X * -30.0));
    game.frames(3);
    assert_eq!(events(&game), [0, 2]);
}

#[test]
fn a_chase_catches_up_goes_on_and_ends_with_its_target() {
    let mut game = open_ground();
    let cart = game.spawn(Transform::from_xyz(0.0, 0.0, 5.0));
    let lamp = game.spawn((Transform::from_xyz(2.0, 1.0, 0.0), ChildOf(cart)));
    let agent = send(&mut game, WEST, AgentGoal::Chase(lamp));
    game.edit::<Agent>(agent).stopping_distance = 1.5;
    for (arrivals, z) in [(1, 5.0), (2, -5.0)] {
        game.edit::<Transform>(cart).translation.z = z;
        game.frames(120);
        let gap = game.position(agent).distance(Vec3::new(2.0, 0.0, z));
        assert!((gap - 1.5).abs() < 0.2, "{gap}");
        assert_eq!(events(&game), [arrivals, 0]);
    }
    game.world_mut().despawn(cart);
    let last = game.position(agent);
    game.frames(10);
    assert_eq!((events(&game), game.position(agent)), ([2, 1], last));
}

#[test]
fn a_chaser_catches_up_with_another_agent_without_a_stopping_distance() {
    let mut game = open_ground();
    let leader = send(&mut game, Vec3::ZERO, AgentGoal::Destination(Vec3::Z * 9.0));
    let chaser = send(&mut game, WEST, AgentGoal::Chase(leader));
    game.within(8.0, |game| status(game, chaser) == AgentStatus::Arrived);
    assert!((0.8..1.5).contains(&game.position(chaser).distance(game.position(leader))));
}

#[test]
fn the_same_goal_sends_an_agent_again_only_if_it_was_moved() {
    let mut game = open_ground();
    let goal = AgentGoal::Destination(Vec3::ZERO);
    let agent = send(&mut game, Vec3::X * 3.0, goal.clone());
    for arrivals in [1, 2] {
        for _ in 0..60 {
            game.insert(agent, goal.clone());
            game.update();
        }
        assert!(game.position(agent).length() < 0.15);
        assert_eq!(events(&game), [arrivals, 0]);
        game.edit::<Transform>(agent).translation = Vec3::Z * 3.0;
    }
}

#[test]
fn the_planned_path_can_be_read_while_it_is_walked() {
    let mut game = with_crate();
    let agent = send(&mut game, WEST, AgentGoal::Destination(-WEST));
    game.frames(3);
    let corners = game.get::<AgentPath>(agent).corners();
    assert!(corners[0].distance(WEST) < 0.2 && corners[corners.len() - 1].distance(-WEST) < 0.2);
    assert!(corners.iter().any(|corner| corner.z.abs() > 2.2));
    game.within(10.0, |game| status(game, agent) == AgentStatus::Arrived);
    assert!(game.get::<AgentPath>(agent).corners().is_empty());
}

#[test]
fn a_goal_that_is_set_on_arrival_is_followed() {
    let mut game = open_ground();
    game.add_observer(
        |arrived: On<AgentArrived>, mut agents: Query<(&Transform, &mut AgentGoal)>| {
            let (place, mut goal) = agents.get_mut(arrived.entity).unwrap();
            *goal = AgentGoal::Destination(Vec3::X * -3.0 * place.translation.x.signum());
        },
    );
    send(&mut game, Vec3::ZERO, AgentGoal::Destination(Vec3::X * 3.0));
    game.within(12.0, |game| game.heard::<AgentArrived>().len() == 4);
}

#[test]
fn a_faster_chaser_catches_a_quarry_that_keeps_walking() {
    let mut game = open_ground();
    let quarry = send(&mut game, Vec3::X * -12.0, AgentGoal::Destination(Vec3::X * 19.0));
    let chaser = game.spawn((
        Agent::default().with_speed(4.0),
        AgentGoal::Chase(quarry),
        Transform::from_xyz(-17.0, 0.0, 0.0),
    ));
    game.within(6.0, |game| {
        game.heard::<AgentArrived>().iter().any(|arrived| arrived.entity == chaser)
    });
}
