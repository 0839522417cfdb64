//! The shape and size of a kit's cell, and each model's place in it.

use glam::{Vec3, Vec3Swizzles};

use super::KitTile;
use super::model::Model;
use super::profile::{Interior, Profile};
use crate::base::InputError;
use crate::space::{CellShape, HEX_ROW, Tiling, bounds, turn};

/// Sizes that differ by less than this share are the same.
const TOLERANCE: f32 = 0.015;
/// A model's base is what lies this near to its lowest point, as a share of its width.
const BASE: f32 = 0.03;
/// How much wider than its cell a tile may be, with what hangs over.
pub(super) const WIDEST: f32 = 1.45;

#[derive(Clone, Copy)]
pub(super) struct KitCell {
    pub tiling: Tiling,
    /// The degrees that bring a hexagon's corner to the top.
    pub turn: f32,
    pub width: f32,
    /// Where most tiles have their middle, and their lowest point.
    pub usual_centre: Vec3,
}

impl KitCell {
    /// The cell that the most models fill. Wider ones count for more, so that crates do not outvote floors.
    pub fn of(models: &[Model]) -> Result<Self, InputError> {
        let own: Vec<Self> =
            models.iter().filter_map(|model| Self::filled_by(model).next()).collect();
        let votes = |cell: &Self| {
            own.iter().filter(|other| cell.is_like(other)).count() as f32 * cell.width
        };
        let best = own.iter().max_by(|a, b| votes(a).total_cmp(&votes(b))).ok_or_else(|| {
            InputError::new("no model has a square or hexagonal base, so none is a tile. Y must be up, and a tile's sides along X and Z")
        })?;
        let alike = || own.iter().filter(|other| best.is_like(other));
        let company = |cell: &&Self| {
            alike()
                .filter(|other| {
                    other.usual_centre.distance(cell.usual_centre)
                        + (other.width - cell.width).abs()
                        < 1e-3 * cell.width
                })
                .count()
        };
        Ok(*alike().max_by_key(company).unwrap_or(best))
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.tiling, self.turn) == (other.tiling, other.turn)
            && (self.width / other.width - 1.0).abs() < TOLERANCE
    }

    /// By its whole outline, and then by that of its base.
    fn filled_by(model: &Model) -> impl Iterator<Item = Self> {
        let top_of_base = model.low.y + BASE * (model.high - model.low).xz().max_element();
        [[model.low, model.high], bounds(model.points().filter(|point| point.y <= top_of_base))]
            .into_iter()
            .filter_map(|[low, high]| {
                let span = (high - low).xz();
                let shapes = [
                    (Tiling::Square, 0.0, 1.0),
                    (Tiling::Hex, 0.0, HEX_ROW),
                    (Tiling::Hex, 30.0, 1.0 / HEX_ROW),
                ];
                let (tiling, turn, _) = shapes
                    .into_iter()
                    .find(|(.., ratio)| (span.x / span.y / ratio - 1.0).abs() < TOLERANCE)?;
                let cell = Self {
                    tiling,
                    turn,
                    width: span.min_element(),
                    usual_centre: low.midpoint(high).with_y(low.y),
                };
                cell.is_filled(model, cell.usual_centre).then_some(cell)
            })
    }

    /// Clockwise, in the model, starting where the first side does.
    pub fn corners(&self) -> Vec<Vec3> {
        let (half, shape) = (
            f32::from(self.tiling.step()) / 2.0,
            CellShape { tiling: self.tiling, width: self.width, ..CellShape::UNIT_SQUARE },
        );
        let reach = Vec3::X * shape.outline()[0].length();
        self.tiling
            .ring()
            .iter()
            .filter_map(|side| side.angle())
            .map(|angle| turn(reach, f32::from(angle) + half - self.turn))
            .collect()
    }

    fn is_filled(&self, model: &Model, centre: Vec3) -> bool {
        self.corners().iter().all(|corner| !model.hits(centre + corner * 0.9).is_empty())
    }

    /// The middle of its cell, if it is a tile.
    pub fn centre_in(&self, model: &Model) -> Option<Vec3> {
        let span = (model.high - model.low).xz() / self.width;
        let own = Self::filled_by(model).find(|own| self.is_like(own)).map(|own| own.usual_centre);
        let is_usual = || {
            span.min_element() > 1.0 - TOLERANCE
                && (model.low.y - self.usual_centre.y).abs() < TOLERANCE * self.width
                && self.is_filled(model, self.usual_centre)
        };
        own.or_else(|| is_usual().then_some(self.usual_centre))
            .filter(|_| span.max_element() < WIDEST)
    }

    pub fn tile<'a>(&self, model: &'a Model, centre: Vec3, is_ground: bool) -> KitTile<'a> {
        let corners = self.corners();
        let side = |at: usize| {
            Profile::along(
                model,
                centre,
                [corners[at], corners[(at + 1) % corners.len()]],
                self.width,
            )
        };
        let sides: Vec<Profile> = (0..corners.len()).map(side).collect();
        let interior = Interior::of(model, centre, &corners, self.width, sides[0].middle());
        KitTile { model, centre, is_ground, sides, interior }
    }
}
