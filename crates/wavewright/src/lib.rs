//! A fast Wave Function Collapse solver, with no engine in it.
//!
//! - [`overlap`] makes more of a sample: a picture, or any other [`Grid`] of values.
//! - [`paths`] fills a level with routes like one that a designer has sketched.
//! - [`tiles`] lays out tiles in 2D or 3D, under constraints.
//! - [`behaviours`] gives each NPC a behaviour tree of its own.
//! - [`solver`] is what those run on, and takes any rules over any neighbour structure.
//! - [`recipe`] keeps all that goes into a result in one file.
//! - [`growing`] fits an irregular grid to a shape, and [`batch`] runs a list of pictures.
//!
//! The four models are used alike: `Model::new(input)?.start(target, settings)?.finish()?`.
//!
//! | model | input | target | result |
//! |---|---|---|---|
//! | [`overlap::OverlapModel`] | a sample, and options | a [`Size`] | a [`Grid`] |
//! | [`paths::PathModel`] | a [`paths::Sketch`], and options | a [`paths::Level`] | a [`paths::Drawing`] |
//! | [`tiles::TileModel`] | a [`tiles::Tileset`] | a [`tiles::TilePlan`] | a [`tiles::TileMap`] |
//! | [`behaviours::BehaviourModel`] | a [`behaviours::BlockSet`], and a kind of NPC | none | a [`behaviours::Tree`] |
//!
//! A run can be finished in one call or advanced a little at a time, through [`Collapse`], and
//! watched as it goes. The same seed and input always give the same result.
//!
//! ```
//! use wavewright::overlap::{OverlapModel, OverlapOptions};
//! use wavewright::{Collapse, Grid, Settings, Size};
//!
//! let sample = Grid::new(Size::new(4, 4), ".....##..##.....".chars().collect())?;
//! let model = OverlapModel::new(&sample, &OverlapOptions::default().with_n(2))?;
//! let output = model.start(Size::new(20, 10), Settings::seeded(1))?.finish()?;
//! assert!(output.values().contains(&'#'));
//! # Ok::<(), wavewright::Error>(())
//! ```

pub mod batch;
pub mod behaviours;
mod collapse;
mod error;
pub mod files;
mod grid;
pub mod growing;
pub mod overlap;
pub mod paths;
mod picture;
pub mod recipe;
mod setters;
pub mod solver;
mod spelling;
pub mod tiles;
mod windows;

pub use collapse::{Collapse, PixelChange, Preview};
pub use error::{Error, InputError, Note, PatternsLeft, Place, Unsolved};
pub use grid::{Coord, Grid, Size};
pub use picture::{Picture, Rgba};
pub use solver::failure::FailureKind;
pub use solver::search::{Stats, Status};
pub use solver::settings::{Choice, Heuristic, Settings, random_seed};
