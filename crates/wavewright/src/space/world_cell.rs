use std::fmt;

use serde::{Deserialize, Serialize};

use super::Cell;
use crate::base::InputError;

/// A place in an endless level. Wherever one is asked for, `[x, y]`, `[x, y, layer]` or a [`Cell`] will do.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::world_cell")]
pub struct WorldCell {
    /// The column.
    pub x: i64,
    /// The row.
    pub y: i64,
    /// The storey.
    pub layer: u32,
}

impl WorldCell {
    /// How far from the origin a cell may be. Up to here an `f64` tells places within a cell apart.
    pub const LIMIT: i64 = 1 << 40;

    /// The place in column `x`, row `y` and `layer`.
    pub const fn new(x: i64, y: i64, layer: u32) -> Self {
        Self { x, y, layer }
    }

    /// The cell so many columns and rows further on.
    #[must_use]
    pub const fn offset(self, columns: i64, rows: i64) -> Self {
        Self::new(self.x.saturating_add(columns), self.y.saturating_add(rows), self.layer)
    }

    pub(crate) fn check(self) -> Result<Self, InputError> {
        if self.x.unsigned_abs().max(self.y.unsigned_abs()) > Self::LIMIT as u64 {
            return Err(InputError::new(format!(
                "the cell {self} is over {} cells from the origin",
                Self::LIMIT
            )));
        }
        Ok(self)
    }
}

impl From<Cell> for WorldCell {
    fn from(Cell { x, y, layer }: Cell) -> Self {
        Self::new(x.into(), y.into(), layer)
    }
}

impl From<[i64; 2]> for WorldCell {
    fn from([x, y]: [i64; 2]) -> Self {
        Self::new(x, y, 0)
    }
}

impl From<[i64; 3]> for WorldCell {
    /// A layer under 0 becomes one that no level has.
    fn from([x, y, layer]: [i64; 3]) -> Self {
        Self::new(x, y, layer.try_into().unwrap_or(u32::MAX))
    }
}

impl fmt::Display for WorldCell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.layer {
            0 => write!(f, "{},{}", self.x, self.y),
            layer => write!(f, "{},{},{layer}", self.x, self.y),
        }
    }
}
