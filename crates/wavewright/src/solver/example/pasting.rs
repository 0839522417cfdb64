//! Improves a solved result by pasting pieces of the example into it.
//!
//! A piece begins as a cell or a window, and takes in each neighbour that would not fit it, until all its rim fits.
//! So a house comes whole or not at all, and the result obeys the rules after every step.

use std::sync::Arc;

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::cost::Cost;
use super::likeness::Likeness;
use super::surroundings::{MIDDLE, PLACE_OF_DIRECTION, SQUARE, Surroundings};
use super::windows::Known;
use super::{Example, NO_STATE, below};
use crate::solver::wave::Wave;
use crate::solver::{CellId, Solver, StateId, bits};

const MOST_CELLS_IN_A_PIECE: usize = 400;
/// So often a piece that is not worth keeping is widened and weighed again.
const WIDENINGS: u32 = 3;
/// The prices are adjusted before each.
const ROUNDS: u64 = 10;
/// In the first round a piece is kept even if it costs up to this, which leads out of dead ends.
const FIRST_TOLERANCE: f32 = 2.0;
/// Of so many places, the most similar is taken for an unknown window.
const PLACES_FOR_A_WINDOW: usize = 6;
/// Each cell that is taken or weighed is a step. So many are one of the solver's units of work.
const STEPS_PER_UNIT: u64 = 3;

#[derive(Clone, Copy)]
struct Change {
    cell: u32,
    /// The example's cell that it takes after.
    source: u32,
    before: u32,
}

pub(crate) struct Pasting {
    example: Arc<Example>,
    surroundings: Arc<Surroundings>,
    /// What the pins and bans allow.
    allowed: Wave,
    /// By state. A cell keeps its class, if there are any.
    classes: Option<Vec<u32>>,
    /// By cell, and one more for outside.
    states: Vec<u32>,
    known: Vec<Known>,
    cost: Cost,
    piece: Vec<Change>,
    /// What its cells cost, without their windows.
    cost_of_cells: f32,
    /// The windows that it touches, as they would be.
    touched: Vec<(u32, Known)>,
    /// By cell: the step at which it was last taken, and at which its window was last weighed.
    marks: Vec<[u64; 2]>,
    /// The step at which the piece began.
    began: u64,
    rng: Xoshiro256PlusPlus,
    steps: u64,
    round: u64,
}

impl Pasting {
    /// `None` unless `solver` matches an example. `states` must obey its rules.
    pub fn new(solver: &Solver, states: &[StateId], seed: u64) -> Option<Self> {
        let (matching, shares) =
            (solver.chooser.matching.as_ref()?, solver.chooser.shares.as_ref()?);
        let (example, surroundings) = (matching.example.clone(), matching.surroundings.clone());
        let states: Vec<u32> = states.iter().map(|state| state.0).chain([NO_STATE]).collect();
        let known = |cell| example.windows.at(surroundings.around(cell), &states);
        Some(Self {
            known: (0..states.len() as u32).map(known).collect(),
            allowed: solver.base.clone(),
            classes: None,
            cost: Cost::new(&shares.targets, &states),
            piece: Vec::new(),
            cost_of_cells: 0.0,
            touched: Vec::new(),
            marks: vec![[0; 2]; states.len()],
            began: 0,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
            steps: 0,
            round: 0,
            example,
            surroundings,
            states,
        })
    }

    /// Lets each cell change only to a state of the same class.
    pub fn keep_classes(&mut self, classes: Option<Vec<u32>>) {
        self.classes = classes;
    }

    /// Lowers `work` by what it does, and says whether it has done `work_per_cell` for each cell in all.
    /// The slicing changes nothing.
    pub fn advance(&mut self, work: &mut u64, work_per_cell: u64) -> bool {
        let per_round = STEPS_PER_UNIT * work_per_cell * self.states.len() as u64 / ROUNDS;
        while *work > 0 {
            let before = self.steps;
            if self.steps < self.round * per_round {
                self.try_piece();
            } else if self.round < ROUNDS {
                self.begin_round();
            } else {
                return true;
            }
            *work = work.saturating_sub((self.steps - before).div_ceil(STEPS_PER_UNIT));
        }
        false
    }

