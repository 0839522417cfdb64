//! What a tree must obey that pairs of neighbours cannot say.

use std::collections::HashMap;
use std::sync::Arc;

use super::block::Way;
use super::model::{CompiledBlocks, Piece};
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
