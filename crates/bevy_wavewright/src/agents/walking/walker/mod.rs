//! One agent's walking, a tick at a time. Places here are on the navmesh's axes.

mod links;
mod plans;

use bevy::prelude::*;
use wavewright_nav::{NavMesh, NoPath, Spot};

use super::agent_route::{AgentRoute, Guidance};
use super::avoidance::{Body, Crowd};
use super::crossing::Crossing;
use crate::agents::{Agent, AgentGoal, AgentMotion, AgentMovement, AgentStatus};
use crate::base::WorldRoute;
pub(crate) use plans::Ground;

/// From standing to full speed, in seconds.
const SPEEDING_UP: f32 = 0.25;
/// How far ahead an agent aims, in seconds, and at least in navmesh radii.
const LEAD_TIME: f32 = 0.35;
const LEAST_LEAD: f32 = 2.5;
/// Under this share of its wanted speed, an agent counts as held up.
const HELD_UP_BELOW: f32 = 0.3;
/// One who gets no further than the navmesh's radius in this many seconds is held up too, however it jostles.
const STALLED_AFTER: f32 = 0.5;
/// Seconds of being held up before it starts to squeeze past others, and until it ignores them.
const PATIENCE: f32 = 2.0;
const END_OF_PATIENCE: f32 = 3.5;
/// Seconds of being held up by those at its goal before it settles for where it is.
const SETTLES_AFTER: f32 = 0.25;
/// Seconds that the lookahead point may be out of sight before a new way is planned.
const LOST_AFTER: f32 = 0.5;
/// How far from the mesh an agent may be put, in navmesh radii.
const REACH: f32 = 4.0;
/// How far into a wall a push may go, in navmesh radii. Any further, and it may be through it.
const DEEPEST_PUSH: f32 = 1.25;
/// A goal that moves by less than this many seconds of walking is still the same goal.
const DRIFT_TIME: f32 = 0.3;
/// A quarry that has moved within this many seconds is not slowed down for, or it would never be caught.
const PURSUIT: f32 = 0.5;
/// In a search's units: enough to get round a corner.
const WORK_TO_STEP_ROUND: usize = 40;
/// How near to a link an agent must be to take it, in navmesh radii.
const LINK_REACH: f32 = 0.75;
const LINK_REACH_IN_A_CROWD: f32 = 2.5;
/// The share of its speed at which an agent crosses its stopping distance.
const CREEP: f32 = 0.1;

pub(crate) enum AgentEvent {
    Arrived,
    Lapped(u32),
    Unreachable(NoPath),
    EnteredLink(Crossing),
    LeftLink(Entity),
}

#[derive(Component, Default)]
pub(crate) struct Walker {
    /// On the ground, at the last two ticks.
    pub position: Vec3,
    pub previous: Vec3,
    /// Whether the ground at its feet has changed since the mesh was baked.
    pub is_on_outdated_ground: bool,
    pub motion: AgentMotion,
    /// Not yet told to the game.
    pub(crate) events: Vec<AgentEvent>,
    /// For how many ticks it has wanted a plan, if it does.
    pub plan_wanted_for: Option<u32>,
    /// The search that is under way for it, and how many there have been.
    search: Option<plans::Search>,
    searches: u32,
    crossing: Option<Crossing>,
    goal: AgentGoal,
    agent_route: Option<AgentRoute>,
    spot: Option<Spot>,
    /// The velocity that it would have with nobody in the way.
    preferred_velocity: Vec2,
    held_up: f32,
    /// Where it last got to, and the seconds since.
    anchor: (Vec3, f32),
    /// The point that it aims at, if that is out of its sight, and for how many seconds it has been.
    hidden_aim: Option<Vec3>,
    lost: f32,
    /// For how many more seconds its quarry counts as on the move.
    pursuit: f32,
    /// Whether it is on its way to what is nearest to an unreachable goal.
    is_approaching: bool,
    /// Whether its last path was refused, because the ground under it is changing.
    is_put_off: bool,
    arrived_at: Vec3,
}

impl Walker {
    pub fn teleport(&mut self, position: Vec3) {
        (self.position, self.previous, self.spot) = (position, position, None);
        self.leave_link();
        self.search = None;
        self.agent_route.iter_mut().for_each(AgentRoute::forget_way);
        self.reconsider();
    }

    /// Follows a push to `target`, and says whether it could. The plan still holds then.
    pub fn push_to(&mut self, target: Vec3, mesh: Option<&NavMesh>) -> bool {
        let slid = mesh.zip(self.spot).filter(|_| !self.is_done()).and_then(|(mesh, spot)| {
            let size = mesh.agent();
            let is_within = |spot: &Spot, radii: f32| {
                let gap = target - Vec3::from(spot.point());
                gap.xz().length() <= radii * size.radius && gap.y.abs() <= size.height
            };
            Some(spot)
                .filter(|spot| is_within(spot, REACH))
                .and_then(|spot| mesh.slide(spot, target.into()))
                .filter(|slid| is_within(slid, DEEPEST_PUSH))
        });
        if let Some(spot) = slid {
            let position = Vec3::from(spot.point());
            self.previous += position - self.position;
            (self.position, self.spot) = (position, slid);
        }
        slid.is_some()
    }

