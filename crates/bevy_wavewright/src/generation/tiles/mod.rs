//! Levels of tiles.

mod endless;
mod endless_edits;
mod generator;
mod growth;
mod level_output;
mod prepare;
mod recollapse;
mod requests;
mod run;

pub use endless::{EndlessGenerated, EndlessGenerator, EndlessTiles};
pub use endless_edits::EndlessEdited;
pub(super) use endless_edits::start_next_edit;
#[cfg(feature = "egui")]
pub(crate) use generator::CodeAdditions;
pub use generator::{TileDescription, TileGenerator};
pub use growth::GrownGrid;
pub(super) use level_output::{publish_levels, straighten};
pub(super) use recollapse::start_next;
pub use requests::{Recollapse, SetTile};
pub(crate) use requests::{RoomRequest, Waiting};
pub(super) use requests::{enqueue_recollapse, enqueue_tile};
pub use run::{GeneratedTiles, TileWave, TilesChanged, TilesGenerated};
