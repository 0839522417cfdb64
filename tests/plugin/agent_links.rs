use bevy::prelude::*;
use bevy_rapier3d::prelude::{Collider, LockedAxes, NoUserData, RapierPhysicsPlugin, RigidBody};
use bevy_wavewright::prelude::*;

use crate::support::{FRAME, Game, block, send, status, trail};

const START: Vec3 = Vec3::new(-8.0, 0.0, 0.0);
const GOAL: Vec3 = Vec3::new(8.0, 3.0, 0.0);
const FOOT: Vec3 = Vec3::new(-0.6, 0.0, 3.0);
const TOP: Vec3 = Vec3::new(0.6, 3.0, 3.0);

/// A yard beside a terrace, with a link up to it.
fn terrace(mut game: Game, link: NavLink) -> (Game, Entity) {
    game.listen::<AgentEnteredLink>();
    game.listen::<AgentLeftLink>();
    game.listen::<AgentUnreachable>();
    game.spawn((Collider::cuboid(10.0, 0.5, 6.0), Transform::from_xyz(0.0, -0.5, 0.0)));
    game.spawn((Collider::cuboid(5.0, 1.5, 6.0), Transform::from_xyz(5.0, 1.5, 0.0)));
    let link = game.spawn(link);
    game.await_navmesh();
    (game, link)
}

#[test]
fn each_kind_of_link_is_crossed_in_its_own_way_and_told_of() {
    for kind in [NavLinkKind::Jump, NavLinkKind::Ladder, NavLinkKind::Teleport] {
        let (mut game, link) = terrace(Game::new(), NavLink::new(kind, FOOT, TOP));
        let agent = send(&mut game, START, AgentGoal::Destination(GOAL));
        let way = trail(&mut game, agent, 12.0);
        let aloft: Vec<_> = way
            .iter()
            .filter(|point| point.y.abs() > 0.01 && (point.y - 3.0).abs() > 0.01)
            .collect();
        assert!(
            match kind {
                NavLinkKind::Jump => aloft.iter().any(|point| point.y > 3.0),
                NavLinkKind::Ladder => aloft.len() > 30 && aloft.iter().all(|point| point.x < -0.4),
                _ => aloft.is_empty(),
            },
            "{kind:?}: {aloft:?}"
        );
        let ([entered], [left]) = (game.heard::<AgentEnteredLink>(), game.heard::<AgentLeftLink>())
        else {
            panic!("{kind:?} was not told once")
        };
        assert_eq!(
            (entered.entity, entered.link, entered.kind, left.link),
            (agent, link, kind, link)
        );
        assert!(entered.from.distance(FOOT) < 0.4 && entered.to.distance(TOP) < 0.01);

        game.insert(agent, AgentGoal::Destination(START));
        assert!(trail(&mut game, agent, 12.0).last().unwrap().distance(START) < 0.2);
    }
}

#[test]
fn a_link_that_leads_one_way_is_too_narrow_or_is_gone_is_not_taken() {
    let (mut game, link) = terrace(Game::new(), NavLink::jump(TOP, FOOT).with_two_way(false));
    let agent = send(&mut game, START, AgentGoal::Destination(GOAL));
    let check = |game: &mut Game, is_open: bool| {
        game.await_navmesh();
        game.frames(2);
        assert_eq!(status(game, agent) == AgentStatus::Walking, is_open);
    };
    check(&mut game, false);
    game.insert(link, NavLink::ladder(FOOT, TOP).with_max_radius(0.3));
    check(&mut game, false);
    game.insert(link, NavLink::ladder(FOOT, TOP).with_max_radius(0.4));
    check(&mut game, true);
    game.world_mut().despawn(link);
    check(&mut game, false);
    assert!(game.heard::<AgentEnteredLink>().is_empty());
}

#[test]
fn the_game_carries_an_agent_over_a_custom_link() {
    let (mut game, link) = terrace(Game::new(), NavLink::new(NavLinkKind::Custom, FOOT, TOP));
    let agent = send(&mut game, START, AgentGoal::Destination(GOAL));
    game.within(5.0, |game| game.get::<AgentMotion>(agent).link == Some(link));
    let halfway = Vec3::new(-1.0, 2.0, 4.0);
    game.edit::<Transform>(agent).translation = halfway;
    game.frames(40);
    assert!(game.position(agent) == halfway && game.heard::<AgentLeftLink>().is_empty());
    game.edit::<Transform>(agent).translation = TOP;
    trail(&mut game, agent, 5.0);
    assert_eq!(game.heard::<AgentLeftLink>().len(), 1);
}

#[test]
fn a_link_is_crossed_by_a_crowd_by_bodies_and_by_steering() {
    let physics = Game::with(|app| {
        app.add_plugins((TransformPlugin, RapierPhysicsPlugin::<NoUserData>::default()));
    });
    let (mut game, _) = terrace(physics, NavLink::jump(FOOT - Vec3::X, TOP));
    let agents: Vec<Entity> = (0..12)
        .map(|index| {
            let aside = Vec3::new((index / 6) as f32, 0.0, (index % 6) as f32 * 1.5 - 4.0);
            let agent = send(
                &mut game,
                START + aside,
                AgentGoal::Destination(GOAL + aside.with_x(-2.0 * aside.x)),
            );
            let body =
                (Agent::default().with_lift(0.3), Collider::ball(0.3), LockedAxes::ROTATION_LOCKED);
            match index % 4 {
                0 => game.insert(agent, (body, RigidBody::Dynamic)),
                1 => game.insert(agent, (body, RigidBody::KinematicPositionBased)),
                2 => {
                    game.insert(agent, Agent::default().with_movement(AgentMovement::SteeringOnly))
                }
                _ => {}
            }
            agent
        })
        .collect();
    game.add_systems(Last, |mut agents: Query<(&Agent, &AgentMotion, &mut Transform)>| {
        for (agent, motion, mut place) in &mut agents {
            if agent.movement == AgentMovement::SteeringOnly {
                place.translation += motion.velocity * FRAME.as_secs_f32();
            }
        }
    });
    game.within(30.0, |game| {
        agents.iter().all(|&agent| status(game, agent) == AgentStatus::Arrived)
    });
    assert_eq!(
        [game.heard::<AgentEnteredLink>().len(), game.heard::<AgentLeftLink>().len()],
        [12; 2]
    );
}

#[test]
fn a_new_goal_or_a_lost_link_in_mid_air_lets_the_agent_land() {
    let (mut game, link) = terrace(Game::new(), NavLink::ladder(FOOT, TOP));
    game.spawn(block([-9.0, 0.0, -5.0], [-8.0, 1.0, -4.0]));
    game.await_navmesh();
    let agent = send(&mut game, START, AgentGoal::Destination(GOAL));
    game.within(6.0, |game| game.position(agent).y > 1.0);
    game.insert(agent, AgentGoal::Idle);
    game.world_mut().despawn(link);
    game.frames(60);
    assert!(game.position(agent).distance(TOP) < 0.01);
    assert_eq!(
        (game.heard::<AgentLeftLink>().len(), game.get::<AgentMotion>(agent).link),
        (1, None)
    );
}
