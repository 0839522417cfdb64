use std::sync::Arc;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// A line through the world for agents to follow. Clones share their points.
#[derive(Clone, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[serde(try_from = "StoredRoute", into = "StoredRoute")]
#[reflect(opaque, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[type_path = "bevy_wavewright::world_route"]
pub struct WorldRoute {
    /// Never empty. A closed route's first point comes again at the end.
    points: Arc<[Vec3]>,
    /// The distance along the route to each point.
    distances: Arc<[f32]>,
    closed: bool,
}

impl WorldRoute {
    /// A route from the first point to the last. `None` without points, or if one is not finite.
    pub fn open(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        Self::new(points.into_iter().collect(), false)
    }

    /// A route that leads on from the last point to the first. `None` as for [`open`](Self::open).
    pub fn closed(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        Self::new(points.into_iter().collect(), true)
    }

    pub(crate) fn new(mut points: Vec<Vec3>, closed: bool) -> Option<Self> {
        let first = *points.first()?;
        points.extend(closed.then_some(first));
        let distances: Arc<[f32]> = points
            .iter()
            .scan((0.0, first), |(along, last), &point| {
                *along += std::mem::replace(last, point).distance(point);
                Some(*along)
            })
            .collect();
        distances.last()?.is_finite().then(|| Self { points: points.into(), distances, closed })
    }

    /// The waypoints. A closed route does not repeat its first.
    pub fn points(&self) -> &[Vec3] {
        &self.points[..self.points.len() - usize::from(self.closed)]
    }

    /// Whether it is a loop.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The first waypoint.
    pub fn start(&self) -> Vec3 {
        self.points[0]
    }

    /// The distance along it, the closing stretch included.
    pub fn length(&self) -> f32 {
        self.distances[self.distances.len() - 1]
    }

    /// The point at this distance from the start. A closed route wraps around; an open one ends.
    pub fn point_at(&self, distance: f32) -> Vec3 {
        let distance = if self.closed { distance.rem_euclid(self.length()) } else { distance };
        let next = self.distances.partition_point(|&along| along <= distance);
        match (next.checked_sub(1), self.distances.get(next)) {
            (Some(last), Some(&end)) => {
                let share = f32::inverse_lerp(self.distances[last], end, distance);
                self.points[last].lerp(self.points[next], share)
            }
            (Some(last), None) => self.points[last],
            (None, _) => self.start(),
        }
    }

    /// The distance from the start to the first waypoint after `distance`.
    #[cfg(feature = "agents")]
    pub(crate) fn waypoint_after(&self, distance: f32) -> Option<f32> {
        self.distances.get(self.distances.partition_point(|&along| along <= distance)).copied()
    }
}

#[derive(Serialize, Deserialize)]
struct StoredRoute {
    points: Vec<[f32; 3]>,
    closed: bool,
}

impl From<WorldRoute> for StoredRoute {
    fn from(route: WorldRoute) -> Self {
        Self { points: route.points().iter().map(Vec3::to_array).collect(), closed: route.closed }
    }
}

impl TryFrom<StoredRoute> for WorldRoute {
    type Error = &'static str;

    fn try_from(StoredRoute { points, closed }: StoredRoute) -> Result<Self, Self::Error> {
        Self::new(points.into_iter().map(Vec3::from).collect(), closed)
            .ok_or("a route needs points, all finite")
    }
}
