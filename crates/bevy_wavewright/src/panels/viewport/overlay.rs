//! What is drawn over the viewport: entropy, pins, the chosen route, and where a run failed.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Shape, Stroke, Ui};
use wavewright::recipe::{Recipe, Subject};
use wavewright::tiles::Cell;
use wavewright::tiles::constraints::{ConstraintSpec, FieldValue};
use wavewright::{Coord, Error, Place};

use super::cells;
use super::projection::CellProjection;
use crate::generation::tiles::TileWave;
use crate::generation::{GeneratedPaths, Phase, PixelWave, Progress};
use crate::panels::widgets::{ALARM, GOLD, PAPER, tint};
use crate::panels::{PanelContext, trees};

/// A larger picture is shown in blocks of cells.
const MOST_PATCHES: usize = 12_000;
const WIDE_OPEN: Color32 = Color32::from_rgb(0x45, 0x5c, 0xc8);
const FAILED: Color32 = Color32::from_rgb(0xff, 0x3b, 0x3b);

pub fn show(ui: &mut Ui, viewport: egui::Rect, context: &mut PanelContext, recipe: &mut Recipe) {
    let painter = ui.painter_at(viewport);
    trees::show_preview(ui, viewport, context, recipe);
    if let Some(projection) = CellProjection::of(context, &recipe.subject, ui.ctx().zoom_factor()) {
        if context.state.views.entropy {
            entropy(&painter, &projection, context);
        }
        marks(
            &painter,
            &projection,
            &recipe.subject,
            context.state.tab == Some(crate::panels::Tab::Cells),
        );
        chosen_route(&painter, &projection, context);
        super::plan::show(&painter, &projection, context);
        cells::use_tool(ui, viewport, &projection, context, &mut recipe.subject);
        if let (Subject::Tiles(own), true) = (&mut recipe.subject, context.state.plan.has_tool) {
            super::plan::use_tool(ui, viewport, &projection, context, own);
        }
        if let Some(fault) = context.fault() {
            mark_failure(&painter, &projection, &fault, context.draft.fault().is_none());
        }
    }
}

pub fn highlight(
    painter: &Painter,
    projection: &CellProjection,
    cell: Cell,
    fill: Color32,
    stroke: Stroke,
) {
    painter.extend(
        projection.outline(cell, 1).map(|corners| Shape::convex_polygon(corners, fill, stroke)),
    );
}

fn entropy(painter: &Painter, projection: &CellProjection, context: &PanelContext) {
    if context.get::<Progress>().is_none_or(|progress| progress.phase() == Phase::Finished) {
        return;
    }
    let (tiles, picture) = (context.get::<TileWave>(), context.get::<PixelWave>());
    let span = if tiles.is_some() {
        1
    } else {
        projection.size.area().div_ceil(MOST_PATCHES).isqrt() as u32
    };
    let options = |at: Coord| {
        let cell = Cell { layer: context.state.cells.layer, ..at.into() };
        let count =
            tiles.map_or_else(|| picture?.options(at), |wave| Some(wave.get(cell)?.options))?;
        (count > 1).then_some((cell, (count as f32).log2()))
    };
    let open: Vec<_> = projection
        .size
        .coords()
        .filter(|at| at.x % span == 0 && at.y % span == 0)
        .filter_map(options)
        .collect();
    let most = open.iter().map(|&(_, bits)| bits).fold(2.0, f32::max);
    let mut mesh = egui::Mesh::default();
    for (corners, bits) in
        open.into_iter().filter_map(|(cell, bits)| Some((projection.outline(cell, span)?, bits)))
    {
        let (first, colour) = (
            mesh.vertices.len() as u32,
            GOLD.lerp_to_gamma(WIDE_OPEN, (bits - 1.0) / (most - 1.0)),
        );
        (2..corners.len() as u32)
            .for_each(|last| mesh.add_triangle(first, first + last - 1, first + last));
        corners
            .into_iter()
            .for_each(|corner| mesh.colored_vertex(corner, colour.gamma_multiply(0.85)));
    }
    painter.add(mesh);
}

pub fn badge(
    painter: &Painter,
    projection: &CellProjection,
    cell: Cell,
    text: &str,
    colour: Color32,
) {
    if let Some(corners) = projection.outline(cell, 1) {
        let middle = egui::Rect::from_points(&corners).center();
        painter.circle(middle, 9.0, colour, Stroke::new(2.0, PAPER));
        painter.text(middle, Align2::CENTER_CENTER, text, FontId::proportional(13.0), PAPER);
    }
}

/// Points always show, and pins while cells are being worked on.
fn marks(painter: &Painter, projection: &CellProjection, subject: &Subject, shows_pins: bool) {
    let pin = |cell, fill| highlight(painter, projection, cell, fill, Stroke::new(1.5, GOLD));
    match subject {
        Subject::Overlap(own) if shows_pins => {
            own.pins.iter().for_each(|own| pin(own.at.into(), tint(own.colour)))
        }
        Subject::Tiles(own) => {
            for constraint in &own.constraints {
                if let ConstraintSpec::Pin(cell, _) = constraint {
                    if shows_pins {
                        pin(*cell, GOLD.gamma_multiply(0.2));
                    }
                    continue;
                }
                for field in constraint.clone().fields() {
                    if let FieldValue::Cells(points) = field.value {
                        for (number, &point) in (1_u32..).zip(&*points) {
                            badge(painter, projection, point, &number.to_string(), GOLD);
                        }
                    }
                }
            }
        }
        _ => {}
    }
}

fn chosen_route(painter: &Painter, projection: &CellProjection, context: &PanelContext) {
    let routes = context
        .get::<GeneratedPaths>()
        .filter(|_| context.state.route.is_some())
        .map(|paths| paths.world_routes(&GlobalTransform::IDENTITY));
    if let Some(route) =
        routes.as_ref().zip(context.state.route).and_then(|(routes, chosen)| routes.get(chosen))
    {
        let closing = route.is_closed().then(|| route.start());
        let line: Vec<_> = route
            .points()
            .iter()
            .copied()
            .chain(closing)
            .filter_map(|point| projection.project(point))
            .collect();
        painter.line(line.clone(), Stroke::new(6.0, PAPER));
        painter.line(line, Stroke::new(3.0, GOLD));
    }
}

/// The grid's edge is drawn too, because nothing else may be there.
fn mark_failure(
    painter: &Painter,
    projection: &CellProjection,
    fault: &Error,
    is_of_the_run: bool,
) {
    let is_edge = |at: &Coord| {
        at.x == 0
            || at.y == 0
            || at.x + 1 == projection.size.width
            || at.y + 1 == projection.size.height
    };
    for at in projection.size.coords().take(1 << 20).filter(is_edge) {
        highlight(painter, projection, at.into(), ALARM.gamma_multiply(0.25), Stroke::NONE);
    }
    let at = match fault {
        Error::Unsolved(unsolved) => Some(unsolved.at),
        Error::Input(error) if is_of_the_run => error
            .place()
            .and_then(|place| if let Place::Cell(at) = place { Some(at) } else { None }),
        _ => None,
    };
    if let Some(cell) = at.map(Cell::from) {
        highlight(painter, projection, cell, FAILED.gamma_multiply(0.6), Stroke::new(2.5, FAILED));
        painter.extend(projection.outline(cell, 1).map(|corners| {
            Shape::circle_stroke(
                egui::Rect::from_points(&corners).center(),
                26.0,
                Stroke::new(3.0, FAILED),
            )
        }));
    }
}
