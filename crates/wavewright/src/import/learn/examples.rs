//! Reads the files that a tileset is learned from, and puts their sheets and layers together.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::UVec2;

use super::{mockup, neighbours, terrain};
use crate::base::NoteKind;
use crate::base::{InputError, Note, Picture};
use crate::files::{Element, Reader, looks_like_picture};
use crate::import::spec::{Learning, TilesetSpec};
use crate::import::tiled;
use crate::import::tiled::{Example, Loader, plain_map};
use crate::look::artwork::{Artwork, Gid, Layer, Sheet, Stack};

/// What was read, before any choice of how to learn from it.
#[derive(Debug)]
pub(crate) struct Examples {
    pub files: Vec<PathBuf>,
    kind: Kind,
    notes: Vec<Note>,
}

#[derive(Debug)]
enum Kind {
    Maps(Arc<Artwork>, Vec<Example>),
    Mockups(Vec<Picture>),
    /// With one sheet.
    Terrain(Arc<Artwork>),
}

impl Examples {
    pub fn read(files: Vec<PathBuf>, read: Reader) -> Result<Self, InputError> {
        let (mut loader, mut kind) = (Loader::new(read), None);
        for file in &files {
            let own = read_one(file, &mut loader).and_then(|own| match (kind.take(), own) {
                (None, own) => Ok(own),
                (Some(Kind::Mockups(all)), Kind::Mockups(own)) => {
                    Ok(Kind::Mockups([all, own].concat()))
                }
                (Some(Kind::Maps(artwork, mut all)), Kind::Maps(other, own)) => {
                    let mut artwork = Arc::unwrap_or_clone(artwork);
                    all.push(merge(&mut artwork, &other, &own[0])?);
                    Ok(Kind::Maps(artwork.into(), all))
                }
                _ => Err(InputError::new("several examples must be all maps, or all mock-ups")),
            });
            kind = Some(own.map_err(|error| error.in_file(file))?);
        }
        let kind = kind.ok_or_else(|| InputError::new("no example is named"))?;
        Ok(Self { files, kind, notes: loader.notes })
    }

    pub fn is_mockup(&self) -> bool {
        matches!(self.kind, Kind::Mockups(_))
    }

    /// The names of the terrain sets, if the rules come from one.
    pub fn terrains(&self) -> Vec<&str> {
        let Kind::Terrain(artwork) = &self.kind else { return Vec::new() };
        terrain::sets(&artwork.sheets[0]).filter_map(|set| set.text("name")).collect()
    }

    /// Gives the artwork, and fills in the tiles of a `spec` that has none.
    pub fn teach(
        &self,
        spec: &mut TilesetSpec,
        notes: &mut Vec<Note>,
    ) -> Result<Arc<Artwork>, InputError> {
        let (learning, file) = (spec.learning.clone(), &*self.files[0]);
        let mut own_notes = Vec::new();
        let taught =
            self.teach_by(&learning, spec, &mut own_notes).map_err(|error| error.in_file(file));
        notes.extend(self.notes.iter().cloned().chain(
            own_notes.iter().map(|text| Note::new(NoteKind::PoorExample, text, Some(file))),
        ));
        taught
    }

    fn teach_by(
        &self,
        learning: &Learning,
        spec: &mut TilesetSpec,
        notes: &mut Vec<String>,
    ) -> Result<Arc<Artwork>, InputError> {
        if !(1..=3).contains(&learning.n) {
            return Err(InputError::new(format!(
                "N is {}, but must be 1 for neighbours, or 2 or 3 for windows",
                learning.n
            )));
        }
        let cut;
        let (artwork, examples) = match &self.kind {
            Kind::Maps(artwork, examples) => (artwork, Some(&examples[..])),
            Kind::Terrain(artwork) => (artwork, None),
            Kind::Mockups(pictures) => {
                let tile = learning
                    .tile_size
                    .map_or_else(|| mockup::guess_tile_size(&pictures[0], notes), UVec2::from);
                spec.learning.tile_size = Some(tile.into());
                cut = mockup::cut(&self.files, pictures, tile, notes)?;
                (&cut.0, Some(&cut.1[..]))
            }
        };
        spec.tiling = artwork.tiling();
        if spec.tiles.0.is_empty() {
            match examples {
                Some(examples) => neighbours::learn(artwork, examples, learning, spec, notes)?,
                None => terrain::learn(artwork, learning, spec, notes)?,
            }
        }
        Ok(artwork.clone())
    }
}

