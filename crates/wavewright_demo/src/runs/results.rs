//! How a run went, and the best so far.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::StartRun;
use crate::game::bout::Outcome;
use crate::game::run::{ROUNDS, Run};
use crate::profile::{Profile, Record};
use crate::screen::Screen;
use crate::theme::{
    ALARM, FAINT, GOLD, GOOD, INK, PanelAreas, big_button, heading, minutes, shown_seed,
};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.run_if(in_state(Screen::Results)));
}

fn show(
    mut contexts: EguiContexts,
    (run, profile): (Res<Run>, Res<Profile>),
    mut areas: ResMut<PanelAreas>,
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) -> Result {
    let (context, record) = (contexts.ctx_mut()?, Record::of(&run));
    areas.show(context, "results", Align2::LEFT_CENTER, 330.0, |ui| {
        summary(ui, &run, &record);
        ui.add_space(8.0);
        for (name, seed) in [("A new run", None), ("The same seed again", Some(run.seed))] {
            if big_button(ui, name).clicked() {
                commands.trigger(StartRun { seed, difficulty: record.difficulty });
            }
        }
        if big_button(ui, "Main menu").clicked() {
            next.set(Screen::Menu);
        }
    });
    best_runs(context, &mut areas, &profile, Some(&record), &mut commands);
    Ok(())
}

fn summary(ui: &mut Ui, run: &Run, record: &Record) {
    let (headline, colour) = match run.outcome() {
        Some(Outcome::Won) => ("You are the champion".to_owned(), GOLD),
        _ => (format!("Fallen in bout {}", run.fought.len()), ALARM),
    };
    ui.label(RichText::new(headline).size(28.0).color(colour));
    ui.label(format!(
        "{} felled in {}, on {:?}.",
        record.kills,
        minutes(record.seconds),
        record.difficulty
    ));
    heading(ui, "BOUTS");
    egui::Grid::new("bouts").min_col_width(56.0).show(ui, |ui| {
        for bout in &run.fought {
            ui.label(bout.ground.plan().title);
            ui.label(if bout.outcome == Outcome::Won {
                RichText::new("won").color(GOOD)
            } else {
                RichText::new("lost").color(ALARM)
            });
            ui.label(minutes(bout.seconds));
            ui.label(format!("{} felled", bout.kills));
            ui.end_row();
        }
    });
    if !record.cards.is_empty() {
        heading(ui, "CARDS");
        ui.label(RichText::new(record.cards.join(", ")).color(GOLD));
    }
    shown_seed(ui, run.seed);
    ui.label(RichText::new("Type it into the menu for the same grounds and cards.").color(FAINT));
}

/// With `latest` picked out. It also tells of trouble with their file.
pub fn best_runs(
    context: &egui::Context,
    areas: &mut PanelAreas,
    profile: &Profile,
    latest: Option<&Record>,
    commands: &mut Commands,
) {
    if profile.best_runs().is_empty() && profile.message.is_none() {
        return;
    }
    areas.show(context, "best runs", Align2::RIGHT_TOP, 260.0, |ui| {
        ui.label(RichText::new("Best runs").size(17.0).strong());
        egui::Grid::new("records").show(ui, |ui| {
            for record in profile.best_runs() {
                let colour = if latest == Some(record) { GOLD } else { INK };
                for text in [
                    format!("{} of {}", record.bouts_won, ROUNDS.len()),
                    minutes(record.seconds),
                    format!("{:?}", record.difficulty),
                ] {
                    ui.label(RichText::new(text).color(colour));
                }
                if ui.button(record.seed.to_string()).on_hover_text("Play this seed").clicked() {
                    commands.trigger(StartRun {
                        seed: Some(record.seed),
                        difficulty: record.difficulty,
                    });
                }
                ui.end_row();
            }
        });
        if let Some(message) = &profile.message {
            ui.label(RichText::new(message).color(ALARM));
        }
    });
}
