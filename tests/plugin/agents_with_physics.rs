//! Agents whose transforms the game, or its physics, writes to as well.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use crate::support::{Game, open_ground, send, status};

/// What is walked in four seconds at the default speed, with a start from standing.
const NORMAL: f32 = 11.6;
const LIFT: f32 = 0.9;

fn game(physics: impl FnOnce(&mut App), plugin: WavewrightPlugin) -> Game {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, plugin));
    physics(&mut app);
    let mut game = Game::of(app);
    game.spawn((Collider::cuboid(20.0, 0.5, 35.0), Transform::from_xyz(0.0, -0.5, 0.0)));
    game.await_navmesh();
    game
}

fn rapier(app: &mut App) {
    app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default());
}

/// Forty agents walk east for four seconds, each of them as far as is normal.
#[track_caller]
fn assert_walks_normally(game: &mut Game, frames_a_second: u32, parts: impl Bundle + Clone) {
    let agents: Vec<_> = (0..40)
        .map(|lane| {
            let from = Vec3::new(-10.0, LIFT, lane as f32 * 1.5 - 30.0);
            let agent = send(game, from, AgentGoal::Destination(from.with_x(15.0).with_y(0.0)));
            game.edit::<Agent>(agent).lift = LIFT;
            game.insert(agent, parts.clone());
            agent
        })
        .collect();
    game.insert_resource(TimeUpdateStrategy::ManualDuration(
        Duration::from_secs(1) / frames_a_second,
    ));
    game.frames(4 * frames_a_second);
    for agent in agents {
        let walked = game.position(agent).x + 10.0;
        assert!((walked - NORMAL).abs() < 0.7, "{walked} at {frames_a_second} frames a second");
    }
}

fn body(kind: RigidBody) -> impl Bundle + Clone {
    (kind, Collider::capsule_y(0.5, 0.4), LockedAxes::ROTATION_LOCKED)
}

#[test]
fn the_game_may_adjust_their_height() {
    let lift = |mut all: Query<&mut Transform, With<Agent>>| {
        all.iter_mut().for_each(|mut own| own.translation.y += 0.02)
    };
    assert_walks_normally(&mut game(|app| _ = app.add_systems(Last, lift), default()), 60, ());
}

#[test]
fn they_may_have_bodies() {
    for kind in [RigidBody::Dynamic, RigidBody::KinematicPositionBased] {
        assert_walks_normally(&mut game(rapier, default()), 60, body(kind));
    }
}

#[test]
fn rapier_may_interpolate_them() {
    for kind in [RigidBody::Dynamic, RigidBody::KinematicPositionBased] {
        for frames_a_second in [45, 144] {
            let mut game = game(rapier, default());
            game.insert_resource(TimestepMode::Interpolated {
                dt: 1.0 / 60.0,
                time_scale: 1.0,
                substeps: 1,
            });
            assert_walks_normally(
                &mut game,
                frames_a_second,
                (body(kind), TransformInterpolation::default()),
            );
        }
    }
}

#[test]
fn both_plugins_may_run_in_fixed_update() {
    for kind in [RigidBody::Dynamic, RigidBody::KinematicPositionBased] {
        for frames_a_second in [25, 144] {
            let fixed = |app: &mut App| {
                app.insert_resource(TimestepMode::Fixed { dt: 1.0 / 64.0, substeps: 1 })
                    .add_plugins(RapierPhysicsPlugin::<NoUserData>::default().in_fixed_schedule());
            };
            let mut game = game(fixed, WavewrightPlugin::in_schedule(FixedUpdate));
            assert_walks_normally(&mut game, frames_a_second, body(kind));
        }
    }
}

#[test]
fn steering_gives_a_body_its_velocity() {
    let drive = |mut all: Query<(&AgentMotion, &mut Velocity)>| {
        for (motion, mut velocity) in &mut all {
            velocity.linear = motion.velocity.with_y(velocity.linear.y);
        }
    };
    let mut game = game(rapier, default());
    game.add_systems(Update, drive.after(WavewrightSystems::Walk));
    let agent = Agent::default().with_lift(LIFT).with_movement(AgentMovement::SteeringOnly);
    assert_walks_normally(
        &mut game,
        60,
        (agent, body(RigidBody::Dynamic), Velocity::zero(), Friction::new(0.0)),
    );
}

#[test]
fn a_steered_agent_stays_put_until_the_game_moves_it_and_then_arrives() {
    let mut game = open_ground();
    game.spawn((Collider::cuboid(1.0, 2.0, 3.0), Transform::IDENTITY));
    game.await_navmesh();
    let (from, to) = (Vec3::X * -5.0, Vec3::X * 5.0);
    let agent = send(&mut game, from, AgentGoal::Destination(to));
    game.edit::<Agent>(agent).movement = AgentMovement::SteeringOnly;
    game.frames(100);
    assert_eq!(*game.get::<Transform>(agent), Transform::from_translation(from));
    game.add_systems(Last, |mut all: Query<(&AgentMotion, &mut Transform)>, time: Res<Time>| {
        all.iter_mut()
            .for_each(|(motion, mut own)| own.translation += motion.velocity * time.delta_secs());
    });
    game.within(6.0, |game| {
        let at = game.position(agent);
        assert!(at.x.abs() > 1.15 || at.z.abs() > 3.15, "in the wall at {at}");
        status(game, agent) == AgentStatus::Arrived
    });
    assert!(game.position(agent).distance(to) < 0.2);
}

#[test]
fn a_push_moves_an_agent_without_slowing_it_or_putting_it_into_a_wall() {
    let mut game = open_ground();
    game.spawn((Collider::cuboid(19.0, 2.0, 0.5), Transform::from_xyz(0.0, 0.0, 1.5)));
    game.await_navmesh();
    let agent = send(&mut game, Vec3::X * -10.0, AgentGoal::Destination(Vec3::X * 15.0));
    for _ in 0..80 {
        game.edit::<Transform>(agent).translation.z += 0.1;
        game.update();
        assert!(game.position(agent).z < 0.7);
    }
    let end = game.position(agent);
    assert!(end.z > 0.3 && end.x + 10.0 > 0.75 * NORMAL, "{end}");
}

#[test]
fn the_child_of_a_moved_level_walks_to_a_goal_in_the_world() {
    let mut game = Game::new();
    game.listen::<AgentUnreachable>();
    let level = game.spawn((
        Transform::from_xyz(100.0, 7.0, 0.0),
        children![(Collider::cuboid(10.0, 0.5, 10.0), Transform::from_xyz(0.0, -0.5, 0.0))],
    ));
    let agent = game.spawn((Agent::default(), ChildOf(level)));
    for place in [
        Transform::from_xyz(100.0, 7.0, 0.0),
        Transform::from_xyz(-50.0, 2.0, 9.0).with_rotation(Quat::from_rotation_y(1.0)),
    ] {
        let goal = game.position(agent) + Vec3::X * 4.0;
        game.insert(level, place);
        game.insert(agent, AgentGoal::Destination(place.transform_point(goal)));
        game.await_navmesh();
        game.within(3.0, |game| status(game, agent) == AgentStatus::Arrived);
        let own = game.get::<Transform>(agent);
        assert!(own.translation.distance(goal) < 0.25 && own.forward().x > 0.95, "{own:?}");
    }
    assert!(game.heard::<AgentUnreachable>().is_empty());
}
