//! From a plan to tiles: what a plan may ask about them, how its cells are narrowed, and the proof.
//!
//! Saved seeds rely on every number in this folder.

mod contexts;
mod decks;
mod draft;
mod filling;
mod learned;
mod objects;
mod palette;
mod planner;
mod proof;
mod random;
mod roles;
mod room_anew;
mod seams;
mod site;
mod sockets;
mod start;
mod suiting;
mod themes;
mod weights;

pub(crate) use filling::Filling;
pub(super) use objects::follow_plan;
pub(crate) use palette::Palette;
pub(crate) use planner::SharedPlan;
pub use planner::{Plan, PlanFault};
pub use random::Random;
pub use site::Site;
pub(super) use start::start;
