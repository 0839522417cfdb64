//! The outline of a grid. Convex cells within an outline that does not cross itself cannot overlap.

use glam::Vec2;

use super::QuadGrid;
use crate::base::{Coord, Size};

impl QuadGrid {
    /// The outermost points, clockwise from the top left.
    pub(super) fn rim(&self) -> impl Iterator<Item = Coord> + use<> {
        let Size { width, height } = self.cells();
        let top = (0..width).map(|x| Coord::new(x, 0));
        let right = (0..height).map(move |y| Coord::new(width, y));
        let bottom = (1..=width).rev().map(move |x| Coord::new(x, height));
        top.chain(right).chain(bottom).chain((1..=height).rev().map(|y| Coord::new(0, y)))
    }

    /// Whether the outline would cross itself, were its point `at` at `point`.
    pub(super) fn rim_crosses_with(&self, at: Coord, point: Vec2) -> bool {
        let Size { width, height } = self.cells();
        let Coord { x, y } = at;
        let on_a_row = y == 0 || y == height;
        let on_a_column = x == 0 || x == width;
        let sideways =
            [x.wrapping_sub(1), x + 1].map(|x| Coord::new(x, y)).into_iter().filter(|_| on_a_row);
        let up_and_down = [y.wrapping_sub(1), y + 1]
            .map(|y| Coord::new(x, y))
            .into_iter()
            .filter(|_| on_a_column);
        let mut ends =
            sideways.chain(up_and_down).filter_map(|next| self.points.get(next).copied());
        let (Some(first), Some(second)) = (ends.next(), ends.next()) else { return false };

        let (low, high) = (point.min(first).min(second), point.max(first).max(second));
        let place = |other: Coord| if other == at { point } else { self.points[other] };
        let (mut from, mut crosses) = (place(Coord::new(0, 1)), false);
        self.rim().map(place).for_each(|to| {
            let is_near = from.max(to).cmpge(low).all() && from.min(to).cmple(high).all();
            crosses |= is_near
                && (cross([from, to], [point, first]) || cross([from, to], [point, second]));
            from = to;
        });
        crosses
    }
}

/// Segments that only share an end do not.
fn cross(a: [Vec2; 2], b: [Vec2; 2]) -> bool {
    let parts = |[from, to]: [Vec2; 2], ends: [Vec2; 2]| {
        let [one, other] =
            ends.map(
                |end| if end == from || end == to { 0.0 } else { (to - from).perp_dot(end - from) },
            );
        one * other < 0.0
    };
    parts(a, b) && parts(b, a)
}
