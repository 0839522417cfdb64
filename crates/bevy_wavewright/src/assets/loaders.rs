//! The loaders claim no extension: a handle's type picks them, so `png` stays with Bevy's loader and
//! `ron` with a game's own. Their type paths stay as they are, because `.meta` files name them.

use std::marker::PhantomData;
use std::path::Path;
use std::sync::{Arc, Weak};

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;

use wavewright::InputError;

use super::linked::decode_linked;
use super::types::Decode;
use super::watch::{FailedLoads, unreadable};

/// For a file that names no other.
#[derive(TypePath)]
#[type_path = "bevy_wavewright::assets"]
pub(super) struct Loader<A>(PhantomData<A>);

impl<A> Default for Loader<A> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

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
        A::decode(&read_all(reader, file).await?, file, &mut |other| {
            Err(unreadable(other, "this kind of asset names no files"))
        })
        .inspect(|asset| asset.log_notes(file))
    }
}

/// For tilesets and recipes, which name more files.
#[derive(TypePath)]
#[type_path = "bevy_wavewright::linked_assets"]
pub(super) struct LinkedLoader<A> {
    /// Weak, because the server holds its loaders.
    shared: Weak<FailedLoads>,
    asset: PhantomData<A>,
}

impl<A> LinkedLoader<A> {
    pub fn new(shared: &Arc<FailedLoads>) -> Self {
        Self { shared: Arc::downgrade(shared), asset: PhantomData }
    }
}

impl<A: Decode> AssetLoader for LinkedLoader<A> {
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
        let shared =
            self.shared.upgrade().ok_or_else(|| unreadable(own.path(), "the app has ended"))?;
        let (asset, files) = decode_linked(shared.server.clone(), own.clone(), bytes).await;
        if asset.is_err() {
            shared.watch(own, files);
        } else if shared.server.watching_for_changes() {
            // Reading a file through the context is the only way to have Bevy watch it.
            for path in files.paths() {
                let _ = context.read_asset_bytes(path).await;
            }
        }
        asset
    }
}

async fn read_all(reader: &mut dyn Reader, file: &Path) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).await.map_err(|error| unreadable(file, error))?;
    Ok(bytes)
}
