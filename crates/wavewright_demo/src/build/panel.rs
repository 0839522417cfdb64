use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, RichText, Stroke, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::corners::*;
use bevy_wavewright::wavewright::random_seed;

use super::blocks::{self, PAINTS};
use super::export::{Export, TakingPicture};
use super::{Message, Town, sample};
use crate::orbit::Orbit;
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOOD, INK, PanelAreas};

const KEYS: &str = "Click builds, and a right click clears. Shift-click repaints. Drag to turn, and scroll to zoom.";
const SWATCH: f32 = 28.0;

pub fn plugin(app: &mut App) {
    let is_shown = in_state(Screen::Build).and_then(not(resource_exists::<TakingPicture>));
    app.add_systems(EguiPrimaryContextPass, show.run_if(is_shown));
}

fn show(
    mut contexts: EguiContexts,
    mut areas: ResMut<PanelAreas>,
    town: Single<(&mut Town, &mut Corners)>,
    mut orbit: Single<&mut Orbit>,
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) -> Result {
    let (mut town, mut corners) = town.into_inner();
    areas.show(contexts.ctx_mut()?, "build", Align2::CENTER_BOTTOM, 752.0, |ui| {
        ui.horizontal(|ui| {
            ui.set_min_height(SWATCH);
            swatches(ui, &mut town.paint);
            ui.separator();
            let button = |ui: &mut Ui, is_enabled, label, hint| {
                ui.add_enabled(is_enabled, egui::Button::new(label)).on_hover_text(hint).clicked()
            };
            if button(ui, !town.earlier.is_empty(), "Undo", "Or press Z") {
                town.undo(&mut corners);
            }
            if button(ui, !town.undone.is_empty(), "Redo", "Or press Y") {
                town.redo(&mut corners);
            }
            if button(
                ui,
                true,
                "Sample",
                "A town that shows what can be built. Undo brings yours back.",
            ) {
                town.edit(&mut corners, |corners| sample::build(corners, random_seed()));
                orbit.glide_to(super::view_of(&corners));
            }
            if button(ui, true, "Clear", "An empty sea. Undo brings the town back.") {
                town.edit(&mut corners, blocks::clear);
            }
            if button(ui, true, "PNG", "Save this view as a picture") {
                commands.trigger(Export::Picture);
            }
            if button(ui, true, "GLB", "Save the town as a 3D model") {
                commands.trigger(Export::Model);
            }
            if button(ui, true, "Menu", "The town is kept") {
                next.set(Screen::Menu);
            }
        });
        let (text, colour) = match &town.message {
            Some(Message::News(text)) => (&text[..], GOOD),
            Some(Message::Trouble(text)) => (&text[..], ALARM),
            None => (KEYS, FAINT),
        };
        ui.vertical_centered(|ui| ui.label(RichText::new(text).size(13.0).color(colour)));
    });
    Ok(())
}

fn swatches(ui: &mut Ui, chosen: &mut usize) {
    for (at, (name, paint)) in PAINTS.into_iter().enumerate() {
        let (place, response) =
            ui.allocate_exact_size(egui::Vec2::splat(SWATCH), egui::Sense::click());
        let [red, green, blue, _] = paint.0;
        ui.painter().circle_filled(
            place.center(),
            SWATCH / 2.0 - 4.0,
            Color32::from_rgb(red, green, blue),
        );
        if at == *chosen {
            ui.painter().circle_stroke(place.center(), SWATCH / 2.0 - 2.0, Stroke::new(2.0, INK));
        }
        if response.on_hover_text(format!("{name}, or press {}", (at + 1) % 10)).clicked() {
            *chosen = at;
        }
    }
}
