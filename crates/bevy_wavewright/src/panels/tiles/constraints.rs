//! A card for each constraint, made from its fields. So a new kind needs nothing here.

use bevy_egui::egui::{self, Ui};
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::constraints::{
    Amount, ConstraintRegistry, ConstraintSpec, Field, FieldValue,
};
use wavewright::tiles::{Cell, Pick, Side};

use super::ground::{card, choose};
use crate::generation::{KnownConstraints, TileGenerator};
use crate::panels::PanelContext;
use crate::panels::widgets::{button, choice, limit, number, remark, sentence, switch};

/// More pins than this are left to the tools under Cells.
const MOST_PIN_CARDS: usize = 4;

/// What the fields can be set to.
struct Range<'a> {
    picks: &'a [String],
    /// The last cell.
    corner: Cell,
    sides: Vec<Side>,
}

pub fn show(ui: &mut Ui, context: &PanelContext, own: &mut TilesRecipe, picks: &[String]) {
    let mut registry = own.registry.clone();
    registry.extend(&context.world.resource::<KnownConstraints>().0);
    let ends = [Side::Up, Side::Down].into_iter().filter(|_| own.tileset.is_layered());
    let [x, y, layer] =
        [own.size.width, own.size.height, own.layers].map(|length| length.saturating_sub(1));
    let range = Range {
        picks,
        corner: Cell::new(x, y, layer),
        sides: own.tileset.tiling().ring().iter().copied().chain(ends).collect(),
    };

    let mut added = None;
    ui.horizontal_wrapped(|ui| {
        ui.label("Add");
        for example in registry.examples(&range.first_pick()) {
            if button(ui, registry.label(&example), registry.about(&example)) {
                added = Some(example);
            }
        }
    });
    let is_pin = |constraint: &ConstraintSpec| matches!(constraint, ConstraintSpec::Pin(..));
    let pins = own.constraints.iter().filter(|own| is_pin(own)).count();
    own.constraints.retain_mut(|constraint| {
        (pins > MOST_PIN_CARDS && is_pin(constraint))
            || card(ui, |ui| edit(ui, constraint, &registry, &range))
    });
    own.constraints.extend(added);
    let in_code = context
        .get::<TileGenerator>()
        .map(|generator| generator.constraints.names().collect::<Vec<_>>())
        .unwrap_or_default();
    if !in_code.is_empty() {
        remark(ui, format!("The game's code adds: {}.", in_code.join(", ")));
    }
    let is_score = |own: &ConstraintSpec| {
        use ConstraintSpec::{PreferCover, PreferMore, PreferRoutes, PreferSight};
        matches!(
            own,
            PreferMore { .. }
                | PreferCover { .. }
                | PreferSight { .. }
                | PreferRoutes { .. }
                | ConstraintSpec::Custom(..)
        )
    };
    if own.constraints.iter().any(is_score) {
        let mut candidates = own.candidates.unwrap_or(8);
        if ui
            .horizontal(|ui| {
                number(
                    ui,
                    &mut candidates,
                    1..=256,
                    "Best of",
                    "How many levels are made, unseen, and scored",
                )
            })
            .inner
        {
            own.candidates = Some(candidates);
        }
    }
    remark(
        ui,
        format!(
            "{pins} pin{}. Under Cells, pins and points are placed by clicking.",
            if pins == 1 { "" } else { "s" }
        ),
    );
}

fn edit(
    ui: &mut Ui,
    constraint: &mut ConstraintSpec,
    registry: &ConstraintRegistry,
    range: &Range,
) {
    ui.strong(registry.label(constraint)).on_hover_text(registry.about(constraint));
    let shown = registry.edit(constraint, |fields| {
        for field in fields {
            ui.horizontal_wrapped(|ui| edit_field(ui, field, range));
        }
    });
    if let Err(error) = shown {
        remark(ui, sentence(&error.into()));
    }
    match constraint {
        ConstraintSpec::Join(points) if chisels(ui, false) => {
            *constraint = ConstraintSpec::Chisel(range.first_pick(), points.clone());
        }
        ConstraintSpec::Chisel(_, points) if chisels(ui, true) => {
            *constraint = ConstraintSpec::Join(points.clone());
        }
        _ => {}
    }
}

fn chisels(ui: &mut Ui, mut is_on: bool) -> bool {
    switch(ui, &mut is_on, "Chisel a way", "Pins a winding way of floor between them")
}

impl Range<'_> {
    fn first_pick(&self) -> Pick {
        self.picks[0].as_str().into()
    }
}

