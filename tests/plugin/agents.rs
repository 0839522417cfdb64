use std::f32::consts::TAU;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;

use crate::support::{FRAME, Game, centre, is_clear, level, open_ground, send, status};

const SWITCHBACKS: &str = "
    ...#.....#.#
    .#.#.###.###
    .#.#.#.....#
    .#...#.#####
    .#####......";

fn ring(count: u32, radius: f32) -> impl Iterator<Item = Vec3> {
    (0..count).map(move |place| {
        Quat::from_rotation_y(place as f32 * TAU / count as f32) * Vec3::X * radius
    })
}

fn least_gap(game: &Game, agents: &[Entity]) -> f32 {
    let pairs = agents
        .iter()
        .enumerate()
        .flat_map(|(index, &a)| agents[..index].iter().map(move |&b| (a, b)));
    pairs.map(|(a, b)| game.position(a).distance(game.position(b))).fold(f32::MAX, f32::min)
}

#[test]
fn an_agent_spawned_with_its_level_waits_and_then_walks_the_maze_smoothly() {
    let maze = level(SWITCHBACKS);
    let mut game = Game::new();
    game.listen::<AgentArrived>();
    game.listen::<AgentUnreachable>();
    let handle = game.add(LevelAsset(maze.clone()));
    game.spawn(LevelScene::new(handle));
    let goal = centre(&maze, 11, 4);
    let agent = send(&mut game, centre(&maze, 0, 4), AgentGoal::Destination(goal));
    game.until(|game| status(game, agent) == AgentStatus::Walking);

    let mut last = *game.get::<Transform>(agent);
    game.within(14.0, |game| {
        let now = *game.get::<Transform>(agent);
        assert!(is_clear(&maze, now.translation), "in a wall at {}", now.translation);
        assert!(now.translation.distance(last.translation) <= 3.01 * FRAME.as_secs_f32());
        assert!(now.rotation.angle_between(last.rotation) <= 8.1 * FRAME.as_secs_f32());
        last = now;
        status(game, agent) == AgentStatus::Arrived
    });
    game.frames(10);
    assert!(game.position(agent).distance(goal) < 0.15 && last.forward().x > 0.9);
    assert_eq!(
        (game.heard::<AgentArrived>().len(), game.heard::<AgentUnreachable>().len()),
        (1, 0)
    );
}

#[test]
fn an_unreachable_goal_is_reported_once_and_reached_when_the_way_opens() {
    let mut game = open_ground();
    let wall = game.spawn((Collider::cuboid(1.0, 3.0, 25.0), Transform::IDENTITY));
    let cut_off = send(&mut game, Vec3::X * -5.0, AgentGoal::Destination(Vec3::X * 5.0));
    send(&mut game, Vec3::X * -9.0, AgentGoal::Destination(Vec3::X * 500.0));
    send(&mut game, Vec3::X * 500.0, AgentGoal::Destination(Vec3::X * 5.0));
    game.await_navmesh();
    game.frames(10);
    let reasons = |game: &Game| {
        game.heard::<AgentUnreachable>().iter().map(|event| event.reason).collect::<Vec<_>>()
    };
    let reported = reasons(&game);
    assert_eq!(reported.len(), 3);
    assert!(
        [NoPath::Disconnected, NoPath::GoalOffMesh, NoPath::StartOffMesh]
            .iter()
            .all(|reason| reported.contains(reason))
    );
    game.frames(40);
    assert!((game.position(cut_off).x + 1.4).abs() < 0.25, "{}", game.position(cut_off));

    game.world_mut().despawn(wall);
    game.await_navmesh();
    game.within(5.0, |game| status(game, cut_off) == AgentStatus::Arrived);
    assert_eq!(reasons(&game), reported);
}

#[test]
fn a_patrol_joins_its_route_keeps_to_it_and_counts_laps() {
    let mut game = open_ground();
    let route = WorldRoute::closed(ring(48, 6.0)).unwrap();
    let agent = send(&mut game, Vec3::Z * 15.0, AgentGoal::Patrol(route.clone()));
    game.within(4.0, |game| game.position(agent).length() < 6.1);
    let mut seconds = 0.0;
    game.within(30.0, |game| {
        assert!((game.position(agent).length() - 6.0).abs() < 0.3);
        seconds += FRAME.as_secs_f32();
        game.get::<AgentMotion>(agent).laps == 2
    });
    assert!(
        (seconds / (2.0 * route.length() / 3.0) - 1.0).abs() < 0.05,
        "two laps took {seconds} s"
    );
    assert_eq!(
        game.heard::<AgentLapped>().iter().map(|event| event.laps).collect::<Vec<_>>(),
        [1, 2]
    );
}

#[test]
fn an_open_route_is_followed_once_or_patrolled_there_and_back() {
    let [start, bend, end] = [Vec3::ZERO, Vec3::X * 10.0, Vec3::new(10.0, 0.0, 10.0)];
    let route = WorldRoute::open([start, bend, end]).unwrap();
    for (goal, from, mut sights) in [
        (AgentGoal::Follow(route.clone()), end, vec![start, bend, end]),
        (AgentGoal::Patrol(route), start, vec![bend, end, bend, start]),
    ] {
        let mut game = open_ground();
        let agent = send(&mut game, from, goal);
        game.within(16.0, |game| {
            if sights.first().is_some_and(|sight| sight.distance(game.position(agent)) < 1.2) {
                sights.remove(0);
            }
            game.heard::<AgentArrived>().len() + game.heard::<AgentLapped>().len() == 1
        });
        assert!(sights.is_empty(), "{sights:?} were missed");
    }
}

