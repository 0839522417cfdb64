//! The settings, from the menu or from a pause.

use bevy::prelude::*;
use bevy::window::{MonitorSelection, WindowMode};
use bevy_egui::egui::{self, Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::game::input::bindings::{Input, Verb};
use crate::game::input::gamepad::PadButton;
use crate::preferences::{Graphics, Preferences, SENSITIVITY, TEXT_SCALES};
use crate::profile::Profile;
use crate::theme::{FAINT, PanelAreas, big_button, heading, title};

const HAS_SOUND: bool = cfg!(has_sound);

const ROW_HEIGHT: f32 = 26.0;

#[derive(Resource, Default)]
pub struct SettingsPanel {
    pub is_open: bool,
    rebinding: Option<(Verb, Device)>,
    /// The press that was just bound must not press a button too.
    awaits_release: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Device {
    Keys,
    Gamepad,
}

impl SettingsPanel {
    /// Whether the gamepad's next press is to be bound, and so must not work the panels.
    pub fn awaits_gamepad(&self) -> bool {
        matches!(self.rebinding, Some((_, Device::Gamepad)))
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<SettingsPanel>()
        .add_systems(Update, fit_window.run_if(resource_changed::<Preferences>))
        .add_systems(EguiPrimaryContextPass, (show, listen).chain().run_if(is_open));
}

pub fn is_open(panel: Res<SettingsPanel>) -> bool {
    panel.is_open
}

fn fit_window(preferences: Res<Preferences>, mut window: Single<&mut Window>) {
    let mode = if preferences.is_full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != mode {
        window.mode = mode;
    }
}

fn listen(
    mut panel: ResMut<SettingsPanel>,
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    pads: Query<&Gamepad>,
    (mut preferences, mut profile): (ResMut<Preferences>, ResMut<Profile>),
) {
    let is_held = keys.get_pressed().len() + buttons.get_pressed().len() > 0
        || pads.iter().any(|pad| pad.get_pressed().next().is_some());
    let mut pressed = keys
        .get_just_pressed()
        .map(|&key| Input::Key(key))
        .chain(buttons.get_just_pressed().map(|&button| Input::Mouse(button)));
    if keys.just_pressed(KeyCode::Escape) {
        panel.is_open = panel.rebinding.take().is_some();
    } else if let Some((verb, device)) = panel.rebinding.filter(|_| !panel.awaits_release) {
        let mut on_a_pad =
            pads.iter().flat_map(Gamepad::get_just_pressed).filter_map(|&own| PadButton::new(own));
        let bound = match device {
            Device::Keys => pressed
                .find(|input| input.is_named())
                .map(|input| preferences.bindings.set(verb, input)),
            Device::Gamepad => on_a_pad.next().map(|button| preferences.gamepad.set(verb, button)),
        };
        if bound.is_some() {
            (panel.rebinding, panel.awaits_release) = (None, true);
        }
    }
    panel.awaits_release &= is_held;
    // Not while a slider is dragged.
    if !is_held || !panel.is_open {
        profile.keep_settings(&preferences);
    }
}

fn show(
    mut contexts: EguiContexts,
    mut areas: ResMut<PanelAreas>,
    mut panel: ResMut<SettingsPanel>,
    mut preferences: ResMut<Preferences>,
) -> Result {
    let mut chosen = preferences.clone();
    areas.show(contexts.ctx_mut()?, "settings", Align2::CENTER_CENTER, 740.0, |ui| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        title(ui, "Settings");
        ui.columns_const(|[left, right]| {
            options(left, &mut chosen);
            keys(right, &mut chosen, &mut panel);
        });
        ui.add_space(8.0);
        if big_button(ui, "Done").clicked() && !panel.awaits_release {
            *panel = default();
        }
    });
    preferences.set_if_neq(chosen);
    Ok(())
}

fn options(ui: &mut Ui, chosen: &mut Preferences) {
    heading(ui, "LOOKING");
    ui.add(
        egui::Slider::new(&mut chosen.sensitivity, SENSITIVITY).step_by(0.05).text("Sensitivity"),
    );
    ui.checkbox(&mut chosen.inverts_look, "Invert up and down");
    heading(ui, "VOLUME");
    for (volume, name) in
        [(&mut chosen.sound_volume, "Sounds"), (&mut chosen.music_volume, "Music")]
    {
        ui.add_enabled(HAS_SOUND, egui::Slider::new(volume, 0.0..=1.0).step_by(0.05).text(name));
    }
    if !HAS_SOUND {
        ui.label(
            RichText::new("This build is silent: it lacks the feature \"sound\".").color(FAINT),
        );
    }
    heading(ui, "PICTURE");
    ui.checkbox(&mut chosen.is_full_screen, "Full screen");
    ui.horizontal(|ui| {
        ui.label("Text");
        for scale in TEXT_SCALES {
            ui.selectable_value(&mut chosen.text_scale, scale, format!("{:.0}%", 100.0 * scale))
                .on_hover_text("Text grows only as far as the window has room for");
        }
    });
    ui.horizontal(|ui| {
        ui.label("Graphics");
        ui.selectable_value(&mut chosen.graphics, Graphics::Low, "Low")
            .on_hover_text("No shadows, no smoothed edges and no crowd");
        ui.selectable_value(&mut chosen.graphics, Graphics::High, "High");
    });
}

fn keys(ui: &mut Ui, chosen: &mut Preferences, panel: &mut SettingsPanel) {
    heading(ui, "KEYS AND GAMEPAD");
    egui::Grid::new("keys").min_col_width(60.0).spacing([8.0, 4.0]).show(ui, |ui| {
        for verb in Verb::ALL {
            ui.label(if verb == Verb::Power {
                "Power, open".to_owned()
            } else {
                format!("{verb:?}")
            });
            let mut ask = |ui: &mut Ui, device, name: String| {
                let is_asked = panel.rebinding == Some((verb, device));
                let button = egui::Button::new(if is_asked { "Press it…" } else { &name })
                    .selected(is_asked);
                if ui.add_sized([116.0, ROW_HEIGHT], button).clicked()
                    && !panel.awaits_release
                    && !is_asked
                {
                    (panel.rebinding, panel.awaits_release) = (Some((verb, device)), true);
                }
            };
            ask(ui, Device::Keys, chosen.bindings.get(verb).to_string());
            ui.add_enabled_ui(chosen.gamepad.get(verb).is_some(), |ui| {
                ask(ui, Device::Gamepad, chosen.gamepad.name(verb))
            });
            ui.end_row();
        }
    });
    ui.horizontal(|ui| {
        ui.checkbox(&mut chosen.gamepad.swaps_sticks, "Swap the sticks");
        if ui.button("Reset them all").clicked() {
            (chosen.bindings, chosen.gamepad) = default();
        }
    });
}

#[cfg(test)]
mod tests {
    use bevy::ecs::system::RunSystemOnce;

    use super::*;
    use crate::state_file::StateFile;

    #[test]
    fn a_press_on_the_pad_is_bound_swapped_and_saved() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Profile::open(StateFile(Some(folder.path().join("profile.json"))));
        let mut world = World::new();
        world.init_resource::<ButtonInput<KeyCode>>();
        world.init_resource::<ButtonInput<MouseButton>>();
        world.init_resource::<Preferences>();
        world.insert_resource(open());
        world.insert_resource(SettingsPanel {
            is_open: true,
            rebinding: Some((Verb::Strike, Device::Gamepad)),
            ..default()
        });
        let pad = world.spawn_empty().id();
        for (button, is_awaited) in
            [(Some(GamepadButton::Start), true), (Some(GamepadButton::South), false), (None, false)]
        {
            let mut state = Gamepad::default();
            button.into_iter().for_each(|button| state.digital_mut().press(button));
            world.entity_mut(pad).insert(state);
            world.run_system_once(listen).unwrap();
            assert_eq!(world.resource::<SettingsPanel>().awaits_gamepad(), is_awaited);
        }
        let kept = open().settings().gamepad.clone();
        assert_eq!(
            [Verb::Strike, Verb::Dodge, Verb::Block].map(|verb| kept.name(verb)),
            ["A", "RB", "LB"]
        );
    }
}