    pub fn states(&self) -> Vec<StateId> {
        self.states[..self.surroundings.cell_count()].iter().copied().map(StateId).collect()
    }

    pub fn likeness(&self) -> Likeness {
        let copies = self.example.large_windows.find_in(&self.surroundings, &self.states);
        Likeness::of(&self.known, self.example.varied, copies.share, self.cost.distance())
    }

    fn begin_round(&mut self) {
        let copies = self.example.large_windows.find_in(&self.surroundings, &self.states);
        self.cost.adjust(
            &Likeness::of(&self.known, self.example.varied, copies.share, self.cost.distance()),
            copies,
        );
        self.round += 1;
        self.steps += STEPS_PER_UNIT * self.states.len() as u64;
    }

    fn random_below(&mut self, bound: usize) -> usize {
        below(self.rng.next_u32(), bound)
    }

    /// A place of the example that has `state` at the `place` around it.
    fn draw_source(&mut self, state: u32, place: usize) -> Option<u32> {
        let places = self.example.places.get(state as usize)?;
        let anchor = *places.get(below(self.rng.next_u32(), places.len()))?;
        Some(self.example.surroundings.around(anchor)[2 * MIDDLE - place])
    }

    /// Begins a piece with one cell: after a place that shares a neighbour, or with a state that is lacking.
    fn begin_with_cell(&mut self) -> Option<()> {
        let cells = self.surroundings.cell_count();
        let mut cell = self.random_below(cells) as u32;
        for _ in 0..2 {
            if self.known[cell as usize] <= Known::ThreeByThree && !self.cost.is_copied(cell) {
                cell = self.random_below(cells) as u32;
            }
        }
        let source = if self.random_below(4) == 0 {
            let [a, b] = [(); 2].map(|()| self.random_below(self.example.places.len()));
            let lacking = if self.cost.excess(a) < self.cost.excess(b) { a } else { b };
            self.draw_source(lacking as u32, MIDDLE)?
        } else {
            let place = self.random_below(9);
            self.draw_source(self.states[self.surroundings.around(cell)[place] as usize], place)?
        };
        self.take_if_other(cell, source)
    }

    /// Begins a piece by putting a similar window in place of one that the example lacks.
    fn begin_with_window(&mut self) -> Option<()> {
        let cells = self.surroundings.cell_count();
        let cell = (0..4).find_map(|_| {
            Some(self.random_below(cells)).filter(|&cell| self.known[cell] > Known::ThreeByThree)
        })?;
        let window = *self.surroundings.around(cell as u32);
        let (own, mut best) = (window.map(|near| self.states[near as usize]), None);
        for _ in 0..PLACES_FOR_A_WINDOW {
            let place = self.random_below(9);
            let Some(source) = self.draw_source(own[place], place) else { continue };
            let sources = *self.example.surroundings.around(source);
            let theirs = sources.map(|near| self.example.states[near as usize]);
            let alike = own.iter().zip(&theirs).filter(|(a, b)| a == b).count();
            if !theirs.contains(&NO_STATE) && best.is_none_or(|(most, _)| alike > most) {
                best = Some((alike, sources));
            }
        }
        self.steps += PLACES_FOR_A_WINDOW as u64 / 2;
        window
            .into_iter()
            .zip(best?.1)
            .try_for_each(|(cell, source)| self.take_if_other(cell, source))
    }

    fn try_piece(&mut self) {
        self.steps += 1;
        (self.began, self.cost_of_cells) = (self.steps, 0.0);
        self.piece.clear();
        let begun = if self.random_below(2) == 0 {
            self.begin_with_cell()
        } else {
            self.begin_with_window()
        };
        if begun.is_some() && !self.piece.is_empty() && self.grow().is_some() {
            for &(cell, known) in &self.touched {
                self.known[cell as usize] = known;
            }
            let left = self.piece.iter().map(|change| (change.cell, change.before));
            self.cost.break_copy(left, &self.surroundings);
        } else {
            for &Change { cell, before, .. } in &self.piece {
                let tried = std::mem::replace(&mut self.states[cell as usize], before);
                self.cost.exchange(cell, tried, before);
            }
        }
    }

