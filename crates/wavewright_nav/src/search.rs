//! Paths: A* over the polygons, a slice of work at a time.
//!
//! Each way into a polygon carries a funnel, so that ways are compared by their length when pulled taut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{Vec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::funnel::Funnel;
use crate::geometry::{bounds, side};
use crate::mesh::{Hop, Node, Portal};
use crate::{NavMesh, Spot};

/// For each polygon of a path.
const WORK_TO_STRAIGHTEN: usize = 8;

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

/// A stretch of a path that is walked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// Both ends included.
    pub corners: Vec<[f32; 3]>,
    /// The id of the [`Link`](crate::Link) that leads on to the next leg. The last has none.
    pub link: Option<u64>,
}

/// A search for a path, which gives the same result however its work is sliced.
#[derive(Clone, Debug)]
pub struct PathSearch {
    mesh: NavMesh,
    goal: Spot,
    visits: Vec<Visit>,
    /// The least estimate for each entrance so far. It is negative once that has been searched from.
    best: FxHashMap<Entrance, f32>,
    /// Estimates and visits. The bits of floats that are not negative sort as the floats do.
    open: BinaryHeap<Reverse<(u32, u32)>>,
    shortcuts: Option<Shortcuts>,
}

/// A polygon, and the one that a way into it comes from. Keeping only one way for each polygon would
/// be quicker, but makes far more paths too long.
type Entrance = [Node; 2];

/// A way into one polygon.
#[derive(Clone, Copy, Debug)]
struct Visit {
    node: Node,
    funnel: Funnel,
    /// Up to the funnel's apex.
    cost: f32,
    /// The visit before, and how this follows it.
    before: u32,
    step: Step,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Start,
    Portal([Vec3; 2]),
    Hop(u32),
}

/// What is known of the links that cost less than walking, without which estimates would be too high.
#[derive(Clone, Copy, Debug)]
struct Shortcuts {
    /// The box around their starts.
    starts: [Vec3; 2],
    /// The least that it can cost to take one and walk on to the goal.
    rest: f32,
}

impl NavMesh {
    /// The corners of a short path, both ends included. Each end moves onto the mesh, by at most
    /// 2.5 agent radii. A path that would stop short of the goal is never given. It shuns costly
    /// ground, and a link is a straight piece of it.
    ///
    /// # Errors
    /// If an end is further from the mesh than that, or no path joins them.
    pub fn path(&self, from: [f32; 3], to: [f32; 3]) -> Result<Vec<[f32; 3]>, NoPath> {
        let mut search = self.search(from, to)?;
        let legs = search.advance(&mut { usize::MAX }).unwrap_or(Err(NoPath::Disconnected))?;
        Ok(legs.into_iter().flat_map(|leg| leg.corners).collect())
    }

    /// Starts to look for that same [`path`](Self::path).
    ///
    /// # Errors
    /// As there.
    pub fn search(&self, from: [f32; 3], to: [f32; 3]) -> Result<PathSearch, NoPath> {
        let start = self.nearest(from, self.default_reach()).ok_or(NoPath::StartOffMesh)?;
        let goal = self.nearest(to, self.default_reach()).ok_or(NoPath::GoalOffMesh)?;
        if !self.connects(start, goal) {
            return Err(NoPath::Disconnected);
        }
        let mut search = PathSearch {
            mesh: self.clone(),
            goal,
            visits: Vec::new(),
            best: FxHashMap::default(),
            open: BinaryHeap::new(),
            shortcuts: Shortcuts::of(self, goal),
        };
        search.offer_spot(start, 0.0, 0, Step::Start);
        Ok(search)
    }
}

impl Shortcuts {
    fn of(mesh: &NavMesh, goal: Spot) -> Option<Self> {
        let walk = |from: Spot, to: Spot| mesh.data.costs[0] * from.point.distance(to.point);
        let cheap = || mesh.data.hops.iter().filter(|hop| hop.cost < walk(hop.from, hop.to));
        let rest = cheap().map(|hop| hop.cost + walk(hop.to, goal)).min_by(f32::total_cmp)?;
        Some(Self { starts: bounds(cheap().map(|hop| hop.from.point)), rest })
    }
}

impl PathSearch {
    /// Searches until the path is found or `work` is used up. A unit of work is a look at one polygon,
    /// and finishing a path takes a few for each polygon on it. `None` if there is more to do.
    pub fn advance(&mut self, work: &mut usize) -> Option<Result<Vec<Leg>, NoPath>> {
        while *work > 0 {
            let Some(&Reverse((_, index))) = self.open.peek() else {
                return Some(Err(NoPath::Disconnected));
            };
            let visit = &self.visits[index as usize];
            if visit.node == self.goal.node {
                return Some(Ok(self.legs_to(index, work)));
            }
            self.open.pop();
            if self.best.insert(self.entrance(visit), -1.0) != Some(-1.0) {
                self.leave(index);
                *work -= 1;
            }
        }
        None
    }

