use std::sync::Arc;

use super::{Constraint, Setup};
use crate::tiles::Pick;
use crate::{Grid, InputError};

/// Steers the weights cell by cell with a grey picture, which is stretched over the level, or over
/// the shape that its grid grew in. Mid grey changes nothing.
///
/// Where the picture's value is v, a tile's weight is multiplied by lerp(1 − d, d, v)⁸.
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

    /// Gathers `tiles` where `map` is bright: d is 1 for them, and 0 for the rest.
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
        let shares: Vec<f64> = (0..model.variants().len()).map(share).collect();
        setup.steer(&self.map, |variant, value| {
            let share = shares[variant];
            libm::pow((1.0 - share) * (1.0 - value) + share * value, 8.0)
        })
    }
}
