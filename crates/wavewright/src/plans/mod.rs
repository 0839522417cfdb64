//! The built-in plans. They use only what a game's own can.
//!
//! Saved seeds rely on every number in this folder.

mod dungeon;
mod overworld;
mod rect;
mod side_view;
mod sketch;
mod span;
mod spec;
mod strokes;

pub use dungeon::{Dungeon, RoomEdit, RoomTemplate};
pub use overworld::Overworld;
pub use side_view::SideView;
pub use sketch::Sketch;
pub use span::Span;
pub use spec::{CustomPlan, PlanSpec};
