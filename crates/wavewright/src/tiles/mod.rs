//! The tiled model: a grid of tiles in which only those that fit touch.
//!
//! A [`Tileset`] is read from RON, from the XML of Maxim Gumin's WaveFunctionCollapse, or
//! [built in code](spec). A [`TilePlan`] gives the size and the [`constraints`].
//!
//! ```
//! use wavewright::tiles::constraints::{Border, Connected};
//! use wavewright::tiles::spec::{TileSpec, TilesetSpec};
//! use wavewright::tiles::{TileModel, TilePlan};
//! use wavewright::{Collapse, Settings, Size};
//!
//! let tileset = TilesetSpec::default()
//!     .with_walkable(["hall"])
//!     .with_tile("rock", TileSpec::default().with_sides(["rock"; 4]))
//!     .with_tile("hall", TileSpec::default().with_sides(["hall", "rock", "hall", "rock"]))
//!     .with_tile("bend", TileSpec::default().with_sides(["hall", "hall", "rock", "rock"]))
//!     .build()?;
//! let plan = TilePlan::new(Size::new(12, 12))
//!     .with(Border::of("rock"))
//!     .with(Connected::points([[1, 1], [10, 10]]));
//! let map = TileModel::new(&tileset)?.start(&plan, Settings::seeded(1))?.finish()?;
//! assert_eq!(map.variant([1, 1]).unwrap().placed().tile(), "bend");
//! # Ok::<(), wavewright::Error>(())
//! ```

mod artwork;
mod barriers;
mod big;
mod blocks;
mod candidates;
mod cell;
pub mod constraints;
mod endless;
mod export;
mod fits;
mod import;
mod layout;
mod learn;
pub mod look;
mod map;
mod measures;
mod model;
mod pick;
mod placement;
mod plan;
mod rehearsal;
mod removal;
mod repaint;
mod run;
mod saved;
mod side;
pub mod spec;
mod symmetry;
mod tiled;
mod tileset;
mod variant;
mod warnings;
mod world_cell;
mod xml_file;

pub use artwork::{SpriteAtlas, SpriteQuad};
pub use big::BigPart;
pub use cell::{Cell, Region};
pub(crate) use endless::level_in_blocks;
pub use endless::{BlockCounts, EndlessLevel, LevelEdit};
pub use layout::Layout;
pub use learn::Learning;
pub use map::TileMap;
pub use model::TileModel;
pub use pick::Pick;
pub use placement::Bend;
pub use plan::TilePlan;
pub use removal::Removal;
pub use run::{TileChange, TileRun};
pub use saved::SavedLevel;
pub use side::{Side, Tiling};
pub use tileset::Tileset;
pub(crate) use tileset::check_weight;
pub use variant::{Placed, TileVariant};
pub use warnings::RuleWarning;
pub use world_cell::WorldCell;
