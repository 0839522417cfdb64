//! The recipe that is being edited, and its history.

mod draft;
mod history;
mod requests;

pub use draft::Draft;
pub(crate) use history::{Direction, DocumentId};
pub(crate) use requests::{Purpose, Request};
