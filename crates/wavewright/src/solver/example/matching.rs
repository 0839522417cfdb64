//! Weighs a cell's options by how well the example's places match what is around it.

use std::sync::Arc;

use super::surroundings::{MIDDLE, Surroundings};
use super::{Example, NO_STATE, below};
use crate::solver::wave::Wave;
use crate::solver::{CellId, Graph, StateId, bits};

/// So many of the example's places are compared, at most.
const PLACES: usize = 48;

/// What an option counts as when no place has it.
const MISMATCH_OF_THE_UNSEEN: u32 = 50;

/// How closely a run keeps to its example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Closeness {
    /// Each choice goes on to copy the 5×5 cells around its place, as far as they fit.
    Close,
    /// Each cell is chosen alone, and near misses count. It suits examples that would be copied whole.
    Loose,
}

impl Closeness {
    /// A place counts half as much for each point of mismatch. These are the points for a cell that
    /// cannot be what the place has there: one step away, and two.
    fn points(self) -> [u32; 2] {
        match self {
            Self::Close => [5, 2],
            Self::Loose => [2, 0],
        }
    }
}

#[derive(Clone)]
pub(in crate::solver) struct Matching {
    pub example: Arc<Example>,
    pub(super) surroundings: Arc<Surroundings>,
    /// By state, for the cell that is being drawn.
    factors: Vec<f64>,
    /// By state, the place that matches best and its mismatch.
    best: Vec<(u32, u32)>,
    /// Cells that are to take after these places next, the last first.
    planned: Vec<[u32; 2]>,
    pub closeness: Closeness,
}

impl Matching {
    pub fn new(example: Arc<Example>, graph: &Graph) -> Self {
        let factors = vec![1.0; example.places.len()];
        let states = factors.len();
        Self {
            example,
            surroundings: Surroundings::of(graph).into(),
            factors,
            best: vec![(0, 0); states],
            planned: Vec::new(),
            closeness: Closeness::Close,
        }
    }
    /// What the weight of `state` is multiplied by, in the cell that was last looked around.
    pub fn factor(&self, state: StateId) -> f64 {
        self.factors[state.index()]
    }

    /// Plans to go on copying the place that `state` was chosen after.
    pub fn plan_around(&mut self, cell: CellId, state: StateId) {
        let (points, source) = self.best[state.index()];
        if points == u32::MAX || self.closeness == Closeness::Loose {
            return;
        }
        let (own, theirs) = (&self.surroundings, &self.example.surroundings);
        let far = own.outer_ring(cell.0).into_iter().zip(theirs.outer_ring(source));
        let near = own.around(cell.0).iter().copied().zip(*theirs.around(source));
        self.planned.clear();
        self.planned.extend(far.chain(near).map(<[u32; 2]>::from));
    }

    /// The next planned choice that is still open.
    pub fn next_planned(&mut self, wave: &Wave) -> Option<(CellId, StateId)> {
        while let Some([cell, source]) = self.planned.pop() {
            let state = self.example.states[source as usize];
            if state == NO_STATE || cell as usize == self.surroundings.cell_count() {
                continue;
            }
            let options = wave.set(CellId(cell));
            if !bits::is_single(options) && bits::contains(options, StateId(state)) {
                return Some((CellId(cell), StateId(state)));
            }
        }
        None
    }

    pub fn look_around(&mut self, cell: CellId, wave: &Wave, random: u64) {
        let (example, outside) = (&*self.example, self.surroundings.cell_count() as u32);
        let (near, far) = (self.surroundings.around(cell.0), self.surroundings.outer_ring(cell.0));
        self.best.fill((u32::MAX, 0));
        let options = |cell: u32| (cell != outside).then(|| wave.set(CellId(cell)));
        let (near, far) = (near.map(options), far.map(options));
        // A good match has the rarest neighbour too, so only that one's places are looked at.
        let rarest = (0..9)
            .filter_map(|place| {
                Some((place, &example.places[bits::only_state(near[place]?)?.index()]))
            })
            .filter(|(_, places)| !places.is_empty())
            .min_by_key(|(_, places)| places.len());
        let Some((place, places)) = rarest else { return self.factors.fill(1.0) };

        let worth = |points: u32| 1.0 / (1_u64 << points) as f64;
        self.factors.fill(0.0);
        let (first, stride) = (below(random as u32, places.len()), places.len().div_ceil(PLACES));
        for step in (0..places.len()).step_by(stride) {
            let anchor = places[(first + step) % places.len()];
            let source = example.surroundings.around(anchor)[2 * MIDDLE - place];
            let state = example.states[source as usize];
            if state == NO_STATE || !bits::contains(wave.set(cell), StateId(state)) {
                continue;
            }
            let mismatches = |sets: &[Option<&[u64]>], sources: &[u32]| {
                let differs = |(set, source): &(&Option<&[u64]>, &u32)| {
                    let state = example.states[**source as usize];
                    set.is_some_and(|set| state == NO_STATE || !bits::contains(set, StateId(state)))
                };
                sets.iter().zip(sources).filter(differs).count() as u32
            };
            let points = self.closeness.points()[0]
                * mismatches(&near, example.surroundings.around(source))
                + self.closeness.points()[1]
                    * mismatches(&far, &example.surroundings.outer_ring(source));
            if points < self.best[state as usize].0 {
                self.best[state as usize] = (points, source);
            }
            self.factors[state as usize] += worth(points.min(MISMATCH_OF_THE_UNSEEN));
        }
        for state in bits::states(wave.set(cell)) {
            // The weight already says how common it is.
            let count = example.places[state.index()].len().max(1) as f64;
            let factor = &mut self.factors[state.index()];
            *factor = (*factor + worth(MISMATCH_OF_THE_UNSEEN)) / count;
        }
    }
}