    pub fn set_goal(&mut self, goal: &AgentGoal, agent: &Agent) {
        if *goal == self.goal && !self.was_moved_off(agent) {
            return;
        }
        let has_drifted = matches!(
        (goal, &self.goal),
        (AgentGoal::Destination(new), AgentGoal::Destination(old)) if new.distance(*old) <= agent.speed * DRIFT_TIME
        );
        let stays_unreachable =
            has_drifted && matches!(self.motion.status, AgentStatus::Unreachable(_));
        let keeps_going = self.motion.status == AgentStatus::Walking || stays_unreachable;
        let old = std::mem::replace(&mut self.agent_route, AgentRoute::new(goal));
        (self.goal, self.motion.laps) = (goal.clone(), 0);
        self.is_approaching &= keeps_going;
        self.search = self.search.take().filter(|search| search.serves(goal, self.position));
        match (&mut self.agent_route, old) {
            (Some(new), Some(old)) if keeps_going => new.take_over_from(old),
            (Some(_), _) => self.motion.status = AgentStatus::Waiting,
            (None, _) => self.motion.status = AgentStatus::Idle,
        }
        self.reconsider();
    }

    /// Heads for where a chased entity is now, unless it is near enough to where that was.
    pub fn chase(&mut self, target: Vec3, agent: &Agent) {
        let is_known = matches!(self.goal, AgentGoal::Destination(known) if known.distance(target) <= agent.radius / 2.0);
        let is_in_reach = self.motion.status == AgentStatus::Arrived
            && self.position.distance(target) <= agent.stopping_distance + agent.radius;
        if !is_in_reach && (!is_known || self.was_moved_off(agent)) {
            self.pursuit = if self.is_moving() { PURSUIT } else { 0.0 };
            self.set_goal(&AgentGoal::Destination(target), agent);
        }
    }

    fn was_moved_off(&self, agent: &Agent) -> bool {
        self.motion.status == AgentStatus::Arrived
            && self.position.distance(self.arrived_at) > agent.radius
    }

    fn is_done(&self) -> bool {
        matches!(self.motion.status, AgentStatus::Idle | AgentStatus::Arrived)
    }

    fn is_moving(&self) -> bool {
        self.motion.status == AgentStatus::Walking || self.is_approaching
    }

    pub fn path(&self) -> Option<&WorldRoute> {
        self.agent_route.as_ref().filter(|_| self.is_moving())?.path()
    }

    pub(crate) fn body(&self, agent: &Agent) -> Body {
        let has_arrived =
            matches!(self.motion.status, AgentStatus::Arrived | AgentStatus::Unreachable(_))
                && !self.is_approaching;
        Body {
            position: self.position,
            velocity: self.motion.velocity.xz(),
            radius: agent.radius,
            speed: agent.speed,
            spacing_share: f32::inverse_lerp(END_OF_PATIENCE, PATIENCE, self.held_up)
                .clamp(0.0, 1.0),
            is_walking: self.is_moving() && self.crossing.is_none(),
            rests_at: self.agent_route.as_ref().filter(|_| has_arrived).and_then(AgentRoute::end),
        }
    }

