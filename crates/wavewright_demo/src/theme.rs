//! How panels look, and where they are.

use bevy::prelude::*;
use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{self, Align2, Color32, RichText, Ui};
use bevy_egui::{EguiContext, PrimaryEguiContext};

use crate::preferences::Preferences;

pub const PAPER: Color32 = Color32::from_rgb(0x1b, 0x1f, 0x30);
pub const INK: Color32 = Color32::from_rgb(0xe6, 0xe8, 0xf2);
pub const FAINT: Color32 = Color32::from_rgb(0xab, 0xb3, 0xd0);
pub const BUTTON: Color32 = Color32::from_rgb(0x34, 0x3a, 0x56);
const HOVERED: Color32 = Color32::from_rgb(0x4d, 0x56, 0x7e);
pub const ACCENT: Color32 = Color32::from_rgb(0x12, 0x8a, 0x94);
pub const ALARM: Color32 = Color32::from_rgb(0xff, 0x9d, 0x8a);
pub const GOOD: Color32 = Color32::from_rgb(0x6f, 0xd6, 0xb0);
pub const GOLD: Color32 = Color32::from_rgb(0xff, 0xd1, 0x66);
/// Between a panel and the window's edge.
const MARGIN: f32 = 14.0;
/// In points. Text is not enlarged so far that the window has fewer, or the panels would not fit.
const SMALLEST_WINDOW: Vec2 = Vec2::new(850.0, 480.0);

/// The parts of the window where a press is not meant for the scene. egui's own answer is a frame
/// old, which is too old for a quick click.
#[derive(Resource, Default)]
pub struct PanelAreas(Vec<egui::Rect>);

impl PanelAreas {
    pub fn contains(&self, point: Vec2) -> bool {
        self.0.iter().any(|area| area.contains(egui::pos2(point.x, point.y)))
    }

    /// Shows a panel of a fixed width in a corner, at an edge or in the middle. It scrolls if it must.
    pub fn show(
        &mut self,
        context: &egui::Context,
        name: &str,
        place: Align2,
        width: f32,
        contents: impl FnOnce(&mut Ui),
    ) {
        self.show_leaving(context, name, place, egui::vec2(width, 0.0), contents);
    }

    /// The same, with the width in `room.x`. It leaves `room.y` of the window's height to another panel.
    pub fn show_leaving(
        &mut self,
        context: &egui::Context,
        name: &str,
        place: Align2,
        room: egui::Vec2,
        contents: impl FnOnce(&mut Ui),
    ) {
        apply_theme(context);
        let free = context.content_rect().size() - egui::Vec2::splat(4.0 * MARGIN);
        let (width, height) = (room.x.min(free.x).max(60.0), (free.y - room.y - 4.0).max(60.0));
        let area = egui::Area::new(name.to_owned().into()).anchor(place, -place.to_sign() * MARGIN);
        let shown = area.default_height(height).fade_in(false).show(context, |ui| {
            egui::Frame::new().fill(PAPER).corner_radius(10).inner_margin(MARGIN).show(ui, |ui| {
                ui.set_width(width);
                egui::ScrollArea::vertical()
                    .max_height(height)
                    .min_scrolled_height(height)
                    .show(ui, contents);
            });
        });
        self.0.push(shown.response.rect * context.zoom_factor());
    }
}

/// Panels are drawn after `Update`, which sees those of the frame before.
pub fn plugin(app: &mut App) {
    let forget = |mut areas: ResMut<PanelAreas>| areas.0.clear();
    app.init_resource::<PanelAreas>()
        .add_systems(PreUpdate, set_text.before(bevy_egui::EguiPreUpdateSet::BeginPass))
        .add_systems(PostUpdate, forget.before(bevy_egui::EguiPostUpdateSet::EndPass));
}

fn set_text(
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    (preferences, window): (Res<Preferences>, Single<&Window>),
    mut has_font: Local<bool>,
) {
    let context = context.get_mut();
    if !std::mem::replace(&mut *has_font, true) {
        // egui's own is a light face, which is too thin to read when it is small.
        let family = InsertFontFamily {
            family: egui::FontFamily::Proportional,
            priority: FontPriority::Highest,
        };
        context.add_font(FontInsert::new(
            "Noto Sans",
            egui::FontData::from_static(notosans::REGULAR_TTF),
            vec![family],
        ));
        context.options_mut(|options| options.zoom_with_keyboard = false);
    }
    let fitting = (window.size() / SMALLEST_WINDOW).min_element().max(1.0);
    context.set_zoom_factor(preferences.text_scale.min(fitting));
}

pub fn apply_theme(context: &egui::Context) {
    context.all_styles_mut(set_style);
    // A click is a click however long it is held, or a slow frame could swallow it.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
}

fn set_style(style: &mut egui::Style) {
    style.spacing.item_spacing = egui::vec2(8.0, 7.0);
    style.spacing.button_padding = egui::vec2(9.0, 4.0);
    style.text_styles.insert(egui::TextStyle::Small, egui::FontId::proportional(12.0));
    style.interaction.selectable_labels = false;
    let visuals = &mut style.visuals;
    visuals.override_text_color = Some(INK);
    (visuals.window_fill, visuals.panel_fill) = (BUTTON, PAPER);
    visuals.widgets.open.weak_bg_fill = HOVERED;
    visuals.selection.bg_fill = ACCENT;
    // What a gamepad or the Tab key has come to.
    visuals.widgets.active.bg_stroke = egui::Stroke::new(2.0, GOLD);
    (visuals.widgets.active.bg_fill, visuals.widgets.active.weak_bg_fill) = (HOVERED, HOVERED);
    visuals.extreme_bg_color = BUTTON;
    (visuals.widgets.inactive.bg_fill, visuals.widgets.inactive.weak_bg_fill) = (BUTTON, BUTTON);
    (visuals.widgets.hovered.bg_fill, visuals.widgets.hovered.weak_bg_fill) = (HOVERED, HOVERED);
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text).size(13.0).color(FAINT));
}

pub fn title(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(22.0).strong());
}

/// Whether the window is low, or its text large.
pub fn is_cramped(ui: &Ui) -> bool {
    ui.ctx().content_rect().height() < 600.0
}

pub fn big_button(ui: &mut Ui, text: &str) -> egui::Response {
    ui.add_sized(
        [ui.available_width(), if is_cramped(ui) { 32.0 } else { 42.0 }],
        egui::Button::new(RichText::new(text).size(18.0)).corner_radius(8),
    )
}

/// Digits only. It is empty for `None`.
pub fn seed_field(ui: &mut Ui, seed: &mut Option<u64>, width: f32) -> egui::Response {
    let mut text = seed.map(|seed| seed.to_string()).unwrap_or_default();
    let field =
        ui.add(egui::TextEdit::singleline(&mut text).hint_text("any seed").desired_width(width));
    if field.changed() {
        *seed = if text.is_empty() { None } else { text.trim().parse().ok().or(*seed) };
    }
    field
}

/// With a button that copies it, to be shared.
pub fn shown_seed(ui: &mut Ui, seed: u64) {
    heading(ui, "SEED");
    ui.horizontal(|ui| {
        ui.label(RichText::new(seed.to_string()).size(22.0));
        if ui.button("Copy").clicked() {
            ui.ctx().copy_text(seed.to_string());
        }
    });
}

pub fn minutes(seconds: f32) -> String {
    format!("{}:{:02}", seconds as u32 / 60, seconds as u32 % 60)
}

/// Starts a sentence, for a message that was written to follow a colon.
pub fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
