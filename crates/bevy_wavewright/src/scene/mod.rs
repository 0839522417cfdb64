//! Results as entities, meshes and colliders.

#[cfg(feature = "agents")]
pub(crate) mod ground;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
pub(crate) mod level;
#[cfg(feature = "render")]
pub(crate) mod meshes;
pub(crate) mod tiles;

pub(crate) mod plan;

#[cfg(feature = "render")]
pub(crate) mod views;
