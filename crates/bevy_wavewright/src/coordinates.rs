use bevy::prelude::*;
use wavewright::Size;

/// Where a point of a level or picture lies, relative to its entity. `point` is in cells from the
/// top left, with cell centres at +0.5.
///
/// A cell is one unit wide, columns run along X and rows along Z, and the cell corner nearest to
/// the middle is at the origin. Scale the entity's `Transform` for other cell sizes.
pub fn cell_to_local(size: Size, point: Vec2) -> Vec3 {
    Vec3::new(point.x - (size.width / 2) as f32, 0.0, point.y - (size.height / 2) as f32)
}
