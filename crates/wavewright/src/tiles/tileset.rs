use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::xml_file;
use crate::solver::Axis;
use crate::spelling::unknown;
use crate::{InputError, Picture};

/// Tiles, and which may touch. Edit it freely, and then check it into a [`TileModel`](super::TileModel).
#[derive(Clone, Debug)]
pub struct Tileset {
    pub(super) tiles: IndexMap<Arc<str>, Tile>,
    pub(super) pairs: Arc<[Pair]>,
    /// Each subset's tiles, as places in `tiles`.
    pub(super) subsets: IndexMap<String, Vec<usize>>,
    pub(super) file: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub(super) struct Tile {
    /// Of each variant.
    pub weight: f64,
    pub is_enabled: bool,
    /// One for each variant. All in a tileset are square, and of one size.
    pub pictures: Arc<[Picture]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    /// A place in the tileset.
    pub tile: usize,
    pub variant: u8,
}

/// Says that `second` may be to the right of `first`, or below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub first: Variant,
    pub axis: Axis,
    pub second: Variant,
}

impl Tileset {
    /// Reads an XML tileset. The pictures of `Name.xml` are in the folder `Name` beside it.
    ///
    /// # Errors
    /// If the file or a picture cannot be read, or is malformed.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        xml_file::load(file.as_ref()).map_err(|error| error.in_file(file))
    }

    /// The names of the tiles, in the file's order.
    pub fn tile_names(&self) -> impl Iterator<Item = &str> {
        self.tiles.keys().map(|name| &**name)
    }

    /// The names of the subsets, in the file's order.
    pub fn subset_names(&self) -> impl Iterator<Item = &str> {
        self.subsets.keys().map(String::as_str)
    }

    /// Switches the tiles of a subset on, and all others off.
    ///
    /// # Errors
    /// If there is no such subset.
    pub fn select_subset(&mut self, name: &str) -> Result<(), InputError> {
        let members = self
            .subsets
            .get(name)
            .ok_or_else(|| self.error(unknown("subset", name, self.subset_names())))?;
        self.tiles.values_mut().for_each(|tile| tile.is_enabled = false);
        members.iter().for_each(|&member| self.tiles[member].is_enabled = true);
        Ok(())
    }

    /// Switches a tile on or off.
    ///
    /// # Errors
    /// If there is no such tile.
    pub fn set_enabled(&mut self, tile: &str, is_enabled: bool) -> Result<(), InputError> {
        let index = self.find(tile).map_err(|cause| self.error(cause))?;
        self.tiles[index].is_enabled = is_enabled;
        Ok(())
    }

    /// Sets how likely each variant of a tile is to be chosen. At 0 it never is.
    ///
    /// # Errors
    /// If there is no such tile, or the weight is negative or not a number.
    pub fn set_weight(&mut self, tile: &str, weight: f64) -> Result<(), InputError> {
        let index = self.find(tile).map_err(|cause| self.error(cause))?;
        if !is_weight(weight) {
            return Err(self.error(format!(
                "the weight of \"{tile}\" is {weight}, but must be a number from 0 up"
            )));
        }
        self.tiles[index].weight = weight;
        Ok(())
    }

    pub(super) fn find(&self, tile: &str) -> Result<usize, String> {
        self.tiles.get_index_of(tile).ok_or_else(|| unknown("tile", tile, self.tile_names()))
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(cause).in_source(self.file.as_deref())
    }
}

pub(super) fn is_weight(weight: f64) -> bool {
    weight.is_finite() && weight >= 0.0
}
