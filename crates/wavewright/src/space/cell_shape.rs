//! The size and outline of a cell.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use super::{Arrangement, Side, Slant, Tiling, WorldCell, turn};

/// From one row of hexagons to the next, in cell widths.
pub(crate) const HEX_ROW: f32 = 0.866_025_4;

/// What all the tiles of a tileset have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellShape {
    pub tiling: Tiling,
    pub is_layered: bool,
    /// Between opposite sides.
    pub width: f32,
    pub height: f32,
    /// How many times as deep as usual a cell is, for sprites that are not square.
    pub aspect: f32,
    /// For isometric and staggered cells, and hexagons with a flat top.
    pub slant: Option<Slant>,
}

impl CellShape {
    pub const UNIT_SQUARE: Self = Self {
        tiling: Tiling::Square,
        is_layered: false,
        width: 1.0,
        height: 1.0,
        aspect: 1.0,
        slant: None,
    };

    pub fn arrangement(self) -> Arrangement {
        self.slant.map_or(Arrangement::upright(self.tiling), |slant| slant.arrangement)
    }

    /// From a tile's own east and south to the level's, on a straight grid.
    pub fn of_tiles(self) -> glam::Mat2 {
        self.slant
            .map_or(glam::Mat2::from_diagonal(glam::Vec2::new(1.0, self.aspect)), Slant::of_tiles)
    }

    pub fn sides(self) -> &'static [Side] {
        self.tiling.sides(self.is_layered)
    }

    /// The side of the square that a sprite fills.
    pub fn sprite_width(self) -> f32 {
        if self.tiling == Tiling::Hex { self.width / HEX_ROW } else { self.width }
    }

    /// From one column to the next, one layer to the next, and one row to the next.
    fn pitch(self) -> DVec3 {
        let rows = if self.tiling == Tiling::Hex { HEX_ROW } else { 1.0 };
        Vec3::new(self.width, self.height, self.width * rows * self.aspect).as_dvec3()
    }

    /// From the middle of one cell's floor to that of another's.
    pub fn between(self, from: WorldCell, to: WorldCell) -> DVec3 {
        if let Some(slant) = self.slant {
            let flat =
                slant.between([from.x, from.y].into(), [to.x, to.y].into()) * f64::from(self.width);
            return DVec3::new(
                flat.x,
                (f64::from(to.layer) - f64::from(from.layer)) * f64::from(self.height),
                flat.y,
            );
        }
        let place = |cell: WorldCell| {
            let shift = if self.tiling == Tiling::Hex { (cell.y & 1) as f64 / 2.0 } else { 0.0 };
            DVec3::new(cell.x as f64 + shift, cell.layer.into(), cell.y as f64)
        };
        (place(to) - place(from)) * self.pitch()
    }

    /// The cell that holds `point`, which is measured from the middle of the floor of `origin`.
    pub fn world_cell_at(self, point: Vec3, origin: WorldCell) -> WorldCell {
        let steps = point.as_dvec3() / self.pitch();
        // Feet sink a little into the floor that they stand on.
        let layer = (steps.y + f64::from(origin.layer) + 0.1) as u32;
        if let Some(slant) = self.slant {
            let cell =
                slant.cell_at((point.xz() / self.width).as_dvec2(), [origin.x, origin.y].into());
            return WorldCell::new(cell.x, cell.y, layer);
        }
        let guess =
            WorldCell { layer, ..origin.offset(steps.x.round() as i64, steps.z.round() as i64) };
        let distance = |cell: &WorldCell| {
            ((self.between(origin, *cell) - point.as_dvec3()).xz()
                / DVec2::new(1.0, self.aspect.into()))
            .length_squared()
        };
        let near = [0, -1, 1]
            .into_iter()
            .flat_map(|row| [0, -1, 1].map(|column| guess.offset(column, row)));
        near.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(guess)
    }

    /// Anticlockwise as seen from above, about the cell's middle.
    pub fn outline(self) -> Vec<Vec3> {
        let first = match self.tiling {
            Tiling::Square => Vec3::new(0.5, 0.0, 0.5) * self.width,
            Tiling::Hex => Vec3::Z * self.sprite_width() / 2.0,
        };
        let step = self.tiling.step();
        (0..360).step_by(step.into()).map(|degrees: u16| turn(first, degrees.into())).collect()
    }
}

/// The lowest and the highest corner of the box around the points.
pub(crate) fn bounds(points: impl Iterator<Item = Vec3>) -> [Vec3; 2] {
    points.fold([Vec3::MAX, Vec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
}
