//! What is done to a level once it is finished.

use serde::{Deserialize, Serialize};

use super::{Redraw, TilesRecipe};
use crate::base::Error;
use crate::level::{Constraints, TileMap, TileRun};
use crate::rules::Pick;
use crate::space::{Cell, Region};

/// Cells of a finished level that are [painted](TileMap::repaint).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BrushStroke {
    /// Which cells.
    pub cells: Vec<Cell>,
    /// What they get. Without it they are erased.
    pub tile: Option<Pick>,
    /// How many of the recipe's redraws come before it.
    #[serde(default)]
    pub after: usize,
}

/// One step after a level's first collapse.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Amendment {
    /// A region is drawn anew.
    Redraw(Redraw),
    /// Cells are painted.
    Stroke(BrushStroke),
}

impl Amendment {
    /// Prepares its run on `map`, and gives the region that may change.
    ///
    /// # Errors
    /// As [`TileMap::recollapse`] and [`TileMap::repaint`].
    pub fn start(&self, map: &TileMap) -> Result<(TileRun, Region), Error> {
        match self {
            Self::Redraw(Redraw { region, seed }) => {
                Ok((map.recollapse(*region, &Constraints::default(), *seed)?, *region))
            }
            Self::Stroke(stroke) => map.repaint(&stroke.cells, stroke.tile.as_ref()),
        }
    }
}

impl<Set, Map> TilesRecipe<Set, Map> {
    /// Paints `cells`, or erases them, after all else that it does.
    pub fn paint(&mut self, cells: Vec<Cell>, tile: Option<Pick>) {
        self.strokes.push(BrushStroke { cells, tile, after: self.redraws.len() });
    }

    /// Its redraws and strokes, in the order that they are made.
    pub fn amendments(&self) -> Vec<Amendment> {
        let strokes = self.strokes.iter().map(|own| (own.after, Amendment::Stroke(own.clone())));
        let mut all: Vec<_> = strokes
            .chain(self.redraws.iter().copied().map(Amendment::Redraw).enumerate())
            .collect();
        all.sort_by_key(|(place, _)| *place);
        all.into_iter().map(|(_, own)| own).collect()
    }
}
