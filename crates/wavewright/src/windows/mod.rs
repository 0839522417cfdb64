//! What the overlapping model and the path generator share: square windows as solver states.

mod canvas;
mod layout;
mod paint;
mod patterns;

pub(crate) use canvas::{Canvas, Wording};
pub(crate) use layout::Layout;
pub(crate) use patterns::{Patterns, Shade, read_window, window_corners, write_window};
