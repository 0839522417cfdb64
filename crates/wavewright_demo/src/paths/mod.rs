//! The paths scene: a sketch collapses over a level, the walls rise, and guards patrol.

mod framing;
mod guard_model;
mod guards;
mod keys;
mod layers;
mod panel;
mod rally;
mod stage;

use bevy::prelude::*;

use crate::PathInputs;

/// What runs with or without a window.
pub fn add_pipeline(app: &mut App, path_inputs: PathInputs, seed: u64) {
    app.insert_resource(path_inputs)
        .insert_resource(stage::Choices::new(seed))
        .add_plugins((stage::plugin, guards::plugin));
}

pub fn add_presentation(app: &mut App) {
    app.add_plugins((
        framing::plugin,
        guard_model::plugin,
        keys::plugin,
        layers::plugin,
        panel::plugin,
        rally::plugin,
    ));
}
