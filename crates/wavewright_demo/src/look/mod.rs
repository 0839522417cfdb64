//! What is seen and heard of the game.

mod camera;
mod colosseum;
pub mod delve;
mod effects;
mod figure;
mod hud;
pub mod insight;
mod lessons;
pub mod lighting;
mod marks;
pub mod music;
mod pause;
mod pose;
mod regions;
mod shake;
pub mod shape_mesh;
#[cfg(has_sound)]
mod sound;
mod surroundings;
pub mod synth;
mod threats;
pub mod tree_view;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.init_resource::<shape_mesh::Matte>().add_plugins((
        camera::plugin,
        (colosseum::plugin, delve::plugin),
        lighting::plugin,
        regions::plugin,
        surroundings::plugin,
        threats::plugin,
        effects::plugin,
        figure::plugin,
        hud::plugin,
        insight::plugin,
        lessons::plugin,
        marks::plugin,
        pause::plugin,
        pose::plugin,
        #[cfg(has_sound)]
        sound::plugin,
    ));
}