fn edit_field(ui: &mut Ui, Field { label, hint, value, .. }: Field, range: &Range) {
    match value {
        FieldValue::Pick(pick) => choose(ui, pick, range.picks, label),
        FieldValue::OptionalPick(pick) => {
            if let Some(pick) = optional(ui, pick, range.first_pick(), label, hint) {
                choose(ui, pick, range.picks, "");
            }
        }
        FieldValue::PickRows(rows) => {
            ui.vertical(|ui| edit_rows(ui, rows, range, hint));
        }
        FieldValue::Cell(cell) => {
            ui.label(label).on_hover_text(hint);
            edit_cell(ui, cell, range);
        }
        FieldValue::Cells(cells) => {
            ui.label(label).on_hover_text(hint);
            ui.vertical(|ui| edit_cells(ui, cells, range));
        }
        FieldValue::Sides(sides) => {
            if let Some(sides) = optional(ui, sides, range.sides.clone(), label, hint) {
                for &side in &range.sides {
                    let is_on = sides.contains(&side);
                    if ui
                        .selectable_label(is_on, format!("{side:?}"))
                        .on_hover_text(format!("The level's {side} side"))
                        .clicked()
                    {
                        if is_on { sides.retain(|&own| own != side) } else { sides.push(side) }
                    }
                }
            }
        }
        FieldValue::Flag(is_on) => _ = switch(ui, is_on, label, hint),
        FieldValue::Number(value) => _ = number(ui, value, 1..=256, label, hint),
        FieldValue::Limit(value) => limit(ui, value, 10, label, hint),
        FieldValue::Amount(amount) => {
            let field = match optional(ui, amount, Amount::Percent(30.0), label, hint) {
                Some(Amount::Percent(percent)) => {
                    egui::DragValue::new(percent).range(0.0..=100.0).suffix("%")
                }
                Some(Amount::Cells(cells)) => egui::DragValue::new(cells).suffix(" cells"),
                _ => return,
            };
            ui.add(field.speed(0.2)).on_hover_text(hint);
        }
        _ => remark(ui, format!("{label} can only be changed in the recipe's file.")),
    }
}

/// A switch for a value that may be left off. It starts at `usual` when it is switched on.
fn optional<'a, T>(
    ui: &mut Ui,
    value: &'a mut Option<T>,
    usual: T,
    label: &str,
    hint: &str,
) -> Option<&'a mut T> {
    let mut is_on = value.is_some();
    if switch(ui, &mut is_on, label, hint) {
        *value = is_on.then_some(usual);
    }
    value.as_mut()
}

fn edit_cell(ui: &mut Ui, cell: &mut Cell, range: &Range) {
    number(ui, &mut cell.x, 0..=range.corner.x, "x", "The column");
    number(ui, &mut cell.y, 0..=range.corner.y, "y", "The row");
    if range.corner.layer > 0 {
        number(ui, &mut cell.layer, 0..=range.corner.layer, "layer", "The storey");
    }
}

fn edit_cells(ui: &mut Ui, cells: &mut Vec<Cell>, range: &Range) {
    cells.retain_mut(|cell| {
        let row = ui.horizontal(|ui| {
            edit_cell(ui, cell, range);
            !button(ui, "×", "Take this cell away")
        });
        row.inner
    });
    if button(ui, "Add a cell", "One more, at the end") {
        cells.push(cells.last().copied().unwrap_or_default());
    }
}

fn edit_rows(ui: &mut Ui, rows: &mut Vec<Vec<Pick>>, range: &Range, hint: &str) {
    let (mut width, mut height) = (rows.iter().map(Vec::len).max().unwrap_or(0), rows.len());
    let size = ui.horizontal(|ui| {
        number(ui, &mut width, 1..=16, "Columns", hint)
            | number(ui, &mut height, 1..=16, "Rows", hint)
    });
    if size.inner {
        rows.resize(height, Vec::new());
        rows.iter_mut().for_each(|row| row.resize(width, "".into()));
    }
    egui::ScrollArea::horizontal().id_salt(ui.next_auto_id()).show(ui, |ui| {
        for row in rows {
            ui.horizontal(|ui| {
                for pick in row {
                    let named = range.picks.iter().cloned().chain(
                        [pick.text().to_owned()]
                            .into_iter()
                            .filter(|own| !own.is_empty() && !range.picks.contains(own)),
                    );
                    let options: Vec<_> = [("".into(), "any".to_owned())]
                        .into_iter()
                        .chain(named.map(|name| (name.as_str().into(), name)))
                        .collect();
                    choice(ui, pick, options, "", hint);
                }
            });
        }
    });
}
