//! Solves blocks anew within their rims, in passes that are shifted so that no rim of the base is left.
//!
//! Saved levels rely on every number here.

use std::sync::atomic::{AtomicU64, Ordering};

use super::area::Area;
use super::base::Base;
use super::cache::Cache;
use crate::hash::hash;
use crate::solver::StateId;
use crate::tiles::constraints::{EndlessConstraints, KeptLevel};
use crate::tiles::{Cell, TileModel, TilePlan, TileRun};
use crate::{Collapse, Error, Settings, Size, Status};

/// Each is shifted diagonally by a third of a block. Where the rims of two cross, the third has none.
const PASSES: u8 = 3;
/// Multiples of this keep every shift even, as rows of hexagons need.
const SIDE_STEP: u32 = 6;
/// Small blocks let the base show, and large ones of learned or stacked tiles fail or are slow.
const SIDE: u32 = 36;
const LEARNED_SIDE: u32 = 24;
const STACKED_SIDE: u32 = 18;
const WORK_PER_CELL: u64 = 150;
pub(super) const LEARNED_WORK_PER_CELL: u64 = 50;

/// How the blocks of an [`EndlessLevel`](super::EndlessLevel) have fared. One that is needed again after a long time counts again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockCounts {
    /// Those that were solved whole.
    pub solved: u64,
    /// Those that were not. They are tried in quarters, and where that fails the cells stay as they were.
    pub failed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    pass: u8,
    square: [i64; 2],
}

#[derive(Debug)]
pub(super) struct Blocks {
    pub model: TileModel,
    plan: TilePlan,
    settings: Settings,
    side: u32,
    gap: u32,
    base: Base,
    cache: Cache<Key, Vec<StateId>>,
    solved: AtomicU64,
    failed: AtomicU64,
}

impl Blocks {
    pub fn new(
        model: &TileModel,
        constraints: EndlessConstraints,
        layers: u32,
        settings: Settings,
    ) -> Result<Self, Error> {
        let usual = match (layers, model.pair_factors()) {
            (2.., _) => STACKED_SIDE,
            (_, Some(_)) => LEARNED_SIDE,
            _ => SIDE,
        };
        let blocks = Self {
            model: model.clone(),
            base: Base::find(model, &constraints, layers, settings)?,
            plan: TilePlan::endless().with_layers(layers).with_constraints(constraints.in_blocks),
            settings: settings.with_restarts(2),
            side: usual.max(SIDE_STEP * constraints.gap),
            gap: constraints.gap,
            cache: Cache::new(),
            solved: 0.into(),
            failed: 0.into(),
        };
        // A constraint that the base has not had may name a tile that does not exist.
        let plan = blocks.area_of(Key { pass: 0, square: [0, 0] }).plan(&blocks.plan);
        TileRun::block(model, &plan, settings, settings.seed, None)?;
        Ok(blocks)
    }

    pub fn counts(&self) -> BlockCounts {
        BlockCounts {
            solved: self.solved.load(Ordering::Relaxed),
            failed: self.failed.load(Ordering::Relaxed),
        }
    }

    pub fn fingerprint(&self) -> u64 {
        let sides = self.model.shape().sides();
        let rows = (0..self.model.variants().len())
            .flat_map(|variant| sides.iter().map(move |&side| (variant, side)));
        // A sum, because the order of the file decides that of a row.
        let fits = rows.map(|(variant, side)| {
            self.model
                .fits(variant, side)
                .map(|other| hash([other as u64]))
                .fold(0, u64::wrapping_add)
        });
        hash(fits.chain(self.base.states.iter().map(|state| state.0.into())))
    }

