use glam::Vec2;

use crate::base::{Coord, Grid, Size};

/// The worst corner that a move may make: one of 7°, or one whose sides are 16 to 1.
const LEAST_SQUARENESS: f32 = 0.12;

/// Rows and columns of convex cells, in the pixels of the shape that they were fitted to. They are
/// wound like an unrotated grid of pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct QuadGrid {
    pub(crate) points: Grid<Vec2>,
    pub(crate) canvas: Size,
    pub(crate) seed: u64,
}

impl QuadGrid {
    /// The number of columns and rows of cells. There is one more of each of points.
    pub fn cells(&self) -> Size {
        Size::new(self.points.size().width - 1, self.points.size().height - 1)
    }

    /// The points as `[x, y]`, row by row.
    pub fn points(&self) -> impl ExactSizeIterator<Item = [f32; 2]> {
        self.points.values().iter().map(Vec2::to_array)
    }

    /// A cell's corners, clockwise from the top left, if it exists.
    pub fn corners(&self, cell: Coord) -> Option<[[f32; 2]; 4]> {
        self.cells().contains(cell).then(|| self.quad(cell).map(Into::into))
    }

    pub(crate) fn quad(&self, Coord { x, y }: Coord) -> [Vec2; 4] {
        [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]].map(|[x, y]| self.points[Coord::new(x, y)])
    }

    /// Moves a point, unless that would make a corner too sharp or the outline cross itself.
    pub(super) fn try_move(&mut self, at: Coord, to: Vec2) {
        let after = self.squareness_with(at, to);
        let keeps_shape = after >= LEAST_SQUARENESS
            || (after > 0.0 && after >= self.squareness_with(at, self.points[at]));
        if keeps_shape && !(self.points.size().is_edge(at) && self.rim_crosses_with(at, to)) {
            self.points[at] = to;
        }
    }

    /// Of the worst corner that the point `at` has a part in, were it at `point`.
    fn squareness_with(&self, at: Coord, point: Vec2) -> f32 {
        let (Size { width, height }, points) = (self.points.size(), self.points.values());
        let (here, row) = ((at.y * width + at.x) as usize, width as usize);
        let cell = |next: usize, opposite: usize, last: usize| {
            let [next, opposite, last] = [points[next], points[opposite], points[last]];
            squareness(last, point, next)
                .min(squareness(point, next, opposite))
                .min(squareness(opposite, last, point))
        };
        let [left, up, right, down] = [at.x > 0, at.y > 0, at.x + 1 < width, at.y + 1 < height];
        let cells = [
            (right && down).then(|| cell(here + 1, here + row + 1, here + row)),
            (down && left).then(|| cell(here + row, here + row - 1, here - 1)),
            (left && up).then(|| cell(here - 1, here - row - 1, here - row)),
            (up && right).then(|| cell(here - row, here - row + 1, here + 1)),
        ];
        cells.into_iter().flatten().fold(f32::MAX, f32::min)
    }

    pub(super) fn is_unfolded(&self) -> bool {
        let is_convex = |quad: [Vec2; 4]| {
            (0..4).all(|first| {
                squareness(quad[first], quad[(first + 1) % 4], quad[(first + 2) % 4]) > 0.0
            })
        };
        self.cells().coords().all(|cell| is_convex(self.quad(cell)))
            && !self.rim().any(|at| self.rim_crosses_with(at, self.points[at]))
    }

    /// Adds a column or a row of points, half-way between those of two neighbouring points.
    pub(super) fn split_between(&mut self, a: Coord, b: Coord) {
        let (Size { width, height }, adds_column) = (self.points.size(), a.y == b.y);
        let size = Size::new(width + u32::from(adds_column), height + u32::from(!adds_column));
        // The two old lines that a new one lies between, which for all but the added one are the same.
        let sources = |line: u32, a: u32, b: u32| {
            let added = if a == b { u32::MAX } else { a.max(b) };
            [line - u32::from(line >= added), line - u32::from(line > added)]
        };
        self.points = Grid::from_fn(size, |at| {
            let ([left, right], [top, bottom]) = (sources(at.x, a.x, b.x), sources(at.y, a.y, b.y));
            self.points[Coord::new(left, top)].midpoint(self.points[Coord::new(right, bottom)])
        });
    }
}

/// Of the corner at `b`: 1 for a square's, less if it is skewed or its sides differ, and under 0 for a fold.
fn squareness(a: Vec2, b: Vec2, c: Vec2) -> f32 {
    let (into, onwards) = (b - a, c - b);
    2.0 * into.perp_dot(onwards)
        / (into.length_squared() + onwards.length_squared()).max(f32::MIN_POSITIVE)
}
