//! Asks a run what one cell can still be.

use bevy::prelude::*;
use wavewright::Rgba;
use wavewright::tiles::Cell;

/// It is answered in each frame in which the run is on the main thread.
#[derive(Component, Default)]
pub(crate) struct Probe {
    pub cell: Option<Cell>,
    /// The likeliest first.
    pub answer: Vec<Possibility>,
}

#[cfg_attr(not(feature = "egui"), expect(dead_code))]
pub(crate) struct Possibility {
    pub name: String,
    pub colour: Option<Rgba>,
    pub share: f32,
}
