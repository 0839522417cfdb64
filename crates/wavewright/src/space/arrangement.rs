//! How the columns and rows of a level lie: upright, isometric or staggered.

use glam::{DMat2, DVec2, I64Vec2, Mat2};

use super::{HEX_ROW, Side, Tiling};

/// Wherever rows or columns are staggered, it is the odd ones that lie half a cell further on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Arrangement {
    #[default]
    Squares,
    /// Hexagons with a corner at the top.
    HexRows,
    /// Hexagons with a flat top. Each side lies 30° clockwise of its name.
    HexColumns,
    /// Diamonds. Each side lies 45° clockwise of its name, as it does in the next two.
    Isometric,
    StaggeredRows,
    StaggeredColumns,
}

impl Arrangement {
    pub fn upright(tiling: Tiling) -> Self {
        match tiling {
            Tiling::Square => Self::Squares,
            Tiling::Hex => Self::HexRows,
        }
    }

    pub fn tiling(self) -> Tiling {
        if matches!(self, Self::HexRows | Self::HexColumns) { Tiling::Hex } else { Tiling::Square }
    }

    /// Whether odd columns are shifted, and whether odd rows are.
    pub fn staggers(self) -> [bool; 2] {
        [
            matches!(self, Self::HexColumns | Self::StaggeredColumns),
            matches!(self, Self::HexRows | Self::StaggeredRows),
        ]
    }

    /// A column and a row as steps along the solver's first two axes, in which neighbours are always equally far apart.
    pub fn to_axes(self, cell: I64Vec2) -> I64Vec2 {
        let I64Vec2 { x, y } = cell;
        I64Vec2::from(match self {
            Self::Squares | Self::Isometric => [x, y],
            Self::HexRows => [x - (y >> 1), y],
            Self::HexColumns => [x, y - (x >> 1)],
            Self::StaggeredRows => [x + ((y + 1) >> 1), (y >> 1) - x],
            Self::StaggeredColumns => [y + ((x + 1) >> 1), y - (x >> 1)],
        })
    }

    /// The inverse of [`to_axes`](Self::to_axes).
    pub fn to_cell(self, axes: I64Vec2) -> I64Vec2 {
        let I64Vec2 { x: i, y: j } = axes;
        I64Vec2::from(match self {
            Self::Squares | Self::Isometric => [i, j],
            Self::HexRows => [i + (j >> 1), j],
            Self::HexColumns => [i, j + (i >> 1)],
            Self::StaggeredRows => [(i - j) >> 1, i + j],
            Self::StaggeredColumns => [i - j, (i + j) >> 1],
        })
    }

    /// The cell that is so many steps along those axes from another.
    pub fn shifted(self, cell: I64Vec2, steps: I64Vec2) -> I64Vec2 {
        self.to_cell(self.to_axes(cell) + steps)
    }

    /// The columns, rows and layers to the cell on `side` of the one in this column and row.
    pub fn step_to(self, side: Side, column: u32, row: u32) -> Option<[i32; 3]> {
        if matches!(self, Self::Squares | Self::Isometric | Self::HexRows) {
            return self.tiling().step_to(side, row);
        }
        let [across, down, up] = self.tiling().step_to(side, 0)?;
        let steps = Self::upright(self.tiling()).to_axes(I64Vec2::new(across.into(), down.into()));
        let from = I64Vec2::new(column.into(), row.into());
        let step = (self.shifted(from, steps) - from).as_ivec2();
        Some([step.x, step.y, up])
    }

    /// The fewest steps from one cell to another.
    pub fn steps(self, from: I64Vec2, to: I64Vec2) -> u32 {
        let I64Vec2 { x: i, y: j } = self.to_axes(to) - self.to_axes(from);
        (match self.tiling() {
            Tiling::Square => i.abs() + j.abs(),
            Tiling::Hex => (i.abs() + j.abs() + (i + j).abs()) / 2,
        }) as u32
    }
}

/// Where cells lie that are not upright. A tile keeps its own square or hexagon, which this turns and flattens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slant {
    pub arrangement: Arrangement,
    /// From a step along each axis to the east and the south, in cell widths.
    pub axes: Mat2,
}

impl Slant {
    /// From a tile's own east and south to the level's.
    pub fn of_tiles(self) -> Mat2 {
        match self.arrangement.tiling() {
            Tiling::Square => self.axes,
            Tiling::Hex => Mat2::from_cols(
                self.axes.x_axis,
                (self.axes.y_axis - self.axes.x_axis / 2.0) / HEX_ROW,
            ),
        }
    }

    /// From the middle of one cell to that of another, in cell widths.
    pub fn between(self, from: I64Vec2, to: I64Vec2) -> DVec2 {
        self.axes.as_dmat2()
            * (self.arrangement.to_axes(to) - self.arrangement.to_axes(from)).as_dvec2()
    }

    /// The cell that holds a point, which is in cell widths from the middle of `origin`.
    pub fn cell_at(self, point: DVec2, origin: I64Vec2) -> I64Vec2 {
        let steps = self.axes.as_dmat2().inverse() * point;
        // Far beyond any level, and low enough to add to.
        let guess = steps.round().clamp(DVec2::splat(-1e15), DVec2::splat(1e15)).as_i64vec2();
        let to_tile: DMat2 = (self.of_tiles().inverse() * self.axes).as_dmat2();
        let distance = |own: &I64Vec2| (to_tile * (own.as_dvec2() - steps)).length_squared();
        let near =
            [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]].map(|step| guess + I64Vec2::from(step));
        let nearest = near.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.arrangement.shifted(origin, nearest.unwrap_or(guess))
    }
}
