use std::sync::Arc;

use crate::base::{Grid, InputError};
use crate::level::{Constraint, Setup};
use crate::rules::{Pick, TileModel};

/// Steers the weights cell by cell with a grey picture, which is stretched over the level, or over
/// the shape that its grid grew in. Mid grey changes nothing.
///
/// Where the picture's value is v, a tile's weight is multiplied by lerp(1 − d, d, v)⁸.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// // Closed in the west, and open in the east.
/// let ramp = Grid::from_fn(Size::new(8, 1), |at| 80 + 14 * at.x as u8);
/// let plan = TilePlan::new(Size::new(32, 32)).with(Density::of_floor("floor", ramp));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Density {
    pick: Pick,
    map: Arc<Grid<u8>>,
    is_by_sides: bool,
}

impl Density {
    /// Opens the level up where `map` is bright: d is the share of a tile's sides that may touch `floor`.
    pub fn of_floor(floor: impl Into<Pick>, map: Grid<u8>) -> Self {
        Self { pick: floor.into(), map: Arc::new(map), is_by_sides: true }
    }

    /// Gathers `tiles` where `map` is bright: d is 1 for them, and 0 for the rest. Learned tiles that
    /// lead to them count in part.
    pub fn of_tiles(tiles: impl Into<Pick>, map: Grid<u8>) -> Self {
        Self { is_by_sides: false, ..Self::of_floor(tiles, map) }
    }
}

impl Constraint for Density {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let (model, ring) = (setup.model(), setup.layout().tiling().ring());
        let tiles = model.select(&self.pick)?;
        let share = |variant| {
            if !self.is_by_sides {
                return f64::from(tiles.contains(variant));
            }
            let touches =
                |&&side: &&_| model.fits(variant, side).any(|other| tiles.contains(other));
            ring.iter().filter(touches).count() as f64 / ring.len() as f64
        };
        let mut shares: Vec<f64> = (0..model.variants().len()).map(share).collect();
        if model.matches_shares() && !self.is_by_sides {
            shares = blended(model, &blended(model, &shares));
        }
        setup.steer(&self.map, |variant, value| {
            let share = shares[variant];
            libm::pow((1.0 - share) * (1.0 - value) + share * value, 8.0)
        })
    }
}

/// Mixes each tile's value with those of its likely neighbours, and stretches the greatest to 1. In a drawn
/// map a shore is tagged like its lake, and this tells which tiles lead out of the water.
fn blended(model: &TileModel, values: &[f64]) -> Vec<f64> {
    let (variants, ring) = (model.variants(), model.tileset().tiling().ring());
    let beside = |variant: usize, side| {
        let (mut sum, mut weights) = (0.0, 0.0);
        for other in model.fits(variant, side) {
            sum += values[other] * variants[other].weight();
            weights += variants[other].weight();
        }
        if weights > 0.0 { sum / weights } else { values[variant] }
    };
    let mix = |at: usize| ring.iter().map(|&side| values[at] + beside(at, side)).sum::<f64>();
    let mixed: Vec<f64> = (0..values.len()).map(mix).collect();
    let greatest = mixed.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    mixed.iter().map(|value| value / greatest).collect()
}
