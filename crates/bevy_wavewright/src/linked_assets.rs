//! Tilesets and recipes as assets. Unlike the others, they name more files.

use std::marker::PhantomData;
use std::path::{Component, Path, PathBuf};

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, LoadContext};
use bevy::prelude::*;
use bevy::tasks::block_on;
use wavewright::InputError;
use wavewright::recipe::Recipe;
use wavewright::tiles::Tileset;

use crate::RecipeAsset;
use crate::assets::read_all;

/// Tiles for a [`TileGenerator`](crate::TileGenerator): a RON or XML file, or a [`Tileset`] built in
/// code. With Bevy's `file_watcher` feature, editing the file, or one that it names, reloads it.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct TilesetAsset(pub Tileset);

/// An asset whose file names more files.
pub(crate) trait DecodeLinked: Asset + Sized {
    fn decode(
        bytes: &[u8],
        file: &Path,
        read: impl FnMut(&Path) -> Result<Vec<u8>, InputError>,
    ) -> Result<Self, InputError>;
}

impl DecodeLinked for TilesetAsset {
    fn decode(
        bytes: &[u8],
        file: &Path,
        read: impl FnMut(&Path) -> Result<Vec<u8>, InputError>,
    ) -> Result<Self, InputError> {
        Tileset::decode(bytes, file, read).map(Self)
    }
}

impl DecodeLinked for RecipeAsset {
    /// Its paths lead through the asset server, and would mean nothing in a copy on the disk.
    fn decode(
        bytes: &[u8],
        file: &Path,
        read: impl FnMut(&Path) -> Result<Vec<u8>, InputError>,
    ) -> Result<Self, InputError> {
        Recipe::decode(bytes, file, read).map(|recipe| Self(recipe.packed()))
    }
}

/// It claims no extension, so that a game's own RON loaders are not in its way.
#[derive(TypePath)]
pub(crate) struct LinkedLoader<A>(pub PhantomData<A>);

impl<A: DecodeLinked> AssetLoader for LinkedLoader<A> {
    type Asset = A;
    type Settings = ();
    type Error = InputError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<A, InputError> {
        let own = context.path().clone();
        let bytes = read_all(reader, own.path()).await?;
        // Only parsing tells which files are needed, and the parser does not wait asynchronously.
        let read = |file: &Path| {
            let path =
                AssetPath::from(within_assets(file)?).with_source(own.source().clone_owned());
            let bytes = block_on(context.read_asset_bytes(path));
            bytes.map_err(|error| InputError::new(format!("cannot be read: {error}")).in_file(file))
        };
        A::decode(&bytes, own.path(), read)
    }
}

/// The path as the file watcher spells it, without any `..`.
fn within_assets(file: &Path) -> Result<PathBuf, InputError> {
    let mut plain = PathBuf::new();
    for part in file.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return Err(InputError::new("this is outside the assets folder").in_file(file)),
        }
    }
    Ok(plain)
}
