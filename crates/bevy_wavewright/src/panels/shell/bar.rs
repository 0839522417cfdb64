//! The bar at the top: files, history, and the choice of generator.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Ui};

use crate::generation::Progress;
use crate::panels::PanelContext;
use crate::panels::document::{Direction, Purpose, Request};
use crate::panels::widgets::{ALARM, button, choice, remark, sentence};

const OPEN_HINT: &str = "A recipe, tileset, Tiled map, block set, .map or picture. You can also drop one on the window. (Ctrl+O)";

pub fn show(ui: &mut Ui, context: &mut PanelContext, all: &[Entity], chosen: &mut Option<Entity>) {
    egui::Panel::top("wavewright bar").show(ui, |ui| {
        ui.add_space(4.0);
        ui.horizontal_wrapped(|ui| {
            context.state.files.request = buttons(ui, context).or_else(|| shortcut(ui, context));
            ui.separator();
            choose_generator(ui, context.world, all, chosen);
            let name = context.draft.file().and_then(|file| file.file_name());
            let name = name.map_or("Untitled".into(), |name| name.to_string_lossy());
            remark(
                ui,
                format!("{name}{}", if context.draft.is_unsaved() { ", not saved" } else { "" }),
            );
        });
        ui.add_space(2.0);
    });
}

fn buttons(ui: &mut Ui, context: &PanelContext) -> Option<Request> {
    let formats = context.draft.recipe().subject.formats().join(", ").to_uppercase();
    let mut request = None;
    for (own, label, hint) in [
        (Request::Ask(Purpose::Open), "Open…", OPEN_HINT),
        (Request::Save, "Save", "Everything, as one recipe (Ctrl+S)"),
        (Request::Ask(Purpose::SaveAs), "Save as…", "As a recipe with another name"),
        (Request::Ask(Purpose::Export), "Export…", &format!("The result, as {formats}")),
    ] {
        if button(ui, label, hint) {
            request = Some(own);
        }
    }
    ui.separator();
    for (direction, label, hint) in [
        (Direction::Undo, "Undo", "Take the last change back (Ctrl+Z)"),
        (Direction::Redo, "Redo", "Make it again (Ctrl+Y)"),
    ] {
        let button =
            ui.add_enabled(context.draft.history.can_go(direction), egui::Button::new(label));
        if button.on_hover_text(hint).on_disabled_hover_text(hint).clicked() {
            request = Some(Request::Go(direction));
        }
    }
    ui.separator();
    if button(
        ui,
        "Import kit…",
        "Make a tileset of a folder of glTF models. You can also drop one on the window.",
    ) {
        request = Some(Request::Ask(Purpose::Import));
    }
    request
}

fn shortcut(ui: &Ui, context: &PanelContext) -> Option<Request> {
    // Ctrl+Z would match Ctrl+Shift+Z too, so that comes first.
    let keys = [
        (Modifiers::COMMAND, Key::O, Request::Ask(Purpose::Open)),
        (Modifiers::COMMAND, Key::S, Request::Save),
        (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Request::Go(Direction::Redo)),
        (Modifiers::COMMAND, Key::Y, Request::Go(Direction::Redo)),
        (Modifiers::COMMAND, Key::Z, Request::Go(Direction::Undo)),
    ];
    keys.into_iter()
        .find(|&(modifiers, key, _)| context.is_pressed(ui, modifiers, key))
        .map(|(.., request)| request)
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
