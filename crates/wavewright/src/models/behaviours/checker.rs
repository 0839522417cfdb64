//! What a tree must obey that pairs of neighbours cannot say.

use std::collections::HashMap;
use std::sync::Arc;

use super::block::Way;
use super::model::{CompiledBlocks, Limit, Piece};
use crate::solver::{CellId, Watch, Watcher};

#[derive(Clone, Debug)]
pub(super) struct TreeChecker {
    compiled: Arc<CompiledBlocks>,
    /// Whether a parent with two children is sound, by their blocks.
    verdicts: HashMap<[usize; 3], bool>,
}

impl TreeChecker {
    pub fn new(compiled: Arc<CompiledBlocks>) -> Self {
        Self { compiled, verdicts: HashMap::new() }
    }

    /// What all of a cell's options agree on, if they do.
    fn agreed<T: PartialEq>(
        &self,
        watch: &Watch,
        cell: CellId,
        of: impl Fn(&Piece) -> T,
    ) -> Option<T> {
        let mut all = watch.options(cell).map(|state| of(&self.compiled.pieces[state.index()]));
        all.next().filter(|first| all.all(|other| other == *first))
    }

    /// Keeps a block that is there often enough, and those that it excludes, out of the other cells.
    fn limit(&self, watch: &mut Watch) -> Result<(), CellId> {
        let CompiledBlocks { wiring, limits, .. } = &*self.compiled;
        if limits.is_empty() {
            return Ok(());
        }
        let cells = (0..wiring.grid.area() as u32).map(CellId);
        let blocks: Vec<_> = cells
            .clone()
            .map(|cell| self.agreed(watch, cell, |piece| piece.block).flatten())
            .collect();
        for Limit { block, most, beside_it, once_full } in limits {
            let mut left = *most;
            let count = blocks.iter().filter(|own| **own == Some(*block)).count();
            for (cell, own) in cells.clone().zip(&blocks).filter(|_| count > 0) {
                if *own == Some(*block) {
                    left = left.checked_sub(1).ok_or(cell)?;
                } else if !watch.keep(cell, if count >= *most { once_full } else { beside_it }) {
                    return Err(cell);
                }
            }
        }
        Ok(())
    }

    /// The blocks of a cell and of its two children, once it is sure to have both.
    fn family(&self, watch: &Watch, cell: CellId) -> Option<[usize; 3]> {
        self.agreed(watch, cell, |piece| piece.exits)
            .filter(|&exits| exits == [true; Way::BOTH.len()])?;
        let block =
            |steps| self.agreed(watch, CellId(cell.0 + steps), |piece| piece.block).flatten();
        Some([block(0)?, block(1)?, block(self.compiled.wiring.grid.width)?])
    }
}

impl Watcher for TreeChecker {
    fn is_active(&self) -> bool {
        true
    }

    /// The grid is so small that all of it is looked at each time.
    fn check(&mut self, changed: &[CellId], watch: &mut Watch) -> Result<(), CellId> {
        let cells = (0..self.compiled.wiring.grid.area() as u32).map(CellId);
        for cell in cells.clone() {
            if let Some(family @ [parent, right, down]) = self.family(watch, cell) {
                let judge = || self.compiled.wiring.is_sound(parent, [Some(right), Some(down)]);
                if !*self.verdicts.entry(family).or_insert_with(judge) {
                    return Err(cell);
                }
            }
        }
        self.limit(watch)?;
        let has_room = |block| {
            let mut options = cells.clone().flat_map(|cell| watch.options(cell));
            options.any(|state| self.compiled.pieces[state.index()].block == Some(block))
        };
        if self.compiled.wiring.needed().all(has_room) {
            return Ok(());
        }
        Err(changed.first().copied().unwrap_or(CellId(0)))
    }
}
