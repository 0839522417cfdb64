//! A point that runs along a route just ahead of an agent, and in its sight. Chasing it rounds the
//! corners off without ever cutting into a wall.

use bevy::prelude::*;
use wavewright_nav::{NavMesh, Spot};

use crate::base::WorldRoute;

const STRIDES_PER_LEAD: f32 = 4.0;
const MAX_STRIDES_PER_TICK: usize = 8;
const STRETCHES_TO_JOIN: usize = 16;

#[derive(Clone)]
pub(super) struct Lookahead {
    route: WorldRoute,
    /// From the route's start. It starts again with each lap.
    along: f32,
    /// The route's point there, moved onto the mesh.
    spot: Spot,
}

pub(super) struct Progress {
    pub distance: f32,
    /// Whether the route leaves the mesh right in front of the agent.
    pub is_blocked: bool,
}

impl Lookahead {
    pub fn new(route: WorldRoute, along: f32, spot: Spot) -> Self {
        Self { route, along, spot }
    }

    /// At the point of the route's first few stretches that is nearest to `agent`, and in its sight.
    pub fn joining(route: WorldRoute, mesh: &NavMesh, agent: Spot) -> Self {
        let here = Vec3::from(agent.point());
        let (mut along, mut best) = (0.0, (0.0, route.start().distance(here)));
        for &[from, to] in route.points().array_windows().take(STRETCHES_TO_JOIN) {
            let near = from.lerp(
                to,
                ((here - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0),
            );
            if near.distance(here) < best.1 && mesh.is_straight(agent, near.into()) {
                best = (along + from.distance(near), near.distance(here));
            }
            along += from.distance(to);
        }
        let spot = mesh.nearest(route.point_at(best.0).into(), mesh.agent().radius);
        Self::new(route, best.0, spot.filter(|_| best.1 > 0.0).unwrap_or(agent))
    }

    pub fn along(&self) -> f32 {
        self.along
    }

    pub fn route(&self) -> &WorldRoute {
        &self.route
    }

    /// How much of an open route lies beyond it.
    pub fn rest(&self) -> f32 {
        if self.route.is_closed() { f32::INFINITY } else { self.route.length() - self.along }
    }

    pub fn point(&self) -> Vec3 {
        self.spot.point().into()
    }

    pub fn is_at_end(&self) -> bool {
        !self.route.is_closed() && self.along >= self.route.length()
    }

    /// Moves on until it is `lead` ahead of the agent at `agent`, or would be out of its sight.
    pub fn run_ahead(&mut self, mesh: &NavMesh, agent: Spot, lead: f32) -> Progress {
        let radius = mesh.agent().radius;
        let gap_to = |point: Vec3| point.xz().distance(Vec3::from(agent.point()).xz());
        let mut progress = Progress { distance: 0.0, is_blocked: false };
        for _ in 0..MAX_STRIDES_PER_TICK {
            if self.route.is_closed() && self.along >= self.route.length() {
                self.along = 0.0;
            }
            let Some(waypoint) = self.route.waypoint_after(self.along) else { break };
            let stride = (self.along + lead / STRIDES_PER_LEAD).min(self.route.length());
            let gap = gap_to(self.point());
            if gap_to(self.route.point_at(stride)) > lead.max(gap) {
                break;
            }
            // Where a whole stride would go round a corner, the corner itself is still in sight.
            let mut stops = [stride, waypoint.min(stride)]
                .into_iter()
                .filter_map(|along| {
                    let point = self.route.point_at(along);
                    let spot = mesh.slide(self.spot, point.into())?;
                    (Vec3::from(spot.point()).xz().distance(point.xz()) <= radius)
                        .then_some((along, spot))
                })
                .peekable();
            let is_caught = gap < radius / 2.0;
            progress.is_blocked = stops.peek().is_none() && gap < lead / 2.0;
            let Some((along, spot)) =
                stops.find(|(_, spot)| is_caught || mesh.is_straight(agent, spot.point()))
            else {
                break;
            };
            progress.distance += along - self.along;
            (self.along, self.spot) = (along, spot);
        }
        progress
    }
}
