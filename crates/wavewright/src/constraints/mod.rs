//! The built-in constraints, and constraints as data for files and panels.

pub(crate) mod built_in;
mod custom;
mod field;
mod registry;
mod repaint;
mod spec;
mod spec_macro;
mod twins;

pub use custom::CustomSpec;
pub use field::{Field, FieldValue};
pub use registry::{ConstraintKind, ConstraintRegistry};
pub(crate) use repaint::{MARGINS, plain_tiles};
pub use spec::ConstraintSpec;