#[test]
fn a_patrol_goes_around_a_new_obstacle_on_its_route() {
    let mut game = open_ground();
    let agent = send(
        &mut game,
        Vec3::X * 8.0,
        AgentGoal::Patrol(WorldRoute::closed(ring(48, 8.0)).unwrap()),
    );
    game.frames(10);
    let pillar = Vec3::X * -8.0;
    game.spawn((Collider::cylinder(3.0, 2.0), Transform::from_translation(pillar)));
    game.await_navmesh();
    game.within(42.0, |game| {
        assert!(game.position(agent).distance(pillar) > 2.2);
        game.get::<AgentMotion>(agent).laps == 2
    });
}

#[test]
fn agents_who_swap_places_keep_apart() {
    for count in [2, 3, 5, 12] {
        let mut game = open_ground();
        let agents: Vec<_> = ring(count, 8.0)
            .map(|from| send(&mut game, from, AgentGoal::Destination(-from)))
            .collect();
        game.within(20.0, |game| {
            assert!(least_gap(game, &agents) > 0.7, "{count} agents: {}", least_gap(game, &agents));
            game.heard::<AgentArrived>().len() == agents.len()
        });
    }
}

#[test]
fn agents_from_one_spot_part_and_then_stand_around_one_goal() {
    let mut game = open_ground();
    let agents: Vec<_> = (0..8)
        .map(|_| send(&mut game, Vec3::ZERO, AgentGoal::Destination(Vec3::X * 12.0)))
        .collect();
    game.within(15.0, |game| game.heard::<AgentArrived>().len() == agents.len());
    assert!(least_gap(&game, &agents) > 0.7);
    assert!(agents.iter().all(|&agent| game.position(agent).distance(Vec3::X * 12.0) < 5.0));
}

#[test]
fn agents_get_past_each_other_in_a_passage_for_one() {
    let maze = level(SWITCHBACKS);
    let mut game = Game::in_level(&maze);
    let [near, far] = [centre(&maze, 0, 4), centre(&maze, 11, 4)];
    send(&mut game, centre(&maze, 4, 1), AgentGoal::Idle);
    let agents = [[near, far], [far, near]]
        .map(|[from, to]| send(&mut game, from, AgentGoal::Destination(to)));
    game.within(35.0, |game| {
        agents.iter().all(|&agent| status(game, agent) == AgentStatus::Arrived)
    });
}

#[test]
fn a_moving_goal_is_chased_at_full_speed_and_a_teleport_is_respected() {
    let mut game = open_ground();
    let agent = send(&mut game, Vec3::X * -15.0, AgentGoal::Idle);
    for frame in 0..100 {
        game.insert(agent, AgentGoal::Destination(Vec3::new(15.0, 0.0, frame as f32 / 100.0)));
        game.update();
    }
    assert!(game.position(agent).x > -1.0);
    game.edit::<Transform>(agent).translation = Vec3::new(15.0, 0.0, 4.0);
    game.within(2.5, |game| status(game, agent) == AgentStatus::Arrived);
}

#[test]
fn the_frame_rate_does_not_change_where_agents_go() {
    let positions = |milliseconds: u32| {
        let mut game = open_ground();
        let agents: Vec<_> =
            ring(9, 5.0).map(|from| send(&mut game, from, AgentGoal::Destination(-from))).collect();
        game.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
            milliseconds.into(),
        )));
        game.frames(3000 / milliseconds);
        agents.iter().map(|&agent| game.position(agent)).collect::<Vec<_>>()
    };
    assert_eq!(positions(8), positions(200));
}

#[test]
fn nonsense_moves_nobody_else_and_panics_nothing() {
    let mut game = open_ground();
    let goal = AgentGoal::Destination(Vec3::X * 5.0);
    for value in [f32::NAN, f32::INFINITY, -1.0, 0.0] {
        let agent = Agent::default().with_speed(value).with_turn_speed(value);
        game.spawn((agent, goal.clone(), Transform::from_xyz(-10.0, 0.0, -10.0)));
        game.spawn((
            Agent::default(),
            goal.clone(),
            Transform::from_translation(Vec3::splat(value * 1e30)),
        ));
        send(&mut game, Vec3::Z * -10.0, AgentGoal::Destination(Vec3::splat(value * 1e30)));
    }
    send(
        &mut game,
        Vec3::Z * -15.0,
        AgentGoal::Patrol(WorldRoute::closed([Vec3::Z * -14.0]).unwrap()),
    );
    assert_eq!([WorldRoute::open([]), WorldRoute::closed([Vec3::NAN])], [None, None]);
    let sane = send(&mut game, Vec3::Z * 10.0, AgentGoal::Destination(Vec3::Z * 15.0));
    game.within(4.0, |game| status(game, sane) == AgentStatus::Arrived);
}
