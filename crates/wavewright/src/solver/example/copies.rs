//! Finds where a result is a plain copy of its example, over 8×8 cells.

use super::NO_STATE;
use super::surroundings::{PLACE_OF_DIRECTION, Surroundings};
use crate::base::hash;

const SIDE: usize = 8;
/// A window of fewer different states is plain ground or a straight wall, which anyone would draw alike.
const LEAST_STATES: u32 = 4;

/// The hashes of an example's varied windows, sorted.
#[derive(Debug)]
pub(super) struct LargeWindows(Vec<u64>);

#[derive(Clone, Copy)]
struct Window {
    hash: u64,
    /// A bit for each of its states, of which some share one.
    states: u64,
}

/// The varied windows, each with its first cell.
fn varied(surroundings: &Surroundings, states: &[u32]) -> impl Iterator<Item = (u32, u64)> {
    let single = |&state: &u32| {
        (state != NO_STATE).then(|| Window { hash: state.into(), states: 1 << (state % 64) })
    };
    let mut windows: Vec<Option<Window>> = states.iter().map(single).collect();
    for place in [PLACE_OF_DIRECTION[0], PLACE_OF_DIRECTION[2]] {
        let mut ahead: Vec<u32> =
            (0..states.len() as u32).map(|cell| surroundings.around(cell)[place]).collect();
        for _ in 0..SIDE.ilog2() {
            let doubled = |(first, &next): (&Option<Window>, &u32)| {
                let (first, second) = ((*first)?, windows[next as usize]?);
                let states = first.states | second.states;
                Some(Window { hash: hash([first.hash, second.hash]), states })
            };
            windows = windows.iter().zip(&ahead).map(doubled).collect();
            ahead = ahead.iter().map(|&next| ahead[next as usize]).collect();
        }
    }
    (0..).zip(windows).filter_map(|(cell, window)| {
        window.filter(|own| own.states.count_ones() >= LEAST_STATES).map(|own| (cell, own.hash))
    })
}

/// Where a result has the example's large windows.
pub(super) struct Copies {
    /// Among its varied windows.
    pub share: f32,
    /// For each cell, the share of the windows over it that are copies.
    pub cover: Vec<f32>,
}

impl LargeWindows {
    pub fn of(surroundings: &Surroundings, states: &[u32]) -> Self {
        let mut hashes: Vec<u64> = varied(surroundings, states).map(|(_, hash)| hash).collect();
        hashes.sort_unstable();
        Self(hashes)
    }

    pub fn find_in(&self, surroundings: &Surroundings, states: &[u32]) -> Copies {
        let (mut cover, mut all, mut copied) = (vec![0.0; states.len()], 0, 0);
        let line = |from: u32, direction: usize| {
            let next =
                move |&cell: &u32| Some(surroundings.around(cell)[PLACE_OF_DIRECTION[direction]]);
            std::iter::successors(Some(from), next).take(SIDE)
        };
        for (first, hash) in varied(surroundings, states) {
            all += 1;
            if self.0.binary_search(&hash).is_ok() {
                copied += 1;
                for cell in line(first, 2).flat_map(|start| line(start, 0)) {
                    cover[cell as usize] += 1.0 / (SIDE * SIDE) as f32;
                }
            }
        }
        Copies { share: copied as f32 / all.max(1) as f32, cover }
    }
}
