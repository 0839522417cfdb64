//! Tiles that cover several cells. Each cell is a variant of its own, which fits only the next.

use glam::{IVec3, UVec3, Vec3};

use super::{Side, View};
use crate::base::Coord;

/// Which of a big tile's cells a variant is. The one at offset 0 has the tile's look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BigPart {
    /// The columns, rows and layers from the tile's lowest top left cell.
    pub offset: [u32; 3],
    /// Those of the whole tile, as it is turned.
    pub size: [u32; 3],
}

impl BigPart {
    /// All the cells of a tile whose unturned size is `size`.
    pub(crate) fn all([columns, rows, layers]: [u32; 3], view: View) -> impl Iterator<Item = Self> {
        let turned = view.point(UVec3::new(columns, 0, rows).as_vec3()).abs().as_uvec3();
        let size = [turned.x, turned.z, layers];
        (0..columns * rows * layers).map(move |index| Self {
            offset: [index % size[0], index / size[0] % size[1], index / size[0] / size[1]],
            size,
        })
    }

    /// Whether this cell stands for the whole tile.
    pub fn is_first(self) -> bool {
        self.offset == [0; 3]
    }

    /// The tile's next cell on that side, if it has one.
    pub(crate) fn beside(self, side: Side) -> Option<Self> {
        let step = match side {
            Side::East => IVec3::X,
            Side::West => IVec3::NEG_X,
            Side::South => IVec3::Y,
            Side::North => IVec3::NEG_Y,
            Side::Up => IVec3::Z,
            Side::Down => IVec3::NEG_Z,
            _ => return None,
        };
        let offset = UVec3::from(self.offset).wrapping_add_signed(step);
        offset.cmplt(self.size.into()).all().then_some(Self { offset: offset.into(), ..self })
    }

    /// From the middle of the first cell's floor to that of the whole tile's, in cells.
    pub(crate) fn middle(self) -> Vec3 {
        UVec3::new(self.size[0] - 1, 0, self.size[1] - 1).as_vec3() / 2.0
    }

    /// Which column and row it is before the tile is turned.
    pub(crate) fn unturned(self, view: View) -> Coord {
        let from_middle = UVec3::new(self.offset[0], 0, self.offset[1]).as_vec3() - self.middle();
        let at = view.inverse().point(from_middle) + view.inverse().point(self.middle()).abs();
        Coord::new(at.x.round() as u32, at.z.round() as u32)
    }

    /// The same cell of the tile's mirror image across an axis, 0 for left to right.
    pub(crate) fn mirrored(mut self, axis: usize) -> Self {
        self.offset[axis] = self.size[axis] - 1 - self.offset[axis];
        self
    }
}