fn read_one(file: &Path, loader: &mut Loader) -> Result<Kind, InputError> {
    let bytes = (loader.read)(file)?;
    if looks_like_picture(&bytes) {
        return Ok(Kind::Mockups(vec![Picture::decode(&bytes, file)?]));
    }
    let root = tiled::parse(&bytes)?;
    if root.name == "map" {
        let (artwork, example) = loader.map(&root, file)?;
        if example.values().iter().flatten().all(|stack| stack.gids().is_empty()) {
            return Err(InputError::new("the map has no tiles: draw an example on a tile layer"));
        }
        return Ok(Kind::Maps(artwork.into(), vec![example]));
    }
    let side = |name| root.count(name).map(Option::unwrap_or_default);
    let map =
        plain_map(UVec2::new(side("tilewidth")?, side("tileheight")?)).with_child(root.clone());
    let (mut artwork, _) = loader.map(&map, file)?;
    artwork.sheets[0].file = Some(file.to_owned());
    Ok(Kind::Terrain(artwork.into()))
}

/// Gives `artwork` the sheets and layers that only `other` has, and gives the example of `other` in its terms.
fn merge(artwork: &mut Artwork, other: &Artwork, example: &Example) -> Result<Example, InputError> {
    if (artwork.cell, artwork.hex_pitch) != (other.cell, other.hex_pitch) {
        return Err(InputError::new(
            "its cells are not of the size and shape of the first example's",
        ));
    }
    let mut first_ids = Vec::new();
    for sheet in &other.sheets {
        let known =
            artwork.sheets.iter().find(|known| is_same(known, sheet)).map(|known| known.first_id);
        let next = artwork.sheets.last().map_or(1, |last| last.first_id + last.id_count());
        if next + sheet.id_count() > Gid::LAST {
            return Err(InputError::new("the examples' tilesets have too many tiles together"));
        }
        artwork.sheets.extend(known.is_none().then(|| Sheet { first_id: next, ..sheet.clone() }));
        first_ids.push(known.unwrap_or(next));
    }
    artwork.images.extend(other.images.clone());

    // By name or, if the maps have as many, in order.
    let mut places: Vec<usize> = Vec::new();
    let by_name = |artwork: &Artwork, name: &str, taken: &[usize]| {
        (0..artwork.layers.len()).find(|at| artwork.layers[*at].name == name && !taken.contains(at))
    };
    let goes_by_order = artwork.layers.len() == other.layers.len()
        && other.layers.iter().any(|layer| by_name(artwork, &layer.name, &[]).is_none());
    for (index, layer) in other.layers.iter().enumerate() {
        let known =
            if goes_by_order { Some(index) } else { by_name(artwork, &layer.name, &places) };
        places.push(known.unwrap_or(artwork.layers.len()));
        if known.is_none() {
            artwork.layers.push(Layer {
                name: layer.name.clone(),
                offset: Default::default(),
                tint: [1.0; 4],
            });
            artwork.template.children.push(Element::new("layer").with("name", &layer.name));
        }
    }
    let renumbered = |gid: Gid| {
        let sheet = other.sheets.iter().rposition(|sheet| sheet.first_id <= gid.tile());
        sheet
            .map_or(gid, |at| gid.with_tile(gid.tile() - other.sheets[at].first_id + first_ids[at]))
    };
    let layers = 0..artwork.layers.len();
    Ok(example.map(|stack| {
        let own = stack.as_ref()?;
        let gid_in = |layer| {
            places
                .iter()
                .position(|&place| place == layer)
                .map_or(Gid(0), |at| renumbered(own.in_layer(at)))
        };
        Some(Stack::new(layers.clone().map(gid_in)))
    }))
}

/// Two maps may name one file by different paths, so it is the pictures that are compared.
fn is_same(first: &Sheet, second: &Sheet) -> bool {
    match (&first.grid, &second.grid) {
        (Some(own), Some(other)) => {
            (own.tile, own.margin, own.spacing, &own.picture)
                == (other.tile, other.margin, other.spacing, &other.picture)
        }
        (None, None) => {
            first.element.text("name") == second.element.text("name")
                && first.tiles.keys().eq(second.tiles.keys())
        }
        _ => false,
    }
}
