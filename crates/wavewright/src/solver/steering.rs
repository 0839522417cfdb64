use std::sync::Arc;

use super::{CellId, StateId, StateSet};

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

    /// If it is about `states`: for each cell, from -1 where they are least wanted to 1 where they are most.
    pub(super) fn wishes_for(&self, states: &StateSet) -> Option<Vec<f64>> {
        let favours_them_at = |level: u8| {
            let row = &self.factors[usize::from(level) * self.states..][..self.states];
            let best = |is_own| {
                let own =
                    (0..).zip(row).filter(|&(state, _)| states.contains(StateId(state)) == is_own);
                own.map(|(_, &factor)| factor).fold(0.0, f64::max)
            };
            best(true) > best(false)
        };
        let sign = match [0, u8::MAX].map(favours_them_at) {
            [false, true] => 1.0,
            [true, false] => -1.0,
            _ => return None,
        };
        Some(self.levels.iter().map(|&level| sign * (f64::from(level) / 127.5 - 1.0)).collect())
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
    pub ramp: Option<Ramp>,
}

/// Makes a [`Bias`] differ from cell to cell.
#[derive(Clone)]
pub(crate) struct Ramp {
    /// By cell.
    pub values: Arc<[f32]>,
    /// The values at which the bias has none of its strength, and all of it.
    pub ends: [f32; 2],
}

impl Bias {
    pub(super) fn factor(&self, cell: CellId, state: StateId) -> f64 {
        let share = self.ramp.as_ref().map_or(1.0, |Ramp { values, ends: [none, all] }| {
            let share = (values[cell.index()] - none) / (all - none);
            if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
        });
        libm::exp(self.strength * f64::from(share) * self.affinity[state.index()])
    }
}
