use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::attachments::Attachments;
use super::{ByPairs, Fits, Pick, RuleWarning, SeenPair, TileVariant};
use crate::base::Cause;
use crate::base::{InputError, Note, Size, check_weight, unknown};
use crate::look::Body;
use crate::look::artwork::{Artwork, Example};
use crate::space::{CellShape, Tiling, WorldCell};

/// Tiles, and which may touch. Edit it freely, and then check it into a [`TileModel`](crate::tiles::TileModel).
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let tileset = Tileset::load("tilesets/cave.ron")?;
/// assert!(tileset.tile_names().any(|name| name == "floor"));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tileset {
    pub(crate) shape: CellShape,
    pub(crate) tiles: IndexMap<Arc<str>, Tile>,
    /// Tile by tile. Their weights and bodies are set when a model is made.
    pub(crate) variants: Arc<[TileVariant]>,
    pub(crate) fits: Arc<Fits>,
    /// Each subset's tiles, as places in `tiles`.
    pub(crate) subsets: IndexMap<String, Vec<usize>>,
    /// Each named look's bodies, one for each tile.
    pub(crate) looks: IndexMap<String, Vec<Arc<Body>>>,

    pub(crate) misspellings: Vec<RuleWarning>,
    pub(crate) notes: Vec<Note>,
    pub(crate) file: Option<PathBuf>,
    /// If all its tiles are sprites from sheets.
    pub(crate) artwork: Option<Arc<Artwork>>,
    /// If its runs are steered towards its shares.
    pub(crate) pairs: Option<Arc<[SeenPair]>>,
    /// The examples whose shapes its levels are to have.
    pub(crate) shapes: Option<Arc<[Example]>>,
    /// Levels that were saved before it had shapes need that.
    pub(crate) by_pairs: Option<ByPairs>,
    /// Its constraints, and the spec and the examples that it was made from.
    pub(crate) attachments: Attachments,
}

#[derive(Clone, Debug)]
pub(crate) struct Tile {
    /// Of each variant.
    pub weight: f64,
    pub is_enabled: bool,
    /// In place of what its variants say.
    pub is_walkable: Option<bool>,
    pub variants: Range<usize>,
    pub body: Arc<Body>,
}

