//! What every other folder uses: grids, colours, errors, notes and sliced work.

mod error;
mod grid;
mod hash;
mod note;
mod parallel;
mod picture;
mod remedy;
mod setters;
mod shared_stage;
mod spelling;
mod stage;
mod unsolved;
mod weight;

pub(crate) use error::Cause;
pub use error::{Error, ErrorKind, InputError, Place};
pub(crate) use grid::Offset;
pub use grid::{Coord, Grid, Size};
pub(crate) use hash::{fraction, hash};
pub use note::{Note, NoteKind};
pub use remedy::Remedy;
pub(crate) use shared_stage::SharedStage;
pub(crate) use stage::Work;
pub use stage::{Activity, Stage, StageHandle};
pub use unsolved::{FailureKind, PatternsLeft, Unsolved};

pub use picture::{Picture, Rgba};
pub(crate) use setters::setters;
pub(crate) use spelling::{list_some, slips, unknown, words};
pub(crate) use weight::{check_weight, is_weight};
