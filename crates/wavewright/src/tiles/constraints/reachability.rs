//! Follows which cells can still reach those that must be joined, as ways shut and open again.

use super::flood::Flood;
use crate::solver::CellId;
use crate::tiles::side::Sides;
use crate::tiles::{Cell, Layout, Side};

#[derive(Clone, Debug, Default)]
pub(super) struct Reachability {
    /// The sides on which each cell may yet be open.
    open: Vec<Sides>,
    is_needed: Vec<bool>,
    needed: usize,
    /// The main piece, with all the needed cells, as of the last update that passed.
    is_reached: Vec<bool>,
    has_main_piece: bool,
    /// Both ends of each way that has shut since.
    loose_ends: Vec<CellId>,
    flood: Flood,
}

/// Cells that must be joined have been parted.
pub(super) struct Disconnection {
    /// Where a way would have to open.
    pub at: CellId,
    pub stranded: CellId,
}

impl Reachability {
    pub fn new(cells: usize) -> Self {
        Self {
            open: vec![Sides::default(); cells],
            is_needed: vec![false; cells],
            is_reached: vec![false; cells],
            flood: Flood::new(cells),
            ..Self::default()
        }
    }

    pub fn needs_no_cell(&self) -> bool {
        self.needed == 0
    }

    pub fn is_needed(&self, cell: CellId) -> bool {
        self.is_needed[cell.index()]
    }

    pub fn exits<'a>(
        &'a self,
        layout: &'a Layout,
        cell: Cell,
    ) -> impl Iterator<Item = (Side, Cell)> {
        exits(&self.open, layout, cell)
    }

    pub fn set_needed(&mut self, cell: CellId, is_needed: bool) {
        let was_needed = std::mem::replace(&mut self.is_needed[cell.index()], is_needed);
        self.needed = self.needed + usize::from(is_needed) - usize::from(was_needed);
    }

    pub fn set_open(&mut self, layout: &Layout, cell: Cell, open: Sides) {
        let id = layout.id(cell);
        let shut = std::mem::replace(&mut self.open[id.index()], open).without(open);
        for side in shut.iter().filter(|_| self.is_reached[id.index()]) {
            let beyond = layout.neighbour(cell, side).map(|next| layout.id(next));
            if let Some(next) =
                beyond.filter(|next| self.open[next.index()].contains(side.opposite()))
            {
                self.loose_ends.extend([next, id]);
            }
        }
    }

    /// Gives the cells that have been cut off, and those of `changed` that are.
    pub fn update(
        &mut self,
        layout: &Layout,
        changed: &[Cell],
    ) -> Result<Vec<CellId>, Disconnection> {
        let changed = || changed.iter().map(|&cell| layout.id(cell));
        if self.needed == 0 {
            return self.survey(layout, None);
        }
        for cell in changed() {
            let is_reached = |near: CellId| self.is_reached[near.index()];
            if is_reached(cell) || steps(&self.open, layout, cell).any(is_reached) {
                self.reach_out(layout, cell);
            }
        }
        let is_unreached =
            |cell: &CellId| self.is_needed[cell.index()] && !self.is_reached[cell.index()];
        if let Some(unreached) = changed().find(is_unreached) {
            return self.survey(layout, Some(unreached));
        }
        let seeds = self.loose_ends.iter().copied().filter(|end| self.is_reached[end.index()]);
        let pieces = self.flood.pieces(seeds, |cell| steps(&self.open, layout, cell));
        for piece in &pieces {
            let mut needed = piece.iter().copied().filter(|cell| self.is_needed[cell.index()]);
            match needed.next() {
                None => {}
                Some(first) if 1 + needed.count() == self.needed => {
                    return self.survey(layout, Some(first));
                }
                Some(stranded) => {
                    return Err(Disconnection { at: self.last_cut_in(piece), stranded });
                }
            }
        }
        let mut cut_off = pieces.concat();
        cut_off.iter().for_each(|cell| self.is_reached[cell.index()] = false);
        cut_off.extend(changed().filter(|cell| !self.is_reached[cell.index()]));
        self.loose_ends.clear();
        Ok(cut_off)
    }

    /// Finds the main piece afresh from a needed cell. It is only changed if it holds them all.
    fn survey(
        &mut self,
        layout: &Layout,
        from: Option<CellId>,
    ) -> Result<Vec<CellId>, Disconnection> {
        let Some(from) = from else {
            if self.has_main_piece {
                self.is_reached.fill(false);
            }
            self.has_main_piece = false;
            self.loose_ends.clear();
            return Ok(Vec::new());
        };
        let before = std::mem::replace(&mut self.is_reached, vec![false; self.open.len()]);
        self.reach_out(layout, from);
        let all = (0..self.open.len() as u32).map(CellId);
        let cut_off: Vec<CellId> = all.filter(|cell| !self.is_reached[cell.index()]).collect();
        if cut_off.iter().any(|cell| self.is_needed[cell.index()]) {
            self.is_reached = before;
            return Err(Disconnection { at: from, stranded: from });
        }
        self.has_main_piece = true;
        self.loose_ends.clear();
        Ok(cut_off)
    }

    fn reach_out(&mut self, layout: &Layout, from: CellId) {
        self.is_reached[from.index()] = true;
        let mut frontier = vec![from];
        while let Some(cell) = frontier.pop() {
            let is_new =
                |next: &CellId| !std::mem::replace(&mut self.is_reached[next.index()], true);
            frontier.extend(steps(&self.open, layout, cell).filter(is_new));
        }
    }

    /// Where a piece was last cut loose.
    fn last_cut_in(&self, piece: &[CellId]) -> CellId {
        let mut sorted = piece.to_vec();
        sorted.sort_unstable();
        let mut ends = self.loose_ends.iter().rev().copied();
        ends.find(|end| sorted.binary_search(end).is_ok()).unwrap_or(piece[0])
    }
}

/// The sides and cells that one may yet be able to step through and to.
pub(super) fn exits<'a>(
    open: &'a [Sides],
    layout: &'a Layout,
    cell: Cell,
) -> impl Iterator<Item = (Side, Cell)> {
    open[layout.id(cell).index()].iter().filter_map(move |side| {
        let next = layout.neighbour(cell, side)?;
        open[layout.id(next).index()].contains(side.opposite()).then_some((side, next))
    })
}

fn steps<'a>(open: &'a [Sides], layout: &'a Layout, from: CellId) -> impl Iterator<Item = CellId> {
    exits(open, layout, layout.cell(from)).map(|(_, next)| layout.id(next))
}
