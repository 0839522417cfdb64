//! One set of rules, in a form that all three solvers are given and every output is checked by.

use wavewright::overlap::OverlapModel;
use wavewright::tiles::{Side, TileModel};
use wavewright::{Coord, Rgba, Size};

use crate::support::N;

pub struct Problem {
    pub weights: Vec<f64>,
    /// For each state, the states that may lie to its east.
    pub east: Vec<Vec<usize>>,
    pub south: Vec<Vec<usize>>,
    pub wraps: bool,
}

impl Problem {
    /// Compares the patterns pixel by pixel, and so does not lean on the model's own rules.
    pub fn of_sample(model: &OverlapModel<Rgba>) -> Self {
        let (patterns, counts): (Vec<_>, Vec<_>) = model.patterns().unzip();
        let followers = |across: u32, down: u32| {
            let agree = |first: usize, second: usize| {
                Size::new(N - across, N - down).coords().all(|at| {
                    patterns[first][Coord::new(at.x + across, at.y + down)] == patterns[second][at]
                })
            };
            let all = || 0..patterns.len();
            all().map(|first| all().filter(|&second| agree(first, second)).collect()).collect()
        };
        Self {
            weights: counts.iter().map(|&count| count as f64).collect(),
            east: followers(1, 0),
            south: followers(0, 1),
            wraps: true,
        }
    }

    pub fn of_tiles(model: &TileModel) -> Self {
        let count = model.variant_count();
        let followers = |side| {
            let row = |variant| model.fits(variant, side).filter(|&other| other < count).collect();
            (0..count).map(row).collect()
        };
        Self {
            weights: model.variants()[..count].iter().map(|variant| variant.weight()).collect(),
            east: followers(Side::East),
            south: followers(Side::South),
            wraps: false,
        }
    }

    /// # Panics
    /// If two neighbours among `states`, which are in reading order, do not fit.
    pub fn check(&self, states: &[usize], side: usize) {
        assert_eq!(states.len(), side * side);
        for (cell, &state) in states.iter().enumerate() {
            let (x, y) = (cell % side, cell / side);
            for (fitting, x, y) in [(&self.east, x + 1, y), (&self.south, x, y + 1)] {
                if self.wraps || x.max(y) < side {
                    let neighbour = states[y % side * side + x % side];
                    assert!(fitting[state].contains(&neighbour), "a misfit at {x},{y}");
                }
            }
        }
    }

    /// The total variation distance from the weights to the states' shares in `states`: 0 if they
    /// agree, and 1 if they have nothing in common.
    pub fn distance(&self, states: &[usize]) -> f64 {
        let total: f64 = self.weights.iter().sum();
        let mut gaps: Vec<f64> = self.weights.iter().map(|weight| weight / total).collect();
        states.iter().for_each(|&state| gaps[state] -= 1.0 / states.len() as f64);
        gaps.iter().map(|gap| gap.abs()).sum::<f64>() / 2.0
    }
}
