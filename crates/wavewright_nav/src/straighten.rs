//! Turns a corridor of polygons into a line with few corners.

use glam::Vec3Swizzles;

use crate::funnel::Funnel;
use crate::mesh::Portal;
use crate::{NavMesh, Spot};

/// How many corners ahead a shortcut is looked for.
const SHORTCUT_REACH: usize = 4;
/// Room for rounding, as a factor on a cost.
const AS_CHEAP: f32 = 1.001;

impl NavMesh {
    /// Also drops corners that only the choice of corridor caused, such as a tile's on open ground.
    pub(crate) fn straighten(&self, start: Spot, portals: &[Portal], goal: Spot) -> Vec<Spot> {
        let corners = pull_taut(start, portals, goal);
        let (mut kept, mut at) = (vec![corners[0]], 0);
        while at + 1 < corners.len() {
            let mut ahead = (at + 2..corners.len().min(at + 2 + SHORTCUT_REACH)).rev();
            at = ahead.find(|&to| self.can_be_cut(&corners[at..=to])).unwrap_or(at + 1);
            kept.push(corners[at]);
        }
        kept
    }

    fn can_be_cut(&self, corners: &[Spot]) -> bool {
        let (first, last) = (corners[0], corners[corners.len() - 1]);
        let is_as_cheap = || {
            let around: f32 =
                corners.array_windows().map(|[from, to]| self.cost_along(*from, to.point)).sum();
            self.cost_along(first, last.point) <= around * AS_CHEAP
        };
        let [least, most] = self.data.costs;
        self.walk_straight(first, last.point).is_some() && (least == most || is_as_cheap())
    }
}

/// The shortest line from `start` through the portals to `goal`.
fn pull_taut(start: Spot, portals: &[Portal], goal: Spot) -> Vec<Spot> {
    let last = Portal { to: goal.node, ends: [goal.point; 2] };
    let (mut corners, mut funnel, mut next) = (vec![start], Funnel::at(start.point), 0);
    while next <= portals.len() {
        if let Err(wall) = funnel.pass(portals.get(next).unwrap_or(&last).ends, next as u32) {
            next = wall.portal as usize;
            corners.push(Spot { point: wall.point, node: portals[next].to });
        }
        next += 1;
    }
    corners.push(goal);
    corners.dedup_by(|a, b| a.point.xz() == b.point.xz());
    corners
}
