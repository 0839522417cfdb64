use indexmap::IndexSet;

use crate::base::InputError;
use crate::level::{Breach, Cells, Constraint, Setup};
use crate::rules::{Pick, Selection};
use crate::space::{Cell, Layout};

/// Keeps tiles apart. Distance is counted in steps from a cell to its neighbour, and from the top left of a big tile.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// // Chests are at least five steps apart.
/// let plan = TilePlan::new(Size::new(16, 16)).with(Spacing::new("chest", 5));
/// ```
#[derive(Clone, Debug)]
pub struct Spacing {
    picks: [Pick; 2],
    steps: u32,
    tiles: [Selection; 2],
}

impl Spacing {
    /// Any two of `tiles` are at least `steps` apart: at 2 they never touch.
    pub fn new(tiles: impl Into<Pick>, steps: u32) -> Self {
        let tiles = tiles.into();
        Self::between(tiles.clone(), tiles, steps)
    }

    /// Each of `tiles` is at least `steps` from each of `others`.
    pub fn between(tiles: impl Into<Pick>, others: impl Into<Pick>, steps: u32) -> Self {
        Self { picks: [tiles.into(), others.into()], steps, tiles: Default::default() }
    }

    /// The other cells that are nearer to `centre` than is allowed.
    fn too_near(&self, layout: &Layout, centre: Cell) -> impl Iterator<Item = Cell> + use<> {
        let mut found = IndexSet::from([centre]);
        let mut ring = 0..1;
        for _ in 1..self.steps {
            for index in ring.clone() {
                found.extend(layout.neighbours(found[index]));
            }
            ring = ring.end..found.len();
            if ring.is_empty() {
                break;
            }
        }
        found.into_iter().skip(1)
    }
}

impl Constraint for Spacing {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let model = setup.model();
        self.tiles = [
            model.first_cells(&model.select(&self.picks[0])?),
            model.first_cells(&model.select(&self.picks[1])?),
        ];
        Ok(())
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(self.steps.saturating_sub(1))
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let Self { picks: [first, second], steps, tiles } = &*self;
        let breach = |cell| {
            Breach::new(cell, format!("{first} and {second} cannot be kept {steps} steps apart"))
        };
        for [own, other] in [[&tiles[0], &tiles[1]], [&tiles[1], &tiles[0]]] {
            for &cell in cells.changed() {
                if !other.is_empty() && cells.must_be(cell, own) {
                    let allowed = other.complement();
                    self.too_near(cells.layout(), cell).try_for_each(|near| {
                        cells.keep(near, &allowed).map_err(|_| breach(cell))
                    })?;
                }
            }
        }
        Ok(())
    }
}
