//! Levels of tiles.

mod generator;
mod growth;
mod level_output;
mod prepare;
mod recollapse;
mod run;

#[cfg(feature = "egui")]
pub(crate) use generator::CodeAdditions;
pub use generator::{TileDescription, TileGenerator};
pub use growth::GrownGrid;
pub(super) use level_output::{publish_levels, straighten};
pub use recollapse::Recollapse;
pub(super) use recollapse::{enqueue, start_next};
pub use run::{GeneratedTiles, TileWave, TilesChanged, TilesGenerated};
