//! Levels of tiles.

mod generator;
mod growth;
mod outlet;
mod prepare;
mod recollapse;
mod run;

pub(crate) use generator::DensityMap;
pub use generator::TileGenerator;
pub use growth::GrownGrid;
pub(super) use outlet::{publish_levels, straighten};
pub use recollapse::Recollapse;
pub(super) use recollapse::{enqueue, start_next};
pub use run::{GeneratedTiles, TileWave, TilesChanged, TilesGenerated};
