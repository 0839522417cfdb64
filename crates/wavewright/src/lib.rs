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
//! A run can be finished in one call or advanced a little at a time, through [`Collapse`], and
//! watched as it goes, through [`Preview`]. The same seed and input always give the same result.
//!
//! ```
//! use wavewright::overlap::{OverlapModel, OverlapOptions};
//! use wavewright::{Collapse, Grid, Settings, Size};
//!
//! let sample = Grid::new(Size::new(4, 4), ".....##..##.....".chars().collect())?;
//! let model = OverlapModel::learn(&sample, &OverlapOptions::default().with_n(2))?;
//! let output = model.start(Size::new(20, 10), Settings::seeded(1))?.finish()?;
//! assert!(output.values().contains(&'#'));
//! # Ok::<(), wavewright::Error>(())
//! ```

pub mod batch;
pub mod behaviours;
mod collapse;
mod error;
mod files;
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
pub use error::{Error, InputError, Place, Unsolved};
pub use files::{RonKind, check_output, write_atomically};
pub use grid::{Coord, Grid, Size};
pub use picture::{Picture, Rgba};
pub use solver::{Choice, FailureKind, Heuristic, Settings, Stats, Status, random_seed};
