//! Paths: A* over the triangles, pulled taut.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use glam::{Vec3, Vec3Swizzles};

use crate::geometry::side;
use crate::links::Portal;
use crate::{NavMesh, Spot};

/// How many corners ahead a shortcut is looked for.
const SHORTCUT_REACH: usize = 4;

/// Why there is no path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum NoPath {
    /// There is no navmesh at the start.
    #[error("the start is not on the navmesh")]
    StartOffMesh,
    /// There is no navmesh at the goal.
    #[error("the goal is not on the navmesh")]
    GoalOffMesh,
    /// Both are on the navmesh, but on separate parts of it.
    #[error("no way leads from the start to the goal")]
    Disconnected,
}

/// The best way found so far into one triangle.
#[derive(Clone, Copy)]
struct Visit {
    entry: Vec3,
    cost: f32,
    /// The triangle before, and the portal from it.
    came_by: Option<(usize, Portal)>,
    closed: bool,
}

impl NavMesh {
    /// The corners of a short path, both ends included. Each end moves onto the mesh, by at most
    /// 2.5 agent radii. A path that would stop short of the goal is never given.
    ///
    /// # Errors
    /// If an end is further from the mesh than that, or no path joins them.
    pub fn path(&self, from: [f32; 3], to: [f32; 3]) -> Result<Vec<[f32; 3]>, NoPath> {
        let start = self.nearest(from, self.default_reach()).ok_or(NoPath::StartOffMesh)?;
        let goal = self.nearest(to, self.default_reach()).ok_or(NoPath::GoalOffMesh)?;
        let portals = self.corridor(start, goal).ok_or(NoPath::Disconnected)?;
        let corners = self.shorten(&pull_taut(start, &portals, goal));
        Ok(corners.iter().map(Spot::point).collect())
    }

    fn corridor(&self, start: Spot, goal: Spot) -> Option<Vec<Portal>> {
        self.connects(start, goal).then_some(())?;
        let mut visits = HashMap::from([(
            start.triangle,
            Visit { entry: start.point, cost: 0.0, came_by: None, closed: false },
        )]);
        // The bits of floats that are not negative sort as the floats do.
        let mut open = BinaryHeap::from([Reverse((0, start.triangle))]);
        loop {
            let Reverse((_, triangle)) = open.pop()?;
            if triangle == goal.triangle {
                break;
            }
            let here = visits.get_mut(&triangle)?;
            if std::mem::replace(&mut here.closed, true) {
                continue;
            }
            let here = *here;
            for &portal in &self.nodes[triangle].portals {
                let entry = best_crossing(portal.ends, here.entry, goal.point);
                let cost = here.cost + here.entry.distance(entry);
                let estimate = cost + entry.distance(goal.point);
                if visits.get(&portal.to).is_none_or(|known| {
                    !known.closed && estimate < known.cost + known.entry.distance(goal.point)
                }) {
                    visits.insert(
                        portal.to,
                        Visit { entry, cost, came_by: Some((triangle, portal)), closed: false },
                    );
                    open.push(Reverse((estimate.to_bits(), portal.to)));
                }
            }
        }
        let steps = std::iter::successors(visits[&goal.triangle].came_by, |(triangle, _)| {
            visits[triangle].came_by
        });
        let mut portals: Vec<Portal> = steps.map(|(_, portal)| portal).collect();
        portals.reverse();
        Some(portals)
    }

    /// Drops corners that only the choice of corridor caused, such as a tile's corner on open ground.
    fn shorten(&self, corners: &[Spot]) -> Vec<Spot> {
        let (mut kept, mut at) = (vec![corners[0]], 0);
        while at + 1 < corners.len() {
            let mut ahead = (at + 2..corners.len().min(at + 2 + SHORTCUT_REACH)).rev();
            at = ahead
                .find(|&to| self.walk_straight(corners[at], corners[to].point).is_some())
                .unwrap_or(at + 1);
            kept.push(corners[at]);
        }
        kept
    }
}

/// The point of a portal through which the way from `from` to `goal` is shortest.
fn best_crossing(portal: [Vec3; 2], from: Vec3, goal: Vec3) -> Vec3 {
    let along = portal[1].xz() - portal[0].xz();
    let share = |point: Vec3| (point.xz() - portal[0].xz()).dot(along) / along.length_squared();
    let [near, far] = [from, goal].map(|point| side(portal, point.xz()).abs());
    let crossing =
        share(from) + (share(goal) - share(from)) * near / (near + far).max(f32::MIN_POSITIVE);
    portal[0].lerp(portal[1], crossing.clamp(0.0, 1.0))
}

/// The shortest line from `start` through the portals to `goal`: the funnel algorithm.
fn pull_taut(start: Spot, portals: &[Portal], goal: Spot) -> Vec<Spot> {
    let last = Portal { to: goal.triangle, ends: [goal.point; 2] };
    let gates: Vec<Portal> = portals.iter().copied().chain([last]).collect();
    let mut corners = vec![start];
    let mut apex = start.point;
    // For each wall of the funnel, the gate whose end it runs through.
    let (mut walls, mut next): ([Option<usize>; 2], usize) = ([None; 2], 0);
    'gates: while let Some(gate) = gates.get(next) {
        for (wall, inwards) in [(0, 1.0), (1, -1.0)] {
            let beyond = |other: usize| {
                walls[other]
                    .map(|at| inwards * side([apex, gates[at].ends[other]], gate.ends[wall].xz()))
            };
            if beyond(wall).is_some_and(|turn| turn < 0.0) {
                continue;
            }
            if let Some(at) =
                walls[1 - wall].filter(|_| beyond(1 - wall).is_some_and(|turn| turn > 0.0))
            {
                apex = gates[at].ends[1 - wall];
                corners.push(Spot { point: apex, triangle: gates[at].to });
                (walls, next) = ([None; 2], at + 1);
                continue 'gates;
            }
            walls[wall] = Some(next);
        }
        next += 1;
    }
    corners.push(goal);
    corners.dedup_by(|a, b| a.point.xz() == b.point.xz());
    corners
}
