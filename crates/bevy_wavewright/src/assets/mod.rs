//! Samples, sketches, levels, grey maps, tilesets, block sets and recipes as assets.

mod access;
mod direct;
mod linked;
mod loaders;
mod source_file;
mod types;
mod watch;

use std::sync::Arc;

use bevy::prelude::*;

pub(crate) use access::{AssetAccess, AssetChange, Unavailable, input_of};
use loaders::{LinkedLoader, Loader};
use types::Decode;
pub use types::{
    BlockSetAsset, GreyMapAsset, LevelAsset, RecipeAsset, SampleAsset, SketchAsset, TilesetAsset,
};

pub(crate) fn add(app: &mut App) {
    let failed = Arc::new(watch::FailedLoads::new(app.world().resource::<AssetServer>().clone()));
    app.insert_resource(watch::Reloads(failed.clone())).add_systems(First, watch::reload_mended);
    register(app, Loader::<BlockSetAsset>::default());
    register(app, Loader::<GreyMapAsset>::default());
    register(app, Loader::<SampleAsset>::default());
    register(app, Loader::<SketchAsset>::default());
    register(app, Loader::<LevelAsset>::default());

    register(app, LinkedLoader::<TilesetAsset>::new(&failed));
    register(app, LinkedLoader::<RecipeAsset>::new(&failed));
    source_file::add(app);
}

fn register<L: bevy::asset::AssetLoader<Asset: Decode>>(app: &mut App, loader: L) {
    app.init_asset::<L::Asset>()
        .register_asset_reflect::<L::Asset>()
        .register_asset_loader(loader)
        .init_resource::<direct::DirectLoads<L::Asset>>()
        .add_systems(First, direct::advance::<L::Asset>);
}
