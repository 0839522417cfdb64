use glam::Vec2;
use serde::Serialize;

/// Waypoints in cell units: the origin is the level's top left corner, and cell centres are at +0.5.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Route {
    /// Whether the last point leads back to the first, which is not repeated.
    pub closed: bool,
    /// The waypoints as `[x, y]`: at least two, or three if closed.
    pub points: Vec<[f32; 2]>,
}

impl Route {
    /// The distance along it, the closing stretch included.
    pub fn length(&self) -> f32 {
        let points: Vec<Vec2> = self.points.iter().copied().map(Vec2::from).collect();
        length(&points, self.closed)
    }
}

/// Each stretch between two points, as its start and end.
pub(super) fn segments(points: &[Vec2], closed: bool) -> impl Iterator<Item = [Vec2; 2]> {
    let closing =
        points.last().zip(points.first()).filter(|_| closed).map(|(&last, &first)| [last, first]);
    points.array_windows().copied().chain(closing)
}

pub(super) fn length(points: &[Vec2], closed: bool) -> f32 {
    segments(points, closed).map(|[from, to]| from.distance(to)).sum()
}

pub(super) fn distance_to_segment(point: Vec2, [from, to]: [Vec2; 2]) -> f32 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f32::MIN_POSITIVE);
    point.distance(from + along * share.clamp(0.0, 1.0))
}
