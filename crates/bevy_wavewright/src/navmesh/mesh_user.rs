use bevy::prelude::*;
use wavewright_nav::AgentSize;

/// On each agent. It gets a navmesh of its size, baked outwards from it, and is no obstacle itself.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct MeshUser {
    /// `None` is the size in the settings.
    pub size: Option<AgentSize>,
}
