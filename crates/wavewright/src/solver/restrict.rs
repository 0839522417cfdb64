//! Pins and bans.

use super::rules::check_state;
use super::wave::Conflict;
use super::{CellId, Clash, Failure, Rules, Solver, StateId, Status, bits};
use crate::base::InputError;

/// Some of the states of one set of [`Rules`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateSet {
    states: usize,
    bits: Vec<u64>,
}

impl StateSet {
    /// The states of `rules` for which `keep` holds.
    pub fn matching(rules: &Rules, mut keep: impl FnMut(StateId) -> bool) -> Self {
        let states = rules.state_count();
        let mut set = vec![0; bits::words_for(states)];
        for state in (0..states as u32).map(StateId).filter(|&state| keep(state)) {
            bits::insert(&mut set, state);
        }
        Self { states, bits: set }
    }

    /// Whether it holds no state.
    pub fn is_empty(&self) -> bool {
        bits::count(&self.bits) == 0
    }

    pub(crate) fn contains(&self, state: StateId) -> bool {
        self.bits.get(state.index() / 64).is_some_and(|word| word >> (state.0 % 64) & 1 == 1)
    }

    /// Whether it shares a state with a cell's options.
    pub(crate) fn meets(&self, options: &[u64]) -> bool {
        self.bits.iter().zip(options).any(|(word, options)| word & options != 0)
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states
    }

    pub(super) fn bits(&self) -> &[u64] {
        &self.bits
    }
}

/// Why a pin or ban was not applied. The solver is as it was before.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[doc(alias("PinError"))]
pub enum Refusal {
    /// The cell or state does not exist.
    #[error(transparent)]
    Unknown(#[from] InputError),
    /// It contradicts the rules, or earlier pins and bans.
    #[error(transparent)]
    Clash(#[from] Clash),
    /// The run has already failed.
    #[error(transparent)]
    Failed(#[from] Failure),
}

impl Solver {
    /// Makes `cell` take `state`. See [`restrict`](Self::restrict).
    ///
    /// # Errors
    /// If the pin cannot hold.
    pub fn pin(&mut self, cell: CellId, state: StateId) -> Result<(), Refusal> {
        check_state(state, self.rules.state_count())?;
        self.restrict([(cell, &StateSet::matching(&self.rules, |other| other == state))])
    }

    /// Keeps `cell` from taking `state`. See [`restrict`](Self::restrict).
    ///
    /// # Errors
    /// If the ban cannot hold.
    pub fn ban(&mut self, cell: CellId, state: StateId) -> Result<(), Refusal> {
        check_state(state, self.rules.state_count())?;
        self.restrict([(cell, &StateSet::matching(&self.rules, |other| other != state))])
    }

    /// Limits each cell to a set of states for good, through backtracking and restarts.
    ///
    /// It works before, during and after a run. Choices that stand in its way are collapsed anew,
    /// so a solved run goes back to [`Status::Running`].
    ///
    /// # Errors
    /// If propagation shows that the limits cannot hold together. None of them is applied then.
    pub fn restrict<'a>(
        &mut self,
        limits: impl IntoIterator<Item = (CellId, &'a StateSet)>,
    ) -> Result<(), Refusal> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone().into());
        }
        self.finish_restart();
        if let Err(refusal) = self.narrow_base(limits) {
            self.base.undo(0, |_| {});
            return Err(refusal);
        }
        let mut narrowed = Vec::new();
        self.base.commit(|cell| narrowed.push(cell));
        if !narrowed.is_empty() {
            self.follow_base(&narrowed);
        }
        Ok(())
    }

    fn narrow_base<'a>(
        &mut self,
        limits: impl IntoIterator<Item = (CellId, &'a StateSet)>,
    ) -> Result<(), Refusal> {
        for (cell, allowed) in limits {
            if cell.index() >= self.stats.cells {
                return Err(InputError::new(format!(
                    "there is no cell {}: the graph has {}",
                    cell.0, self.stats.cells
                ))
                .into());
            }
            if allowed.states != self.rules.state_count() {
                return Err(InputError::new("the set of states was made for other rules").into());
            }
            if !self.base.narrow(cell, &allowed.bits) {
                return Err(self.base.describe(Conflict { cell, source: None }).into());
            }
        }
        self.base
            .settle(&self.rules, &self.graph)
            .map_err(|conflict| self.base.describe(conflict).into())
    }

    fn follow_base(&mut self, narrowed: &[CellId]) {
        // The trail holds sets from before the restriction, so it must never be undone again.
        self.commit();
        self.status = Status::Running;
        if self.stats.observations == 0 {
            for &cell in narrowed {
                self.wave.overwrite(cell, self.base.set(cell));
                self.journal.narrowed(cell);
            }
            return;
        }
        let mut overruled = narrowed.to_vec();
        overruled.retain(|&cell| !self.wave.narrow(cell, self.base.set(cell)));
        self.commit();
        overruled.into_iter().for_each(|cell| self.reopen(cell));
    }
}