impl Tileset {
    /// What was passed over in its file, such as an unknown XML attribute.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The layers that a level has unless told: enough for a building with a roof, if the tiles stack.
    pub fn usual_layers(&self) -> u32 {
        if self.is_layered() { 5 } else { 1 }
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The shape of its cells.
    pub fn tiling(&self) -> Tiling {
        self.shape.tiling
    }

    /// Whether its odd columns, and its odd rows, lie half a cell further on. A window of an endless level cannot begin on one of those.
    pub fn staggers(&self) -> [bool; 2] {
        self.shape.arrangement().staggers()
    }

    /// About how far a straight level of this size reaches from west to east, and from north to south.
    pub fn extent_of(&self, size: Size) -> [f32; 2] {
        let [columns, rows] = [size.width, size.height].map(i64::from);
        let corner = |x, y| self.shape.between(WorldCell::default(), WorldCell::new(x, y, 0)).abs();
        let extent = corner(columns, 0) + corner(0, rows);
        [extent.x as f32, extent.z as f32]
    }

    /// Whether its cells are [slanted](crate::tiles::Layout::is_slanted).
    pub fn is_slanted(&self) -> bool {
        self.shape.slant.is_some()
    }

    /// The distance between opposite sides of a cell.
    pub fn cell_width(&self) -> f32 {
        self.shape.width
    }

    /// Whether its tiles have no parts, and so are sprites if anything.
    pub fn is_flat(&self) -> bool {
        self.tiles.values().all(|tile| tile.body.meshes.is_empty())
    }

    /// Whether its tiles can be stacked.
    pub fn is_layered(&self) -> bool {
        self.shape.is_layered
    }

    /// The names of the tiles, in the file's order.
    pub fn tile_names(&self) -> impl Iterator<Item = &str> {
        self.tiles.keys().map(|name| &**name)
    }

    /// The names of the subsets, in the file's order.
    pub fn subset_names(&self) -> impl Iterator<Item = &str> {
        self.subsets.keys().map(String::as_str)
    }

    /// The names of the looks, in the file's order. The first is selected to begin with.
    pub fn look_names(&self) -> impl Iterator<Item = &str> {
        self.looks.keys().map(String::as_str)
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

    /// Dresses the tiles in another look. A seed gives the same tiles in each.
    ///
    /// # Errors
    /// If there is no such look.
    pub fn select_look(&mut self, name: &str) -> Result<(), InputError> {
        let bodies = self
            .looks
            .get(name)
            .ok_or_else(|| self.error(unknown("look", name, self.look_names())))?;
        self.tiles.values_mut().zip(bodies).for_each(|(tile, body)| tile.body = body.clone());
        Ok(())
    }

    /// Whether there is such a tile, and it is switched on.
    pub fn is_enabled(&self, tile: &str) -> bool {
        self.tiles.get(tile).is_some_and(|tile| tile.is_enabled)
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

    /// The weight of a tile, if there is such a one.
    pub fn weight(&self, tile: &str) -> Option<f64> {
        Some(self.tiles.get(tile)?.weight)
    }

    /// Sets how likely each variant of a tile is to be chosen. At 0 it appears only where it is pinned.
    ///
    /// # Errors
    /// If there is no such tile, or the weight is negative or not a number.
    pub fn set_weight(&mut self, tile: &str, weight: f64) -> Result<(), InputError> {
        let index = self.find(tile).map_err(|cause| self.error(cause))?;
        check_weight(tile, weight).map_err(|cause| self.error(cause))?;
        self.tiles[index].weight = weight;
        Ok(())
    }

    /// Whether one can walk through some side of a tile.
    pub fn is_walkable(&self, tile: &str) -> bool {
        self.tiles.get(tile).is_some_and(|tile| {
            tile.is_walkable.unwrap_or_else(|| {
                self.variants[tile.variants.clone()].iter().any(|variant| !variant.walk.is_empty())
            })
        })
    }

    /// Opens all the sides around a tile to walkers, or closes them, whatever its sockets and shapes say.
    ///
    /// # Errors
    /// If there is no such tile.
    pub fn set_walkable(&mut self, tile: &str, is_walkable: bool) -> Result<(), InputError> {
        let index = self.find(tile).map_err(|cause| self.error(cause))?;
        self.tiles[index].is_walkable = Some(is_walkable);
        Ok(())
    }

    /// The names of the tiles that `pick` stands for, such as `"#wall"` or `"@48"`.
    ///
    /// # Errors
    /// If it stands for none.
    pub fn tiles_in(&self, pick: &Pick) -> Result<Vec<String>, InputError> {
        let meaning = pick
            .meaning(self.variants.iter().map(TileVariant::placed))
            .map_err(|cause| self.error(cause))?;
        let is_picked = |tile: &Tile| {
            self.variants[tile.variants.clone()].iter().any(|own| meaning.covers(&own.placed))
        };
        Ok(self
            .tiles
            .iter()
            .filter(|(_, tile)| is_picked(tile))
            .map(|(name, _)| name.to_string())
            .collect())
    }

    /// Whether all its tiles are sprites from sheets, so that its levels can be written for Tiled.
    pub fn has_sheets(&self) -> bool {
        self.artwork.is_some()
    }

    pub(crate) fn empty(shape: CellShape, file: Option<&Path>) -> Self {
        Self {
            shape,
            tiles: IndexMap::new(),
            variants: [].into(),
            fits: Arc::new(Fits::new(shape, 0)),
            subsets: IndexMap::new(),
            looks: IndexMap::new(),

            misspellings: Vec::new(),
            notes: Vec::new(),
            file: file.map(Path::to_owned),
            artwork: None,
            pairs: None,
            shapes: None,
            by_pairs: None,
            attachments: Attachments::default(),
        }
    }

    /// Switches on only these tiles, in this order and with these weights. It is then only fit for making a model.
    pub(crate) fn keep_only<'a>(
        &mut self,
        tiles: impl Iterator<Item = (&'a str, f64)>,
    ) -> Result<(), InputError> {
        self.tiles.values_mut().for_each(|tile| tile.is_enabled = false);
        for (name, weight) in tiles {
            self.set_weight(name, weight)?;
            self.set_enabled(name, true)?;
            let place = self.find(name).map_err(|cause| self.error(cause))?;
            self.tiles.move_index(place, self.tiles.len() - 1);
        }
        Ok(())
    }

    pub(crate) fn find(&self, tile: &str) -> Result<usize, Cause> {
        self.tiles.get_index_of(tile).ok_or_else(|| unknown("tile", tile, self.tile_names()))
    }

    pub(crate) fn error(&self, cause: impl Into<Cause>) -> InputError {
        InputError::from(cause.into()).in_source(self.file.as_deref())
    }
}
