use std::collections::HashSet;
use std::sync::Arc;

use super::links::{Edge, Links};
use crate::base::InputError;
use crate::level::{Breach, Cells, Constraint, Setup};
use crate::rules::Pick;
use crate::solver::Order;
use crate::space::Cell;

/// After each level with too few loops, bends and forks are favoured by this much more, up to a limit.
const FAVOUR_PER_TRY: f64 = 0.4;
const MOST_FAVOUR: f64 = 8.0;
const MOST_TRIES: u32 = 100;

/// Forbids loops, or asks for so many. A loop is a way round something, so open floor has none of its own.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// let without_islands = TilePlan::new(Size::new(16, 16)).with(Loops::none());
/// let ring_roads = TilePlan::new(Size::new(24, 24)).with(Loops::between(2, 3).of("#road"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loops {
    of: Option<Pick>,
    least: u32,
    most: u32,
    links: Links,
    /// For each loop that is closed, an edge inside it.
    closed: Vec<Edge>,
    /// The index of a cell that was undecided at the last check.
    undecided: usize,
    tries: u32,
    /// By variant: 1 for bends and forks.
    bends: Arc<[f64]>,
}

impl Loops {
    /// There is at most one way between any two places.
    pub fn none() -> Self {
        Self::default()
    }

    /// From `least` to `most`.
    pub fn between(least: u32, most: u32) -> Self {
        Self { least, most, ..Self::default() }
    }

    /// Counts those of these tiles, such as roads, and not those that can be walked.
    #[must_use]
    pub fn of(self, tiles: impl Into<Pick>) -> Self {
        Self { of: Some(tiles.into()), ..self }
    }

    pub(crate) fn stated(of: Option<Pick>, least: u32, most: Option<usize>) -> Self {
        Self {
            of,
            ..Self::between(least, most.and_then(|own| own.try_into().ok()).unwrap_or(u32::MAX))
        }
    }

    /// Follows the edges that may be unlinked, from corner to corner. If that never reaches the level's edge and
    /// meets one that is sure to be unlinked, a loop lies around them, and this gives that one.
    fn loop_around(&self, cells: &Cells, from: Edge, seen: &mut HashSet<Edge>) -> Option<Edge> {
        let (links, mut inside, mut own) = (&self.links, None, HashSet::new());
        let mut todo = vec![from];
        let is_closed = loop {
            let Some(edge) = todo.pop() else { break true };
            if links.must_link(cells, edge) || !own.insert(edge) {
                continue;
            }
            let Some(other) = links.across(cells, edge).filter(|_| !seen.contains(&edge)) else {
                break false;
            };
            inside = inside.or((!links.may_link(cells, edge)).then_some(edge));
            let first = todo.len();
            todo.push(other);
            // The other edges at the corner where this one ends.
            let mut next = Some((edge.0, (edge.1 + 1) % links.ring.len()));
            while let Some(edge) = next.filter(|&edge| edge != other) {
                todo.push(edge);
                next = links
                    .across(cells, edge)
                    .map(|(cell, side)| (cell, (side + 1) % links.ring.len()));
            }
            // Towards the nearest edge of the level, which most searches end at.
            let size = cells.layout().size();
            let depth =
                |Cell { x, y, .. }: Cell| x.min(y).min(size.width - 1 - x).min(size.height - 1 - y);
            todo[first..].sort_by_key(|edge| std::cmp::Reverse(depth(edge.0)));
        };
        seen.extend(own);
        inside.filter(|_| is_closed)
    }
}

impl Constraint for Loops {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let (model, layout) = (setup.model(), setup.layout());
        self.links = Links::new(model, self.of.as_ref())?;
        if self.least > self.most {
            return Err(InputError::new(format!(
                "at least {} loops are asked for, but at most {}",
                self.least, self.most
            )));
        } else if self
            .links
            .ring
            .iter()
            .all(|&side| layout.neighbour(Cell::default(), side).is_some())
        {
            return Err(InputError::new("loops cannot be counted in a level that wraps"));
        }
        let sides = self.links.ring.len();
        let bends = |own: usize| {
            let leads = |side: usize| self.links.towards[side % sides].contains(own);
            (0..sides).any(|side| leads(side) && !leads(side + sides / 2))
                && (0..sides).filter(|&side| leads(side)).count() > 1
        };
        self.bends = (0..model.variants().len()).map(|own| f64::from(bends(own))).collect();
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let sides = self.links.ring.len();
        // A loop closes when an edge becomes sure, and then lies next to that edge's cell.
        let is_sure = |&&cell: &&Cell| {
            (0..sides).any(|side| {
                self.links.must_link(cells, (cell, side))
                    || !self.links.may_link(cells, (cell, side))
            })
        };
        let near = cells
            .changed()
            .iter()
            .filter(is_sure)
            .flat_map(|&cell| cells.layout().neighbours(cell).chain([cell]));
        let edges = self
            .closed
            .iter()
            .copied()
            .chain(near.flat_map(|cell| (0..sides).map(move |side| (cell, side))));
        let mut seen = HashSet::new();
        let closed: Vec<Edge> =
            edges.filter_map(|edge| self.loop_around(cells, edge, &mut seen)).collect();
        if let Some(&(cell, _)) = closed.get(self.most as usize) {
            return Err(Breach::new(cell, format!("there would be more than {} loops", self.most)));
        }
        self.closed = closed;
        if self.closed.len() >= self.least as usize {
            return Ok(());
        }
        let layout = cells.layout();
        let all = layout.cell_count();
        let mut onward = (self.undecided..all).chain(0..self.undecided);
        match onward.find(|&own| {
            cells.options(layout.cell(crate::solver::CellId(own as u32))).nth(1).is_some()
        }) {
            Some(own) => self.undecided = own,
            None if self.tries < MOST_TRIES => {
                self.tries += 1;
                cells.restart(Order::ByHeuristic);
            }
            None => {
                return Err(Breach::new(
                    Cell::default(),
                    format!("there are fewer than {} loops", self.least),
                ));
            }
        }
        cells.favour(&self.bends, (FAVOUR_PER_TRY * f64::from(self.tries)).min(MOST_FAVOUR));
        Ok(())
    }
}