    /// `None` unless the piece becomes one to keep.
    fn grow(&mut self) -> Option<()> {
        let most = FIRST_TOLERANCE * (ROUNDS - self.round) as f32 / ROUNDS as f32;
        let (tolerance, mut closed) = (most * self.random_below(1024) as f32 / 1024.0, 0);
        for _ in 0..=WIDENINGS {
            self.close_rim(closed)?;
            closed = self.piece.len();
            if self.weigh() <= tolerance {
                return Some(());
            }
            self.take_unknown_squares().filter(|()| self.piece.len() > closed)?;
        }
        None
    }

    /// Takes in the neighbours that do not fit, from the change with index `next` on.
    fn close_rim(&mut self, mut next: usize) -> Option<()> {
        while let Some(&Change { cell, source, .. }) = self.piece.get(next) {
            let state = self.states[cell as usize];
            for (direction, &place) in
                PLACE_OF_DIRECTION[..self.example.directions].iter().enumerate()
            {
                let neighbour = self.surroundings.around(cell)[place];
                let other = self.states[neighbour as usize];
                if other != NO_STATE && !self.example.fits(state, direction, other) {
                    self.take(neighbour, self.example.surroundings.around(source)[place])?;
                }
            }
            next += 1;
        }
        Some(())
    }

    /// Takes in the rest of each 2×2 window on the rim that the example lacks.
    fn take_unknown_squares(&mut self) -> Option<()> {
        for index in 0..self.piece.len() {
            let Change { cell, source, .. } = self.piece[index];
            let (own, theirs) =
                (*self.surroundings.around(cell), *self.example.surroundings.around(source));
            for first in [0, 1, 3, 4] {
                if self.example.windows.at(self.surroundings.around(own[first]), &self.states)
                    == Known::Neither
                {
                    for place in SQUARE.map(|place| place + first - MIDDLE) {
                        self.take_if_other(own[place], theirs[place])?;
                    }
                }
            }
            self.steps += 2;
        }
        Some(())
    }

    fn take_if_other(&mut self, cell: u32, source: u32) -> Option<()> {
        let is_same = self.states[cell as usize] == self.example.states[source as usize];
        if is_same { Some(()) } else { self.take(cell, source) }
    }

    /// Gives `cell` the state of the example's `source`. `None` if it may not have that.
    fn take(&mut self, cell: u32, source: u32) -> Option<()> {
        let (before, state) = (self.states[cell as usize], self.example.states[source as usize]);
        if state == NO_STATE
            || before == NO_STATE
            || self.marks[cell as usize][0] == self.began
            || self.piece.len() == MOST_CELLS_IN_A_PIECE
            || !bits::contains(self.allowed.set(CellId(cell)), StateId(state))
            || self.classes.as_ref().is_some_and(|of| of[before as usize] != of[state as usize])
        {
            return None;
        }
        self.steps += 1;
        self.marks[cell as usize][0] = self.began;
        self.piece.push(Change { cell, source, before });
        self.states[cell as usize] = state;
        self.cost_of_cells += self.cost.exchange(cell, before, state);
        Some(())
    }

    /// What the piece would add to the cost.
    fn weigh(&mut self) -> f32 {
        self.touched.clear();
        let mut change =
            self.cost_of_cells + self.cost.of_copying(self.piece.iter().map(|own| own.cell));
        for &Change { cell, .. } in &self.piece {
            for &window in self.surroundings.around(cell) {
                if std::mem::replace(&mut self.marks[window as usize][1], self.steps) != self.steps
                {
                    let known =
                        self.example.windows.at(self.surroundings.around(window), &self.states);
                    change += self.cost.of_window(known)
                        - self.cost.of_window(self.known[window as usize]);
                    self.touched.push((window, known));
                }
            }
        }
        self.steps += self.touched.len().div_ceil(2) as u64;
        change
    }
}
