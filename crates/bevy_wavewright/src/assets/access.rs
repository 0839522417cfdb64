//! An asset, or why it cannot be had.

use bevy::asset::{AssetLoadError, AssetLoadFailedEvent, LoadState, UntypedAssetId};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use wavewright::InputError;
use wavewright::recipe::{Input, Readable};

use super::direct::DirectLoads;

pub(crate) enum Unavailable {
    Loading,
    Failed { asset: UntypedAssetId, error: Box<InputError> },
}

pub(crate) struct AssetChange {
    pub asset: UntypedAssetId,
    /// False for its first arrival, which a run may already have made use of, and for a failure.
    pub is_edit: bool,
}

#[derive(SystemParam)]
pub(crate) struct AssetAccess<'w, 's, A: Asset> {
    assets: Res<'w, Assets<A>>,
    server: Res<'w, AssetServer>,
    direct: Res<'w, DirectLoads<A>>,
    events: MessageReader<'w, 's, AssetEvent<A>>,
    failures: MessageReader<'w, 's, AssetLoadFailedEvent<A>>,
}

impl<A: Asset> AssetAccess<'_, '_, A> {
    pub fn fetch(&self, handle: &Handle<A>) -> Result<&A, Unavailable> {
        let failed =
            |error| Unavailable::Failed { asset: handle.id().untyped(), error: Box::new(error) };
        self.assets.get(handle).ok_or_else(|| match self.server.load_state(handle) {
            LoadState::Failed(error) => failed(in_file_of(handle, explain(&error))),
            // This is what the server hands out for a path that it will not read.
            _ if *handle == Handle::default() => failed(InputError::new(format!(
                "the handle of a {} points at nothing: load it from a file inside the assets \
                 folder",
                A::short_type_path()
            ))),
            _ => self.direct.error(handle.id()).cloned().map_or(Unavailable::Loading, failed),
        })
    }

    /// The assets that have arrived, changed or failed since the last call.
    pub fn changes(&mut self) -> Vec<AssetChange> {
        let change = |id: AssetId<A>, is_edit| AssetChange { asset: id.untyped(), is_edit };
        let loaded = self.events.read().filter_map(|event| match *event {
            AssetEvent::Added { id } => Some(change(id, false)),
            AssetEvent::Modified { id } => Some(change(id, true)),
            _ => None,
        });
        loaded.chain(self.failures.read().map(|failure| change(failure.id, false))).collect()
    }
}

impl AssetChange {
    /// Whether what was made from `handle` is outdated. `was_lacking` says that it had failed to load.
    pub fn outdates<A: Asset>(&self, handle: &Handle<A>, was_lacking: bool) -> bool {
        self.asset == handle.id().untyped() && (self.is_edit || was_lacking)
    }
}

/// A recipe's input that is named, in messages, after the asset that it came from.
pub(crate) fn input_of<A: Asset, T: Readable>(handle: &Handle<A>, value: T) -> Input<T> {
    match handle.path() {
        Some(path) => Input::linked(value, path.path()),
        None => Input::made(value),
    }
}

/// Names the file that `handle` was loaded from, if any.
fn in_file_of<A: Asset>(handle: &Handle<A>, error: InputError) -> InputError {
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
