//! The loaders claim no extension: a handle's type picks them, so `png` stays with Bevy's loader and
//! `ron` with a game's own. Their type paths stay as they are, because `.meta` files name them.

use std::marker::PhantomData;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Weak};

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, LoadContext};
use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, block_on};
use wavewright::InputError;

use super::types::Decode;
use super::watch::{FailedLoads, FilesRead, read_file, unreadable};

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
        decode(&read_all(reader, file).await?, file, &mut |other| {
            Err(unreadable(other, "this kind of asset names no files"))
        })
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

fn decode<A: Decode>(
    bytes: &[u8],
    file: &Path,
    read: super::types::ReadFile,
) -> Result<A, InputError> {
    let asset = A::decode(bytes, file, read)?;
    for note in asset.notes() {
        info!("{}: {note}", file.display());
    }
    Ok(asset)
}

/// Only parsing tells which files are needed, and the parser blocks while it waits for one. So it
/// keeps off the threads that read and process those files.
pub(super) async fn decode_linked<A: Decode>(
    server: AssetServer,
    own: AssetPath<'static>,
    bytes: Vec<u8>,
) -> (Result<A, InputError>, FilesRead) {
    let work = async move {
        let mut files = FilesRead::default();
        let asset = decode(&bytes, own.path(), &mut |file| {
            let path =
                AssetPath::from(within_assets(file)?).with_source(own.source().clone_owned());
            let bytes = block_on(read_file(&server, &path));
            files.add(path, &bytes);
            bytes
        });
        (asset, files)
    };
    AsyncComputeTaskPool::get().spawn(work).await
}

async fn read_all(reader: &mut dyn Reader, file: &Path) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).await.map_err(|error| unreadable(file, error))?;
    Ok(bytes)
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
