//! Moves all agents. They walk in fixed ticks, so that the frame rate does not change where they
//! go, and their transforms glide between the last two.

use std::cmp::Reverse;
use std::time::Duration;

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::query::QueryData;
use bevy::math::bounding::Aabb3d;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use bevy_rapier3d::prelude::RigidBody;

use super::avoidance::Crowd;
use super::outdated::OutdatedGround;
use super::placement::{Found, Placement};
use super::walker::{AgentEvent, Walker};
use super::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentPath, AgentStatus,
    AgentUnreachable, NavMeshSettings, Navigation,
};

const TICK: Duration = Duration::from_nanos(1_000_000_000 / 30);
/// A longer frame is cut short, or one slow frame would make the next slower still.
const LONGEST_FRAME: Duration = Duration::from_secs(1);
/// Spreads the work when a new navmesh has everyone plan at once.
const PLANS_PER_TICK: usize = 8;
/// Avoidance keeps a chaser this many times their two radii from the agent that it chases.
const CHASING_ROOM: f32 = 1.5;

#[derive(Default)]
pub(super) struct Clock {
    since_tick: Duration,
    mesh_revision: u64,
}

#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct AgentParts {
    entity: Entity,
    agent: &'static Agent,
    goal: Ref<'static, AgentGoal>,
    parent: Option<&'static ChildOf>,
    body: Option<&'static RigidBody>,
    walker: &'static mut Walker,
    placement: &'static mut Placement,
    motion: &'static mut AgentMotion,
    path: &'static mut AgentPath,
    transform: &'static mut Transform,
}

struct Member<'w, 's> {
    /// Sanitised.
    agent: Agent,
    parts: AgentPartsItem<'w, 's>,
}

pub(super) fn walk(
    mut access: ParamSet<(TransformHelper, Query<AgentParts>)>,
    agents: Query<(&Agent, &AgentGoal, Option<&ChildOf>)>,
    (navigation, outdated): (Res<Navigation>, Res<OutdatedGround>),
    settings: Res<NavMeshSettings>,
    time: Res<Time>,
    mut clock: Local<Clock>,
    mut commands: Commands,
) {
    let has_new_mesh =
        std::mem::replace(&mut clock.mesh_revision, navigation.revision) != navigation.revision;
    let frame = time.delta().min(LONGEST_FRAME);
    let places = parents_and_targets(&agents, &access.p0());

    let (mut query, mut members) = (access.p1(), Vec::new());
    for parts in query.iter_mut().sort::<Entity>() {
        let mut member = Member { agent: parts.agent.sanitised(), parts };
        member.read_transform(&places, &navigation);
        member.read_goal(&places, &agents);
        let (walker, size) = (&mut member.parts.walker, settings.agent);
        let reach = 2.0 * size.radius + member.agent.speed * (frame + TICK).as_secs_f32();
        let space = Aabb3d {
            min: (walker.position - reach).into(),
            max: (walker.position + Vec3::new(reach, size.height, reach)).into(),
        };
        walker.is_on_outdated_ground = outdated.touches(space);
        if walker.is_on_outdated_ground {
            walker.wait();
        } else if has_new_mesh
            || (outdated.is_settled && walker.motion.status == AgentStatus::Waiting)
        {
            walker.reconsider();
        }
        members.push(member);
    }

    clock.since_tick += frame;
    while let Some(rest) = clock.since_tick.checked_sub(TICK) {
        clock.since_tick = rest;
        plan(&mut members, &navigation, outdated.is_settled);
        let crowd = Crowd::new(
            members.iter().map(|member| member.parts.walker.body(&member.agent)).collect(),
            settings.agent.height,
        );
        for (index, Member { agent, parts }) in members.iter_mut().enumerate() {
            parts.walker.tick(agent, navigation.mesh(), &crowd, index, TICK.as_secs_f32());
        }
    }
    let share_of_tick = clock.since_tick.div_duration_f32(TICK);
    for member in &mut members {
        let Member { agent, parts } = member;
        let transform = parts.placement.write(
            *parts.transform,
            agent,
            &parts.walker,
            share_of_tick,
            time.delta_secs(),
        );
        parts.transform.set_if_neq(transform);
        member.report(&mut commands);
    }
}

