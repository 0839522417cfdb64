//! The overlapping model: every N×N window of the output also occurs in the sample.
//!
//! The method is Maxim Gumin's. The [crate's front page](crate) has an example.

mod model;
mod run;

pub use model::{OverlapModel, OverlapOptions};
pub use run::OverlapRun;