    fn entrance(&self, visit: &Visit) -> Entrance {
        match visit.step {
            Step::Portal(_) => [visit.node, self.visits[visit.before as usize].node],
            Step::Start | Step::Hop(_) => [visit.node; 2],
        }
    }

    fn leave(&mut self, index: u32) {
        let (here, mesh) = (self.visits[index as usize], self.mesh.clone());
        let (rate, [_, came_from]) = (mesh.polygon(here.node).cost, self.entrance(&here));
        for Portal { to, ends } in mesh.portals(here.node).filter(|portal| portal.to != came_from) {
            if self.best.get(&[to, here.node]) == Some(&-1.0) {
                continue;
            }
            let mut next = self.extend(index, to, ends);
            let entry = best_crossing(ends, next.funnel.apex, self.goal.point);
            if mesh.polygon(to).cost != rate {
                (next.funnel, next.cost) = (Funnel::at(entry), self.cost_to(index, entry));
            }
            self.offer(next, entry, next.cost + rate * next.funnel.length_to(entry));
        }
        for &number in mesh.data.hops_from.get(&here.node).into_iter().flatten() {
            let Hop { from, to, cost, .. } = mesh.data.hops[number as usize];
            self.offer_spot(to, self.cost_to(index, from.point) + cost, index, Step::Hop(number));
        }
    }

    /// The visit that follows `before` through a portal, with the number that the next one gets.
    fn extend(&self, before: u32, node: Node, ends: [Vec3; 2]) -> Visit {
        let last = self.visits[before as usize];
        let mut next = Visit { node, before, step: Step::Portal(ends), ..last };
        // The portals to go through again, the earliest last.
        let mut again: Vec<([Vec3; 2], u32)> = Vec::new();
        loop {
            let (apex, is_last) = (next.funnel.apex, again.is_empty());
            let (ends, number) = again.pop().unwrap_or((ends, self.visits.len() as u32));
            match next.funnel.pass(ends, number) {
                Ok(()) if is_last => return next,
                Ok(()) => {}
                Err(wall) => {
                    next.cost += self.mesh.polygon(last.node).cost * apex.distance(wall.point);
                    let mut number = if is_last { before } else { number };
                    while let Visit { step: Step::Portal(ends), before, .. } =
                        self.visits[number as usize]
                        && number != wall.portal
                    {
                        again.push((ends, number));
                        number = before;
                    }
                }
            }
        }
    }

    /// For a point in the polygon of a visit.
    fn cost_to(&self, visit: u32, point: Vec3) -> f32 {
        let node = self.visits[visit as usize].node;
        let end = self.extend(visit, node, [point; 2]);
        end.cost + self.mesh.polygon(node).cost * end.funnel.apex.distance(point)
    }

    fn offer_spot(&mut self, Spot { point, node }: Spot, cost: f32, before: u32, step: Step) {
        self.offer(Visit { node, funnel: Funnel::at(point), cost, before, step }, point, cost);
    }

    /// `cost` is that of getting to `entry`.
    fn offer(&mut self, visit: Visit, entry: Vec3, cost: f32) {
        let (index, entrance) = (self.visits.len() as u32, self.entrance(&visit));
        self.visits.push(visit);
        let estimate = if visit.node == self.goal.node {
            self.cost_to(index, self.goal.point)
        } else {
            cost + self.least_cost_from(entry)
        };
        let best = self.best.entry(entrance).or_insert(f32::INFINITY);
        if estimate < *best {
            *best = estimate;
            self.open.push(Reverse((estimate.to_bits(), index)));
        } else {
            self.visits.pop();
        }
    }

    fn least_cost_from(&self, point: Vec3) -> f32 {
        let walk = |to: Vec3| self.mesh.data.costs[0] * point.distance(to);
        let direct = walk(self.goal.point);
        self.shortcuts.map_or(direct, |Shortcuts { starts: [low, high], rest }| {
            direct.min(walk(point.clamp(low, high)) + rest)
        })
    }

    fn legs_to(&self, mut index: u32, work: &mut usize) -> Vec<Leg> {
        let (mut legs, mut portals) = (Vec::new(), Vec::<Portal>::new());
        let (mut end, mut link) = (self.goal, None);
        loop {
            let visit = self.visits[index as usize];
            index = visit.before;
            if let Step::Portal(ends) = visit.step {
                portals.push(Portal { to: visit.node, ends });
                continue;
            }
            portals.reverse();
            *work = work.saturating_sub(WORK_TO_STRAIGHTEN * portals.len());
            let corners = self.mesh.straighten(
                Spot { point: visit.funnel.apex, node: visit.node },
                &portals,
                end,
            );
            legs.push(Leg { corners: corners.iter().map(Spot::point).collect(), link });
            let Step::Hop(number) = visit.step else {
                legs.reverse();
                return legs;
            };
            let hop = self.mesh.data.hops[number as usize];
            (end, link) = (hop.from, Some(hop.link));
            portals.clear();
        }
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
