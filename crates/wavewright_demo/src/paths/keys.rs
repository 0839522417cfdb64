//! The keys for what the panel's buttons do. Its tooltips name them.

use bevy::prelude::*;
use bevy_egui::input::egui_wants_any_keyboard_input;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::random_seed;

use super::framing::ShowWholeLevel;
use super::layers::Layers;
use super::stage::Choices;
use crate::screen::Screen;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        obey.run_if(in_state(Screen::Paths)).run_if(not(egui_wants_any_keyboard_input)),
    );
}

fn obey(
    keys: Res<ButtonInput<KeyCode>>,
    mut playback: Single<&mut Playback>,
    mut choices: ResMut<Choices>,
    mut layers: ResMut<Layers>,
    mut commands: Commands,
) {
    for key in keys.get_just_pressed() {
        match key {
            KeyCode::Space if playback.is_paused() => playback.play(),
            KeyCode::Space => playback.pause(),
            KeyCode::Period => playback.step(),
            KeyCode::KeyR => playback.reset(),
            KeyCode::KeyN => choices.seed = random_seed(),
            KeyCode::KeyC => layers.cells ^= true,
            KeyCode::KeyM => layers.navmesh ^= true,
            KeyCode::KeyF => commands.trigger(ShowWholeLevel),
            _ => {}
        }
    }
}
