//! Triangles as seen from above, on a grid of pixels.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::base::{Coord, Size};
use crate::space::Layout;

/// Calls `visit` for each pixel whose centre the triangle covers, with the shares of its corners there.
pub(super) fn cover(size: Size, [a, b, c]: [Vec2; 3], mut visit: impl FnMut(Coord, Vec3)) {
    let area = (b - a).perp_dot(c - a);
    if area == 0.0 {
        return;
    }
    let (low, high) = (a.min(b).min(c).as_uvec2(), a.max(b).max(c).ceil().as_uvec2());
    for y in low.y..high.y.min(size.height) {
        for x in low.x..high.x.min(size.width) {
            let point = Vec2::new(x as f32, y as f32) + 0.5;
            let share = |from: Vec2, to: Vec2| (from - point).perp_dot(to - point) / area;
            let shares = Vec3::new(share(b, c), share(c, a), share(a, b));
            // The slack keeps rounding from opening a seam between two triangles.
            if shares.min_element() >= -1e-4 {
                visit(Coord::new(x, y), shares);
            }
        }
    }
}

/// The least and greatest corners of the ground that the cells cover.
pub(super) fn extent(layout: &Layout) -> [Vec2; 2] {
    let outline = layout.shape.outline();
    let rim = layout.size().coords().filter(|&at| layout.size().is_edge(at));
    let corners = rim.flat_map(|at| {
        let bend = layout.bend(at.into());
        outline.iter().map(move |&corner| bend.place(corner).xz())
    });
    corners.fold([Vec2::MAX, Vec2::MIN], |[low, high], corner| [low.min(corner), high.max(corner)])
}
