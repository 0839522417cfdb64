//! Makes a result look like an example over more than pairs of neighbours.
//!
//! Pairs stay the only hard rule. While the solver runs, `matching` favours the states that the example has
//! in the most similar surroundings. Afterwards, `pasting` copies in pieces of the example wherever
//! they fit, and keeps those that leave fewer unknown windows and truer shares.
//!
//! Saved seeds rely on every number in this folder.

mod copies;
mod cost;
mod likeness;
mod matching;
mod pasting;
mod surroundings;
mod windows;

use super::{Graph, StateId};
pub(crate) use likeness::Likeness;
pub(crate) use matching::Closeness;
pub(super) use matching::Matching;
pub(crate) use pasting::Pasting;
use surroundings::Surroundings;
use windows::KnownWindows;

/// The state of a cell that is outside, or that the example does not show.
const NO_STATE: u32 = u32::MAX;

/// One or more examples, as a graph whose first two axes span a plane.
#[derive(Debug)]
pub(crate) struct Example {
    surroundings: Surroundings,
    /// By cell, and one more for outside.
    states: Vec<u32>,
    /// By state, the cells that have it.
    places: Vec<Vec<u32>>,
    windows: KnownWindows,
    large_windows: copies::LargeWindows,
    /// The share of its 3×3 windows that have more than one state.
    varied: f32,
    directions: usize,
    /// A bit for each direction, state and state beside it.
    fits: Vec<u64>,
}

impl Example {
    /// `beside` gives the states that the rules allow in a direction from another.
    pub fn new<Beside: Iterator<Item = usize>>(
        graph: &Graph,
        states: impl Iterator<Item = Option<StateId>>,
        state_count: usize,
        directions: usize,
        beside: impl Fn(usize, usize) -> Beside,
    ) -> Self {
        let surroundings = Surroundings::of(graph);
        let states: Vec<u32> =
            states.map(|state| state.map_or(NO_STATE, |own| own.0)).chain([NO_STATE]).collect();
        let mut places = vec![Vec::new(); state_count];
        for (cell, &state) in (0..).zip(&states).filter(|(_, state)| **state != NO_STATE) {
            places[state as usize].push(cell);
        }
        let mut fits = vec![0; (directions * state_count * state_count).div_ceil(64)];
        for direction in 0..directions {
            for state in 0..state_count {
                for other in beside(state, direction) {
                    let bit = (direction * state_count + state) * state_count + other;
                    fits[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        let windows = KnownWindows::of(&surroundings, &states);
        let whole = || {
            (0..states.len() as u32)
                .map(|cell| surroundings.around(cell))
                .filter(|around| around.iter().all(|&cell| states[cell as usize] != NO_STATE))
        };
        let varied =
            whole().filter(|around| windows.at(around, &states) != windows::Known::Plain).count();
        Self {
            varied: varied.max(1) as f32 / whole().count().max(1) as f32,
            windows,
            large_windows: copies::LargeWindows::of(&surroundings, &states),
            surroundings,
            states,
            places,
            directions,
            fits,
        }
    }

    #[inline(always)]
    fn fits(&self, state: u32, direction: usize, other: u32) -> bool {
        let count = self.places.len();
        let bit = (direction * count + state as usize) * count + other as usize;
        self.fits[bit / 64] >> (bit % 64) & 1 == 1
    }
}

/// A number under `bound`, from 32 random bits.
fn below(bits: u32, bound: usize) -> usize {
    ((u64::from(bits) * bound as u64) >> 32) as usize
}
