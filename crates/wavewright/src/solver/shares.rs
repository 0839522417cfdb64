//! Steers a run towards given shares of its states, and of their pairs.

use std::sync::Arc;

use super::{CellId, Graph, StateId, bits};

/// The most that being behind or ahead multiplies or divides a weight by.
const MAX_CORRECTION: f64 = 1e12;
/// That most, where cells have weights of their own, which must not be overruled.
const GENTLE_CORRECTION: f64 = 2.0;
/// That most, where an example's shapes are matched.
const MILD_CORRECTION: f64 = 64.0;
/// A state that may lead elsewhere is hardly held back until it is ahead by this share of all cells. Otherwise a few corners
/// too many would keep a terrain from ending, and it would flood the level.
const SLACK: f64 = 0.02;
const UNDECIDED: u32 = u32::MAX;

/// For each state and then each direction, the states that are likelier beside it than others, and
/// how many times.
#[derive(Debug)]
pub(crate) struct PairFactors {
    pub directions: usize,
    pub rows: Vec<Vec<(StateId, f32)>>,
    /// By state: whether one other was seen on all its sides, so that it changes nothing around it.
    pub stands_alone: Vec<bool>,
}

#[derive(Clone)]
pub(crate) struct Shares {
    /// By state. They add up to 1.
    pub targets: Vec<f64>,
    pairs: Option<Arc<PairFactors>>,
    placed: Vec<u32>,
    total: u32,

    /// By cell.
    states: Vec<u32>,
    /// By state, for the cell that is being drawn.
    fit: Vec<f32>,
}

impl Shares {
    pub fn new(
        weights: impl IntoIterator<Item = f64>,
        cells: usize,
        pairs: Option<Arc<PairFactors>>,
    ) -> Self {
        let mut targets: Vec<f64> = weights.into_iter().collect();
        let greatest = targets.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let sum: f64 = targets.iter().map(|weight| weight / greatest).sum();
        targets.iter_mut().for_each(|weight| *weight = *weight / greatest / sum);
        let count = targets.len();
        Self {
            targets,
            pairs,
            placed: vec![0; count],
            total: 0,

            states: vec![UNDECIDED; cells],
            fit: vec![1.0; count],
        }
    }

    /// Counts a cell by what its options now are.
    #[inline(always)]
    pub(super) fn note(&mut self, cell: CellId, options: &[u64]) {
        let now = bits::only_state(options).map_or(UNDECIDED, |state| state.0);
        let before = std::mem::replace(&mut self.states[cell.index()], now);
        if let Some(placed) = self.placed.get_mut(before as usize) {
            (*placed, self.total) = (*placed - 1, self.total - 1);
        }
        if let Some(placed) = self.placed.get_mut(now as usize) {
            (*placed, self.total) = (*placed + 1, self.total + 1);
        }
    }

    /// Takes the decided neighbours of the cell that is drawn next into account.
    pub(super) fn look_around(&mut self, cell: CellId, graph: &Graph) {
        let Some(pairs) = &self.pairs else { return };
        self.fit.fill(1.0);
        for (direction, neighbour) in graph.arrows(cell) {
            let state = self.states[neighbour.index()];
            if state != UNDECIDED {
                for &(own, factor) in
                    &pairs.rows[state as usize * pairs.directions + (direction ^ 1)]
                {
                    self.fit[own.index()] *= factor;
                }
            }
        }
    }

    /// The total variation distance.
    pub(super) fn distance(&self) -> f64 {
        let gap = |(target, &placed): (&f64, &u32)| {
            (target - f64::from(placed) / f64::from(self.total.max(1))).abs()
        };
        self.targets.iter().zip(&self.placed).map(gap).sum::<f64>() / 2.0
    }

    /// For a run that matches an example, whose shapes the shares must not overrule.
    pub(super) fn mild_factor(&self, state: StateId, is_gentle: bool) -> f64 {
        let due = self.targets[state.index()] * f64::from(self.total);
        let behind = (due + 2.0) / (f64::from(self.placed[state.index()]) + 2.0);
        let most = if is_gentle { GENTLE_CORRECTION } else { MILD_CORRECTION };
        (behind * behind).clamp(1.0 / most, most)
    }
    pub(super) fn factor(&self, state: StateId, is_gentle: bool) -> f64 {
        let due = self.targets[state.index()] * f64::from(self.total);
        let placed = f64::from(self.placed[state.index()]);
        let stands_alone =
            self.pairs.as_ref().is_some_and(|pairs| pairs.stands_alone[state.index()]);
        let slack =
            1.0 + if placed > due && !stands_alone { SLACK * f64::from(self.total) } else { 0.0 };
        let behind = (due + slack) / (placed + slack);
        // The 32nd power, by products because those are the same on every machine.
        let correction = (0..5).fold(behind, |power, _| power * power);
        let most = if is_gentle { GENTLE_CORRECTION } else { MAX_CORRECTION };
        correction.clamp(1.0 / most, most) * f64::from(self.fit[state.index()])
    }
}
