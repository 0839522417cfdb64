//! Convex polygons, mostly as seen from above.

use glam::{Vec2, Vec3, Vec3Swizzles};

pub(crate) type Triangle = [Vec3; 3];

pub(crate) fn edges<T: Copy>(polygon: &[T]) -> impl Iterator<Item = [T; 2]> {
    let closing = polygon.last().zip(polygon.first()).map(|(&last, &first)| [last, first]);
    polygon.array_windows().copied().chain(closing)
}

pub(crate) fn normal([a, b, c]: Triangle) -> Vec3 {
    (b - a).cross(c - a)
}

pub(crate) fn centroid([a, b, c]: Triangle) -> Vec3 {
    (a + b + c) / 3.0
}

/// The least and greatest corners of the box around some points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Vec3>) -> [Vec3; 2] {
    points
        .into_iter()
        .fold([Vec3::MAX, Vec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
}

/// Positive where `point` is on the inner side of an edge of a polygon that faces up.
pub(crate) fn side([from, to]: [Vec3; 2], point: Vec2) -> f32 {
    (point - from.xz()).perp_dot(to.xz() - from.xz())
}

pub(crate) fn covers(polygon: &[Vec3], point: Vec2) -> bool {
    edges(polygon).all(|edge| side(edge, point) >= 0.0)
}

/// How a triangle's plane, which must not be upright, rises along X and Z.
pub(crate) fn slope(triangle: Triangle) -> Vec2 {
    let normal = normal(triangle);
    -normal.xz() / normal.y
}

pub(crate) fn height_at(triangle: Triangle, point: Vec2) -> f32 {
    triangle[0].y + slope(triangle).dot(point - triangle[0].xz())
}

pub(crate) fn nearest_on_segment([from, to]: [Vec3; 2], point: Vec2) -> Vec3 {
    let along = to.xz() - from.xz();
    let share = (point - from.xz()).dot(along) / along.length_squared().max(f32::MIN_POSITIVE);
    from + (to - from) * share.clamp(0.0, 1.0)
}

/// For a polygon that faces up.
pub(crate) fn nearest_on_polygon(polygon: &[Vec3], slope: Vec2, point: Vec2) -> Vec3 {
    let outer_edges = edges(polygon).filter(|&edge| side(edge, point) < 0.0);
    let gap = |near: &Vec3| near.xz().distance_squared(point).to_bits();
    outer_edges.map(|edge| nearest_on_segment(edge, point)).min_by_key(gap).unwrap_or_else(|| {
        Vec3::new(point.x, polygon[0].y + slope.dot(point - polygon[0].xz()), point.y)
    })
}

/// Cuts a polygon down to where `inside`, which must be linear, is not negative.
pub(crate) fn clip(polygon: &[Vec3], inside: impl Fn(Vec3) -> f32) -> Vec<Vec3> {
    let mut kept = Vec::new();
    for [from, to] in edges(polygon) {
        let (start, end) = (inside(from), inside(to));
        if start >= 0.0 {
            kept.push(from);
        }
        if start * end < 0.0 {
            kept.push(from + (to - from) * (start / (start - end)));
        }
    }
    kept
}
