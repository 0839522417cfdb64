use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, RichText, Stroke, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::corners::*;
use bevy_wavewright::wavewright::random_seed;

use super::blocks::{self, PAINTS};
use super::export::{Export, TakingPicture};
use super::{Message, Tool, Town, sample, sharing};
use crate::link::Link;
use crate::orbit::Orbit;
use crate::platform;
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOOD, INK, PanelAreas, sentence};

const KEYS: &str = "Click builds, and a right click clears. Shift-click repaints. Drag to turn, and scroll to zoom.";
const GESTURES: &str = "Tap to use the tool. Drag to turn, and use two fingers to move and zoom.";
const WIDTH: f32 = if platform::SHOW_LINK.is_some() { 872.0 } else { 780.0 };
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
    (touches, mut was_touched): (Res<Touches>, Local<bool>),
    mut commands: Commands,
) -> Result {
    // Not before, or the buttons would move from under the first finger.
    *was_touched |= touches.any_just_released();
    let (mut town, mut corners) = town.into_inner();
    areas.show(contexts.ctx_mut()?, "build", Align2::CENTER_BOTTOM, WIDTH, |ui| {
        ui.spacing_mut().interact_size.y =
            if *was_touched { 32.0 } else { ui.spacing().interact_size.y };
        ui.horizontal_wrapped(|ui| {
            ui.set_row_height(SWATCH);
            swatches(ui, &mut town.paint);
            ui.separator();
            for tool in
                [Tool::Build, Tool::Paint, Tool::Remove].into_iter().filter(|_| *was_touched)
            {
                ui.selectable_value(&mut town.tool, tool, format!("{tool:?}"));
            }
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
            if let Some(show_link) = platform::SHOW_LINK
                && button(ui, true, "Copy link", "An address that opens this town")
            {
                let shown =
                    Link::Town(sharing::share(&corners)).to_text().map(|text| show_link(&text));
                town.message =
                    shown.err().map(|error| Message::Trouble(sentence(&error.to_string())));
            }
            if button(ui, true, "Menu", "The town is kept") {
                next.set(Screen::Menu);
            }
        });
        let (text, colour) = match &town.message {
            Some(Message::News(text)) => (&text[..], GOOD),
            Some(Message::Trouble(text)) => (&text[..], ALARM),
            None => (if *was_touched { GESTURES } else { KEYS }, FAINT),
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
