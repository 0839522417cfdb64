//! The overlapping model: every N×N window of the output also occurs in the sample.
//!
//! The method is Maxim Gumin's. [`OverlapModel`] has an example.

mod clean;
mod flaws;
mod ground;
mod model;
mod run;

pub use flaws::SampleFlaw;
pub use model::{OverlapModel, OverlapOptions};
pub use run::OverlapRun;
