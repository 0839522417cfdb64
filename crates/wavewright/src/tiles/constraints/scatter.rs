use super::{Breach, Cells, Constraint, Selection, Setup};
use crate::InputError;

/// Makes the first choices at random places all over the level.
///
/// A collapse spreads from what is decided, so the tiles of a [`Border`](super::Border) or of a long
/// row of pins can fill the whole level. This gives the others a start as well.
#[derive(Clone, Debug)]
pub struct Scatter {
    choices_left: u32,
    any: Selection,
}

impl Scatter {
    /// Scatters so many choices. The more there are, the smaller the level's areas.
    pub fn new(choices: u32) -> Self {
        Self { choices_left: choices, any: Selection::default() }
    }
}

impl Constraint for Scatter {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.any = setup.model().select_where(|_| true);
        Ok(())
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(0)
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        if let Some(left) = self.choices_left.checked_sub(1) {
            self.choices_left = left;
            let anywhere = cells.random_cell();
            cells.suggest(anywhere, &self.any);
        }
        Ok(())
    }
}
