//! What a level must obey besides the fit of its tiles.
//!
//! Constraints hold in every result, through backtracking, and together. A game adds its own by
//! implementing [`Constraint`]:
//!
//! ```
//! use wavewright::InputError;
//! use wavewright::tiles::constraints::{Breach, Cells, Constraint, Selection, Setup};
//! use wavewright::tiles::Cell;
//!
//! /// Wherever there is a tower, there is one opposite it.
//! #[derive(Clone, Default)]
//! struct TwinTowers(Selection);
//!
//! impl Constraint for TwinTowers {
//!     fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
//!         self.0 = setup.model().select(&"tower".into())?;
//!         Ok(())
//!     }
//!
//!     fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
//!         for &cell in cells.changed() {
//!             let twin = Cell { x: cells.layout().size().width - 1 - cell.x, ..cell };
//!             if cells.must_be(cell, &self.0) {
//!                 cells.keep(twin, &self.0)?;
//!             } else if !cells.may_be(cell, &self.0) {
//!                 cells.keep(twin, &self.0.complement())?;
//!             }
//!         }
//!         Ok(())
//!     }
//! }
//! ```

mod amount;
mod biome;
mod border;
mod cells;
mod chisel;
mod connected;
mod count;
mod density;
mod endless;
mod enforcer;
mod explain;
mod field;
mod flood;
mod list;
mod longest_run;
mod mirror;
mod pacing;
mod pins;
mod ports;
mod prefer;
mod reachability;
mod reconnection;
mod road;
mod scatter;
mod selection;
mod setup;
mod spacing;
mod spec;
mod spec_macro;

pub use amount::Amount;
pub use biome::Biome;
pub use border::Border;
pub use cells::{Breach, Cells};
pub use chisel::Chisel;
pub use connected::Connected;
pub use count::Count;
pub use density::Density;
pub(super) use endless::{Edges, EndlessConstraints, Pins, PinsInWindow};
pub(super) use enforcer::{Enforcer, KeptLevel};
pub use field::{Field, FieldValue};
pub use list::Constraints;
pub use longest_run::LongestRun;
pub use mirror::Mirror;
pub use pins::{Pin, SetPiece};
pub use prefer::Prefer;
pub use road::Road;
pub use scatter::Scatter;
pub use selection::Selection;
pub use setup::Setup;
pub use spacing::Spacing;
pub use spec::ConstraintSpec;

use crate::InputError;

/// A rule over a whole level. Each run works on a clone, which may keep notes of its own.
pub trait Constraint: Send + Sync + 'static {
    /// Looks up tiles, and sets the limits that hold from the first choice to the last.
    ///
    /// # Errors
    /// If it names a tile or a cell that does not exist.
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError>;

    /// Looks at the cells before each choice and after the last, and may narrow them.
    ///
    /// Choices are taken back at any time, so a changed cell may have gained options as well as lost
    /// them. Work any notes out from what a cell is now, not from what happened to it.
    ///
    /// # Errors
    /// If the rule can no longer hold. The solver then takes choices back.
    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let _ = cells;
        Ok(())
    }

    /// Lets it hold in an [endless level](super::EndlessLevel), where it sees one block at a time and goes by
    /// [`Layout::world_cell`](super::Layout::world_cell). This is how many cells apart two may be whose tiles it compares.
    /// It must also allow one patch to be repeated everywhere. With `None`, the default, such a level refuses it.
    fn endless_reach(&self) -> Option<u32> {
        None
    }
}
