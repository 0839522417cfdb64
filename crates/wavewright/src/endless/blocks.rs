//! Solves blocks anew within their rims, in passes that are shifted so that no rim of the base is left.
//!
//! Saved levels rely on every number here.

use std::collections::HashMap;
use std::sync::Arc;

use super::EndlessConstraints;
use super::area::Area;
use super::base::Base;
use super::block_solver::BlockSolver;
use super::cache::Cache;
use crate::base::{Activity, SharedStage, Stage, Work};
use crate::base::{Error, Size, hash};
use crate::level::TileRun;
use crate::rules::TileModel;
use crate::solver::{Settings, StateId};

/// Each is shifted diagonally by a third of a block. Where the rims of two cross, the third has none.
const PASSES: u8 = 3;
/// Multiples of this keep every shift even, as rows of hexagons need.
const SIDE_STEP: u32 = 6;
/// Small blocks let the base show, and large ones of learned or stacked tiles fail or are slow.
const SIDE: u32 = 36;
const LEARNED_SIDE: u32 = 24;
const STACKED_SIDE: u32 = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    pass: u8,
    square: [i64; 2],
}

/// A block's states, listed as a layout does, and where they lie.
type Block = (Area, Arc<SharedStage<Vec<StateId>>>);

#[derive(Debug)]
pub(super) struct Blocks {
    pub solver: Arc<BlockSolver>,
    base: Arc<Base>,
    cache: Cache<Key, SharedStage<Vec<StateId>>>,
}

impl Blocks {
    pub async fn new(
        model: &TileModel,
        constraints: EndlessConstraints,
        layers: u32,
        settings: Settings,
        work: &Work,
    ) -> Result<Self, Error> {
        let usual = match (layers, model.pair_factors()) {
            (2.., _) => STACKED_SIDE,
            (_, Some(_)) if model.shapes().is_none() => LEARNED_SIDE,
            _ => SIDE,
        };
        let base = Base::find(model, &constraints, layers, settings, work).await?.into();
        let solver = BlockSolver {
            model: model.clone(),
            plan: constraints.plan(layers, constraints.in_blocks.clone()),
            settings: settings.with_restarts(2),
            side: usual.max(SIDE_STEP * constraints.gap),
            gap: constraints.gap,
            solved: 0.into(),
            failed: 0.into(),
        };
        let blocks = Self { solver: solver.into(), base, cache: Cache::new() };
        // A constraint that the base has not had may name a tile that does not exist.
        let plan = blocks.area_of(Key { pass: 0, square: [0, 0] }).plan(&blocks.solver.plan);
        TileRun::new(model, &plan, settings, settings.seed, None)?;
        Ok(blocks)
    }

    pub fn fingerprint(&self) -> u64 {
        let sides = self.solver.model.shape().sides();
        let rows = (0..self.solver.model.variants().len())
            .flat_map(|variant| sides.iter().map(move |&side| (variant, side)));
        // A sum, because the order of the file decides that of a row.
        let fits = rows.map(|(variant, side)| {
            self.solver
                .model
                .fits(variant, side)
                .map(|other| hash([other as u64]))
                .fold(0, u64::wrapping_add)
        });
        hash(fits.chain(self.base.states.iter().map(|state| state.0.into())))
    }

    /// The states of `area`, listed as a layout does.
    pub async fn read(&self, area: Area, work: &Work) -> Vec<StateId> {
        let (mut passes, mut reach) = (Vec::new(), area);
        for pass in (0..PASSES).rev() {
            let keys: Vec<Key> = self.keys(pass, reach).collect();
            reach = Area {
                low: self.area_of(keys[0]).low,
                high: self.area_of(keys[keys.len() - 1]).high,
            };
            passes.insert(0, keys);
        }
        let total = passes.iter().map(Vec::len).sum::<usize>() as f32;
        // While they are held here, the cache keeps them.
        let mut held: HashMap<Key, Block> = HashMap::new();
        for keys in &passes {
            for &key in keys {
                let block = self.cache.get_or_insert(key, || self.stage_of(key, &held));
                held.insert(key, (self.area_of(key), block));
            }
        }
        let mut done = 0;
        for keys in &passes {
            let span = [done, done + keys.len()].map(|blocks| blocks as f32 / total);
            let stages: Vec<_> = keys.iter().map(|key| held[key].1.clone()).collect();
            work.finish_all(stages, Activity::Blocks, span).await;
            done += keys.len();
        }
        assemble(&self.within(PASSES - 1, area, &held), area, self.solver.plan.layers)
    }

    fn within(&self, pass: u8, area: Area, held: &HashMap<Key, Block>) -> Vec<Block> {
        self.keys(pass, area).map(|key| held[&key].clone()).collect()
    }

    /// It may only be advanced once the blocks of the pass before it are done.
    fn stage_of(&self, key: Key, held: &HashMap<Key, Block>) -> Arc<SharedStage<Vec<StateId>>> {
        let (solver, base, area) = (self.solver.clone(), self.base.clone(), self.area_of(key));
        let below = key.pass.checked_sub(1).map(|pass| self.within(pass, area, held));
        SharedStage::new(Stage::new(|work| async move {
            let mut states =
                assemble(below.as_deref().unwrap_or_default(), area, solver.plan.layers);
            if below.is_none() {
                base.copy_to(area, &mut states);
            }
            let place = [key.pass.into(), key.square[0] as u64, key.square[1] as u64];
            // Boxed, so that the blocks that wait their turn take little memory.
            Box::pin(solver.solve(area, place, states, &work)).await
        }))
    }

    /// The origin is in the middle of a block of the last pass, so that a game can start with few.
    fn offset(&self, pass: u8) -> i64 {
        i64::from(self.solver.side / 3 * u32::from(PASSES - 1 - pass))
            - i64::from((self.solver.side / 2).next_multiple_of(2))
    }

    fn keys(&self, pass: u8, area: Area) -> impl Iterator<Item = Key> {
        area.squares(self.solver.side.into(), self.offset(pass))
            .map(move |square| Key { pass, square })
    }

    /// With its rim, which it shares with its neighbours.
    fn area_of(&self, Key { pass, square }: Key) -> Area {
        let low = square.map(|along| along * i64::from(self.solver.side) + self.offset(pass));
        Area::new(
            low,
            Size::new(self.solver.side + self.solver.gap, self.solver.side + self.solver.gap),
        )
    }
}

fn assemble(blocks: &[Block], area: Area, layers: u32) -> Vec<StateId> {
    let mut states = vec![StateId(0); area.size().area() * layers as usize];
    for (own, block) in blocks {
        own.copy_to(block.get().expect("a pass is finished before it is read"), area, &mut states);
    }
    states
}
