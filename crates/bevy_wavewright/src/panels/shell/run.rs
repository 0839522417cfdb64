//! The bar at the bottom: playing, speed, seed, progress and views.

use std::time::Duration;

use bevy_egui::egui::{self, Key, Modifiers, Ui};
use wavewright::recipe::{Recipe, Subject};
use wavewright::{Heuristic, Stats, random_seed};

use crate::generation::{Budget, Phase, Playback, Progress};
use crate::panels::PanelContext;
use crate::panels::trees::seconds_of;
use crate::panels::widgets::{button, choice, remark};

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

pub fn show(ui: &mut Ui, context: &mut PanelContext, recipe: &mut Recipe) {
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        transport(ui, context);
        ui.separator();
        speed(ui, context);
        ui.separator();
        seed(ui, context, &mut recipe.settings.seed);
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
            crate::panels::viewport::views::show(ui, context, &recipe.subject);
            ui.separator();
        } else {
            context.state.views.clear(context.world);
            context.state.walking.dismiss_agent(context.world);
        }
        progress(ui, context);
    });
    ui.add_space(4.0);
}

fn transport(ui: &mut Ui, context: &mut PanelContext) {
    let [toggles, steps, resets] =
        [Key::Space, Key::Period, Key::R].map(|key| context.is_pressed(ui, Modifiers::NONE, key));
    let Some(mut playback) = context.world.get_mut::<Playback>(context.entity) else { return };
    let is_paused = playback.is_paused();
    let toggle =
        ui.add_sized([52.0, 20.0], egui::Button::new(if is_paused { "Play" } else { "Pause" }));
    if toggle.on_hover_text("Let the collapse run, or hold it (Space)").clicked() || toggles {
        if is_paused { playback.play() } else { playback.pause() }
    }
    if button(ui, "Step", "Make one choice (full stop)") || steps {
        playback.step();
    }
    if button(ui, "Reset", "Start again with the same seed (R)") || resets {
        playback.reset();
    }
}

fn speed(ui: &mut Ui, context: &mut PanelContext) {
    let seconds = seconds_of(context.get());
    let before = 1 + SECONDS.iter().filter(|&&slower| slower > seconds + 0.01).count();
    let mut speed = SPEED_KEYS
        .iter()
        .position(|&key| context.is_pressed(ui, Modifiers::NONE, key))
        .map_or(before, |place| place + 1);
    let label = ui.label("Speed").id;
    ui.spacing_mut().slider_width = 80.0;
    ui.add(egui::Slider::new(&mut speed, 1..=SECONDS.len()))
        .labelled_by(label)
        .on_hover_text("Keys 1 to 9. It never changes the result.");
    if speed != before {
        let seconds = SECONDS[speed - 1];
        context.world.entity_mut(context.entity).insert(if seconds > 0.0 {
            Budget::Paced(Duration::from_secs_f32(seconds))
        } else {
            Budget::default()
        });
    }
}

fn seed(ui: &mut Ui, context: &PanelContext, seed: &mut u64) {
    let (label, mut text) = (ui.label("Seed").id, seed.to_string());
    let field =
        ui.add(egui::TextEdit::singleline(&mut text).desired_width(84.0)).labelled_by(label);
    if field.on_hover_text("The same seed gives the same result").changed() {
        *seed = if text.is_empty() { 0 } else { text.trim().parse().unwrap_or(*seed) };
    }
    if button(ui, "New seed", "Draw another (N)") || context.is_pressed(ui, Modifiers::NONE, Key::N)
    {
        *seed = random_seed();
    }
}

fn progress(ui: &mut Ui, context: &mut PanelContext) {
    let Some(progress) = context.get::<Progress>() else { return };
    let (stats, phase) =
        context.state.tree_preview.progress().unwrap_or((progress.stats(), progress.phase()));
    let import = context.state.files.import_progress();
    let activity =
        import.or(progress.activity()).map(|(activity, fraction)| (activity.to_string(), fraction));
    let (word, fraction) = match phase {
        _ if context.fault().is_some() => ("No result", 0.0),
        _ if let Some(activity) = &activity => (activity.0.as_str(), activity.1),
        Phase::Finished => ("Done", 1.0),
        Phase::Collapsing => ("Collapsing", stats.fraction()),
        Phase::Growing => ("Growing", 0.0),
        Phase::Cancelled => ("Cancelled", 0.0),
        Phase::Failed => ("No result", 0.0),
        Phase::Loading | Phase::Preparing => ("Preparing", 0.0),
    };
    let Stats { cells, decided, observations, backtracks, patches, restarts, .. } = stats;
    let counts = format!(
        "{decided} of {cells} cells decided\n{backtracks} backtracks, {patches} patches, \
         {restarts} restarts"
    );
    ui.add(egui::ProgressBar::new(fraction).desired_width(130.0).text(word)).on_hover_text(counts);
    let time = progress.solving_time().as_secs_f32() * 1000.0;
    let choices = format!("{observations} choice{}", if observations == 1 { "" } else { "s" });
    remark(ui, if time > 0.0 { format!("{choices} in {time:.1} ms") } else { choices });
}
