#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod batch;
pub mod behaviours;
mod collapse;
mod error;
pub mod files;
mod grid;
pub mod growing;
mod hash;
pub mod overlap;
mod parallel;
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
