//! Which variants an example has in surroundings like those of a planned cell.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::{Coord, Grid, Size};
use crate::plan::Terrain;

/// What a cell that differs counts for, by its squared distance from the middle.
const RINGS: [(&[i32], u32); 4] = [(&[1], 12), (&[2], 4), (&[4], 2), (&[5, 8], 1)];
/// So much more difference makes a place in the example count e times less.
const SOFTNESS: f64 = 1.5;
/// Beyond so many, answers are worked out anew rather than kept.
const MOST_REMEMBERED: usize = 1 << 15;
/// The lowest bit of each cell.
const CELLS: u128 = ((1 << 100) - 1) / 15;

/// The terrains of 5×5 cells, four bits for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Context(u128);

/// The lowest bit of each cell of a context that an example does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outside(u128);

/// One cell of an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Seen {
    pub variant: usize,
    pub context: Context,
    pub outside: Outside,
}

impl Context {
    /// Beyond the edge, all goes on as it is there.
    pub fn all_of(terrain: &Grid<Terrain>) -> Grid<Self> {
        let size = terrain.size();
        let near =
            |along: u32, step: u32, length: u32| (along + step).saturating_sub(2).min(length - 1);
        let rows = Grid::from_fn(size, |at| {
            let own = |step| terrain[Coord::new(near(at.x, step, size.width), at.y)] as u32;
            (0..5).map(|step| own(step) << (4 * step)).sum::<u32>()
        });
        Grid::from_fn(size, |at| {
            let row = |step| u128::from(rows[Coord::new(at.x, near(at.y, step, size.height))]);
            Self((0..5).map(|step| row(step) << (20 * step)).sum())
        })
    }

    /// The cells around `at` that lie beyond the edge.
    pub fn outside(size: Size, at: Coord) -> Outside {
        let is_outside = |cell: &u32| {
            !size.contains(Coord::new(
                (at.x + cell % 5).wrapping_sub(2),
                (at.y + cell / 5).wrapping_sub(2),
            ))
        };
        Outside((0..25).filter(is_outside).map(|cell| 1 << (4 * cell)).sum())
    }

    pub fn middle(self) -> Terrain {
        Terrain::ALL[(self.0 >> 48 & 15) as usize]
    }

    pub fn is_uniform(self) -> bool {
        self.0 == CELLS * self.middle() as u128
    }
}

/// The lowest bit of each cell that is not 0.
fn any_bit(cells: u128) -> u128 {
    (cells | cells >> 1 | cells >> 2 | cells >> 3) & CELLS
}

/// A variant that could stand in some context.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub variant: usize,
    /// The negative logarithm of its share there.
    pub cost: f32,
    /// How far the example's nearest context with it differs: in the eight cells around, and in all.
    pub near_difference: u32,
    pub difference: u32,
}

#[derive(Debug)]
pub(super) struct Contexts {
    /// By variant, each with how often it is so.
    seen: Vec<(Seen, f64)>,
    rings: [(u128, u32); 4],
    /// By difference.
    falloff: Vec<f64>,
    known: Mutex<HashMap<Context, Arc<[Candidate]>>>,
}

impl Contexts {
    pub fn new(all: impl Iterator<Item = Seen>) -> Self {
        let mut counts = BTreeMap::new();
        all.for_each(|own| *counts.entry(own).or_insert(0.0) += 1.0);
        let rings = RINGS.map(|(distances, weight)| {
            let distance = |at: i32| (at % 5 - 2).pow(2) + (at / 5 - 2).pow(2);
            let cells = (0..25).filter(|&at| distances.contains(&distance(at)));
            (cells.map(|at| 1 << (4 * at)).sum::<u128>(), weight)
        });
        let most: u32 = rings.iter().map(|(cells, weight)| cells.count_ones() * weight).sum();
        Self {
            seen: counts.into_iter().collect(),
            falloff: (0..=most)
                .map(|difference| libm::exp(-f64::from(difference) / SOFTNESS))
                .collect(),
            rings,
            known: Mutex::default(),
        }
    }

    /// The variants of the middle's terrain, the likeliest first.
    pub fn candidates(&self, context: Context) -> Arc<[Candidate]> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = known().get(&context) {
            return found.clone();
        }
        let found: Arc<[Candidate]> = self.compare(context).into();
        let mut known = known();
        if known.len() < MOST_REMEMBERED {
            known.insert(context, found.clone());
        }
        found
    }

    fn compare(&self, context: Context) -> Vec<Candidate> {
        let (middle, stated) = (context.middle(), any_bit(context.0));
        let mut found = Vec::new();
        for places in self.seen.chunk_by(|a, b| a.0.variant == b.0.variant) {
            if middle != Terrain::Any && places[0].0.context.middle() != middle {
                continue;
            }
            let (mut share, mut near_difference, mut difference) = (0.0, u32::MAX, u32::MAX);
            for &(seen, count) in places {
                let differs = any_bit(seen.context.0 ^ context.0) & stated;
                // What lies beyond an example's edge is a guess, so it half differs even if it is alike.
                let halves = |cells: u128| {
                    let guessed = seen.outside.0 & stated & !differs;
                    2 * (differs & cells).count_ones() + (guessed & cells).count_ones()
                };
                let [sides, corners, far, rest] =
                    self.rings.map(|(cells, weight)| halves(cells) * weight / 2);
                let all = sides + corners + far + rest;
                share += count * self.falloff[all as usize];
                (near_difference, difference) =
                    (near_difference.min(sides + corners), difference.min(all));
            }
            let cost = -libm::log(share) as f32;
            found.push(Candidate {
                variant: places[0].0.variant,
                cost,
                near_difference,
                difference,
            });
        }
        found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let least = found.first().map_or(0.0, |own| own.cost);
        found.iter_mut().for_each(|own| own.cost -= least);
        found
    }
}
