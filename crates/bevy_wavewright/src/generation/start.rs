//! Decides when a generator starts, starts over and stops.

use bevy::asset::UntypedAssetId;
use bevy::ecs::system::{StaticSystemParam, SystemParam, SystemParamItem};
use bevy::prelude::*;

use super::job::Job;
use super::progress::failure;
use super::{Phase, Playback, Preparation, Progress};
use crate::assets::{Absence, fetch};

pub(crate) trait Generator: Component + Clone {
    /// Access to the assets that it reads.
    type Inputs: SystemParam;
    /// What a run leaves on the entity, to be removed before the next.
    type Results: Bundle;

    /// The assets that have arrived or changed since the last frame.
    fn touched(inputs: &mut SystemParamItem<Self::Inputs>) -> Vec<Touch>;
    fn reads(&self, asset: UntypedAssetId) -> bool;
    /// Whether both would collapse to the same cells.
    fn same_run(&self, other: &Self) -> bool;
    fn prepare(&self, inputs: &SystemParamItem<Self::Inputs>) -> Result<Preparation, Absence>;
}

pub(crate) struct Touch {
    asset: UntypedAssetId,
    /// False for its first arrival, which a run may already have made use of.
    is_edit: bool,
}

#[derive(SystemParam)]
pub(crate) struct Input<'w, 's, A: Asset> {
    assets: Res<'w, Assets<A>>,
    server: Res<'w, AssetServer>,
    events: MessageReader<'w, 's, AssetEvent<A>>,
}

impl<A: Asset> Input<'_, '_, A> {
    pub fn fetch(&self, handle: &Handle<A>) -> Result<&A, Absence> {
        fetch(handle, &self.assets, &self.server)
    }

    pub fn touched(&mut self) -> impl Iterator<Item = Touch> {
        self.events.read().filter_map(|event| match *event {
            AssetEvent::Added { id } => Some(Touch { asset: id.untyped(), is_edit: false }),
            AssetEvent::Modified { id } => Some(Touch { asset: id.untyped(), is_edit: true }),
            _ => None,
        })
    }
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
    let touched = G::touched(&mut inputs);
    for (entity, generator, started, mut playback, mut progress) in &mut generators {
        let is_outdated = |started: &Started<G>| {
            let matters = |touch: &Touch| {
                generator.reads(touch.asset)
                    && (touch.is_edit || started.lacked_asset == Some(touch.asset))
            };
            touched.iter().any(matters)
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
            Err(Absence::Failed { asset, error }) => {
                target.try_insert(started(Some(asset)));
                failure(error.into()).queue(entity, &mut commands);
            }
            Err(Absence::Loading) => {}
        }
    }
}

/// Removing the generator cancels its run, and leaves any result in place.
pub(super) fn stop<G: Generator>(removed: On<Remove, G>, mut commands: Commands) {
    commands.entity(removed.entity).try_remove::<(Started<G>, Job)>();
}

/// Removes the generator and its result. Says whether there was one.
pub(crate) fn dismiss<G: Generator>(entity: &mut EntityWorldMut) -> bool {
    let was_there = entity.contains::<G>();
    if was_there {
        entity.remove::<(G, G::Results)>().insert(Progress::default());
    }
    was_there
}
