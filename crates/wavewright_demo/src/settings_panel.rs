//! The settings, from the menu or from a pause.

use bevy::prelude::*;
use bevy::window::{MonitorSelection, WindowMode};
use bevy_egui::egui::{self, Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::game::input::bindings::{Input, Verb};
use crate::preferences::{Graphics, Preferences, SENSITIVITY};
use crate::profile::Profile;
use crate::theme::{FAINT, PanelAreas, big_button, heading, title};

const HAS_SOUND: bool = cfg!(any(feature = "sound", windows, target_os = "macos"));

#[derive(Resource, Default)]
pub struct SettingsPanel {
    pub is_open: bool,
    rebinding: Option<Verb>,
    /// The press that was just bound must not press a button too.
    awaits_release: bool,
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
    (mut preferences, mut profile): (ResMut<Preferences>, ResMut<Profile>),
) {
    let is_held = keys.get_pressed().len() + buttons.get_pressed().len() > 0;
    let pressed = keys
        .get_just_pressed()
        .map(|&key| Input::Key(key))
        .chain(buttons.get_just_pressed().map(|&button| Input::Mouse(button)));
    if keys.just_pressed(KeyCode::Escape) {
        panel.is_open = panel.rebinding.take().is_some();
    } else if !panel.awaits_release
        && let Some((verb, input)) =
            panel.rebinding.zip(pressed.into_iter().find(|input| input.is_named()))
    {
        preferences.bindings.set(verb, input);
        (panel.rebinding, panel.awaits_release) = (None, true);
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
    areas.show(contexts.ctx_mut()?, "settings", Align2::CENTER_CENTER, 600.0, |ui| {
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
        ui.label("Graphics");
        ui.selectable_value(&mut chosen.graphics, Graphics::Low, "Low")
            .on_hover_text("No shadows, no smoothed edges and no crowd");
        ui.selectable_value(&mut chosen.graphics, Graphics::High, "High");
    });
}

fn keys(ui: &mut Ui, chosen: &mut Preferences, panel: &mut SettingsPanel) {
    heading(ui, "KEYS AND GAMEPAD");
    egui::Grid::new("keys").min_col_width(60.0).show(ui, |ui| {
        for verb in Verb::ALL {
            ui.label(format!("{verb:?}"));
            let is_asked = panel.rebinding == Some(verb);
            let text = if is_asked {
                "Press a key…".to_owned()
            } else {
                chosen.bindings.get(verb).to_string()
            };
            if ui.add_sized([120.0, 22.0], egui::Button::new(text).selected(is_asked)).clicked()
                && !panel.awaits_release
                && !is_asked
            {
                (panel.rebinding, panel.awaits_release) = (Some(verb), true);
            }
            ui.label(
                RichText::new(verb.gamepad_button().map_or("Left stick", |(_, name)| name))
                    .color(FAINT),
            );
            ui.end_row();
        }
    });
    if ui.button("Reset the keys").clicked() {
        chosen.bindings = default();
    }
}
