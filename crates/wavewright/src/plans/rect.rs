use glam::IVec2;

use crate::base::{Grid, Size};
use crate::plan::Terrain;
use crate::space::Cell;

/// A box of cells, which may reach outside the level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rect {
    pub corner: IVec2,
    pub size: IVec2,
}

impl Rect {
    pub fn new(corner: impl Into<IVec2>, size: impl Into<IVec2>) -> Self {
        Self { corner: corner.into(), size: size.into() }
    }

    pub fn of(size: Size) -> Self {
        Self::new(IVec2::ZERO, [size.width as i32, size.height as i32])
    }

    /// Just beyond its last cell.
    pub fn end(self) -> IVec2 {
        self.corner + self.size
    }

    pub fn middle(self) -> IVec2 {
        self.corner + self.size / 2
    }

    pub fn grown(self, by: i32) -> Self {
        Self::new(self.corner - by, self.size + 2 * by)
    }

    pub fn contains(self, at: IVec2) -> bool {
        at.cmpge(self.corner).all() && at.cmplt(self.end()).all()
    }

    pub fn holds(self, other: Self) -> bool {
        self.contains(other.corner) && self.contains(other.end() - 1)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.corner.cmplt(other.end()).all() && other.corner.cmplt(self.end()).all()
    }

    pub fn cells(self) -> impl Iterator<Item = IVec2> + Clone {
        let row = move |y| (0..self.size.x).map(move |x| self.corner + IVec2::new(x, y));
        (0..self.size.y).flat_map(row)
    }
}

/// A place before the first column or row becomes one that is far outside.
pub(super) fn cell(at: IVec2, layer: u32) -> Cell {
    Cell::new(at.x as u32, at.y as u32, layer)
}

pub(super) fn place(cell: Cell) -> IVec2 {
    IVec2::new(cell.x as i32, cell.y as i32)
}

/// For a [trial](crate::level::planning::Site::misfit). Later parts cover earlier ones.
pub(super) fn pattern(size: [i32; 2], ground: Terrain, parts: &[(Rect, Terrain)]) -> Grid<Terrain> {
    Grid::from_fn(Size::new(size[0] as u32, size[1] as u32), |at| {
        let last = parts.iter().rev().find(|(rect, _)| rect.contains(place(at.into())));
        last.map_or(ground, |&(_, terrain)| terrain)
    })
}

/// The first of `options` that fits nearly as well as the best.
pub(super) fn first_good<T: Copy>(options: &[T], misfit: impl Fn(T) -> Option<f32>) -> Option<T> {
    const NEARLY: f32 = 1.0;
    let all: Vec<(T, f32)> = options.iter().filter_map(|&own| Some((own, misfit(own)?))).collect();
    let best = all.iter().map(|own| own.1).fold(f32::MAX, f32::min);
    all.into_iter().find(|own| own.1 <= best + NEARLY).map(|own| own.0)
}
