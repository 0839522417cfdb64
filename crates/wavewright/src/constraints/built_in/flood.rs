//! Finds out whether a region has fallen apart, without walking all of it.

use std::collections::{HashSet, VecDeque};

use crate::solver::CellId;

/// Floods from several cells at once, a step at a time each. Floods that meet become one, and the
/// search ends when only one is still spreading: so its cost is that of the smaller pieces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flood {
    marks: Vec<Mark>,
    search: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    search: u64,
    front: usize,
}

struct Front {
    /// The front that this one was merged into, or itself.
    merged_into: usize,
    waiting: VecDeque<CellId>,
    done: Vec<CellId>,
}

impl Flood {
    pub fn new(cells: usize) -> Self {
        Self { marks: vec![Mark::default(); cells], search: 0 }
    }

    /// The pieces that the `seeds` lie in, all but one. If there are several, that one is among the larger.
    pub fn pieces<Next: Iterator<Item = CellId>>(
        &mut self,
        seeds: impl IntoIterator<Item = CellId>,
        neighbours: impl Fn(CellId) -> Next,
    ) -> Vec<Vec<CellId>> {
        self.first_pieces(usize::MAX, seeds, neighbours)
    }

    /// The same, for `seeds` that also come sorted into `groups` which lie far apart. Both ends of a way
    /// that has shut must be in one group.
    ///
    /// Floods from far apart would cross the level before they meet. But if no piece holds seeds of two
    /// groups, each group can be searched alone, and the rest is known to be one piece.
    pub fn pieces_of_groups<Next: Iterator<Item = CellId>>(
        &mut self,
        seeds: &[CellId],
        groups: &[Vec<CellId>],
        neighbours: impl Fn(CellId) -> Next,
    ) -> Vec<Vec<CellId>> {
        let mut count = if groups.len() > 1 { 0 } else { usize::MAX };
        for (place, own) in groups.iter().enumerate() {
            if count == usize::MAX {
                break;
            }
            let pieces = self.pieces(own.iter().copied(), &neighbours);
            let closed: HashSet<CellId> = pieces.iter().flatten().copied().collect();
            let mut others = groups[..place].iter().chain(&groups[place + 1..]).flatten();
            count = if others.any(|seed| closed.contains(seed)) {
                usize::MAX
            } else {
                count + pieces.len()
            };
        }
        // Once more with all the seeds, because saved seeds rely on the order that this gives.
        self.first_pieces(count, seeds.iter().copied(), neighbours)
    }

    fn first_pieces<Next: Iterator<Item = CellId>>(
        &mut self,
        most: usize,
        seeds: impl IntoIterator<Item = CellId>,
        neighbours: impl Fn(CellId) -> Next,
    ) -> Vec<Vec<CellId>> {
        self.search += 1;
        let mut fronts = Vec::new();
        for seed in seeds {
            if self.claim(seed, fronts.len()).is_none() {
                fronts.push(Front {
                    merged_into: fronts.len(),
                    waiting: [seed].into(),
                    done: Vec::new(),
                });
            }
        }
        let mut turns: VecDeque<usize> = (0..fronts.len()).collect();
        let (mut spreading, mut pieces) = (fronts.len(), Vec::new());
        while spreading > 1
            && pieces.len() < most
            && let Some(own) = turns.pop_front()
        {
            if fronts[own].merged_into != own {
                continue;
            }
            let Some(cell) = fronts[own].waiting.pop_front() else {
                pieces.push(std::mem::take(&mut fronts[own].done));
                spreading -= 1;
                continue;
            };
            fronts[own].done.push(cell);
            for next in neighbours(cell) {
                match self.claim(next, own).map(|front| surviving_front(&mut fronts, front)) {
                    None => fronts[own].waiting.push_back(next),
                    Some(other) if other != own => {
                        merge(&mut fronts, own, other);
                        spreading -= 1;
                    }
                    Some(_) => {}
                }
            }
            turns.push_back(own);
        }
        pieces
    }

    /// Gives the front that has the cell already, if one does.
    fn claim(&mut self, cell: CellId, front: usize) -> Option<usize> {
        let mark = &mut self.marks[cell.index()];
        if mark.search == self.search {
            return Some(mark.front);
        }
        *mark = Mark { search: self.search, front };
        None
    }
}

fn surviving_front(fronts: &mut [Front], mut front: usize) -> usize {
    while fronts[front].merged_into != front {
        fronts[front].merged_into = fronts[fronts[front].merged_into].merged_into;
        front = fronts[front].merged_into;
    }
    front
}

fn merge(fronts: &mut [Front], own: usize, other: usize) {
    let spent = Front { merged_into: own, waiting: Default::default(), done: Vec::new() };
    let mut other = std::mem::replace(&mut fronts[other], spent);
    let own = &mut fronts[own];
    // Moving the shorter lists keeps many merges cheap.
    if other.done.len() + other.waiting.len() > own.done.len() + own.waiting.len() {
        std::mem::swap(&mut own.done, &mut other.done);
        std::mem::swap(&mut own.waiting, &mut other.waiting);
    }
    own.done.append(&mut other.done);
    own.waiting.append(&mut other.waiting);
}
