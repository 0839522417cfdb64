//! Tiles and rules from examples: maps, mock-ups and terrain sets.

mod examples;
mod mockup;
mod neighbours;
mod terrain;
mod views;

pub(crate) use examples::Examples;
