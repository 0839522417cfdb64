//! What a game has taken out of a finished level.

use std::sync::Arc;

use super::TileMap;
use crate::solver::CellId;
use crate::space::Cell;

/// What is gone from a cell. Its tile still counts for the rules, so its neighbours stay as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Removal {
    /// The prop, such as a pick-up.
    Prop,
    /// The tile's look and solids, and its prop.
    Tile,
}

impl TileMap {
    /// Takes something out of `cell`, until that gets another tile or is painted. It is saved with the level.
    pub fn remove(&mut self, cell: impl Into<Cell>, removal: Removal) {
        if let Some(index) = self.layout.index(cell.into()) {
            let known =
                Arc::make_mut(&mut self.removals).entry(CellId(index as u32)).or_insert(removal);
            *known = removal.max(*known);
        }
    }

    /// What has been taken out of `cell`.
    pub fn removal(&self, cell: impl Into<Cell>) -> Option<Removal> {
        self.removals.get(&CellId(self.layout.index(cell.into())? as u32)).copied()
    }

    /// All that has been taken out, in the order of the cells.
    pub fn removals(&self) -> impl Iterator<Item = (Cell, Removal)> {
        self.removals.iter().map(|(&id, &removal)| (self.layout.cell(id), removal))
    }

    /// The index of the variant in `cell`, unless that is outside or the tile has been removed.
    pub fn standing_variant(&self, cell: impl Into<Cell>) -> Option<usize> {
        let cell = cell.into();
        self.variant_index(cell).filter(|_| self.removal(cell) != Some(Removal::Tile))
    }
}
