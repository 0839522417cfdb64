//! What is seen and heard of the game.

mod camera;
mod colosseum;
mod daylight;
mod effects;
mod figure;
mod hud;
pub mod insight;
mod lessons;
mod marks;
mod pause;
mod pose;
pub mod shape_mesh;
#[cfg(any(feature = "sound", windows, target_os = "macos"))]
mod sound;
#[cfg(any(feature = "sound", windows, target_os = "macos", test))]
mod synth;
pub mod tree_view;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.init_resource::<shape_mesh::Matte>().add_plugins((
        camera::plugin,
        colosseum::plugin,
        daylight::plugin,
        effects::plugin,
        figure::plugin,
        hud::plugin,
        insight::plugin,
        lessons::plugin,
        marks::plugin,
        pause::plugin,
        pose::plugin,
        #[cfg(any(feature = "sound", windows, target_os = "macos"))]
        sound::plugin,
    ));
}
