//! Failures, notices and warnings. They float over the viewport, so that no control moves when one
//! comes or goes.

use bevy_egui::egui::{self, Align2, Color32, Rect, RichText, Stroke, Ui, vec2};
use wavewright::recipe::Recipe;
use wavewright::{Error, PatternsLeft, Remedy};

use crate::generation::Progress;
use crate::panels::PanelContext;
use crate::panels::widgets::{
    ALARM, BUTTON, GOLD, INK, PAPER, apply_style, button, capitalised, draw_pattern, remark,
    sentence,
};

const MOST_WARNINGS: usize = 50;

/// Gives the areas that they cover.
pub fn show(ui: &Ui, viewport: Rect, context: &mut PanelContext, recipe: &mut Recipe) -> Vec<Rect> {
    let mut covered = Vec::new();
    if let Some(fault) = context.fault() {
        covered.push(card(ui, viewport, Align2::CENTER_TOP, ALARM, |ui| {
            failure(ui, &fault);
            offer(ui, fault.remedy(), recipe);
        }));
    }
    let notes =
        context.get::<Progress>().map(|progress| progress.notes().to_vec()).unwrap_or_default();
    let notice = context.draft.notice.clone();
    if notice.is_some() || !notes.is_empty() {
        let edge = if matches!(notice, Some(Err(_))) { ALARM } else { BUTTON };
        covered.push(card(ui, viewport, Align2::LEFT_BOTTOM, edge, |ui| {
            if !notes.is_empty() {
                let title = if notes.len() == 1 {
                    "1 warning".to_owned()
                } else {
                    format!("{} warnings", notes.len())
                };
                let list = egui::CollapsingHeader::new(RichText::new(title).color(GOLD))
                    .id_salt("warnings")
                    .default_open(true);
                list.show_unindented(ui, |ui| {
                    egui::ScrollArea::vertical().max_height(64.0).show(ui, |ui| {
                        for note in notes.iter().take(MOST_WARNINGS) {
                            ui.label(capitalised(note.text()));
                        }
                    });
                });
                let mut remedies: Vec<_> = notes.iter().filter_map(|note| note.remedy()).collect();
                remedies.dedup();
                if !remedies.is_empty() {
                    ui.horizontal_wrapped(|ui| {
                        remedies.into_iter().for_each(|remedy| offer(ui, Some(remedy), recipe))
                    });
                }
            }
            if let Some(notice) = notice {
                ui.horizontal_wrapped(|ui| {
                    if button(ui, "OK", "Put this message away") {
                        context.draft.notice = None;
                    }
                    match notice {
                        Ok(news) => ui.label(news),
                        Err(error) => ui.colored_label(ALARM, sentence(&error.into())),
                    };
                });
            }
        }));
    }
    covered
}

/// A button that applies the remedy, if that would change the recipe.
fn offer(ui: &mut Ui, remedy: Option<Remedy>, recipe: &mut Recipe) {
    if let Some(remedy) = remedy.filter(|remedy| remedy.apply(&mut recipe.clone()))
        && button(ui, &remedy.to_string(), "Changes that option. It can be undone")
    {
        remedy.apply(recipe);
    }
}

fn card(
    ui: &Ui,
    viewport: Rect,
    corner: Align2,
    edge: Color32,
    contents: impl FnOnce(&mut Ui),
) -> Rect {
    let area = egui::Area::new(egui::Id::new(("wavewright message", corner)))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&viewport.shrink(12.0)));
    let frame = egui::Frame::new()
        .fill(PAPER)
        .stroke(Stroke::new(1.5, edge))
        .corner_radius(8)
        .inner_margin(10);
    let shown = area.show(ui.ctx(), |ui| {
        apply_style(ui);
        frame.show(ui, |ui| {
            ui.set_max_width((viewport.width() - 48.0).clamp(120.0, 560.0));
            contents(ui);
        });
    });
    shown.response.rect
}

fn failure(ui: &mut Ui, fault: &Error) {
    ui.colored_label(ALARM, RichText::new("No result").size(15.0));
    ui.colored_label(INK, sentence(fault));
    match fault {
        Error::Unsolved(unsolved) => {
            for PatternsLeft { at, pictures, .. } in &unsolved.patterns {
                ui.horizontal(|ui| {
                    remark(ui, format!("Left at {at}"));
                    for picture in pictures {
                        let (area, _) =
                            ui.allocate_exact_size(vec2(36.0, 36.0), egui::Sense::hover());
                        draw_pattern(ui, area, picture);
                    }
                });
            }
        }
        Error::Input(input) if let Some(drawing) = input.drawing() => _ = ui.monospace(drawing),
        _ => {}
    }
}
