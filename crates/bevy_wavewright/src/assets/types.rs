//! The asset types. Their type paths stay as they are, because `.meta` files name them.

use std::path::Path;

use bevy::prelude::*;
use bevy::reflect::GetTypeRegistration;
use wavewright::behaviours::BlockSet;
use wavewright::paths::{Level, Sketch};
use wavewright::recipe::Recipe;
use wavewright::tiles::Tileset;
use wavewright::{Grid, InputError, Picture};

/// A picture for an [`OverlapGenerator`](crate::OverlapGenerator) to make more of: a PNG, BMP or GIF.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::assets"]
pub struct SampleAsset(pub Picture);

/// An example of a route, for a [`PathGenerator`](crate::PathGenerator): a PNG, BMP or GIF.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::assets"]
pub struct SketchAsset(pub Sketch);

/// Obstacles and free space: a Moving AI `.map` file, or a picture.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::assets"]
pub struct LevelAsset(pub Level);

/// The brightness of a PNG, BMP or GIF: a shape or a density map for a
/// [`TileGenerator`](crate::TileGenerator).
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::assets"]
pub struct GreyMapAsset(pub Grid<u8>);

/// The blocks for a [`Behaviour`](crate::Behaviour): a RON file.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::assets"]
pub struct BlockSetAsset(pub BlockSet);

/// Tiles for a [`TileGenerator`](crate::TileGenerator): a RON or XML file, a map or a terrain set of Tiled's,
/// a mock-up, or a [`Tileset`] built in code.
/// With Bevy's `file_watcher` feature, editing the file, or one that it names, reloads it.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::linked_assets"]
pub struct TilesetAsset(pub Tileset);

/// All that goes into one result: a RON file, such as the panels save.
#[derive(Asset, Reflect, Clone, Debug, Deref, DerefMut)]
#[reflect(opaque, Clone, Debug)]
#[type_path = "bevy_wavewright::recipes"]
pub struct RecipeAsset(pub Recipe);

impl GreyMapAsset {
    pub(crate) fn picture(&self) -> Picture {
        self.map(|&grey| wavewright::Rgba([grey, grey, grey, u8::MAX]))
    }
}

/// Gives the bytes of a file that another one names.
pub(super) type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> Result<Vec<u8>, InputError>;

pub(super) trait Decode: Asset + FromReflect + GetTypeRegistration {
    fn decode(bytes: &[u8], file: &Path, read: ReadFile) -> Result<Self, InputError>;

    fn notes(&self) -> &[String] {
        &[]
    }

    fn log_notes(&self, file: &Path) {
        for note in self.notes() {
            info!("{}: {note}", file.display());
        }
    }
}

impl Decode for SampleAsset {
    fn decode(bytes: &[u8], file: &Path, _: ReadFile) -> Result<Self, InputError> {
        Picture::decode(bytes, file).map(Self)
    }
}

impl Decode for BlockSetAsset {
    fn decode(bytes: &[u8], file: &Path, _: ReadFile) -> Result<Self, InputError> {
        BlockSet::decode(bytes, file).map(Self)
    }
}

impl Decode for GreyMapAsset {
    fn decode(bytes: &[u8], file: &Path, _: ReadFile) -> Result<Self, InputError> {
        Picture::decode(bytes, file).map(|picture| Self(picture.brightness()))
    }
}

impl Decode for SketchAsset {
    fn decode(bytes: &[u8], file: &Path, _: ReadFile) -> Result<Self, InputError> {
        Sketch::decode(bytes, file).map(Self)
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

impl Decode for LevelAsset {
    fn decode(bytes: &[u8], file: &Path, _: ReadFile) -> Result<Self, InputError> {
        Level::decode(bytes, file).map(Self)
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

impl Decode for TilesetAsset {
    fn decode(bytes: &[u8], file: &Path, read: ReadFile) -> Result<Self, InputError> {
        Tileset::decode(bytes, file, read).map(Self)
    }
}

impl Decode for RecipeAsset {
    fn decode(bytes: &[u8], file: &Path, read: ReadFile) -> Result<Self, InputError> {
        // Its paths lead through the asset server, and would mean nothing in a copy on the disk.
        Recipe::decode(bytes, file, read).map(|recipe| Self(recipe.packed()))
    }
}
