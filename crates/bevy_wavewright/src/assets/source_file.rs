//! Stands in for our files where Bevy picks a loader by the extension alone. Without one,
//! `load_folder` fails on them and the asset processor marks them as ignored.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;
use bevy::tasks::futures::now_or_never;

/// Of our files, and of those that they name.
pub(super) const EXTENSIONS: &[&str] = &[
    "ron",
    "xml",
    "map",
    "png",
    "bmp",
    "gif",
    "jpg",
    "jpeg",
    "gltf",
    "glb",
    "bin",
    "tmx",
    "tsx",
    "tx",
    "tmj",
    "tsj",
    "tj",
    "json",
    "ldtk",
    "ldtkl",
    "tiled-project",
    "tiled-session",
    "world",
];

/// Only a handle's type tells what such a file is, so this holds nothing.
#[derive(Asset, TypePath)]
struct SourceFile;

#[derive(TypePath)]
struct SourceFileLoader(Vec<&'static str>);

impl AssetLoader for SourceFileLoader {
    type Asset = SourceFile;
    type Settings = ();
    type Error = std::io::Error;

    async fn load(
        &self,
        _: &mut dyn Reader,
        _: &(),
        _: &mut LoadContext<'_>,
    ) -> std::io::Result<SourceFile> {
        Ok(SourceFile)
    }

    fn extensions(&self) -> &[&str] {
        &self.0
    }
}

/// Leaves the extensions that have a loader already. One that is registered later wins anyway.
pub(super) fn add(app: &mut App) {
    let server = app.world().resource::<AssetServer>();
    let is_free = |extension: &&str| {
        matches!(now_or_never(server.get_asset_loader_with_extension(extension)), Some(Err(_)))
    };
    let loader = SourceFileLoader(EXTENSIONS.iter().copied().filter(is_free).collect());
    app.init_asset::<SourceFile>().register_asset_loader(loader);
}
