//! Triangles, mostly as seen from above.

use glam::{Vec2, Vec3, Vec3Swizzles};

pub(crate) type Triangle = [Vec3; 3];

pub(crate) fn edges(triangle: Triangle) -> [[Vec3; 2]; 3] {
    let [a, b, c] = triangle;
    [[a, b], [b, c], [c, a]]
}

pub(crate) fn normal([a, b, c]: Triangle) -> Vec3 {
    (b - a).cross(c - a)
}

pub(crate) fn centroid([a, b, c]: Triangle) -> Vec3 {
    (a + b + c) / 3.0
}

/// The least and greatest corners of the box around some points.
pub(crate) fn bounds(points: &[Vec3]) -> [Vec3; 2] {
    points
        .iter()
        .fold([Vec3::MAX, Vec3::MIN], |[low, high], &point| [low.min(point), high.max(point)])
}

/// Positive where `point` is on the inner side of an edge of a triangle that faces up.
pub(crate) fn side([from, to]: [Vec3; 2], point: Vec2) -> f32 {
    (point - from.xz()).perp_dot(to.xz() - from.xz())
}

pub(crate) fn covers(triangle: Triangle, point: Vec2) -> bool {
    edges(triangle).iter().all(|&edge| side(edge, point) >= 0.0)
}

/// The height of a triangle's plane, which must not be upright.
pub(crate) fn height_at(triangle: Triangle, point: Vec2) -> f32 {
    let normal = normal(triangle);
    triangle[0].y - normal.xz().dot(point - triangle[0].xz()) / normal.y
}

pub(crate) fn nearest_on_segment([from, to]: [Vec3; 2], point: Vec2) -> Vec3 {
    let along = to.xz() - from.xz();
    let share = (point - from.xz()).dot(along) / along.length_squared().max(f32::MIN_POSITIVE);
    from.lerp(to, share.clamp(0.0, 1.0))
}

/// For a triangle that faces up.
pub(crate) fn nearest_on_triangle(triangle: Triangle, point: Vec2) -> Vec3 {
    if covers(triangle, point) {
        return Vec3::new(point.x, height_at(triangle, point), point.y);
    }
    let [a, b, c] = edges(triangle).map(|edge| nearest_on_segment(edge, point));
    let nearer = |a: Vec3, b: Vec3| {
        if a.xz().distance_squared(point) <= b.xz().distance_squared(point) { a } else { b }
    };
    nearer(nearer(a, b), c)
}

/// Cuts a convex polygon down to where `inside`, which must be linear, is not negative.
pub(crate) fn clip(polygon: &[Vec3], inside: impl Fn(Vec3) -> f32) -> Vec<Vec3> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (inside(from), inside(to));
        if start >= 0.0 {
            kept.push(from);
        }
        if (start < 0.0) != (end < 0.0) {
            kept.push(from.lerp(to, start / (start - end)));
        }
    }
    kept
}
