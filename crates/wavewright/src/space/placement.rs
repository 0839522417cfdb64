//! Where cells lie in the world: X is east, Y up and Z south, and the level's middle is at the origin.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::growing::QuadGrid;
use super::{Cell, HEX_ROW, Layout, Tiling, WorldCell, coord_in, place_of};

/// A grown grid, scaled so that its cells have the tiles' area on average.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Twist {
    grown: Arc<QuadGrid>,
    /// `grown`, perhaps straightened.
    shown: Arc<QuadGrid>,
    centre: Vec2,
    scale: f32,
}

impl Twist {
    pub fn new(grid: QuadGrid, cell_width: f32) -> Self {
        let centre = grid.points().map(Vec2::from).sum::<Vec2>() / grid.points().len() as f32;
        let (scale, grown) = (cell_width / grid.cell_width(), Arc::new(grid));
        Self { shown: grown.clone(), grown, centre, scale }
    }
}

/// Carries a tile's points into one cell. Those on a side land on the line that it shares with its
/// neighbour, so that bent tiles meet as straight ones do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias("CellTransform"))]
pub struct Bend {
    origin: Vec3,
    /// What a step east and a step south become in the middle of the cell.
    east: Vec2,
    south: Vec2,
    /// How each of those changes along the other.
    skew: Vec2,
    shift: Vec2,
}

impl Bend {
    /// The middle of the cell's floor, in the level.
    pub fn origin(&self) -> [f32; 3] {
        self.origin.into()
    }

    /// Where a point of a tile goes, relative to the [`origin`](Self::origin).
    pub fn point(&self, [x, y, z]: [f32; 3]) -> [f32; 3] {
        let flat = self.east * x + self.south * z + self.skew * x * z + self.shift;
        [flat.x, y, flat.y]
    }

    /// What a surface's normal at a point of a tile becomes.
    pub fn normal(&self, [x, _, z]: [f32; 3], normal: [f32; 3]) -> [f32; 3] {
        let (east, south) = (self.east + self.skew * z, self.south + self.skew * x);
        // The cofactors of the map's derivative, which keep a normal upright to its surface.
        let flat = east.perp() * normal[2] - south.perp() * normal[0];
        Vec3::new(flat.x, normal[1] * east.perp_dot(south), flat.y).normalize_or(Vec3::Y).into()
    }

    /// How far the cell is turned at a point of a tile, in radians anticlockwise as seen from above.
    pub fn turn_at(&self, [x, _, z]: [f32; 3]) -> f32 {
        let heading = self.east + self.skew * z - (self.south + self.skew * x).perp();
        libm::atan2f(-heading.y, heading.x)
    }

    /// For what is rigid: it takes `anchor` where this does, and only turns the rest about it.
    pub(crate) fn about(&self, anchor: Option<[f32; 3]>) -> Self {
        let Some(anchor) = anchor else { return *self };
        let (sin, cos) = libm::sincosf(self.turn_at(anchor));
        let turned = Self {
            east: Vec2::new(cos, -sin),
            south: Vec2::new(sin, cos),
            skew: Vec2::ZERO,
            shift: Vec2::ZERO,
            ..*self
        };
        Self {
            shift: (Vec3::from(self.point(anchor)) - Vec3::from(turned.point(anchor))).xz(),
            ..turned
        }
    }

    /// Where a point of a tile goes, in the level.
    pub(crate) fn place(&self, point: Vec3) -> Vec3 {
        self.origin + Vec3::from(self.point(point.into()))
    }
}

impl Layout {
    /// The distance between opposite sides of a straight cell.
    pub fn cell_width(&self) -> f32 {
        self.shape.width
    }

    /// The distance from one layer to the next.
    pub fn layer_height(&self) -> f32 {
        self.shape.height
    }

    /// The side of the square that a tile's sprite fills: the cell's width, or a hexagon's height.
    pub fn sprite_width(&self) -> f32 {
        self.shape.sprite_width()
    }

    /// The grown grid that the cells are bent into, if there is one.
    pub fn grid(&self) -> Option<&QuadGrid> {
        self.twist.as_ref().map(|twist| &*twist.shown)
    }

    /// The same cells, part of the way from the grown grid (0) to a straight one (1).
    #[must_use]
    pub fn straightened(&self, share: f32) -> Self {
        let mut layout = self.clone();
        if let Some(twist) = &mut layout.twist {
            twist.shown = Arc::new(twist.grown.straightened(share));
        }
        layout
    }

    /// The middle of a cell's floor. X is east, Y up and Z south, and the level's middle is at the origin.
    pub fn centre(&self, cell: impl Into<Cell>) -> [f32; 3] {
        self.bend(cell.into()).origin()
    }

    /// How many cell widths a point lies south of the cell 0,0, which in a window is that of the endless level. What is further
    /// south is drawn in front.
    pub fn southing(&self, point: [f32; 3]) -> f64 {
        let first = self.shape.between(WorldCell::default(), self.world_cell(Cell::default())).z;
        (first + f64::from(point[2] - self.centre(Cell::default())[2]))
            / f64::from(self.shape.width)
    }

    /// The corners of a cell's floor, anticlockwise as seen from above.
    pub fn outline(&self, cell: Cell) -> Vec<[f32; 3]> {
        let bend = self.bend(cell);
        self.shape.outline().into_iter().map(|corner| bend.place(corner).into()).collect()
    }

