//! Tiles and rules from examples: maps, mock-ups and terrain sets.

mod blockers;
mod examples;
mod flaws;
mod gaps;
mod merge;
mod mockup;
mod neighbours;
mod objects;
mod stack_tile;
mod terrain;
mod views;

pub(crate) use examples::Examples;
pub use flaws::ExampleFlaw;
pub(crate) use flaws::Flaws;