    /// `index` is its place in `crowd`.
    pub(crate) fn tick(
        &mut self,
        agent: &Agent,
        mesh: Option<&NavMesh>,
        crowd: &Crowd,
        index: usize,
        tick: f32,
    ) {
        self.pursuit = (self.pursuit - tick).max(0.0);
        self.previous = self.position;
        self.plan_wanted_for = self.plan_wanted_for.map(|ticks| ticks.saturating_add(1));
        if self.crossing.is_some() {
            self.cross(agent, mesh, tick);
        } else if let Some((mesh, spot)) = mesh.zip(self.spot).filter(|_| self.is_moving())
            && let Some(wanted) = self.wanted_velocity(agent, mesh, spot, crowd, index, tick)
        {
            self.preferred_velocity =
                self.preferred_velocity.move_towards(wanted, agent.speed * tick / SPEEDING_UP);
            let step = crowd.steer(index, self.preferred_velocity, tick) * tick;
            let from = Vec3::from(spot.point());
            let mut next = mesh.slide(spot, (from + Vec3::new(step.x, 0.0, step.y)).into());
            let is_stopped = next.is_some_and(|next| {
                from.distance(next.point().into()) < HELD_UP_BELOW * step.length()
            });
            if let Some(aim) = self.hidden_aim.filter(|_| is_stopped) {
                next = step_round(mesh, spot, aim, step.length()).or(next);
            }
            let radius = mesh.agent().radius;
            self.anchor = if self.anchor.0.distance(from) > radius {
                (from, 0.0)
            } else {
                (self.anchor.0, self.anchor.1 + tick)
            };
            let is_stalled = self.anchor.1 > STALLED_AFTER + radius / (HELD_UP_BELOW * agent.speed);
            // A path that doubles back along the seam of two tiles cannot be slid along, which leaves the aim at its feet.
            if is_stalled
                && wanted == Vec2::ZERO
                && let Some(path) = self.path().filter(|path| path.start().distance(from) < radius)
            {
                next = mesh.nearest(path.point_at(radius).into(), radius).or(next);
            }
            let to = next.map_or(from, |spot| spot.point().into());
            self.motion.velocity = (to - from) / tick;
            if agent.movement == AgentMovement::Transform {
                (self.spot, self.position) = (next, to);
            }
            if next.is_none() {
                self.reconsider();
            }

            let is_held_up = is_stalled
                || self.motion.velocity.xz().dot(wanted) < HELD_UP_BELOW * wanted.length_squared();
            // The wait to be sure of a stall was time held up as well.
            let waited = if is_stalled { self.held_up.max(self.anchor.1) } else { self.held_up };
            self.held_up = (waited + if is_held_up { tick } else { -tick })
                .clamp(0.0, END_OF_PATIENCE + SPEEDING_UP);
        } else {
            (self.motion.velocity, self.preferred_velocity, self.held_up) =
                (Vec3::ZERO, Vec2::ZERO, 0.0);
            self.anchor.1 = 0.0;
        }
    }

    /// `None` if it is to stand.
    fn wanted_velocity(
        &mut self,
        agent: &Agent,
        mesh: &NavMesh,
        spot: Spot,
        crowd: &Crowd,
        index: usize,
        tick: f32,
    ) -> Option<Vec2> {
        let agent_route = self.agent_route.as_mut()?;
        let radius = mesh.agent().radius;
        let lead = (agent.speed * LEAD_TIME).max(LEAST_LEAD * radius);
        let Guidance { aim, is_last, is_link, rest, finished_lap, needs_plan } =
            agent_route.guide(mesh, spot, lead)?;
        let to_aim = (aim - Vec3::from(spot.point())).xz();

        let link_reach =
            if self.held_up > SETTLES_AFTER { LINK_REACH_IN_A_CROWD } else { LINK_REACH };
        if is_link && to_aim.length() < link_reach * radius {
            self.enter_link(mesh);
            return None;
        }

        let to_stop = if agent.stopping_distance > 0.0 && !self.is_approaching {
            to_aim.length() + rest - agent.stopping_distance
        } else {
            f32::INFINITY
        };

        // Until a new goal is planned, the aim is still the old one's.
        let is_crowded_out = || {
            agent_route.end().is_some_and(|end| {
                self.held_up > SETTLES_AFTER
                    && agent_route.is_in_last_part()
                    && crowd.is_goal_taken(index, end)
            })
        };
        if agent_route.is_planned()
            && ((is_last && to_aim.length() < radius / 4.0) || to_stop <= 0.0 || is_crowded_out())
        {
            if !std::mem::take(&mut self.is_approaching) {
                (self.motion.status, self.arrived_at) = (AgentStatus::Arrived, self.position);
                (self.search, self.plan_wanted_for) = (None, None);
                self.events.push(AgentEvent::Arrived);
            }
            return None;
        }
        if finished_lap {
            self.motion.laps += 1;
            self.events.push(AgentEvent::Lapped(self.motion.laps));
        }
        self.hidden_aim = (!mesh.is_straight(spot, aim.into())).then_some(aim);
        self.lost = if self.hidden_aim.is_some() { self.lost + tick } else { 0.0 };
        if needs_plan || self.lost > LOST_AFTER {
            self.reconsider();
        }
        let braking = if self.pursuit > 0.0 && !is_link { tick } else { SPEEDING_UP };
        let speed = if is_last || is_link {
            agent.speed.min(to_aim.length() / braking)
        } else {
            agent.speed
        };
        Some(
            to_aim.normalize_or_zero()
                * speed.min(to_stop.max(0.0) / braking + CREEP * agent.speed),
        )
    }
}

/// A step along the path to `aim`. It gets an agent out of a notch in the mesh's edge, which sliding does not.
fn step_round(mesh: &NavMesh, from: Spot, aim: Vec3, length: f32) -> Option<Spot> {
    let legs =
        mesh.search(from.point(), aim.into()).ok()?.advance(&mut { WORK_TO_STEP_ROUND })?.ok()?;
    let way = WorldRoute::open(legs.first()?.corners.iter().copied().map(Vec3::from))?;
    mesh.nearest(way.point_at(length).into(), length)
}
