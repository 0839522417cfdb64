//! What is drawn over the game's view, and the tools that work in it.

pub(super) mod cells;
pub(super) mod overlay;
mod plan;
mod projection;
pub(super) mod views;
pub(super) mod walking;
