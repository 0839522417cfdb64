use crate::base::InputError;
use crate::level::{Breach, Cells, Constraint, EndlessRule, Setup};
use crate::rules::{Pick, Selection, TileModel};

/// Random cells that are looked at for one where the tiles can be.
const TRIES: usize = 64;

/// Makes the first choices at random places all over the level.
///
/// A collapse spreads from what is decided, so the tiles of a [`Border`](super::Border) or of a long
/// row of pins can fill the whole level. This gives the others a start as well.
///
/// ```
/// use wavewright::tiles::constraints::Scatter;
///
/// let any_tiles = Scatter::new(24);
/// let islands = Scatter::of("peak", 4);
/// ```
#[derive(Clone, Debug)]
pub struct Scatter {
    choices_left: u32,
    pick: Option<Pick>,
    tiles: Selection,
}

impl Scatter {
    /// Scatters so many choices. The more there are, the smaller the level's areas.
    pub fn new(choices: u32) -> Self {
        Self { choices_left: choices, pick: None, tiles: Selection::default() }
    }

    /// Scatters so many of `tiles`, as far as there is room. An endless level passes it over.
    pub fn of(tiles: impl Into<Pick>, choices: u32) -> Self {
        Self { pick: Some(tiles.into()), ..Self::new(choices) }
    }
}

impl Constraint for Scatter {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.tiles = match &self.pick {
            Some(pick) => setup.model().select(pick)?,
            None => setup.model().select_where(|_| true),
        };
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let Some(left) = self.choices_left.checked_sub(1) else { return Ok(()) };
        self.choices_left = left;
        for _ in 0..TRIES {
            let cell = cells.random_cell();
            if cells.may_be(cell, &self.tiles) {
                cells.suggest(cell, &self.tiles);
                break;
            }
        }
        Ok(())
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(0)
    }

    fn endless_rule(&self, _: &TileModel, _: u32) -> Result<EndlessRule, InputError> {
        Ok(match self.pick {
            Some(_) => EndlessRule::passed_over(),
            None => EndlessRule::within(0).except_in_edits(),
        })
    }
}
