use super::Selection;
use crate::solver::{CellId, StateSet, Watch};
use crate::tiles::{Cell, Layout, TileModel};

/// A [`Constraint`](super::Constraint) can no longer hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("ConstraintViolation"))]
pub struct Breach {
    pub(super) cell: Cell,
    pub(super) reason: String,
}

impl Breach {
    /// The solver makes room around `cell`. If the run fails on this, the designer is shown
    /// `reason`, which should read like "no room is left for a third chest".
    pub fn new(cell: Cell, reason: impl Into<String>) -> Self {
        Self { cell, reason: reason.into() }
    }
}

/// A level between two choices, as a [`Constraint`](super::Constraint) sees it. A cell outside has no options.
pub struct Cells<'a, 'wave> {
    pub(super) model: &'a TileModel,
    pub(super) layout: &'a Layout,
    pub(super) changed: &'a [Cell],
    pub(super) watch: &'a mut Watch<'wave>,
}

impl<'a> Cells<'a, '_> {
    /// The tiles.
    pub fn model(&self) -> &'a TileModel {
        self.model
    }

    /// The cells.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// The cells whose options may have changed since this constraint's last check that passed. At
    /// first, that is all of them.
    pub fn changed(&self) -> &'a [Cell] {
        self.changed
    }

    /// The indices of the variants that `cell` can still take.
    pub fn options(&self, cell: Cell) -> impl Iterator<Item = usize> {
        let inside = self.layout.index(cell).map(|index| CellId(index as u32));
        inside.into_iter().flat_map(|id| self.watch.options(id)).map(|state| state.index())
    }

    /// Whether one of the options of `cell` is among `tiles`.
    pub fn may_be(&self, cell: Cell, tiles: &Selection) -> bool {
        self.find(cell, tiles).is_some_and(|(id, states)| self.watch.may_be(id, states))
    }

    /// Whether all of them are.
    pub fn must_be(&self, cell: Cell, tiles: &Selection) -> bool {
        self.find(cell, tiles).is_some_and(|(id, states)| self.watch.must_be(id, states))
    }

    /// Limits `cell` to `tiles`, until the choices that led here are taken back.
    ///
    /// # Errors
    /// If it can be none of them.
    pub fn keep(&mut self, cell: Cell, tiles: &Selection) -> Result<(), Breach> {
        if self.find(cell, tiles).is_some_and(|(id, states)| self.watch.keep(id, states)) {
            return Ok(());
        }
        Err(Breach::new(cell, "a constraint rules out every tile that is left"))
    }

    /// Asks that the next choice be made in `cell`, among `tiles`. Like any choice it may be taken
    /// back. The first request that leaves something to choose is granted.
    pub fn suggest(&mut self, cell: Cell, tiles: &Selection) {
        if let Some((id, states)) = self.find(cell, tiles) {
            self.watch.suggest(id, states);
        }
    }

    /// A number under `bound`, or 0, drawn from the run's seed.
    pub fn random_below(&mut self, bound: usize) -> usize {
        below(self.watch.random_bits(), bound)
    }

    pub(super) fn random_cell(&mut self) -> Cell {
        self.layout.cell(CellId(self.random_below(self.layout.cell_count()) as u32))
    }

    fn find<'s>(&self, cell: Cell, tiles: &'s Selection) -> Option<(CellId, &'s StateSet)> {
        Some((CellId(self.layout.index(cell)? as u32), tiles.states(self.model.rules())?))
    }
}

pub(super) fn below(bits: u64, bound: usize) -> usize {
    ((u128::from(bits) * bound as u128) >> 64) as usize
}

impl std::fmt::Debug for Cells<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Cells").finish_non_exhaustive()
    }
}
