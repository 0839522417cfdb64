//! The tabs for samples, and the pixel editor.

mod brush;
pub(super) mod options;
pub(super) mod paint;

pub(crate) use options::{match_shares, uniform};
pub(crate) use paint::{colours_of, grey, swatches};
