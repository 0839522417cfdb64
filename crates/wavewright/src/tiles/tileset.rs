use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::artwork::Artwork;
use super::constraints::Constraints;
use super::fits::{Fits, SeenPair};
use super::learn::Examples;
use super::look::Body;
use super::placement::CellShape;
use super::spec::{Source, TilesetSpec};
use super::{RuleWarning, TileVariant, Tiling, spec, xml_file};
use crate::files::{self, Element, decode_text};
use crate::picture::looks_like_picture;
use crate::spelling::unknown;
use crate::{InputError, Note};

/// Tiles, and which may touch. Edit it freely, and then check it into a [`TileModel`](super::TileModel).
#[derive(Clone, Debug)]
pub struct Tileset {
    pub(super) shape: CellShape,
    pub(super) tiles: IndexMap<Arc<str>, Tile>,
    /// Tile by tile. Their weights and bodies are set when a model is made.
    pub(super) variants: Arc<[TileVariant]>,
    pub(super) fits: Arc<Fits>,
    /// Each subset's tiles, as places in `tiles`.
    pub(super) subsets: IndexMap<String, Vec<usize>>,
    /// Each named look's bodies, one for each tile.
    pub(super) looks: IndexMap<String, Vec<Arc<Body>>>,
    /// What every level of these tiles obeys.
    pub(super) constraints: Constraints,
    pub(super) misspellings: Vec<RuleWarning>,
    pub(super) notes: Vec<Note>,
    pub(super) file: Option<PathBuf>,
    /// If all its tiles are sprites from sheets.
    pub(super) artwork: Option<Arc<Artwork>>,
    /// If its runs are steered towards its shares.
    pub(super) pairs: Option<Arc<[SeenPair]>>,
    pub(super) source: Option<Arc<Source>>,
    /// What it was compiled from, unless that was XML.
    pub(super) spec: Option<Arc<TilesetSpec>>,
}

#[derive(Clone, Debug)]
pub(super) struct Tile {
    /// Of each variant.
    pub weight: f64,
    pub is_enabled: bool,
    /// In place of what its variants say.
    pub is_walkable: Option<bool>,
    pub variants: Range<usize>,
    pub body: Arc<Body>,
}

impl Tileset {
    /// Reads a RON tileset, or an XML one. The pictures of `Name.xml` are in the folder `Name`
    /// beside it, and those of a `data.xml` in its own folder.
    ///
    /// It also learns one from a map of Tiled's in XML or JSON, from a tileset of Tiled's with terrain, or
    /// from a picture of a level. [`relearned`](Self::relearned) does that in other ways.
    ///
    /// # Errors
    /// If the file, or one that it names, cannot be read or is malformed.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::decode(&files::read(file.as_ref())?, file, files::read)
    }

    /// Like [`load`](Self::load), for bytes already read from `file`. The pictures and scenes that
    /// it names are asked of `read`, by paths that start as `file` does.
    ///
    /// # Errors
    /// If the tileset is malformed, or `read` fails.
    pub fn decode(
        bytes: &[u8],
        file: impl AsRef<Path>,
        mut read: impl FnMut(&Path) -> Result<Vec<u8>, InputError>,
    ) -> Result<Self, InputError> {
        let (text, file) = (decode_text(bytes), file.as_ref());
        let is_named = |kind| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
        let is_tiled = ["tmx", "tsx", "tmj", "tsj", "json"].into_iter().any(is_named)
            || text.trim_start().starts_with('{')
            || matches!(Element::root_name(&text).as_deref(), Some("map" | "tileset"));
        if is_tiled || looks_like_picture(bytes) {
            let read =
                &mut |other: &Path| if other == file { Ok(bytes.to_vec()) } else { read(other) };
            return TilesetSpec::default().learn(
                Examples::read(vec![file.to_owned()], read)?.into(),
                Some(file),
                "",
                read,
            );
        }
        let is_xml = text.trim_start().starts_with('<') || is_named("xml");
        let decode = if is_xml { xml_file::decode } else { spec::decode };
        decode(&text, file, &mut read).map_err(|error| error.in_file(file))
    }

    /// What it was made from, to be edited. The files in that are named from its own file's folder. An XML tileset has none.
    pub fn spec(&self) -> Option<&TilesetSpec> {
        self.spec.as_deref()
    }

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

    /// Whether all its tiles are sprites from sheets, so that its levels can be written for Tiled.
    pub fn has_sheets(&self) -> bool {
        self.artwork.is_some()
    }

    pub(super) fn empty(shape: CellShape, file: Option<&Path>) -> Self {
        Self {
            shape,
            tiles: IndexMap::new(),
            variants: [].into(),
            fits: Arc::new(Fits::new(shape, 0)),
            subsets: IndexMap::new(),
            looks: IndexMap::new(),
            constraints: Constraints::default(),
            misspellings: Vec::new(),
            notes: Vec::new(),
            file: file.map(Path::to_owned),
            artwork: None,
            pairs: None,
            source: None,
            spec: None,
        }
    }

    /// Switches on only these tiles, in this order and with these weights. It is then only fit for making a model.
    pub(super) fn keep_only<'a>(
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

pub(crate) fn check_weight(owner: &str, weight: f64) -> Result<(), String> {
    if is_weight(weight) {
        return Ok(());
    }
    Err(format!("the weight of \"{owner}\" is {weight}, but must be a number from 0 up"))
}
