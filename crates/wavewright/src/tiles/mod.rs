//! The tiled model: a grid of tiles in which only listed pairs touch.
//!
//! It reads the XML tilesets of Maxim Gumin's WaveFunctionCollapse as they are.
//!
//! ```no_run
//! use wavewright::tiles::{TileModel, TilePlan, Tileset};
//! use wavewright::{Collapse, Settings, Size};
//!
//! let mut tileset = Tileset::load("pipes.xml")?;
//! tileset.set_weight("bend", 3.0)?;
//! let model = TileModel::new(&tileset)?;
//! let map = model.start(&TilePlan::new(Size::new(24, 24)), Settings::seeded(1))?.finish()?;
//! println!("{}", map.to_json());
//! # Ok::<(), wavewright::Error>(())
//! ```

mod map;
mod model;
mod mosaic;
mod run;
mod symmetry;
mod tileset;
mod warnings;
mod xml_file;

pub use map::{Placed, TileMap};
pub use model::TileModel;
pub use run::{TilePlan, TileRun};
pub use tileset::Tileset;
pub use warnings::RuleWarning;
