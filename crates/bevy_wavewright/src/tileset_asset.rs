//! Tilesets as assets. Unlike the others, one names more files.

use std::path::{Component, Path, PathBuf};

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, LoadContext};
use bevy::prelude::*;
use bevy::tasks::block_on;
use wavewright::InputError;
use wavewright::tiles::Tileset;

use crate::assets::read_all;

/// Tiles for a [`TileGenerator`](crate::TileGenerator): a RON or XML file, or a [`Tileset`] built in
/// code. With Bevy's `file_watcher` feature, editing the file, or one that it names, reloads it.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct TilesetAsset(pub Tileset);

/// It claims no extension, so that a game's own RON loaders are not in its way.
#[derive(TypePath)]
pub(crate) struct TilesetLoader;

impl AssetLoader for TilesetLoader {
    type Asset = TilesetAsset;
    type Settings = ();
    type Error = InputError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<TilesetAsset, InputError> {
        let own = context.path().clone();
        let bytes = read_all(reader, own.path()).await?;
        // Only parsing tells which files are needed, and the parser does not wait asynchronously.
        let read = |file: &Path| {
            let path =
                AssetPath::from(within_assets(file)?).with_source(own.source().clone_owned());
            let bytes = block_on(context.read_asset_bytes(path));
            bytes.map_err(|error| InputError::new(format!("cannot be read: {error}")).in_file(file))
        };
        Tileset::decode(&bytes, own.path(), read).map(TilesetAsset)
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
