//! Keeps the navmesh up with the colliders.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use wavewright_nav::{AgentSize, BakeError, Baker, NavMesh};

use super::sources::{Source, Sources};
use super::{NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation};
use crate::ground::UnbuiltScenes;

/// One bake runs at a time, to its end, so that colliders that keep moving still get a mesh.
#[derive(Resource, Default)]
pub(super) struct BakeState {
    /// Holds the last bake's tiles. It is away while a bake runs.
    baker: Option<Baker>,
    running: Option<Task<Result<Baked, NavMeshFailed>>>,
    /// What the last bake began with.
    pub sources: Arc<[Source]>,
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
    mut unbuilt: ResMut<UnbuiltScenes>,
    mut commands: Commands,
) {
    if let Some(outcome) = state.running.as_mut().and_then(check_ready) {
        state.running = None;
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
        state.is_outdated |= sources.have_changed(&state.sources) || has_new_settings;
        if state.is_outdated && state.running.is_none() {
            state.is_outdated = false;
            state.sources = sources.collect().into();
            let work = bake_in_turns(state.baker.take(), settings.agent, state.sources.clone());
            state.running = Some(AsyncComputeTaskPool::get().spawn(work));
        }
    }

    let is_current = std::mem::take(&mut unbuilt.0) == 0 && state.running.is_none();
    navigation.map_unchanged(|navigation| &mut navigation.is_current).set_if_neq(is_current);
}

/// Yields after each tile, because the generators share the thread.
async fn bake_in_turns(
    baker: Option<Baker>,
    agent: AgentSize,
    sources: Arc<[Source]>,
) -> Result<Baked, NavMeshFailed> {
    let shapes_of =
        |source: &Source| source.shapes().into_iter().zip(std::iter::repeat(source.entity));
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