    /// How tiles are fitted into `cell`. Cells outside continue the straight grid.
    pub fn bend(&self, cell: Cell) -> Bend {
        let height = cell.layer as f32 * self.shape.height;
        if let Some(slant) = self.shape.slant {
            let flat =
                slant.between(self.middle(), place_of(cell.coord())).as_vec2() * self.shape.width;
            let (origin, axes) = (Vec3::new(flat.x, height, flat.y), slant.of_tiles());
            return Bend {
                origin,
                east: axes.x_axis,
                south: axes.y_axis,
                skew: Vec2::ZERO,
                shift: Vec2::ZERO,
            };
        }
        let twisted = self.twist.as_ref().filter(|_| self.size().contains(cell.coord()));
        let Some(Twist { shown, centre, scale, .. }) = twisted else {
            let flat = self.straight_centre(cell) * self.shape.width;
            let origin = Vec3::new(flat.x, height, flat.y * self.shape.aspect);
            return Bend {
                origin,
                east: Vec2::X,
                south: Vec2::Y * self.shape.aspect,
                skew: Vec2::ZERO,
                shift: Vec2::ZERO,
            };
        };
        let [a, b, c, d] = shown.quad(cell.coord()).map(|corner| (corner - centre) * scale);
        let (middle, width) = ((a + b + c + d) / 4.0, self.shape.width);
        Bend {
            origin: Vec3::new(middle.x, height, middle.y),
            east: (b - a + c - d) / (2.0 * width),
            south: (d - a + c - b) / (2.0 * width),
            skew: (a - b + c - d) / (width * width),
            shift: Vec2::ZERO,
        }
    }

    /// The cell that a point of the level lies in. Points below or above go to the nearest layer.
    pub fn cell_at(&self, point: [f32; 3]) -> Option<Cell> {
        let (point, outline) = (Vec3::from(point), self.shape.outline());
        let holds = |cell: &Cell| {
            let bend = self.bend(*cell);
            let corner = |index: usize| bend.place(outline[index % outline.len()]).xz();
            // The slack keeps rounding from opening a gap between two cells.
            let slack = 1e-4 * self.shape.width * self.shape.width;
            (0..outline.len()).all(|index| {
                (corner(index + 1) - corner(index)).perp_dot(point.xz() - corner(index)) <= slack
            })
        };
        let column = self.cells_near(point.xz()).into_iter().find(holds)?;
        // Feet sink a little into the floor that they stand on.
        let layer = (point.y / self.shape.height + 0.1) as u32;
        Some(Cell { layer: layer.min(self.layers() - 1), ..column })
    }

    /// A few cells of the lowest layer, among which is any that holds `point`.
    fn cells_near(&self, point: Vec2) -> Vec<Cell> {
        if let Some(slant) = self.shape.slant {
            let place = slant.cell_at((point / self.shape.width).as_dvec2(), self.middle());
            return coord_in(self.size(), place).map(Cell::from).into_iter().collect();
        }
        let Some(Twist { shown, centre, scale, .. }) = &self.twist else {
            let pitch = Vec2::new(1.0, if self.tiling() == Tiling::Hex { HEX_ROW } else { 1.0 });
            let guess = ((point / self.shape.width / Vec2::new(1.0, self.shape.aspect)
                - self.straight_centre(Cell::default()))
                / pitch)
                .round()
                .as_uvec2();
            let span = |middle: u32, length: u32| {
                middle.saturating_sub(1)..length.min(middle.saturating_add(2))
            };
            let row = |y| span(guess.x, self.size().width).map(move |x| Cell::new(x, y, 0));
            return span(guess.y, self.size().height).flat_map(row).collect();
        };
        let pixel = point / *scale + *centre;
        let is_near = |&at: &crate::base::Coord| {
            let [a, b, c, d] = shown.quad(at);
            pixel.clamp(a.min(b).min(c).min(d), a.max(b).max(c).max(d)).distance_squared(pixel)
                < 1e-4
        };
        self.size().coords().filter(is_near).map(Cell::from).collect()
    }

    /// Where a cell lies in a picture that is laid over the level, or over the shape that its grid
    /// grew in: from 0 to 1 each way.
    pub(crate) fn place_in_picture(&self, cell: Cell) -> Vec2 {
        let span = |size: crate::base::Size| Vec2::new(size.width as f32, size.height as f32);
        match &self.twist {
            Some(Twist { grown, .. }) => {
                grown.quad(cell.coord()).iter().sum::<Vec2>() / 4.0 / span(grown.canvas)
            }
            None => (Vec2::new(cell.x as f32, cell.y as f32) + 0.5) / span(self.size()),
        }
    }

    /// The cell of a slanted level that is at the origin.
    fn middle(&self) -> glam::I64Vec2 {
        glam::I64Vec2::new((self.size().width / 2).into(), (self.size().height / 2).into())
    }

    /// In cell widths. The cell corner nearest to the middle is at the origin.
    fn straight_centre(&self, cell: Cell) -> Vec2 {
        let half = Vec2::new((self.size().width / 2) as f32, (self.size().height / 2) as f32);
        let centre = Vec2::new(cell.x as f32, cell.y as f32) + 0.5 - half;
        match self.shape.tiling {
            Tiling::Square => centre,
            Tiling::Hex => Vec2::new(centre.x + (cell.y % 2) as f32 / 2.0, centre.y * HEX_ROW),
        }
    }
}