    /// The states of `area`, listed as a layout does.
    pub fn read(&self, area: Area, threads: usize) -> Vec<StateId> {
        let mut needed = Vec::new();
        let mut reach = area;
        for pass in (0..PASSES).rev() {
            let keys: Vec<Key> = self.keys(pass, reach).collect();
            reach = Area {
                low: self.area_of(keys[0]).low,
                high: self.area_of(keys[keys.len() - 1]).high,
            };
            // While they are held here, the cache keeps them.
            needed.splice(..0, keys.into_iter().map(|key| (key, self.cache.slot(key))));
        }
        crate::parallel::for_each(&needed, threads, |(key, slot)| {
            _ = slot.get_or_init(|| self.solve(*key))
        });
        self.read_after(Some(PASSES - 1), area)
    }

    /// The origin is in the middle of a block of the last pass, so that a game can start with few.
    fn offset(&self, pass: u8) -> i64 {
        i64::from(self.side / 3 * u32::from(PASSES - 1 - pass))
            - i64::from((self.side / 2).next_multiple_of(2))
    }

    fn keys(&self, pass: u8, area: Area) -> impl Iterator<Item = Key> {
        area.squares(self.side.into(), self.offset(pass)).map(move |square| Key { pass, square })
    }

    /// With its rim, which it shares with its neighbours.
    fn area_of(&self, Key { pass, square }: Key) -> Area {
        let low = square.map(|along| along * i64::from(self.side) + self.offset(pass));
        Area::new(low, Size::new(self.side + self.gap, self.side + self.gap))
    }

    fn read_after(&self, pass: Option<u8>, area: Area) -> Vec<StateId> {
        let mut states = vec![StateId(0); area.size().area() * self.plan.layers as usize];
        let Some(pass) = pass else {
            self.base.copy_to(area, &mut states);
            return states;
        };
        for key in self.keys(pass, area) {
            let slot = self.cache.slot(key);
            self.area_of(key).copy_to(slot.get_or_init(|| self.solve(key)), area, &mut states);
        }
        states
    }

    fn solve(&self, key: Key) -> Vec<StateId> {
        let area = self.area_of(key);
        let mut states = self.read_after(key.pass.checked_sub(1), area);
        let seed = |draw| {
            hash([
                self.settings.seed,
                key.pass.into(),
                key.square[0] as u64,
                key.square[1] as u64,
                draw,
            ])
        };
        if let Some(solved) = self.solve_within_rim(area, &states, seed(0), false) {
            self.solved.fetch_add(1, Ordering::Relaxed);
            return solved;
        }
        self.failed.fetch_add(1, Ordering::Relaxed);
        let middle = area.low.map(|along| along + i64::from((self.side / 2).next_multiple_of(2)));
        for (draw, at) in (1..).zip([[0, 0], [1, 0], [0, 1], [1, 1]]) {
            let quarter = Area {
                low: [0, 1].map(|axis| [area.low, middle][at[axis]][axis]),
                high: [0, 1]
                    .map(|axis| [middle[axis] + i64::from(self.gap), area.high[axis]][at[axis]]),
            };
            let mut before = vec![StateId(0); quarter.size().area() * self.plan.layers as usize];
            area.copy_to(&states, quarter, &mut before);
            if let Some(solved) = self.solve_within_rim(quarter, &before, seed(draw), true) {
                quarter.copy_to(&solved, area, &mut states);
            }
        }
        states
    }

    fn solve_within_rim(
        &self,
        area: Area,
        states: &[StateId],
        seed: u64,
        keeps_side_ways: bool,
    ) -> Option<Vec<StateId>> {
        let (size, gap) = (area.size(), self.gap);
        let is_free = &|cell: Cell| {
            (gap..size.width - gap).contains(&cell.x) && (gap..size.height - gap).contains(&cell.y)
        };
        let kept = KeptLevel { states, is_free, extra: &Default::default(), seed, keeps_side_ways };
        let mut run =
            TileRun::block(&self.model, &area.plan(&self.plan), self.settings, seed, Some(kept))
                .ok()?;
        let work =
            if self.model.pair_factors().is_some() { LEARNED_WORK_PER_CELL } else { WORK_PER_CELL };
        (run.advance(work * states.len() as u64) == Status::Solved).then(|| run.states())?
    }
}
