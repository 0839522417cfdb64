//! Moves all agents. They walk in fixed ticks, so that the frame rate does not change where they
//! go, and their transforms glide between the last two.

use std::cmp::Reverse;
use std::time::Duration;

use bevy::prelude::*;

use super::avoidance::Crowd;
use super::walker::{AgentEvent, Walker};
use super::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentStatus, AgentUnreachable,
    NavMeshSettings, Navigation,
};

const TICK: Duration = Duration::from_nanos(1_000_000_000 / 30);
/// A longer frame is cut short, or one slow frame would make the next slower still.
const LONGEST_FRAME: Duration = Duration::from_secs(1);
/// Spreads the work when a new navmesh has everyone plan at once.
const PLANS_PER_TICK: usize = 8;
/// How quickly an agent closes the gap between where it faces and where it goes, each second.
const TURN_EAGERNESS: f32 = 10.0;

#[derive(Default)]
pub(super) struct Clock {
    since_tick: Duration,
    mesh_revision: u64,
    mesh_was_current: bool,
}

struct Member<'a> {
    entity: Entity,
    agent: Agent,
    walker: Mut<'a, Walker>,
    motion: Mut<'a, AgentMotion>,
    transform: Mut<'a, Transform>,
}

pub(super) fn walk(
    mut agents: Query<(
        Entity,
        &Agent,
        Ref<AgentGoal>,
        &mut Walker,
        &mut AgentMotion,
        &mut Transform,
    )>,
    navigation: Res<Navigation>,
    settings: Res<NavMeshSettings>,
    time: Res<Time>,
    mut clock: Local<Clock>,
    mut commands: Commands,
) {
    let has_new_mesh = clock.mesh_revision != navigation.revision;
    let has_settled = navigation.is_current() && !clock.mesh_was_current;
    (clock.mesh_revision, clock.mesh_was_current) = (navigation.revision, navigation.is_current());

    let mut members = Vec::new();
    for (entity, agent, goal, mut walker, motion, transform) in agents.iter_mut().sort::<Entity>() {
        let agent = agent.sanitised();
        let is_new = walker.shown.is_none();
        if walker.shown != Some(transform.translation) {
            walker.teleport(transform.translation - Vec3::Y * agent.lift);
        }
        if goal.is_changed() || is_new {
            walker.set_goal(&goal);
        }
        if has_new_mesh || (has_settled && walker.motion.status == AgentStatus::Waiting) {
            walker.reconsider();
        }
        members.push(Member { entity, agent, walker, motion, transform });
    }

    // Colliders that came with a new agent have not been seen by the baker yet.
    let has_newcomers = members.iter().any(|member| member.walker.shown.is_none());
    clock.mesh_was_current &= !has_newcomers;
    clock.since_tick += time.delta().min(LONGEST_FRAME);
    while let Some(rest) = clock.since_tick.checked_sub(TICK) {
        clock.since_tick = rest;
        plan(&mut members, &navigation, clock.mesh_was_current);
        let crowd = Crowd::new(
            members.iter().map(|member| member.walker.body(&member.agent)).collect(),
            settings.agent.height,
        );
        for (index, member) in members.iter_mut().enumerate() {
            member.walker.tick(&member.agent, navigation.mesh(), &crowd, index, TICK.as_secs_f32());
        }
    }
    for member in &mut members {
        member.show(clock.since_tick.div_duration_f32(TICK), time.delta_secs());
        member.report(&mut commands);
    }
}

/// Serves those who have waited longest.
fn plan(members: &mut [Member], navigation: &Navigation, is_final: bool) {
    let mut queue: Vec<_> = members
        .iter_mut()
        .map(|member| &mut member.walker)
        .filter(|walker| walker.plan_wanted_for.is_some())
        .collect();
    queue.sort_by_key(|walker| Reverse(walker.plan_wanted_for));
    queue
        .into_iter()
        .take(PLANS_PER_TICK)
        .for_each(|walker| walker.plan(navigation.mesh(), is_final));
}

impl Member<'_> {
    fn show(&mut self, share_of_tick: f32, seconds: f32) {
        let walker = &mut *self.walker;
        let mut transform = *self.transform;
        transform.translation = walker.previous
            + (walker.position - walker.previous) * share_of_tick
            + Vec3::Y * self.agent.lift;
        walker.shown = Some(transform.translation);

        let velocity = walker.motion.velocity.xz();
        if velocity.length() > self.agent.speed / 10.0 {
            let heading = Quat::from_rotation_y(ops::atan2(-velocity.x, -velocity.y));
            let eased = transform.rotation.angle_between(heading)
                * (1.0 - ops::exp(-TURN_EAGERNESS * seconds));
            transform.rotation = transform
                .rotation
                .rotate_towards(heading, eased.min(self.agent.turn_speed * seconds))
                .normalize();
        }
        self.transform.set_if_neq(transform);
    }

    fn report(&mut self, commands: &mut Commands) {
        self.motion.set_if_neq(self.walker.motion);
        let entity = self.entity;
        for events in self.walker.events.drain(..) {
            match events {
                AgentEvent::Arrived => commands.trigger(AgentArrived { entity }),
                AgentEvent::Lapped(laps) => commands.trigger(AgentLapped { entity, laps }),
                AgentEvent::Unreachable(reason) => {
                    commands.trigger(AgentUnreachable { entity, reason })
                }
            }
        }
    }
}
