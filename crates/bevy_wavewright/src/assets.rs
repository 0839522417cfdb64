//! Samples, sketches, levels, grey maps and block sets as assets.

use std::marker::PhantomData;
use std::path::Path;

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoadError, AssetLoader, LoadContext, LoadState, UntypedAssetId};
use bevy::prelude::*;
use wavewright::behaviours::BlockSet;
use wavewright::paths::{Level, Sketch};
use wavewright::{Grid, InputError, Picture};

use crate::RecipeAsset;
use crate::linked_assets::{LinkedLoader, TilesetAsset};

/// A picture for an [`OverlapGenerator`](crate::OverlapGenerator) to make more of: a PNG, BMP or GIF.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct SampleAsset(pub Picture);

/// An example of a route, for a [`PathGenerator`](crate::PathGenerator): a PNG, BMP or GIF.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct SketchAsset(pub Sketch);

/// Obstacles and free space: a Moving AI `.map` file, or a picture.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct LevelAsset(pub Level);

/// The brightness of a PNG, BMP or GIF: a shape or a density map for a
/// [`TileGenerator`](crate::TileGenerator).
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct GreyMapAsset(pub Grid<u8>);

/// The blocks for a [`Behaviour`](crate::Behaviour): a RON file.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct BlockSetAsset(pub BlockSet);

pub(crate) fn add(app: &mut App) {
    register::<BlockSetAsset>(app);
    app.init_asset::<TilesetAsset>()
        .register_asset_loader(LinkedLoader::<TilesetAsset>(PhantomData));
    app.init_asset::<RecipeAsset>().register_asset_loader(LinkedLoader::<RecipeAsset>(PhantomData));
    register::<GreyMapAsset>(app);
    register::<SampleAsset>(app);
    register::<SketchAsset>(app);
    register::<LevelAsset>(app);
}

fn register<A: Decode>(app: &mut App) {
    app.init_asset::<A>().register_asset_loader(Loader::<A>(PhantomData));
}

trait Decode: Asset + Sized {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError>;

    fn notes(&self) -> &[String] {
        &[]
    }
}

impl Decode for SampleAsset {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError> {
        Picture::decode(bytes, file).map(Self)
    }
}

impl Decode for BlockSetAsset {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError> {
        BlockSet::decode(bytes, file).map(Self)
    }
}

impl Decode for GreyMapAsset {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError> {
        Picture::decode(bytes, file).map(|picture| Self(picture.brightness()))
    }
}

impl Decode for SketchAsset {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError> {
        Sketch::decode(bytes, file).map(Self)
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

impl Decode for LevelAsset {
    fn decode(bytes: &[u8], file: &Path) -> Result<Self, InputError> {
        Level::decode(bytes, file).map(Self)
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }
}

/// It claims no extension: the handle's type picks it, and `png` stays with Bevy's own loader.
#[derive(TypePath)]
struct Loader<A>(PhantomData<A>);

impl<A: Decode> AssetLoader for Loader<A> {
    type Asset = A;
    type Settings = ();
    type Error = InputError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<A, InputError> {
        let file = context.path().path();
        let asset = A::decode(&read_all(reader, file).await?, file)?;
        asset.notes().iter().for_each(|note| info!("{}: {note}", file.display()));
        Ok(asset)
    }
}

pub(crate) async fn read_all(reader: &mut dyn Reader, file: &Path) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let read = reader.read_to_end(&mut bytes).await;
    read.map_err(|error| InputError::new(format!("cannot be read: {error}")).in_file(file))?;
    Ok(bytes)
}

/// Why an asset cannot be had.
pub(crate) enum Absence {
    Loading,
    Failed { asset: UntypedAssetId, error: InputError },
}

pub(crate) fn fetch<'a, A: Asset>(
    handle: &Handle<A>,
    assets: &'a Assets<A>,
    server: &AssetServer,
) -> Result<&'a A, Absence> {
    let failed = |error| Absence::Failed { asset: handle.id().untyped(), error };
    assets.get(handle).ok_or_else(|| match server.load_state(handle) {
        LoadState::Failed(error) => failed(in_file_of(handle, explain(&error))),
        // This is what the server hands out for a path that it will not read.
        _ if *handle == Handle::default() => failed(InputError::new(format!(
            "the handle of a {} points at nothing: load it from a file inside the assets folder",
            A::short_type_path()
        ))),
        _ => Absence::Loading,
    })
}

/// Names the file that `handle` was loaded from, if any.
pub(crate) fn in_file_of<A: Asset>(handle: &Handle<A>, error: InputError) -> InputError {
    match handle.path() {
        Some(path) => error.in_file(path.path()),
        None => error,
    }
}

fn explain(error: &AssetLoadError) -> InputError {
    if let AssetLoadError::AssetLoaderError(from_loader) = error
        && let Some(ours) = from_loader.error().downcast_ref::<InputError>()
    {
        return ours.clone();
    }
    InputError::new(format!("cannot be read: {error}"))
}
