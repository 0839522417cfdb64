//! Levels in the world.

#[cfg(feature = "rapier")]
mod colliders;
#[cfg(any(feature = "render", feature = "rapier"))]
mod patches;
#[cfg(any(feature = "render", feature = "rapier"))]
mod scene;

use bevy::prelude::*;
use wavewright::Size;

#[cfg(feature = "render")]
pub(crate) use patches::{Patch, patches};
#[cfg(feature = "navigation")]
pub(crate) use scene::Unbuilt;
#[cfg(any(feature = "render", feature = "rapier"))]
pub(crate) use scene::add;
#[cfg(any(feature = "render", feature = "rapier"))]
pub use scene::{LevelBuilt, LevelFailed, LevelScene};

/// How far a level's floor reaches below zero.
#[cfg(any(feature = "render", feature = "rapier"))]
pub(crate) const FLOOR_THICKNESS: f32 = 1.0;

/// Where a point of a level or picture lies, relative to its entity. `point` is in cells from the
/// top left, with cell centres at +0.5.
///
/// A cell is one unit wide, columns run along X and rows along Z, and the cell corner nearest to
/// the middle is at the origin. Scale the entity's `Transform` for other cell sizes.
pub fn cell_to_local(size: Size, point: Vec2) -> Vec3 {
    Vec3::new(point.x - (size.width / 2) as f32, 0.0, point.y - (size.height / 2) as f32)
}
