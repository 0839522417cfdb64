//! The tab for a level's plan: its kind, its options, the tiles' roles, and its rooms.

mod options;
mod roles;
pub(super) mod survey;

use bevy_egui::egui::{self, Ui};
use wavewright::recipe::{Redraw, TilesRecipe};
use wavewright::tiles::Cell;
use wavewright::tiles::plans::{PlanSpec, Terrain};
use wavewright::{Settings, random_seed};

use crate::generation::tiles::GeneratedTiles;
use crate::panels::PanelContext;
use crate::panels::widgets::{button, heading, remark, slider, switch, tint};

#[derive(Default)]
pub struct PlanTools {
    pub hides_plan: bool,
    /// The room that was clicked last.
    pub room: Option<usize>,
    /// The cells where a drag began, and where it is.
    pub drag: Option<[Cell; 2]>,
    pub brush: Option<Terrain>,
    /// Whether a click in the viewport is for a room or for the sketch.
    pub has_tool: bool,
    tag: String,
    pub survey: survey::SurveyView,
}

pub fn show(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe, settings: Settings) {
    heading(ui, "Plan");
    options::choose_kind(ui, own);
    if own.plan.is_some() {
        let mut is_shown = !context.state.plan.hides_plan;
        switch(
            ui,
            &mut is_shown,
            "Show it over the level",
            "Its rooms, locks and markers, and the way through",
        );
        context.state.plan.hides_plan = !is_shown;
    }
    match &mut own.plan {
        None => remark(
            ui,
            "A plan says what goes where before the tiles are chosen, and proves that the level can be played.",
        ),
        Some(PlanSpec::Sketch(_)) => brushes(ui, &mut context.state.plan.brush),
        Some(plan) => options::show(ui, plan),
    }
    context.state.plan.has_tool = match own.plan {
        Some(PlanSpec::Dungeon(_)) => !context.state.plan.hides_plan,
        Some(PlanSpec::Sketch(_)) => context.state.plan.brush.is_some(),
        _ => false,
    };
    room(ui, context, own);
    heading(ui, "Survey");
    survey::show_controls(ui, context, own, settings);
    roles::show(ui, context, own);
}

fn brushes(ui: &mut Ui, brush: &mut Option<Terrain>) {
    use Terrain::*;
    remark(ui, "Choose what to draw, and drag over the level.");
    ui.horizontal_wrapped(|ui| {
        for terrain in [Floor, Wall, Land, Road, River, Water, House, Any] {
            let name = egui::RichText::new(format!("{terrain:?}"))
                .underline()
                .color(tint(terrain.colour()).lerp_to_gamma(egui::Color32::WHITE, 0.45));
            ui.selectable_value(brush, Some(terrain), name)
                .on_hover_text(format!("Draw {terrain}"));
        }
    });
}

fn room(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe) {
    let Some(PlanSpec::Dungeon(dungeon)) = &mut own.plan else { return };
    heading(ui, "Room");
    if own.layers > 1 {
        slider(
            ui,
            &mut context.state.cells.layer,
            0..=own.layers - 1,
            "Floor",
            "The floor whose plan is shown",
        );
    }
    let rooms = context
        .get::<GeneratedTiles>()
        .and_then(|tiles| tiles.map().plan())
        .map(|plan| &plan.rooms);
    match context.state.plan.room.and_then(|index| Some((index, rooms?.get(index)?.clone()))) {
        None => remark(ui, "Click a room to choose it, or drag it to move it."),
        Some((index, room)) => {
            remark(ui, format!("Room {index}: {}", room.tags.join(", ")));
            ui.horizontal(|ui| {
                let tag = &mut context.state.plan.tag;
                ui.add(egui::TextEdit::singleline(tag).hint_text("a tag").desired_width(110.0))
                    .on_hover_text("Tiles with this tag belong to the rooms that have it");
                if button(ui, "Add the tag", "Give it to this room") && !tag.trim().is_empty() {
                    dungeon.edit(index).tags.push(std::mem::take(tag).trim().to_owned());
                }
            });
            if button(ui, "Redraw this room", "Choose its tiles anew, and leave the rest") {
                own.redraws.push(Redraw::new(room.region(2), random_seed()));
            }
        }
    }
    if !dungeon.edits.is_empty()
        && button(ui, "Undo all moves and tags", "Have the rooms as the seed gives them")
    {
        dungeon.edits.clear();
    }
}
