use std::collections::BTreeMap;
use std::sync::Arc;

use super::area::Area;
use crate::level::Removal;
use crate::solver::StateId;
use crate::space::WorldCell;

/// Edits are grouped in squares of this side, so that a change copies only one of those.
const SQUARE: i64 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CellEdit {
    pub state: Option<StateId>,
    pub removal: Option<Removal>,
}

/// Where an endless level differs from what its seed gives.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edits(Arc<BTreeMap<[i64; 2], Arc<BTreeMap<WorldCell, CellEdit>>>>);

impl Edits {
    pub fn entry(&mut self, cell: WorldCell) -> &mut CellEdit {
        let square = Arc::make_mut(&mut self.0)
            .entry([cell.x, cell.y].map(|along| along.div_euclid(SQUARE)));
        Arc::make_mut(square.or_default()).entry(cell).or_default()
    }

    pub fn get(&self, cell: WorldCell) -> CellEdit {
        let square = self.0.get(&[cell.x, cell.y].map(|along| along.div_euclid(SQUARE)));
        square.and_then(|square| square.get(&cell)).copied().unwrap_or_default()
    }

    pub fn all(&self) -> impl Iterator<Item = (WorldCell, CellEdit)> {
        self.0.values().flat_map(|square| square.iter()).map(|(&cell, &edit)| (cell, edit))
    }

    /// And some that are near it.
    pub(super) fn within(&self, area: Area) -> impl Iterator<Item = (WorldCell, CellEdit)> {
        let squares = area.squares(SQUARE, 0).filter_map(|square| self.0.get(&square));
        squares.flat_map(|square| square.iter()).map(|(&cell, &edit)| (cell, edit))
    }
}
