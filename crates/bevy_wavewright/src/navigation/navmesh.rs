use std::sync::Arc;

use bevy::prelude::*;
use wavewright_nav::{AgentSize, BakeError, NavMesh, NoPath};

/// How the navmesh is baked. Changing it bakes again.
#[derive(Resource, Clone, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default)]
#[non_exhaustive]
pub struct NavMeshSettings {
    /// Who the mesh is for.
    pub agent: AgentSize,
    /// Turn this off to keep the mesh as it is, or if the game needs none. On by default.
    pub baking: bool,
}

impl Default for NavMeshSettings {
    fn default() -> Self {
        Self { agent: AgentSize::default(), baking: true }
    }
}

impl NavMeshSettings {
    /// Sets who the mesh is for.
    #[must_use]
    pub fn with_agent(self, agent: AgentSize) -> Self {
        Self { agent, ..self }
    }

    /// Turns baking on or off.
    #[must_use]
    pub fn with_baking(self, baking: bool) -> Self {
        Self { baking, ..self }
    }
}

/// The navmesh of every fixed, solid collider in the world. It is baked off the main thread, and
/// again where colliders come, go or move; the old mesh serves meanwhile, but agents keep
/// off the parts of it that have changed.
#[derive(Resource, Debug, Default)]
pub struct Navigation {
    pub(crate) mesh: Option<Arc<NavMesh>>,
    /// Counts the meshes.
    pub(crate) revision: u64,
    pub(super) is_current: bool,
}

impl Navigation {
    /// The latest mesh, once there is one.
    pub fn mesh(&self) -> Option<&NavMesh> {
        self.mesh.as_deref()
    }

    /// Whether no bake is under way, and no [`LevelScene`](crate::LevelScene) or
    /// [`TileScene`](crate::TileScene) is being built.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// The corners of a short path, both ends included.
    ///
    /// # Errors
    /// If an end is not on the mesh, which none is before the first bake, or nothing joins them.
    pub fn path(&self, from: Vec3, to: Vec3) -> Result<Vec<Vec3>, NoPath> {
        let corners = self.mesh().ok_or(NoPath::StartOffMesh)?.path(from.into(), to.into())?;
        Ok(corners.into_iter().map(Vec3::from).collect())
    }
}

/// [`Navigation`] has a new mesh.
#[derive(Event, Clone, Debug)]
#[non_exhaustive]
pub struct NavMeshBaked {
    /// How many tiles had to be baked. The rest were kept.
    pub tiles: usize,
}

/// No navmesh could be baked. The last one stays.
#[derive(Event, Clone, Debug)]
#[non_exhaustive]
pub struct NavMeshFailed {
    /// The cause. It is logged as well.
    pub error: BakeError,
    /// The collider at fault, if one is.
    pub collider: Option<Entity>,
}