/// Where they are now. Their `GlobalTransform` is a frame old.
fn parents_and_targets(
    agents: &Query<(&Agent, &AgentGoal, Option<&ChildOf>)>,
    transforms: &TransformHelper,
) -> EntityHashMap<Option<GlobalTransform>> {
    let mut places = EntityHashMap::default();
    for (_, goal, parent) in agents {
        let target = if let AgentGoal::Chase(target) = *goal { Some(target) } else { None };
        for entity in parent.map(ChildOf::parent).into_iter().chain(target) {
            places
                .entry(entity)
                .or_insert_with(|| transforms.compute_global_transform(entity).ok());
        }
    }
    places
}

/// Serves those who have waited longest.
fn plan(members: &mut [Member], navigation: &Navigation, is_settled: bool) {
    let wants_plan =
        |walker: &Walker| walker.plan_wanted_for.is_some() && !walker.is_on_outdated_ground;
    let mut queue: Vec<_> =
        members.iter_mut().filter(|member| wants_plan(&member.parts.walker)).collect();
    queue.sort_by_key(|member| Reverse(member.parts.walker.plan_wanted_for));
    for Member { agent, parts } in queue.into_iter().take(PLANS_PER_TICK) {
        parts.walker.plan(agent, navigation.mesh(), is_settled && !parts.placement.has_new_ground);
    }
}

impl Member<'_, '_> {
    fn read_transform(
        &mut self,
        places: &EntityHashMap<Option<GlobalTransform>>,
        navigation: &Navigation,
    ) {
        let parts = &mut self.parts;
        let found = Found {
            translation: parts.transform.translation,
            parent: parts.parent.and_then(|child| Some((*places.get(&child.parent())?)?.affine())),
            is_kinematic: parts.body == Some(&RigidBody::KinematicPositionBased),
        };
        parts.placement.read(found, &self.agent, &mut parts.walker, navigation.mesh());
    }

    fn read_goal(
        &mut self,
        places: &EntityHashMap<Option<GlobalTransform>>,
        agents: &Query<(&Agent, &AgentGoal, Option<&ChildOf>)>,
    ) {
        let Self { agent, parts } = self;
        if let AgentGoal::Chase(target) = *parts.goal {
            let mut point = places
                .get(&target)
                .copied()
                .flatten()
                .map_or(Vec3::INFINITY, |place| place.translation());
            if let Ok((other, ..)) = agents.get(target) {
                let other = other.sanitised();
                point.y -= other.lift;
                agent.stopping_distance =
                    agent.stopping_distance.max(CHASING_ROOM * (agent.radius + other.radius));
            }
            parts.walker.chase(point, agent);
        } else if parts.goal.is_changed() || parts.placement.is_new() {
            parts.walker.set_goal(&parts.goal, agent);
        }
    }

    fn report(&mut self, commands: &mut Commands) {
        let AgentPartsItem { entity, walker, motion, path, .. } = &mut self.parts;
        let entity = *entity;
        motion.set_if_neq(walker.motion);
        // Clones share their points, so this spares comparing them all in every frame.
        let planned = walker.path();
        if planned.map(|leg| leg.points().as_ptr())
            != path.0.as_ref().map(|leg| leg.points().as_ptr())
        {
            path.0 = planned.cloned();
        }
        for event in walker.events.drain(..) {
            match event {
                AgentEvent::Arrived => commands.trigger(AgentArrived { entity }),
                AgentEvent::Lapped(laps) => commands.trigger(AgentLapped { entity, laps }),
                AgentEvent::Unreachable(reason) => {
                    commands.trigger(AgentUnreachable { entity, reason })
                }
            }
        }
    }
}
