//! Keeps agents apart, by `dodgy_2d`'s reciprocal velocity obstacles (ORCA).

use std::borrow::Cow;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

/// In seconds.
const HORIZON: f32 = 1.0;
/// Agents aim for this many times the room that they need, since a tick's step can eat into it.
const COMFORT: f32 = 1.2;
const MAX_NEIGHBOURS: usize = 8;
/// The share of the speed that others cost an agent, which it spends on stepping aside. On its own,
/// ORCA wedges agents who meet evenly; with everyone stepping the same way, a jam turns instead.
const SIDESTEP: f32 = 0.3;

/// An agent as the others see it, at the start of a tick.
#[derive(Clone, Copy)]
pub(crate) struct Body {
    pub position: Vec3,
    pub velocity: Vec2,
    pub radius: f32,
    pub speed: f32,
    /// The share of the usual room that it insists on. It falls while the agent is held up, down to
    /// nothing, which is how two get past each other in a passage for one.
    pub spacing_share: f32,
    pub is_walking: bool,
    /// The goal at which it has arrived.
    pub rests_at: Option<Vec3>,
}

pub(crate) struct Crowd {
    bodies: Vec<Body>,
    cell_width: f32,
    by_cell: HashMap<IVec2, Vec<usize>>,
    /// Agents further apart in height than this are on different storeys.
    storey: f32,
}

impl Crowd {
    pub fn new(bodies: Vec<Body>, storey: f32) -> Self {
        let cell_width =
            bodies.iter().map(|body| 3.0 * body.radius + body.speed * HORIZON).fold(0.01, f32::max);
        let mut crowd = Self { bodies, cell_width, by_cell: HashMap::new(), storey };
        for index in 0..crowd.bodies.len() {
            crowd.by_cell.entry(crowd.cell_of(index)).or_default().push(index);
        }
        crowd
    }

    fn cell_of(&self, index: usize) -> IVec2 {
        (self.bodies[index].position.xz() / self.cell_width).floor().as_ivec2()
    }

    /// The nearest few, in order.
    fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> {
        let (cell, here) = (self.cell_of(index), self.bodies[index].position);
        let mut near: Vec<(f32, usize)> = Vec::with_capacity(MAX_NEIGHBOURS + 1);
        let mut reach = self.cell_width * self.cell_width;
        let cells =
            (-1..=1).flat_map(|y| (-1..=1).map(move |x| cell.saturating_add(IVec2::new(x, y))));
        for members in cells.filter_map(|cell| self.by_cell.get(&cell)) {
            for &other in members {
                let offset = self.bodies[other].position - here;
                let gap = offset.length_squared();
                if gap < reach && other != index && offset.y.abs() < self.storey {
                    near.insert(near.partition_point(|&(known, _)| known <= gap), (gap, other));
                    near.truncate(MAX_NEIGHBOURS);
                    reach = near.get(MAX_NEIGHBOURS - 1).map_or(reach, |&(furthest, _)| furthest);
                }
            }
        }
        near.into_iter().map(|(_, other)| other)
    }

    /// Whether the agent has come up against one who has already arrived at about the same goal.
    pub fn is_goal_taken(&self, index: usize, goal: Vec3) -> bool {
        let me = &self.bodies[index];
        self.neighbours(index).map(|other| &self.bodies[other]).any(|other| {
            let room = me.radius + other.radius;
            other.rests_at.is_some_and(|theirs| theirs.distance(goal) < room)
                && other.position.distance(me.position) < 1.2 * COMFORT * room
        })
    }

    /// The velocity nearest to `wanted` that runs into nobody.
    pub fn steer(&self, index: usize, wanted: Vec2, tick: f32) -> Vec2 {
        let me = &self.bodies[index];
        let mut others = Vec::with_capacity(MAX_NEIGHBOURS);
        for other_index in self.neighbours(index) {
            let other = &self.bodies[other_index];
            let room =
                (me.radius + other.radius) * COMFORT * me.spacing_share.min(other.spacing_share);
            let mut offset = (other.position - me.position).xz();
            // For two on the very same spot, `dodgy_2d` would draw an unseeded random direction.
            if (offset - (me.velocity - other.velocity) * tick).length() < room * 1e-3 {
                offset += Vec2::from_angle((index + other_index) as f32)
                    * room
                    * 0.01
                    * if index < other_index { 1.0 } else { -1.0 };
            }
            if room > 0.0 {
                others.push(Cow::Owned(disc(other, offset, room)));
            }
        }
        if others.is_empty() {
            return wanted;
        }
        let options = dodgy_2d::AvoidanceOptions {
            obstacle_margin: 0.0,
            time_horizon: HORIZON,
            obstacle_time_horizon: HORIZON,
        };
        let velocity = disc(me, Vec2::ZERO, 0.0).compute_avoiding_velocity(
            &others,
            &[],
            wanted.to_array().into(),
            me.speed,
            tick,
            &options,
        );
        let velocity = Some(Vec2::from(velocity.to_array()))
            .filter(|velocity| velocity.is_finite())
            .unwrap_or(wanted);
        let ahead = wanted.normalize_or_zero();
        let lost = (wanted - velocity).dot(ahead).clamp(0.0, wanted.length());
        (velocity + ahead.perp() * lost * SIDESTEP).clamp_length_max(me.speed)
    }
}

fn disc(body: &Body, position: Vec2, radius: f32) -> dodgy_2d::Agent {
    dodgy_2d::Agent {
        position: position.to_array().into(),
        velocity: body.velocity.to_array().into(),
        radius,
        avoidance_responsibility: f32::from(body.is_walking),
    }
}
