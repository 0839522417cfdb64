//! The panel at the side of the paths scene.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::{Picture, random_seed};

use super::framing::ShowWholeLevel;
use super::guards::Guard;
use super::layers::Layers;
use super::stage::Choices;
use crate::PathInputs;
use crate::screen::Screen;
use crate::theme::{ACCENT, ALARM, FAINT, PAPER, PanelAreas, heading, title};

const WIDTH: f32 = 212.0;
const THUMBNAIL: f32 = 47.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(in_state(Screen::Paths)));
}

fn show(
    mut contexts: EguiContexts,
    stage: Single<(&Progress, &mut Playback, Option<&GeneratedPaths>)>,
    guards: Query<(), With<Guard>>,
    navigation: Res<Navigation>,
    path_inputs: Res<PathInputs>,
    mut choices: ResMut<Choices>,
    mut layers: ResMut<Layers>,
    mut areas: ResMut<PanelAreas>,
    mut commands: Commands,
) -> Result {
    let (progress, mut playback, result) = stage.into_inner();
    let mut chosen = *choices;
    let context = contexts.ctx_mut()?;
    let contents = |ui: &mut Ui| {
        title(ui, "Wavewright");
        ui.label(RichText::new("Patrol routes from one sketch").color(FAINT));
        pick_inputs(ui, &path_inputs, &mut chosen);
        heading(ui, &format!("COLLAPSE  ·  SEED {}", chosen.seed));
        status(ui, progress, result, guards.count(), navigation.is_current());
        transport(ui, progress, &mut playback, &mut chosen);
        heading(ui, "SHOW");
        ui.horizontal(|ui| {
            ui.checkbox(&mut layers.cells, "Cells")
                .on_hover_text("Keep the collapsed cells on the floor (C)");
            ui.checkbox(&mut layers.navmesh, "Navmesh")
                .on_hover_text("Where the guards can walk (M)");
        });
        if ui.button("Whole level").on_hover_text("Fit the level into the window (F)").clicked() {
            commands.trigger(ShowWholeLevel);
        }
        ui.add_space(6.0);
        let help = "Drag to orbit, scroll to zoom.\nRight-drag or WASD to pan.\nClick the floor \
                    to call the guards.\nEscape leads to the menu.";
        ui.label(RichText::new(help).size(13.0).color(FAINT));
    };
    areas.show(context, "paths", egui::Align2::LEFT_TOP, WIDTH, contents);
    choices.set_if_neq(chosen);
    Ok(())
}

fn pick_inputs(ui: &mut Ui, path_inputs: &PathInputs, chosen: &mut Choices) {
    let sketch = &path_inputs.sketches[chosen.sketch];
    heading(ui, &format!("SKETCH  ·  {}", sketch.name.to_uppercase()));
    ui.horizontal_wrapped(|ui| {
        for (index, sketch) in path_inputs.sketches.iter().enumerate() {
            if thumbnail(ui, &sketch.item.picture(), index == chosen.sketch)
                .on_hover_text(&sketch.name)
                .clicked()
            {
                chosen.sketch = index;
            }
        }
    });
    ui.add_enabled(
        sketch.item.has_stretch(),
        egui::Checkbox::new(&mut chosen.encircle, "Encircle obstacles"),
    )
    .on_hover_text("Put each free-standing obstacle inside a route")
    .on_disabled_hover_text("This needs a sketch whose loop is filled with a colour");
    heading(ui, "LEVEL");
    ui.horizontal_wrapped(|ui| {
        for (index, level) in path_inputs.levels.iter().enumerate() {
            if ui.add(egui::Button::new(&level.name).selected(index == chosen.level)).clicked() {
                chosen.level = index;
            }
        }
    });
}

fn thumbnail(ui: &mut Ui, picture: &Picture, is_chosen: bool) -> egui::Response {
    let (rect, response) =
        ui.allocate_exact_size(egui::Vec2::splat(THUMBNAIL), egui::Sense::click());
    let size = egui::vec2(picture.size().width as f32, picture.size().height as f32);
    let pixel = (THUMBNAIL - 6.0) / size.max_elem();
    let corner = rect.center() - size * pixel / 2.0;
    let mut mesh = egui::Mesh::default();
    for (at, &Rgba([red, green, blue, _])) in picture.iter() {
        let place = egui::Rect::from_min_size(
            corner + egui::vec2(at.x as f32, at.y as f32) * pixel,
            egui::Vec2::splat(pixel),
        );
        mesh.add_colored_rect(place, Color32::from_rgb(red, green, blue));
    }
    let painter = ui.painter();
    painter.rect_filled(rect, 5, Color32::WHITE);
    painter.add(mesh);
    if is_chosen {
        painter.rect_stroke(rect, 5, (3.0, ACCENT), egui::StrokeKind::Inside);
    } else if !response.hovered() {
        painter.rect_filled(rect, 5, PAPER.gamma_multiply(0.45));
    }
    response
}

fn status(
    ui: &mut Ui,
    progress: &Progress,
    result: Option<&GeneratedPaths>,
    guards: usize,
    has_navmesh: bool,
) {
    let routes = result.map(|result| result.routes().len());
    let text = match routes {
        Some(_) if !has_navmesh => "Baking the navmesh".to_owned(),
        Some(routes) => format!("{}, {}", counted(routes, "route"), counted(guards, "guard")),
        None if progress.phase() == Phase::Failed => "Failed".to_owned(),
        None => format!("{:.0}% collapsed", progress.fraction() * 100.0),
    };
    ui.add(
        egui::ProgressBar::new(progress.fraction())
            .text(text)
            .desired_height(22.0)
            .corner_radius(4),
    );
    if let Some(error) = progress.error() {
        ui.label(RichText::new(error.to_string()).color(ALARM));
    } else if routes == Some(0) {
        ui.label(
            RichText::new(
                "No route like this sketch's fits here. Try another sketch, or a roomier level.",
            )
            .color(ALARM),
        );
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn transport(ui: &mut Ui, progress: &Progress, playback: &mut Playback, chosen: &mut Choices) {
    let button = |ui: &mut Ui, is_enabled: bool, text: &str, hint: &str| {
        let button = egui::Button::new(text).min_size(egui::vec2((WIDTH - 8.0) / 2.0, 24.0));
        ui.add_enabled(is_enabled, button).on_hover_text(hint).clicked()
    };
    ui.horizontal(|ui| {
        if playback.is_paused() {
            button(ui, true, "Play", "Go on collapsing (Space)").then(|| playback.play());
        } else {
            button(ui, true, "Pause", "Hold the collapse (Space)").then(|| playback.pause());
        }
        button(ui, progress.phase() == Phase::Collapsing, "Step", "Make one choice (full stop)")
            .then(|| playback.step());
    });
    ui.horizontal(|ui| {
        button(ui, true, "Replay", "Collapse again with the same seed (R)")
            .then(|| playback.reset());
        button(ui, true, "New seed", "Collapse into other routes (N)")
            .then(|| chosen.seed = random_seed());
    });
}
