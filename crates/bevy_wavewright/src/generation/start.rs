//! Decides when a generator starts, starts over and stops.

use bevy::asset::UntypedAssetId;
use bevy::ecs::system::{StaticSystemParam, SystemParam, SystemParamItem};
use bevy::prelude::*;

use super::job::Job;
use super::{Phase, Playback, Preparation, Progress, failure};
use crate::assets::{AssetChange, Unavailable};

pub(crate) trait Generator: Component + Clone {
    /// Access to the assets that it reads.
    type Inputs: SystemParam;
    /// What a run leaves on the entity, to be removed before the next.
    type Results: Bundle;

    /// The assets that have arrived or changed since the last frame.
    fn asset_changes(inputs: &mut SystemParamItem<Self::Inputs>) -> Vec<AssetChange>;
    fn reads(&self, asset: UntypedAssetId) -> bool;
    /// Whether both would collapse to the same cells.
    fn same_run(&self, other: &Self) -> bool;
    fn prepare(&self, inputs: &SystemParamItem<Self::Inputs>) -> Result<Preparation, Unavailable>;
}

/// The generator as it was when its run began.
#[derive(Component)]
pub(super) struct Started<G: Generator> {
    generator: G,
    /// The asset that failed to load, if one did.
    lacked_asset: Option<UntypedAssetId>,
}

pub(super) fn start<G: Generator>(
    mut generators: Query<(Entity, Ref<G>, Option<&Started<G>>, &mut Playback, &mut Progress)>,
    mut inputs: StaticSystemParam<G::Inputs>,
    mut commands: Commands,
) {
    let asset_changes = G::asset_changes(&mut inputs);
    for (entity, generator, started, mut playback, mut progress) in &mut generators {
        let is_outdated = |started: &Started<G>| {
            let matters = |change: &AssetChange| {
                generator.reads(change.asset)
                    && (change.is_edit || started.lacked_asset == Some(change.asset))
            };
            asset_changes.iter().any(matters)
                || (generator.is_changed() && !generator.same_run(&started.generator))
        };
        if !playback.reset_wanted && !started.is_none_or(is_outdated) {
            continue;
        }
        playback.reset_wanted = false;
        *progress = Progress::default();
        let mut target = commands.entity(entity);
        target.try_remove::<(Started<G>, Job, G::Results)>();
        let started = |lacked_asset| Started { generator: G::clone(&generator), lacked_asset };
        match generator.prepare(&inputs) {
            Ok(preparation) => {
                progress.phase = Phase::Preparing;
                target.try_insert((started(None), Job::new(preparation)));
            }
            Err(Unavailable::Failed { asset, error }) => {
                target.try_insert(started(Some(asset)));
                failure((*error).into()).queue(entity, &mut commands);
            }
            Err(Unavailable::Loading) => {}
        }
    }
}

/// Removing the generator cancels its run, and leaves any result in place.
pub(super) fn stop<G: Generator>(
    removed: On<Remove, G>,
    mut progress: Query<&mut Progress>,
    mut commands: Commands,
) {
    if let Ok(mut progress) = progress.get_mut(removed.entity)
        && !matches!(progress.phase, Phase::Finished | Phase::Failed)
    {
        (progress.phase, progress.activity) = (Phase::Cancelled, None);
    }
    commands.entity(removed.entity).try_remove::<(Started<G>, Job)>();
}

/// Removes the generator and its result. Says whether there was one.
pub(crate) fn remove_generator<G: Generator>(entity: &mut EntityWorldMut) -> bool {
    let was_there = entity.contains::<G>();
    if was_there {
        entity.remove::<(G, G::Results)>().insert(Progress::default());
    }
    was_there
}
