use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::prelude::*;

use super::Town;
use super::hero::Hero;
use crate::screen::Screen;
use crate::theme::{ACCENT, ALARM, FAINT, INK, PanelAreas, title};

const KEYS: &str = "WASD walks, Shift runs, Space jumps.\nDrag to turn, and scroll to zoom.\nClick a block to collapse it anew.\nAll stays as you leave it.";

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(in_state(Screen::Explore)));
}

fn show(
    mut contexts: EguiContexts,
    mut areas: ResMut<PanelAreas>,
    town: Single<(&Town, Option<&EndlessTiles>)>,
    hero: Single<(&mut Hero, &Transform)>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut next: ResMut<NextState<Screen>>,
) -> Result {
    let ((town, tiles), (mut hero, place)) = (*town, hero.into_inner());
    let context = contexts.ctx_mut()?;
    // Houses often hide the hero, so a mark is drawn over them.
    if let Ok(at) = camera.0.world_to_viewport(camera.1, place.translation + Vec3::Y * 2.9) {
        let tip = egui::pos2(at.x, at.y) / context.zoom_factor();
        let corners = vec![tip, tip + egui::vec2(-7.0, -12.0), tip + egui::vec2(7.0, -12.0)];
        context.layer_painter(egui::LayerId::background()).add(egui::Shape::convex_polygon(
            corners,
            ACCENT,
            egui::Stroke::new(2.0, INK),
        ));
    }
    areas.show(context, "explore", Align2::LEFT_TOP, 215.0, |ui| {
        title(ui, "Endless town");
        if let Some((tiles, cell)) = tiles.map(|tiles| (tiles, tiles.cell_at(place.translation))) {
            ui.label(format!("Seed {}, at {}, {}", tiles.level().seed(), cell.x, cell.y));
        }
        ui.label(RichText::new(KEYS).size(13.0).color(FAINT));
        if let Some(message) = &town.message {
            ui.label(RichText::new(message).color(ALARM));
        }
        ui.horizontal(|ui| {
            if ui.button("Menu").clicked() {
                next.set(Screen::Menu);
            }
            hero.is_lost |= ui.button("To the street").on_hover_text("If you are stuck").clicked();
        });
    });
    Ok(())
}
