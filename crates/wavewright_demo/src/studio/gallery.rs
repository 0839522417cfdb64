//! The presets, and the way from the studio into the arena.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::wavewright::recipe::{Recipe, Subject};
use bevy_wavewright::{Draft, PanelsSystems};

use super::presets;
use super::sharing::Sharing;
use crate::game::adoption::{Adopt, why_unsuitable};
use crate::game::game_assets::GameAssets;
use crate::screen::Screen;
use crate::theme::{FAINT, PAPER, apply_theme, heading, title};

pub const WIDTH: f32 = 164.0;

/// The last level and the last blocks that suited the arena.
#[derive(Default)]
struct Playable {
    level: Option<Recipe>,
    blocks: Option<Recipe>,
    /// The recipe that was last judged, and what kept it out.
    judged: Option<(Recipe, Option<String>)>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(
        EguiPrimaryContextPass,
        show.before(PanelsSystems).run_if(in_state(Screen::Studio)),
    );
}

fn show(
    mut contexts: EguiContexts,
    mut draft: Single<&mut Draft>,
    game_assets: Res<GameAssets>,
    (mut playable, mut sharing): (Local<Playable>, Local<Sharing>),
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) -> Result {
    let context = contexts.ctx_mut()?;
    apply_theme(context);
    playable.judge(draft.recipe(), &game_assets);
    let layer = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(context.content_rect());
    let panel = egui::Panel::left("gallery")
        .resizable(false)
        .exact_size(WIDTH)
        .frame(egui::Frame::new().fill(PAPER).inner_margin(10));
    let shown = panel.show(&mut Ui::new(context.clone(), "studio".into(), layer), |ui| {
        ui.horizontal(|ui| {
            title(ui, "Studio");
            if ui
                .button("Menu")
                .on_hover_text("Leave the studio. Your work stays as it is.")
                .clicked()
            {
                next.set(Screen::Menu);
            }
        });
        let scrolled = egui::ScrollArea::vertical().show(ui, |ui| {
            let chosen = list(ui);
            if playable.offer(ui) {
                [&playable.level, &playable.blocks]
                    .into_iter()
                    .flatten()
                    .for_each(|recipe| commands.trigger(Adopt(recipe.clone())));
                next.set(Screen::Room);
            }
            sharing.offer(ui, draft.recipe());
            ui.add_space(4.0);
            ui.label(
                RichText::new("Drag to orbit, right-drag to pan, scroll to zoom.")
                    .size(13.0)
                    .color(FAINT),
            );
            chosen
        });
        scrolled.inner
    });
    if let Some(preset) = shown.inner {
        debug!("preset: {}", preset.name);
        draft.open(preset.recipe()?);
    }
    Ok(())
}

fn list(ui: &mut Ui) -> Option<&'static presets::Preset> {
    let mut chosen = None;
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().button_padding.y) = (2.0, 1.0);
    for group in presets::ALL.chunk_by(|a, b| a.group == b.group) {
        heading(ui, group[0].group);
        for preset in group {
            let button = ui.add_sized([ui.available_width(), 20.0], egui::Button::new(preset.name));
            chosen = button.on_hover_text(preset.about).clicked().then_some(preset).or(chosen);
        }
    }
    chosen
}

impl Playable {
    fn judge(&mut self, recipe: &Recipe, game_assets: &GameAssets) {
        if self.judged.as_ref().is_some_and(|(judged, _)| judged == recipe) {
            return;
        }
        let objection = why_unsuitable(recipe, game_assets);
        if objection.is_none() {
            *if matches!(recipe.subject, Subject::Tiles(_)) {
                &mut self.level
            } else {
                &mut self.blocks
            } = Some(recipe.clone());
        }
        self.judged = Some((recipe.clone(), objection));
    }

    /// Says whether the offer is taken up.
    fn offer(&self, ui: &mut Ui) -> bool {
        heading(ui, "ARENA");
        let objection = self.judged.as_ref().and_then(|(_, objection)| objection.as_deref());
        let button = egui::Button::new("Play this")
            .min_size(egui::vec2(ui.available_width(), 30.0))
            .selected(objection.is_none());
        let hint = "Takes the last tiles and the last blocks that suited the arena there, with \
                    their switches, weights, look, shape and seed. The arena keeps its own size, \
                    fort and road.";
        ui.add_enabled(objection.is_none(), button)
            .on_hover_text(hint)
            .on_disabled_hover_text(objection.unwrap_or_default())
            .clicked()
    }
}
