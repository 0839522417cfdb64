//! Looks out for changes to files that Bevy does not watch. It only knows which files an asset
//! names once that asset has loaded, so it would miss the one that mends a failed load.

use std::fmt::Display;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use bevy::asset::io::ErasedAssetReader;
use bevy::asset::{AssetPath, AssetServerMode};
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use wavewright::InputError;

const BETWEEN_LOOKS: Duration = Duration::from_millis(500);

pub(super) fn unreadable(file: &Path, cause: impl Display) -> InputError {
    InputError::new(format!("cannot be read: {cause}")).in_file(file)
}

/// What the server itself would read `path` with.
pub(super) fn reader_for<'a>(
    server: &'a AssetServer,
    path: &AssetPath,
) -> Result<&'a dyn ErasedAssetReader, InputError> {
    let source = server
        .get_source(path.source().clone_owned())
        .map_err(|error| unreadable(path.path(), error))?;
    match server.mode() {
        AssetServerMode::Unprocessed => Ok(source.reader()),
        AssetServerMode::Processed => {
            source.processed_reader().map_err(|error| unreadable(path.path(), error))
        }
    }
}

pub(super) async fn read_file(
    server: &AssetServer,
    path: &AssetPath<'_>,
) -> Result<Vec<u8>, InputError> {
    let (file, mut bytes) = (path.path(), Vec::new());
    let mut reader =
        reader_for(server, path)?.read(file).await.map_err(|error| unreadable(file, error))?;
    reader.read_to_end(&mut bytes).await.map_err(|error| unreadable(file, error))?;
    Ok(bytes)
}

/// Files, each with a hash of what it held, if it could be read.
#[derive(Clone, Default)]
pub(super) struct FilesRead(Vec<(AssetPath<'static>, Option<u64>)>);

impl FilesRead {
    pub fn add(&mut self, path: AssetPath<'static>, bytes: &Result<Vec<u8>, InputError>) {
        self.0.push((path, hash(bytes)));
    }

    pub fn paths(self) -> impl Iterator<Item = AssetPath<'static>> {
        self.0.into_iter().map(|(path, _)| path)
    }

    async fn have_changed(self, server: AssetServer) -> bool {
        for (path, known) in self.0 {
            if hash(&read_file(&server, &path).await) != known {
                return true;
            }
        }
        false
    }
}

fn hash(bytes: &Result<Vec<u8>, InputError>) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    bytes.as_ref().ok()?.hash(&mut hasher);
    Some(hasher.finish())
}

/// Reads some files again now and then, if the app has hot reloading on.
pub(super) struct FileWatch {
    files: FilesRead,
    last_look: Instant,
    look: Option<Task<bool>>,
}

impl FileWatch {
    pub fn new(files: FilesRead) -> Self {
        Self { files, last_look: Instant::now(), look: None }
    }

    pub fn has_changed(&mut self, server: &AssetServer) -> bool {
        if let Some(has_changed) = self.look.as_mut().and_then(check_ready) {
            (self.look, self.last_look) = (None, Instant::now());
            return has_changed;
        }
        if self.look.is_none()
            && server.watching_for_changes()
            && self.last_look.elapsed() > BETWEEN_LOOKS
        {
            self.look =
                Some(IoTaskPool::get().spawn(self.files.clone().have_changed(server.clone())));
        }
        false
    }
}

/// The tilesets and recipes whose last load failed, as their loaders report them.
pub(super) struct FailedLoads {
    pub server: AssetServer,
    watches: Mutex<Vec<(AssetPath<'static>, FileWatch)>>,
}

impl FailedLoads {
    pub fn new(server: AssetServer) -> Self {
        Self { server, watches: Mutex::default() }
    }

    pub fn watch(&self, asset: AssetPath<'static>, files: FilesRead) {
        let mut watches = self.watches.lock().unwrap_or_else(PoisonError::into_inner);
        watches.retain(|(known, _)| *known != asset);
        watches.push((asset, FileWatch::new(files)));
    }
}

#[derive(Resource)]
pub(super) struct Reloads(pub Arc<FailedLoads>);

pub(super) fn reload_mended(reloads: Res<Reloads>) {
    let FailedLoads { server, watches } = &*reloads.0;
    watches.lock().unwrap_or_else(PoisonError::into_inner).retain_mut(|(asset, watch)| {
        let has_changed = watch.has_changed(server);
        if has_changed {
            server.reload(asset.clone());
        }
        !has_changed && !server.get_path_ids(asset.clone()).is_empty()
    });
}
