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

/// Which kind of camera a [`TileScene`](crate::TileScene) is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::coordinates"]
pub enum TileSpace {
    /// Rows run along Z, and layers along Y.
    #[default]
    ThreeD,
    /// Rows run down the screen, against Y. Sprites are unlit, and there are outlines in place of colliders.
    TwoD,
}

impl TileSpace {
    /// Where a point of a [`Layout`](wavewright::tiles::Layout) is, relative to the scene's entity.
    pub fn to_local(self, [east, up, south]: [f32; 3]) -> Vec3 {
        match self {
            Self::ThreeD => Vec3::new(east, up, south),
            Self::TwoD => Vec3::new(east, -south, up),
        }
    }

    /// The inverse of `to_local`.
    pub(crate) fn to_layout(self, local: Vec3) -> [f32; 3] {
        match self {
            Self::ThreeD => local.into(),
            Self::TwoD => [local.x, local.z, -local.y],
        }
    }
}

/// A navmesh always has Y up. In 2D it lies as a level's layout does, at height zero.
#[cfg(feature = "agents")]
impl TileSpace {
    pub(crate) fn to_navmesh(self, point: Vec3) -> Vec3 {
        match self {
            Self::ThreeD => point,
            Self::TwoD => Vec3::new(point.x, 0.0, -point.y),
        }
    }

    /// In 2D, the result is at depth zero.
    pub(crate) fn to_world(self, point: Vec3) -> Vec3 {
        match self {
            Self::ThreeD => point,
            Self::TwoD => Vec3::new(point.x, -point.z, 0.0),
        }
    }
}
