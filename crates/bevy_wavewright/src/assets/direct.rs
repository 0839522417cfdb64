//! Loads a file whose `.meta` names a loader of another type, as every `.meta` that Bevy's asset
//! processor writes for our files does. Bevy leaves such a handle loading for ever.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use bevy::asset::AssetPath;
use bevy::asset::meta::{AssetActionMinimal, AssetMetaMinimal};
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use wavewright::InputError;

use super::linked::decode_linked;
use super::types::Decode;
use super::watch::{FileWatch, FilesRead, read_file, reader_for};

#[derive(Resource)]
pub(super) struct DirectLoads<A: Asset> {
    /// Handles that were asked for while they were loading.
    waited_for: Mutex<Vec<AssetId<A>>>,
    loads: HashMap<AssetId<A>, Load<A>>,
}

enum Load<A> {
    /// It gives `None` if the server can load the file itself.
    Running(Task<Option<(Result<A, InputError>, FilesRead)>>),
    LeftToServer,
    Done {
        error: Option<InputError>,
        watch: FileWatch,
    },
}

impl<A: Asset> Default for DirectLoads<A> {
    fn default() -> Self {
        Self { waited_for: default(), loads: default() }
    }
}

impl<A: Asset> DirectLoads<A> {
    /// Why an asset that the server takes to be loading will never come, once that is known.
    pub fn error(&self, id: AssetId<A>) -> Option<&InputError> {
        match self.loads.get(&id) {
            Some(Load::Done { error, .. }) => error.as_ref(),
            Some(Load::Running(_) | Load::LeftToServer) => None,
            None => {
                self.waited_for.lock().unwrap_or_else(PoisonError::into_inner).push(id);
                None
            }
        }
    }
}

pub(super) fn advance<A: Decode>(
    mut direct: ResMut<DirectLoads<A>>,
    mut assets: ResMut<Assets<A>>,
    server: Res<AssetServer>,
) {
    let DirectLoads { waited_for, loads } = &mut *direct;
    let start = |id| {
        let path = server.get_path(id)?.into_owned();
        Some(Load::Running(IoTaskPool::get().spawn(load(server.clone(), path))))
    };
    for id in waited_for.get_mut().unwrap_or_else(PoisonError::into_inner).drain(..) {
        loads.entry(id).or_insert_with(|| start(id).unwrap_or(Load::LeftToServer));
    }
    loads.retain(|&id, load| {
        match load {
            Load::Running(task) => match check_ready(task) {
                None => {}
                Some(None) => *load = Load::LeftToServer,
                Some(Some((asset, files))) => {
                    // Inserting only fails if nobody holds the handle any more.
                    let error = asset.map(|asset| assets.insert(id, asset)).err();
                    *load = Load::Done { error, watch: FileWatch::new(files) };
                }
            },
            Load::Done { watch, .. } => {
                if watch.has_changed(&server) {
                    *load = start(id).unwrap_or(Load::LeftToServer);
                }
            }
            Load::LeftToServer => {}
        }
        server.is_managed(id)
    });
}

async fn load<A: Decode>(
    server: AssetServer,
    path: AssetPath<'static>,
) -> Option<(Result<A, InputError>, FilesRead)> {
    let meta = reader_for(&server, &path).ok()?.read_meta_bytes(path.path()).await.ok()?;
    let AssetMetaMinimal { asset: AssetActionMinimal::Load { loader } } =
        ron::de::from_bytes(&meta).ok()?
    else {
        return None;
    };
    if server.get_asset_loader_with_type_name(&loader).await.ok()?.asset_type_id()
        == std::any::TypeId::of::<A>()
    {
        return None;
    }
    let bytes = read_file(&server, &path).await;
    let (asset, mut files) = match bytes.clone() {
        Ok(bytes) => decode_linked(server, path.clone(), bytes).await,
        Err(error) => (Err(error), default()),
    };
    files.add(path, &bytes);
    Some((asset, files))
}
