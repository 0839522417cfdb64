use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::TileModel;
use super::mosaic::mosaic;
use crate::solver::StateId;
use crate::{Coord, Grid, InputError, Picture, Size};

const JSON_VERSION: u32 = 1;

/// A tile, turned some way. It prints as in a tileset: "corner 1".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Placed {
    tile: Arc<str>,
    variant: u8,
}

impl Placed {
    pub(super) fn new(tile: Arc<str>, variant: u8) -> Self {
        Self { tile, variant }
    }

    /// The tile's name.
    pub fn tile(&self) -> &str {
        &self.tile
    }

    /// Variant k < 4 is k quarter turns anticlockwise, and 4 + k is variant k mirrored left to right.
    pub fn variant(&self) -> u8 {
        self.variant
    }
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.tile, self.variant)
    }
}

/// The result of a [`TileRun`](super::TileRun).
#[derive(Clone, Debug)]
pub struct TileMap {
    pub(super) model: TileModel,
    pub(super) states: Grid<StateId>,
    pub(super) seed: u64,
}

#[derive(Serialize)]
struct TilesFile<'a> {
    version: u32,
    seed: u64,
    size: [u32; 3],
    cells: Vec<Cell<'a>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    tile: &'a str,
    variant: u8,
}

impl TileMap {
    /// In tiles.
    pub fn size(&self) -> Size {
        self.states.size()
    }

    /// The tile at `at`, if that is inside.
    pub fn get(&self, at: Coord) -> Option<&Placed> {
        self.states.get(at).map(|state| &self.model.states[state.index()].placed)
    }

    /// Every tile, in reading order.
    pub fn cells(&self) -> impl Iterator<Item = &Placed> {
        self.size().coords().filter_map(|at| self.get(at))
    }

    /// The tiles' pictures, side by side.
    ///
    /// # Errors
    /// If that would be too large.
    pub fn picture(&self) -> Result<Picture, InputError> {
        mosaic(&self.model, self.size(), |at| [self.states[at]])
    }

    /// The map in the format that the command line writes.
    pub fn to_json(&self) -> String {
        let cells = self
            .cells()
            .map(|placed| Cell { tile: placed.tile(), variant: placed.variant })
            .collect();
        let file = TilesFile {
            version: JSON_VERSION,
            seed: self.seed,
            size: [self.size().width, self.size().height, 1],
            cells,
        };
        serde_json::to_string(&file).expect("names and numbers always serialise") + "\n"
    }
}
