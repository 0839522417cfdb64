//! Where a map's cells are in its picture, in pixels, as Tiled has them.

use glam::{I64Vec2, IVec2, Mat2, UVec2, Vec2};

use super::span;
use crate::base::{Coord, Size};
use crate::space::{Arrangement, HEX_ROW, Slant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellGeometry {
    pub arrangement: Arrangement,
    /// Of the box around a cell.
    pub size: UVec2,
    /// The length of a hexagon's two upright or level sides.
    pub side: u32,
    /// Whether the last column and the last row of squares are drawn first.
    pub draws_backwards: [bool; 2],
}

impl CellGeometry {
    /// From one column to the next and from one row to the next, without any stagger.
    pub fn pitch(self) -> IVec2 {
        let [columns, rows] = self.arrangement.staggers();
        if !columns && !rows {
            return self.size.as_ivec2();
        }
        let packed = |length: u32, is_staggered: bool| {
            let length = length & !1;
            (if is_staggered { length.saturating_sub(self.side) / 2 + self.side } else { length })
                .max(1) as i32
        };
        IVec2::new(packed(self.size.x, columns), packed(self.size.y, rows))
    }

    /// The top left of a cell's box, from that of cell 0,0.
    pub fn corner(self, cell: I64Vec2) -> IVec2 {
        let (cell, pitch) = (cell.as_ivec2(), self.pitch());
        match self.arrangement.staggers() {
            _ if self.arrangement == Arrangement::Isometric => {
                IVec2::new(cell.x - cell.y, cell.x + cell.y) * pitch / 2
            }
            [true, _] => cell * pitch + IVec2::Y * (cell.x & 1) * pitch / 2,
            [_, true] => cell * pitch + IVec2::X * (cell.y & 1) * pitch / 2,
            _ => cell * pitch,
        }
    }

    /// The cell that holds a point, which is measured like a [`corner`](Self::corner).
    pub fn cell_at(self, point: Vec2) -> I64Vec2 {
        let from_middle = point - self.size.as_vec2() / 2.0;
        let slant = Slant { arrangement: self.arrangement, axes: self.axes() };
        if self.arrangement == Arrangement::Squares {
            return (point / self.size.as_vec2()).floor().as_i64vec2();
        }
        slant.cell_at(from_middle.as_dvec2(), I64Vec2::ZERO)
    }

    /// A step along each of the solver's first two axes.
    fn axes(self) -> Mat2 {
        // Two steps, which are a whole number of pixels.
        let step = |axis| self.corner(self.arrangement.to_cell(axis * 2)).as_vec2() / 2.0;
        Mat2::from_cols(step(I64Vec2::X), step(I64Vec2::Y))
    }

    /// `None` for upright cells.
    pub fn slant(self) -> Option<Slant> {
        (self.arrangement != Arrangement::upright(self.arrangement.tiling()))
            .then(|| Slant { arrangement: self.arrangement, axes: self.axes() / self.width() })
    }

    /// The pixels to a cell's width.
    pub fn width(self) -> f32 {
        (if self.arrangement == Arrangement::HexRows { self.pitch().x as u32 } else { self.size.x })
            as f32
    }

    /// How many times as deep as usual an upright cell is.
    pub fn aspect(self) -> f32 {
        match self.arrangement {
            Arrangement::Squares => self.size.y as f32 / self.width(),
            Arrangement::HexRows => self.pitch().y as f32 / HEX_ROW / self.width(),
            _ => 1.0,
        }
    }

    /// Where cell 0,0 is in the picture of so many cells, and that picture's size.
    pub fn frame(self, cells: Size) -> (IVec2, UVec2) {
        let (count, pitch) = (span(cells), self.pitch().as_uvec2());
        if self.arrangement == Arrangement::Isometric {
            let left = (count.y - 1) * pitch.x / 2;
            return (IVec2::new(left as i32, 0), (count.x + count.y) * pitch / 2);
        }
        let [columns, rows] = self.arrangement.staggers();
        let last = if columns || rows { self.size & !1 } else { self.size };
        let stagger = UVec2::new(u32::from(rows && count.y > 1), u32::from(columns && count.x > 1))
            * pitch
            / 2;
        (IVec2::ZERO, (count - 1) * pitch + last + stagger)
    }

    /// Every cell, those that lie behind first.
    pub fn drawing_order(self, cells: Size) -> Vec<Coord> {
        let along = |at: u32, length: u32, axis: usize| {
            if self.draws_backwards[axis] { length - 1 - at } else { at }
        };
        let mut order: Vec<Coord> = cells
            .coords()
            .map(|at| Coord::new(along(at.x, cells.width, 0), along(at.y, cells.height, 1)))
            .collect();
        if self.slant().is_some() {
            order.sort_by_key(|&at| {
                let corner = self.corner(crate::space::place_of(at));
                (corner.y, corner.x)
            });
        }
        order
    }

    /// From the coordinates of Tiled's objects to pixels. On an isometric map they run along the cells' sides.
    pub fn of_objects(self) -> Mat2 {
        if self.arrangement == Arrangement::Isometric {
            self.axes() / self.size.y as f32
        } else {
            Mat2::IDENTITY
        }
    }

    /// Where 0,0 of those coordinates is, from the top left of cell 0,0.
    pub fn origin_of_objects(self) -> Vec2 {
        if self.arrangement == Arrangement::Isometric {
            Vec2::X * self.size.x as f32 / 2.0
        } else {
            Vec2::ZERO
        }
    }

    /// Where a cell begins, in those coordinates.
    pub fn corner_for_objects(self, cell: I64Vec2) -> Vec2 {
        if self.arrangement == Arrangement::Isometric {
            cell.as_vec2() * self.size.y as f32
        } else {
            self.corner(cell).as_vec2()
        }
    }
}
