use rand::{Rng, rngs::Xoshiro256PlusPlus};

use super::Selection;
use super::cells::below;
use crate::solver::{CellId, Solver, Steering};
use crate::tiles::{Cell, Layout, Pick, TileModel};
use crate::{Grid, InputError};

/// A level before its first choice, as a [`Constraint`](super::Constraint) sees it.
///
/// The limits that a constraint sets take effect together when its `start` returns. If they cannot
/// hold, the run fails as impossible.
pub struct Setup<'a> {
    pub(super) model: &'a TileModel,
    pub(super) layout: &'a Layout,
    pub(super) solver: &'a mut Solver,
    pub(super) rng: &'a mut Xoshiro256PlusPlus,
    pub(super) limits: Vec<Limit>,
    /// Tiles of weight 0 that may appear anywhere.
    pub(super) admitted: &'a mut Vec<Selection>,
    pub(super) timing: Timing,
    /// Of the whole level.
    pub(super) seed: u64,
    pub(super) kept: Option<&'a super::KeptLevel<'a>>,
    /// Set by a constraint that sees that it cannot hold.
    pub(super) breach: Option<super::Breach>,
}

pub(super) struct Limit {
    pub cell: CellId,
    pub tiles: Selection,
    /// Whether it lets in the tiles that have no weight.
    pub is_pin: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    InOrder,
    Postponed,
    Last,
}

impl<'a> Setup<'a> {
    /// The tiles.
    pub fn model(&self) -> &'a TileModel {
        self.model
    }

    /// The cells.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// Limits a cell to some tiles.
    ///
    /// # Errors
    /// If the cell is outside.
    pub fn keep(&mut self, cell: Cell, tiles: &Selection) -> Result<(), InputError> {
        self.limit(cell, tiles, false)
    }

    /// Like [`keep`](Self::keep), and lets in those of the tiles whose weight is 0.
    ///
    /// # Errors
    /// If the cell is outside.
    pub fn pin(&mut self, cell: Cell, tiles: &Selection) -> Result<(), InputError> {
        self.limit(cell, tiles, true)
    }

    /// Lays a grey picture over the level, and multiplies each variant's weight in each cell by
    /// `factor`, which is given the variant's index and the picture's value there, from 0 to 1.
    ///
    /// # Errors
    /// If the picture is empty or too large.
    pub fn steer(
        &mut self,
        map: &Grid<u8>,
        factor: impl Fn(usize, f64) -> f64,
    ) -> Result<(), InputError> {
        let size = map.size();
        size.check("density map", 1)?;
        let level = |cell| {
            let place = self.layout.place_in_picture(cell);
            let along = |share: f32, length: u32| ((share * length as f32) as u32).min(length - 1);
            map[crate::Coord::new(along(place.x, size.width), along(place.y, size.height))]
        };
        self.solver.steer(Steering::new(
            self.layout.cells().map(level).collect(),
            self.model.variants().len(),
            |level, state| factor(state.index(), f64::from(level) / 255.0),
        ));
        Ok(())
    }

    /// A number under `bound`, or 0, drawn from the level's seed.
    pub fn random_below(&mut self, bound: usize) -> usize {
        below(self.rng.next_u64(), bound)
    }

    /// If the run is steered towards shares, brings that of `tiles` well within these bounds.
    pub(super) fn bound_share(&mut self, tiles: &Selection, [least, most]: [f64; 2]) {
        let Some(targets) = self.solver.target_shares() else { return };
        let own: f64 =
            (0..targets.len()).filter(|&at| tiles.contains(at)).map(|at| targets[at]).sum();
        let room = ((most - least) / 2.0).min(least.max(most.min(0.1)) / 5.0).max(0.0);
        let wanted = own
            .min(most - room)
            .max(if least > 0.0 { least + room.min(least) } else { 0.0 })
            .min(1.0);
        if (1e-12..1.0).contains(&own) {
            for (at, target) in targets.iter_mut().enumerate() {
                *target *=
                    if tiles.contains(at) { wanted / own } else { (1.0 - wanted) / (1.0 - own) };
            }
        }
    }

    /// The tiles that `pick` names, which a constraint cannot do without.
    pub(super) fn select_some(&self, pick: &Pick) -> Result<Selection, InputError> {
        self.model.select_some(pick)
    }

    /// Whether the constraints so far leave `cell` one of `tiles`.
    pub(super) fn may_be(&self, cell: CellId, tiles: &Selection) -> bool {
        let states = tiles.states(self.model.rules());
        states.is_some_and(|states| states.meets(self.solver.option_bits(cell)))
    }

    /// Asks to be started again once the others have set their limits. False if that time is now.
    pub(super) fn postpone(&mut self) -> bool {
        if self.timing != Timing::Last {
            self.timing = Timing::Postponed;
        }
        self.timing == Timing::Postponed
    }

    fn limit(&mut self, cell: Cell, tiles: &Selection, is_pin: bool) -> Result<(), InputError> {
        if tiles.states(self.model.rules()).is_none() {
            return Err(InputError::new("the selection was not made by this model"));
        }
        self.limits.push(Limit {
            cell: self.layout.checked_id(cell)?,
            tiles: tiles.clone(),
            is_pin,
        });
        Ok(())
    }
}

impl std::fmt::Debug for Setup<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Setup").finish_non_exhaustive()
    }
}
