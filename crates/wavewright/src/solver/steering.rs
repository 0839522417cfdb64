use std::sync::Arc;

use super::{CellId, StateId};

/// Weights that differ from cell to cell: each cell has a level, and each level a factor for each state.
#[derive(Clone)]
pub(crate) struct Steering {
    levels: Vec<u8>,
    states: usize,
    factors: Vec<f64>,
}

impl Steering {
    /// No factor is 0, so that a cell whose options are all unwanted still gets one of them.
    const FACTORS: std::ops::RangeInclusive<f64> = 1e-24..=1e24;

    pub fn new(levels: Vec<u8>, states: usize, factor: impl Fn(u8, StateId) -> f64) -> Self {
        let bounded = |level, state| {
            factor(level, StateId(state)).max(*Self::FACTORS.start()).min(*Self::FACTORS.end())
        };
        let row = |level| (0..states as u32).map(move |state| bounded(level, state));
        Self { levels, states, factors: (0..=u8::MAX).flat_map(row).collect() }
    }

    pub(super) fn factor(&self, cell: CellId, state: StateId) -> f64 {
        self.factors[usize::from(self.levels[cell.index()]) * self.states + state.index()]
    }
}

/// Favours some states over others, for one choice.
#[derive(Clone)]
pub(crate) struct Bias {
    /// For each state, from 0 to 1.
    pub affinity: Arc<[f64]>,
    /// A state's weight is multiplied by e to the power of this times its affinity.
    pub strength: f64,
}

impl Bias {
    pub(super) fn factor(&self, state: StateId) -> f64 {
        libm::exp(self.strength * self.affinity[state.index()])
    }
}
