//! Short moves and lines of sight along the mesh.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::geometry::{nearest_on_segment, nearest_on_triangle, side};
use crate::links::Portal;
use crate::{NavMesh, Spot};

impl NavMesh {
    /// Moves a short way from `from` towards `target`, sliding along whatever is in the way. The
    /// target's height is ignored. `None` if `from` is not on or near this mesh.
    pub fn slide(&self, from: Spot, target: [f32; 3]) -> Option<Spot> {
        let from = self.own(from)?;
        let target = Some(Vec3::from(target).xz())
            .filter(|target| target.is_finite())
            .unwrap_or(from.point.xz());
        let (middle, reach) = (
            from.point.xz().midpoint(target),
            from.point.xz().distance(target) / 2.0 + self.slack(),
        );
        let near = self.flood(from, |portal| {
            nearest_on_segment(portal.ends, middle).xz().distance(middle) <= reach
        });
        let spots = near.into_iter().map(|triangle| Spot {
            point: nearest_on_triangle(self.nodes[triangle].triangle, target),
            triangle,
        });
        spots.min_by(|a, b| {
            a.point.xz().distance_squared(target).total_cmp(&b.point.xz().distance_squared(target))
        })
    }

    /// Whether an agent can walk from `from` to `target` in a straight line.
    pub fn is_straight(&self, from: Spot, target: [f32; 3]) -> bool {
        self.own(from).and_then(|from| self.walk_straight(from, target.into())).is_some()
    }

    pub(crate) fn walk_straight(&self, from: Spot, target: Vec3) -> Option<Spot> {
        let crossed = self
            .flood(from, |portal| gap_between(portal.ends, [from.point, target]) <= self.slack());
        let mut spots = crossed.into_iter().rev().map(|triangle| Spot {
            point: nearest_on_triangle(self.nodes[triangle].triangle, target.xz()),
            triangle,
        });
        spots.find(|spot| {
            spot.point.xz().distance(target.xz()) <= self.slack()
                && (spot.point.y - target.y).abs() <= self.agent.height / 2.0
        })
    }

    /// Room for rounding.
    fn slack(&self) -> f32 {
        self.agent.radius / 128.0
    }

    /// The triangles reached from `from` through the portals that are `open`.
    fn flood(&self, from: Spot, open: impl Fn(&Portal) -> bool) -> Vec<usize> {
        let (mut reached, mut next) = (vec![from.triangle], 0);
        while let Some(&triangle) = reached.get(next) {
            for portal in &self.nodes[triangle].portals {
                if open(portal) && !reached.iter().rev().any(|&known| known == portal.to) {
                    reached.push(portal.to);
                }
            }
            next += 1;
        }
        reached
    }
}

/// The distance between two segments, seen from above.
fn gap_between(a: [Vec3; 2], b: [Vec3; 2]) -> f32 {
    let parts = |line: [Vec3; 2], other: [Vec3; 2]| {
        side(line, other[0].xz()) * side(line, other[1].xz()) < 0.0
    };
    if parts(a, b) && parts(b, a) {
        return 0.0;
    }
    let gap = |segment, point: Vec2| nearest_on_segment(segment, point).xz().distance(point);
    [gap(a, b[0].xz()), gap(a, b[1].xz()), gap(b, a[0].xz()), gap(b, a[1].xz())]
        .into_iter()
        .fold(f32::MAX, f32::min)
}
