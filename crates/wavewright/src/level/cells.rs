use std::sync::Arc;

use crate::rules::{Selection, TileModel};
use crate::solver::Ramp;
use crate::solver::{Bias, Order};
use crate::solver::{CellId, StateSet, Watch};
use crate::space::{Cell, Layout};

/// A check that limits one in so many cells may be why a level is all one tile.
const SHARE_OF_A_SWEEPING_LIMIT: usize = 3;

/// A [`Constraint`](crate::tiles::constraints::Constraint) can no longer hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("ConstraintViolation"))]
pub struct Breach {
    pub(crate) cell: Cell,
    pub(crate) reason: String,
}

impl Breach {
    /// The solver makes room around `cell`. If the run fails on this, the designer is shown
    /// `reason`, which should read like "no room is left for a third chest".
    pub fn new(cell: Cell, reason: impl Into<String>) -> Self {
        Self { cell, reason: reason.into() }
    }
}

/// A level between two choices, as a [`Constraint`](crate::tiles::constraints::Constraint) sees it. A cell outside has no options.
pub struct Cells<'a, 'wave> {
    pub(crate) model: &'a TileModel,
    pub(crate) layout: &'a Layout,
    pub(crate) changed: &'a [Cell],
    pub(crate) watch: &'a mut Watch<'wave>,
    pub(super) restarts_left: &'a mut u32,
    /// How many cells this check has limited.
    pub(super) limited: usize,
    /// What it has limited them to, if they are many.
    pub(super) sweeping_limit: Option<Selection>,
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
            self.limited += 1;
            if self.limited == self.layout.cell_count() / SHARE_OF_A_SWEEPING_LIMIT {
                self.sweeping_limit = Some(tiles.clone());
            }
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

    /// Whether the last choice was one that a constraint [asked for](Self::suggest).
    pub fn was_suggested(&self) -> bool {
        self.watch.was_suggested()
    }

    /// Favours some variants in the next choice, wherever that is made. A variant's weight is
    /// multiplied by e to the power of `strength` times its entry in `affinity`.
    pub fn favour(&mut self, affinity: &Arc<[f64]>, strength: f64) {
        self.bias(Bias { affinity: affinity.clone(), strength, ramp: None });
    }

    /// Like [`favour`](Self::favour), but by place. `values` has one for each cell. The strength is 0
    /// where that is the first of `ends`, and rises until it is whole at the second.
    pub fn favour_where(
        &mut self,
        affinity: &Arc<[f64]>,
        strength: f64,
        values: &Arc<[f32]>,
        ends: [f32; 2],
    ) {
        if values.len() == self.layout.cell_count() {
            let ramp = Some(Ramp { values: values.clone(), ends });
            self.bias(Bias { affinity: affinity.clone(), strength, ramp });
        }
    }

    fn bias(&mut self, bias: Bias) {
        if bias.affinity.len() == self.model.variants().len() && bias.strength.is_finite() {
            self.watch.bias(bias);
        }
    }

    /// Where `tiles` are wanted, if some [steering](super::Setup::steer_cells) is about them, as a
    /// `Biome` of them is. Each cell has a value: -1 where they are least wanted, and 1 where most.
    pub fn steering_for(&self, tiles: &Selection) -> Option<Vec<f64>> {
        self.watch.wishes_for(tiles.states(self.model.rules())?)
    }

    /// Ends [that steering](Self::steering_for), for a constraint that takes its work over.
    pub fn drop_steering_for(&mut self, tiles: &Selection) {
        if let Some(states) = tiles.states(self.model.rules()) {
            self.watch.drop_steering_for(states);
        }
    }

    /// Whether this is one of the [further attempts](super::Setup::offer_last_resort).
    pub fn is_last_resort(&self) -> bool {
        self.watch.is_last_resort
    }

    /// Takes every choice back once this check is over, and goes on in `order`. The constraints keep
    /// their notes, so one can learn from a first try. A run grants this 256 times.
    pub fn restart(&mut self, order: Order) {
        if let Some(left) = self.restarts_left.checked_sub(1) {
            *self.restarts_left = left;
            self.watch.restart(order);
        }
    }

    /// A number under `bound`, or 0, drawn from the run's seed.
    pub fn random_below(&mut self, bound: usize) -> usize {
        below(self.watch.random_bits(), bound)
    }

    /// Any cell, drawn from the run's seed.
    pub fn random_cell(&mut self) -> Cell {
        self.layout.cell(CellId(self.random_below(self.layout.cell_count()) as u32))
    }

    fn find<'s>(&self, cell: Cell, tiles: &'s Selection) -> Option<(CellId, &'s StateSet)> {
        Some((CellId(self.layout.index(cell)? as u32), tiles.states(self.model.rules())?))
    }
}

pub(crate) fn below(bits: u64, bound: usize) -> usize {
    ((u128::from(bits) * bound as u128) >> 64) as usize
}

impl std::fmt::Debug for Cells<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Cells").finish_non_exhaustive()
    }
}
