//! A gamepad works the panels through the keys that egui knows.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers};
use bevy_egui::input::EguiInputEvent;
use bevy_egui::{EguiInputSet, PrimaryEguiContext};

use crate::game::input::InputFocus;
use crate::settings_panel::SettingsPanel;

const KEYS: [(GamepadButton, Key, Modifiers); 5] = [
    (GamepadButton::DPadDown, Key::Tab, Modifiers::NONE),
    (GamepadButton::DPadUp, Key::Tab, Modifiers::SHIFT),
    (GamepadButton::DPadLeft, Key::ArrowLeft, Modifiers::NONE),
    (GamepadButton::DPadRight, Key::ArrowRight, Modifiers::NONE),
    (GamepadButton::South, Key::Enter, Modifiers::NONE),
];

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        (press_keys, press_escape)
            .after(bevy::input::InputSystems)
            .before(EguiInputSet::WriteEguiEvents),
    );
}

fn press_keys(
    pads: Query<&Gamepad>,
    (focus, settings): (Res<InputFocus>, Res<SettingsPanel>),
    context: Single<Entity, With<PrimaryEguiContext>>,
    mut events: MessageWriter<EguiInputEvent>,
) {
    for (button, key, modifiers) in KEYS {
        if !focus.holds_mouse
            && !settings.awaits_gamepad()
            && pads.iter().any(|pad| pad.just_pressed(button))
        {
            for pressed in [true, false] {
                events.write(EguiInputEvent {
                    context: *context,
                    event: egui::Event::Key {
                        key,
                        physical_key: None,
                        pressed,
                        repeat: false,
                        modifiers,
                    },
                });
            }
        }
    }
}

/// Start pauses, resumes and closes.
fn press_escape(pads: Query<&Gamepad>, mut keys: ResMut<ButtonInput<KeyCode>>) {
    if pads.iter().any(|pad| pad.just_pressed(GamepadButton::Start)) {
        keys.press(KeyCode::Escape);
        keys.release(KeyCode::Escape);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pad_moves_down_and_up_a_menu_and_presses_a_button() {
        let (mut app, egui) = (App::new(), egui::Context::default());
        app.init_resource::<InputFocus>()
            .init_resource::<SettingsPanel>()
            .init_resource::<ButtonInput<KeyCode>>()
            .add_message::<EguiInputEvent>()
            .add_plugins(plugin);
        let pad = app.world_mut().spawn(PrimaryEguiContext).id();
        let mut clicked = Vec::new();
        use GamepadButton::{DPadDown, DPadUp, South, Start};
        for button in [Start, DPadDown, DPadDown, DPadDown, South, DPadUp, South] {
            let mut state = Gamepad::default();
            state.digital_mut().press(button);
            app.world_mut().entity_mut(pad).insert(state);
            app.update();
            let events = app
                .world_mut()
                .resource_mut::<Messages<EguiInputEvent>>()
                .drain()
                .map(|input| input.event)
                .collect();
            for events in [events, Vec::new()] {
                let mut output = egui.run_ui(egui::RawInput { events, ..default() }, |ui| {
                    clicked.extend(
                        ["Play", "Studio", "Quit"]
                            .into_iter()
                            .filter(|name| crate::theme::big_button(ui, name).clicked()),
                    );
                });
                output.textures_delta.clear();
            }
        }
        assert_eq!(clicked, ["Quit", "Studio"]);
        assert!(app.world().resource::<ButtonInput<KeyCode>>().just_pressed(KeyCode::Escape));
    }
}
