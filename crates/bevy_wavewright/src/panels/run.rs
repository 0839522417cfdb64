//! The bar at the bottom: playing, speed, seed, progress and views.

use std::time::Duration;

use bevy_egui::egui::{self, Key, Modifiers, Ui};
use wavewright::recipe::{Recipe, Subject};
use wavewright::{Heuristic, Stats, random_seed};

use super::Desk;
use super::widgets::{button, choice, remark};
use crate::{Budget, Phase, Playback, Progress};

/// The seconds that a collapse takes at each speed. The last is as fast as it goes.
const SECONDS: [f32; 9] = [120.0, 50.0, 20.0, 9.0, 4.0, 2.0, 1.0, 0.4, 0.0];
const SPEED_KEYS: [Key; 9] = [
    Key::Num1,
    Key::Num2,
    Key::Num3,
    Key::Num4,
    Key::Num5,
    Key::Num6,
    Key::Num7,
    Key::Num8,
    Key::Num9,
];

pub fn seconds_of(budget: Option<&Budget>) -> f32 {
    if let Some(Budget::Paced(length)) = budget { length.as_secs_f32() } else { 0.0 }
}

pub fn show(ui: &mut Ui, desk: &mut Desk, recipe: &mut Recipe) {
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        transport(ui, desk);
        ui.separator();
        speed(ui, desk);
        ui.separator();
        seed(ui, &mut recipe.settings.seed);
        let heuristics = [
            (Heuristic::Entropy, "Least entropy"),
            (Heuristic::FewestOptions, "Fewest options"),
            (Heuristic::Scanline, "Reading order"),
        ];
        choice(
            ui,
            &mut recipe.settings.heuristic,
            heuristics.map(|(own, name)| (own, name.to_owned())),
            "Next cell",
            "Which cell the solver decides next",
        );
    });
    ui.horizontal_wrapped(|ui| {
        if !matches!(recipe.subject, Subject::Behaviours(_)) {
            super::views::show(ui, desk, &recipe.subject);
            ui.separator();
        } else {
            desk.state.views.clear(desk.world);
        }
        progress(ui, desk);
    });
    ui.add_space(4.0);
}

fn pressed(ui: &Ui, key: Key) -> bool {
    !ui.ctx().egui_wants_keyboard_input()
        && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}

fn transport(ui: &mut Ui, desk: &mut Desk) {
    let Some(mut playback) = desk.world.get_mut::<Playback>(desk.entity) else { return };
    let is_paused = playback.is_paused();
    let toggle =
        ui.add_sized([52.0, 20.0], egui::Button::new(if is_paused { "Play" } else { "Pause" }));
    if toggle.on_hover_text("Let the collapse run, or hold it (Space)").clicked()
        || pressed(ui, Key::Space)
    {
        if is_paused { playback.play() } else { playback.pause() }
    }
    if button(ui, "Step", "Make one choice (full stop)") || pressed(ui, Key::Period) {
        playback.step();
    }
    if button(ui, "Reset", "Start again with the same seed (R)") || pressed(ui, Key::R) {
        playback.reset();
    }
}

fn speed(ui: &mut Ui, desk: &mut Desk) {
    let seconds = seconds_of(desk.get());
    let before = 1 + SECONDS.iter().filter(|&&slower| slower > seconds + 0.01).count();
    let mut speed =
        SPEED_KEYS.iter().position(|&key| pressed(ui, key)).map_or(before, |place| place + 1);
    let label = ui.label("Speed").id;
    ui.spacing_mut().slider_width = 80.0;
    ui.add(egui::Slider::new(&mut speed, 1..=SECONDS.len()))
        .labelled_by(label)
        .on_hover_text("Keys 1 to 9. It never changes the result.");
    if speed != before {
        let seconds = SECONDS[speed - 1];
        desk.world.entity_mut(desk.entity).insert(if seconds > 0.0 {
            Budget::Paced(Duration::from_secs_f32(seconds))
        } else {
            Budget::default()
        });
    }
}

fn seed(ui: &mut Ui, seed: &mut u64) {
    let (label, mut text) = (ui.label("Seed").id, seed.to_string());
    let field =
        ui.add(egui::TextEdit::singleline(&mut text).desired_width(84.0)).labelled_by(label);
    if field.on_hover_text("The same seed gives the same result").changed() {
        *seed = if text.is_empty() { 0 } else { text.parse().unwrap_or(*seed) };
    }
    if button(ui, "New seed", "Draw another (N)") || pressed(ui, Key::N) {
        *seed = random_seed();
    }
}

fn progress(ui: &mut Ui, desk: &mut Desk) {
    let Some(progress) = desk.get::<Progress>() else { return };
    let (stats, phase) =
        desk.state.bench.standing().unwrap_or((progress.stats(), progress.phase()));
    let (word, fraction) = match phase {
        _ if desk.fault().is_some() => ("No result", 0.0),
        Phase::Finished => ("Done", 1.0),
        Phase::Collapsing => ("Collapsing", stats.fraction()),
        Phase::Growing => ("Growing", 0.0),
        _ => ("Preparing", 0.0),
    };
    let Stats { cells, decided, observations, backtracks, patches, restarts, .. } = stats;
    let counts = format!(
        "{decided} of {cells} cells decided\n{backtracks} backtracks, {patches} patches, {restarts} restarts"
    );
    ui.add(egui::ProgressBar::new(fraction).desired_width(130.0).text(word)).on_hover_text(counts);
    let time = progress.solving_time().as_secs_f32() * 1000.0;
    remark(
        ui,
        if time > 0.0 {
            format!("{observations} choices in {time:.1} ms")
        } else {
            format!("{observations} choices")
        },
    );
}
