//! What is seen of a delve.

mod camera;
mod cutaway;
mod fog;
mod gates;
mod hud;
mod lamps;
mod loot;
mod map;
mod map_signs;
pub mod signs;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        camera::plugin,
        cutaway::plugin,
        fog::plugin,
        gates::plugin,
        hud::plugin,
        lamps::plugin,
        loot::plugin,
        map::plugin,
    ));
}
