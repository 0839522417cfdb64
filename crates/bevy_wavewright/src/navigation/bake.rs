//! Keeps the navmesh up with the colliders.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use wavewright_nav::{AgentSize, BakeError, Baker, NavMesh};

use super::outdated::OutdatedGround;
use super::sources::{Source, Sources};
use super::{NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation};
use crate::generation::Playback;
use crate::ground::{OldColliders, UnbuiltScenes};

/// One bake runs at a time, to its end, so that colliders that keep moving still get a mesh.
#[derive(Resource, Default)]
pub(super) struct BakeState {
    /// Holds the last bake's tiles. It is away while a bake runs.
    baker: Option<Baker>,
    running: Option<Task<Result<Baked, NavMeshFailed>>>,
    /// What the last bake began with.
    pub sources: Arc<[Source]>,
    /// As they were at the last look.
    latest: Arc<[Source]>,
    is_outdated: bool,
}

struct Baked {
    baker: Baker,
    mesh: NavMesh,
}

pub(super) fn bake(
    mut state: ResMut<BakeState>,
    mut navigation: ResMut<Navigation>,
    mut sources: Sources,
    settings: Res<NavMeshSettings>,
    (mut unbuilt, playbacks): (ResMut<UnbuiltScenes>, Query<&Playback>),
    mut outdated: ResMut<OutdatedGround>,
    mut commands: Commands,
) {
    if let Some(outcome) = state.running.as_mut().and_then(check_ready) {
        state.running = None;
        outdated.end_bake();
        match outcome {
            Ok(Baked { baker, mesh }) => {
                navigation.mesh = Some(Arc::new(mesh));
                navigation.revision += 1;
                commands.trigger(NavMeshBaked { tiles: baker.tiles_baked() });
                state.baker = Some(baker);
            }
            Err(failure) => {
                let culprit = failure.collider.map(|entity| format!(" from collider {entity}"));
                warn!("no navmesh was baked{}: {}", culprit.unwrap_or_default(), failure.error);
                commands.trigger(failure);
            }
        }
    }

    if settings.baking {
        let has_new_settings = settings.is_changed() && !settings.is_added();
        state.is_outdated |= has_new_settings;
        if sources.may_have_changed() || has_new_settings {
            let now = sources.collect();
            state.is_outdated |= outdated.note_changes(&state.latest, &now);
            state.latest = now.into();
        }
        if state.is_outdated && state.running.is_none() {
            state.is_outdated = false;
            state.sources = state.latest.clone();
            outdated.begin_bake();
            let work = bake_in_turns(state.baker.take(), settings.agent, state.sources.clone());
            state.running = Some(AsyncComputeTaskPool::get().spawn(work));
        }
    } else {
        outdated.forget_changes();
    }

    let unbuilt = std::mem::take(&mut unbuilt.0);
    let is_replaced =
        |&&(_, old): &&(Entity, OldColliders)| old == OldColliders::AllReplaced && settings.baking;
    outdated.being_replaced.clear();
    for &(scene, _) in unbuilt.iter().filter(is_replaced) {
        let own = state.latest.iter().filter(|source| sources.is_below(source.entity, scene));
        outdated.being_replaced.extend(own.map(Source::bounds));
    }
    let is_paused =
        |&(scene, _): &(Entity, OldColliders)| playbacks.get(scene).is_ok_and(Playback::is_paused);
    let has_mesh = navigation.mesh().is_some_and(|mesh| mesh.agent() == settings.agent);
    outdated.is_settled = unbuilt.iter().all(is_paused)
        && outdated.is_empty()
        && (has_mesh || state.running.is_none());
    let is_current = unbuilt.is_empty() && state.running.is_none();
    navigation.map_unchanged(|navigation| &mut navigation.is_current).set_if_neq(is_current);
}

/// Yields after each tile, because the generators share the thread.
async fn bake_in_turns(
    baker: Option<Baker>,
    agent: AgentSize,
    sources: Arc<[Source]>,
) -> Result<Baked, NavMeshFailed> {
    let shapes_of = |source: &Source| {
        source.shapes_for(agent).into_iter().zip(std::iter::repeat(source.entity))
    };
    let (shapes, owners): (Vec<_>, Vec<_>) = sources.iter().flat_map(shapes_of).unzip();
    let explain = |error| {
        let collider = if let BakeError::OutOfReach(shape) = error {
            owners.get(shape).copied()
        } else {
            None
        };
        NavMeshFailed { error, collider }
    };
    let mut baker = baker
        .filter(|baker| baker.agent() == agent)
        .map_or_else(|| Baker::new(agent), Ok)
        .map_err(explain)?;
    baker.begin(&shapes).map_err(explain)?;
    while baker.bake_tile() {
        yield_now().await;
    }
    Ok(Baked { mesh: baker.finish(), baker })
}
