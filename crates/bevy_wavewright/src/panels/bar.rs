//! The bar at the top: files, history, and the choice of generator.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, RichText, Ui};
use wavewright::recipe::Recipe;

use super::Desk;
use super::files::Purpose;
use super::widgets::{ALARM, FAINT, button, choice, remark, sentence};
use crate::Progress;

pub fn show(
    ui: &mut Ui,
    desk: &mut Desk,
    recipe: &mut Recipe,
    all: &[Entity],
    chosen: &mut Option<Entity>,
) {
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let pressed = |ui: &Ui, modifiers, key| {
        !is_typing && ui.input_mut(|input| input.consume_key(modifiers, key))
    };
    egui::Panel::top("wavewright bar").show(ui, |ui| {
        ui.add_space(4.0);
        ui.horizontal_wrapped(|ui| {
            if button(ui, "Open…", "A recipe, tileset, block set, .map or picture. You can also drop one on the window. (Ctrl+O)") || pressed(ui, Modifiers::COMMAND, Key::O) {
                desk.state.files.ask(Purpose::Open, desk.draft);
            }
            if button(ui, "Save", "Everything, as one recipe (Ctrl+S)") || pressed(ui, Modifiers::COMMAND, Key::S) {
                desk.state.files.save(desk.draft);
            }
            if button(ui, "Save as…", "As a recipe with another name") {
                desk.state.files.ask(Purpose::Save, desk.draft);
            }
            if button(ui, "Export…", &format!("The result, as {}", recipe.subject.formats().join(", ").to_uppercase())) {
                desk.state.files.ask(Purpose::Export, desk.draft);
            }
            ui.separator();
            let redoes = pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(ui, Modifiers::COMMAND, Key::Y);
            let undoes = pressed(ui, Modifiers::COMMAND, Key::Z);
            for (is_back, label, hint, is_pressed) in [(true, "Undo", "Take the last change back (Ctrl+Z)", undoes), (false, "Redo", "Make it again (Ctrl+Y)", redoes)] {
                let button = ui.add_enabled(desk.draft.can_travel(is_back), egui::Button::new(label));
                if button.on_hover_text(hint).on_disabled_hover_text(hint).clicked() || is_pressed {
                    desk.draft.travel(is_back);
                    *recipe = desk.draft.recipe().clone();
                }
            }
            ui.separator();
            choose_generator(ui, desk.world, all, chosen);
            let name = desk.draft.file().and_then(|file| file.file_name()).map_or("Untitled".into(), |name| name.to_string_lossy());
            remark(ui, format!("{name}{}", if desk.draft.is_unsaved() { ", not saved" } else { "" }));
        });
        if let Some(notice) = desk.draft.notice.clone() {
            ui.horizontal_wrapped(|ui| {
                if button(ui, "OK", "Put this message away") {
                    desk.draft.notice = None;
                }
                ui.label(notice.map_or_else(|error| RichText::new(sentence(&error.into())).color(ALARM), |news| RichText::new(news).color(FAINT)));
            });
        }
        ui.add_space(2.0);
    });
}

/// For a generator whose files are still to come, or are broken.
pub fn show_absence(
    ui: &mut Ui,
    world: &World,
    entity: Entity,
    all: &[Entity],
    chosen: &mut Option<Entity>,
) {
    egui::Panel::top("wavewright bar").show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            choose_generator(ui, world, all, chosen);
            match world.get::<Progress>(entity).and_then(Progress::error) {
                Some(error) => ui.colored_label(ALARM, sentence(error)),
                None => ui.label("Loading…"),
            };
        });
    });
}

fn choose_generator(ui: &mut Ui, world: &World, all: &[Entity], chosen: &mut Option<Entity>) {
    if all.len() > 1 {
        let named = |&entity: &Entity| {
            (
                Some(entity),
                world
                    .get::<Name>(entity)
                    .map_or_else(|| format!("Entity {entity}"), Name::to_string),
            )
        };
        choice(
            ui,
            chosen,
            all.iter().map(named),
            "Generator",
            "Which of the game's generators to edit",
        );
    }
}
