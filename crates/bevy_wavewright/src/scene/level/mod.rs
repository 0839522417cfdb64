//! A level of obstacles and free space, in the world.

#[cfg(feature = "rapier")]
mod colliders;
#[cfg(all(feature = "agents", not(feature = "rapier")))]
mod ground;
#[cfg(feature = "render")]
mod meshes;
mod scene;

#[cfg(feature = "render")]
pub use meshes::LevelWalls;
pub(crate) use scene::add;
pub use scene::{LevelBuilt, LevelFailed, LevelScene};

/// How far a level's floor reaches below zero.
const FLOOR_THICKNESS: f32 = 1.0;
