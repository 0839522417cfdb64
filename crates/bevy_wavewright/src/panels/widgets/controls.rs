//! Small controls. Each takes the tooltip that it must have.

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use wavewright::{Error, Rgba, Size};

pub const PAPER: Color32 = Color32::from_rgb(0x1b, 0x1f, 0x30);
pub const INK: Color32 = Color32::from_rgb(0xe6, 0xe8, 0xf2);
pub const FAINT: Color32 = Color32::from_rgb(0x9a, 0xa2, 0xc0);
pub const BUTTON: Color32 = Color32::from_rgb(0x34, 0x3a, 0x56);
pub const ACCENT: Color32 = Color32::from_rgb(0x12, 0x8a, 0x94);
pub const ALARM: Color32 = Color32::from_rgb(0xff, 0x9d, 0x8a);
pub const GOLD: Color32 = Color32::from_rgb(0xff, 0xd1, 0x66);
const HOVERED: Color32 = Color32::from_rgb(0x4d, 0x56, 0x7e);

/// Only these panels, and not the game's own.
pub fn apply_style(ui: &mut Ui) {
    let style = ui.style_mut();
    style.spacing.item_spacing = egui::vec2(7.0, 6.0);
    style.spacing.button_padding = egui::vec2(7.0, 3.0);
    style.spacing.slider_width = 110.0;
    style.interaction.selectable_labels = false;
    let visuals = &mut style.visuals;
    *visuals = egui::Visuals::dark();
    (visuals.override_text_color, visuals.panel_fill, visuals.window_fill) =
        (Some(INK), PAPER, PAPER);
    (visuals.selection.bg_fill, visuals.extreme_bg_color) = (ACCENT, BUTTON);
    (visuals.widgets.inactive.bg_fill, visuals.widgets.inactive.weak_bg_fill) = (BUTTON, BUTTON);
    (visuals.widgets.hovered.bg_fill, visuals.widgets.hovered.weak_bg_fill) = (HOVERED, HOVERED);
}

pub fn tint(Rgba([red, green, blue, alpha]): Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(text.to_uppercase()).size(11.0).color(FAINT));
}

pub fn remark(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).color(FAINT));
}

pub fn button(ui: &mut Ui, label: &str, hint: &str) -> bool {
    ui.button(label).on_hover_text(hint).clicked()
}

pub fn switch(ui: &mut Ui, is_on: &mut bool, label: &str, hint: &str) -> bool {
    ui.checkbox(is_on, label).on_hover_text(hint).changed()
}

/// A value outside the range is left as it is until it is touched.
pub fn slider<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<N>,
    label: &str,
    hint: &str,
) -> bool {
    ui.add(egui::Slider::new(value, range).clamping(egui::SliderClamping::Edits).text(label))
        .on_hover_text(hint)
        .changed()
}

pub fn number<N: Numeric>(
    ui: &mut Ui,
    value: &mut N,
    range: RangeInclusive<N>,
    label: &str,
    hint: &str,
) -> bool {
    let label = ui.label(label).id;
    let field = egui::DragValue::new(value)
        .range(range)
        .clamp_existing_to_range(false)
        .speed(0.1)
        .update_while_editing(false);
    ui.add(field).labelled_by(label).on_hover_text(hint).changed()
}

/// A limit that may be left off. It starts at `usual` when it is switched on.
pub fn limit<N: Numeric>(ui: &mut Ui, value: &mut Option<N>, usual: N, label: &str, hint: &str) {
    let mut is_on = value.is_some();
    if switch(ui, &mut is_on, label, hint) {
        *value = is_on.then_some(usual);
    }
    if let Some(value) = value {
        ui.add(egui::DragValue::new(value).range(N::from_f64(0.0)..=N::from_f64(1e6)).speed(0.2))
            .on_hover_text(hint);
    }
}

pub fn weight(ui: &mut Ui, weight: &mut f64, hint: &str) -> bool {
    let slider = egui::Slider::new(weight, 0.0..=100.0).logarithmic(true).smallest_positive(0.01);
    ui.add(slider.clamping(egui::SliderClamping::Edits).text("weight"))
        .on_hover_text(hint)
        .changed()
}

pub fn size(ui: &mut Ui, size: &mut Size, most: u32, of: &str) -> bool {
    let mut side = |ui: &mut Ui, is_width: bool| {
        let (value, label) =
            if is_width { (&mut size.width, "Width") } else { (&mut size.height, "Height") };
        number(ui, value, 3..=most, label, &format!("The {} of {of}", label.to_lowercase()))
    };
    ui.horizontal(|ui| side(ui, true) | side(ui, false)).inner
}

pub fn choice<T: PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
    label: &str,
    hint: &str,
) {
    let options: Vec<(T, String)> = options.into_iter().collect();
    let shown =
        options.iter().find(|(option, _)| option == value).map_or("…", |(_, name)| name).to_owned();
    let label = ui.label(label).id;
    let menu =
        egui::ComboBox::from_id_salt(label).selected_text(shown).truncate().show_ui(ui, |ui| {
            for (option, name) in options {
                ui.selectable_value(value, option, name);
            }
        });
    menu.response.labelled_by(label).on_hover_text(hint);
}

/// An error as a sentence of its own, without any lines that draw patterns.
pub fn sentence(error: &Error) -> String {
    match error {
        Error::Unsolved(unsolved) => capitalised(unsolved.summary()),
        // The name of a file keeps its case.
        Error::Input(input) if input.file().is_some_and(|file| file.extension().is_some()) => {
            with_full_stop(&input.summary())
        }
        // Without a file it is named by its role, which its cause says too unless it has a place.
        Error::Input(input) if input.place().is_none() && input.drawing().is_none() => {
            capitalised(input.cause())
        }
        Error::Input(input) => capitalised(&input.summary()),
        other => capitalised(&other.to_string()),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut text = with_full_stop(text);
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

fn with_full_stop(text: &str) -> String {
    if text.ends_with(['.', '?']) { text.to_owned() } else { format!("{text}.") }
}
