//! What the overlapping model and the path generator share: square windows as solver states.

mod canvas;
mod clash;
mod layout;
mod paint;
mod patterns;

pub(crate) use canvas::Canvas;
pub(crate) use clash::{Wording, draw};
pub(crate) use layout::Layout;
pub(crate) use patterns::{Patterns, Shade, mirrored, read_window, window_corners};
