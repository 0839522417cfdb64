//! Reads the files that a tileset is learned from, and puts their sheets and layers together.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::UVec2;

use super::merge::merge;
use super::{gaps, mockup, neighbours, objects, terrain, views};
use crate::base::{InputError, Note, NoteKind, Picture};
use crate::files::{Reader, decode_text, looks_like_picture};
use crate::import::spec::{Learning, TilesetSpec};
use crate::import::tiled::{Loader, plain_map};
use crate::import::{ldtk, tiled};
use crate::look::artwork::{Artwork, Example};

/// What a tileset gets from its examples, besides its tiles.
pub(crate) struct Taught {
    pub artwork: Arc<Artwork>,
    /// The examples as they were drawn, but without their gaps. None for a terrain set.
    pub examples: Arc<[Example]>,
    /// Those and their turned copies, if levels are to have their shapes.
    pub shapes: Option<Arc<[Example]>>,
}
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
                    if artwork.ldtk.is_some() || other.ldtk.is_some() {
return Err(InputError::new("an LDtk project is learned alone: put all the examples into it as levels"));
}
all.push(merge(&mut artwork, &other, &own[0], all.len())?);
                    Ok(Kind::Maps(artwork.into(), all))
                }
                _ => Err(InputError::new("several examples must be all maps, or all mock-ups")),
            });
            kind = Some(own.map_err(|error| error.in_file(file))?);
        }
        let mut kind = kind.ok_or_else(|| InputError::new("no example is named"))?;
        if let Kind::Maps(artwork, examples) = &mut kind {
            let rules = objects::learn(artwork, examples);
            Arc::make_mut(artwork).object_rules = rules;
        }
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

    /// Fills in the tiles of a `spec` that has none.
    pub fn teach(
        &self,
        spec: &mut TilesetSpec,
        notes: &mut Vec<Note>,
    ) -> Result<Taught, InputError> {
        let (learning, file) =
            (spec.learning.clone().unwrap_or_else(Learning::of_pairs), &*self.files[0]);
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
    ) -> Result<Taught, InputError> {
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
                spec.learning = Some(learning.clone().with_tile_size(Some(tile.into())));
                cut = mockup::cut(&self.files, pictures, tile, notes)?;
                (&cut.0, Some(&cut.1[..]))
            }
        };
        spec.tiling = artwork.tiling();
        let Some(drawn) = examples else {
            if spec.tiles.0.is_empty() {
                terrain::learn(artwork, learning, spec, notes)?;
            }
            return Ok(Taught { artwork: artwork.clone(), examples: [].into(), shapes: None });
        };
        let has_shapes = learning.shapes && learning.n == 1;
        let without_gaps = |own: &Example| {
            Some(own)
                .filter(|_| has_shapes)
                .and_then(gaps::without_gaps)
                .unwrap_or_else(|| own.clone())
        };
        let examples: Arc<[Example]> = drawn.iter().map(without_gaps).collect();
        let seen: Arc<[Example]> = views::of(artwork, &examples, learning)?.into();
        if spec.tiles.0.is_empty() {
            neighbours::learn(artwork, &seen, learning, spec, notes)?;
            if *examples != *drawn {
                neighbours::add_empty_tile(artwork, spec);
            }
        }
        Ok(Taught { artwork: artwork.clone(), examples, shapes: has_shapes.then_some(seen) })
    }
}

fn read_one(file: &Path, loader: &mut Loader) -> Result<Kind, InputError> {
    let bytes = (loader.read)(file)?;
    if looks_like_picture(&bytes) {
        return Ok(Kind::Mockups(vec![Picture::decode(&bytes, file)?]));
    }
    if ldtk::is_project(&bytes, file) {
        let (mut maps, project) = ldtk::read(&decode_text(&bytes), file, loader)?;
        let (mut artwork, first) = maps.remove(0);
        let mut examples = vec![first];
        for (other, example) in maps {
            // All levels have the same sheets and layers.
            let index = examples.len();
            artwork.objects.extend(other.objects.into_iter().map(|mut own| {
                own.example = index;
                own
            }));
            examples.push(example);
        }
        artwork.ldtk = Some(project.into());
        return maps_kind(artwork, examples);
    }
    let root = tiled::parse(&bytes, file)?;
    match &*root.name {
        "map" => {
            loader.map(&root, file).and_then(|(artwork, example)| maps_kind(artwork, vec![example]))
        }
        "template" => {
            Err(InputError::new("this is a template for one object: open a map that uses it"))
        }
        _ => {
            let grid =
                root.child("grid").filter(|grid| grid.text("orientation") == Some("isometric"));
            let side = |own, of_grid| {
                grid.map_or(root.count(own), |grid| grid.count(of_grid))
                    .map(Option::unwrap_or_default)
            };
            let mut map =
                plain_map(UVec2::new(side("tilewidth", "width")?, side("tileheight", "height")?));
            if grid.is_some() {
                map.set("orientation", "isometric");
            }
            let mut artwork = loader.sheets(&map.with_child(root.clone()), file)?;
            artwork.sheets[0].file = Some(file.to_owned());
            Ok(Kind::Terrain(artwork.into()))
        }
    }
}

fn maps_kind(artwork: Artwork, examples: Vec<Example>) -> Result<Kind, InputError> {
    if examples.iter().flat_map(Example::values).flatten().all(|stack| stack.gids().is_empty()) {
        return Err(InputError::new("the map has no tiles: draw an example on a tile layer"));
    }
    Ok(Kind::Maps(artwork.into(), examples))
}
