//! After a floor: a card and the charms that gold buys, or how the delve went.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::StartDelve;
use super::save::SaveFile;
use crate::card_panels::Table;
use crate::game::bout::Outcome;
use crate::game::delve::plan::FLOORS;
use crate::game::delve::room_kind::Charm;
use crate::game::delve::{CHARM_PRICE, Delve};
use crate::game::game_assets::GameAssets;
use crate::look::delve::signs::charm_text;
use crate::screen::Screen;
use crate::theme::{
    ALARM, FAINT, GOLD, GOOD, PanelAreas, big_button, heading, minutes, sentence, shown_seed, title,
};

pub fn plugin(app: &mut App) {
    let is_over = |delve: Option<Res<Delve>>| delve.is_some_and(|delve| delve.outcome().is_some());
    let systems = (show_cards.run_if(not(is_over)), show_results.run_if(is_over));
    app.add_systems(OnEnter(Screen::Landing), deal)
        .add_systems(EguiPrimaryContextPass, systems.run_if(in_state(Screen::Landing)));
}

fn deal(delve: Res<Delve>, game_assets: Res<GameAssets>, mut commands: Commands) {
    let last = delve.played.last().map(|floor| (floor.learned.clone(), floor.harm.clone()));
    let (learned, harm) = last.unwrap_or_default();
    commands.insert_resource(Table::new(
        delve.offer.clone(),
        delve.choices(),
        learned,
        harm,
        &game_assets,
    ));
}

fn show_cards(
    mut contexts: EguiContexts,
    (mut delve, mut table, mut areas): (ResMut<Delve>, ResMut<Table>, ResMut<PanelAreas>),
    (game_assets, file): (Res<GameAssets>, Res<SaveFile>),
    mut next: ResMut<NextState<Screen>>,
) -> Result {
    let is_taken = table.show(contexts.ctx_mut()?, &mut areas, &game_assets, "go down", |ui| {
        ui.horizontal(|ui| {
            ui.set_min_height(26.0);
            ui.label(
                RichText::new(format!("FLOOR {} OF {}", delve.floor() + 1, FLOORS.len()))
                    .color(FAINT),
            );
            if ui.button("Save and leave").clicked() {
                next.set(Screen::Menu);
            }
        });
        title(ui, FLOORS[delve.floor()].title);
        if let Some(message) = &file.message {
            ui.label(RichText::new(message).color(ALARM));
        }
        if let Some(charm) = shop(ui, &delve) {
            delve.buy(charm);
        }
    });
    if is_taken {
        delve.take(table.chosen);
        next.set(Screen::Delve);
    }
    Ok(())
}

/// The charm that is bought, if any.
fn shop(ui: &mut Ui, delve: &Delve) -> Option<Charm> {
    ui.label(format!("You have {} gold, and a charm costs {CHARM_PRICE}.", delve.gold));
    let offer = |ui: &mut Ui, charm: Charm| {
        let about = format!(
            "{} It brings {}.",
            sentence(&charm_text(charm)),
            charm.room().traits().promise
        );
        let button = egui::Button::new(format!("{} ({})", charm.name(), delve.count(charm)));
        let button = ui.add_enabled(delve.gold >= CHARM_PRICE, button);
        button.on_hover_text(&about).on_disabled_hover_text(&about).clicked().then_some(charm)
    };
    ui.horizontal_wrapped(|ui| Charm::ALL.map(|charm| offer(ui, charm)))
        .inner
        .into_iter()
        .flatten()
        .next()
}

fn show_results(
    mut contexts: EguiContexts,
    delve: Res<Delve>,
    mut areas: ResMut<PanelAreas>,
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) -> Result {
    areas.show(contexts.ctx_mut()?, "delve's results", Align2::LEFT_CENTER, 330.0, |ui| {
        summary(ui, &delve);
        ui.add_space(8.0);
        for (name, seed) in [("A new delve", None), ("The same seed again", Some(delve.seed))] {
            if big_button(ui, name).clicked() {
                commands.trigger(StartDelve { seed, difficulty: delve.difficulty });
            }
        }
        if big_button(ui, "Main menu").clicked() {
            next.set(Screen::Menu);
        }
    });
    Ok(())
}

fn summary(ui: &mut Ui, delve: &Delve) {
    let (headline, colour) = match delve.outcome() {
        Some(Outcome::Won) => ("The depths are yours".to_owned(), GOLD),
        _ => (format!("Fallen on floor {}", delve.played.len()), ALARM),
    };
    ui.label(RichText::new(headline).size(28.0).color(colour));
    let (kills, seconds) = delve.played.iter().fold((0_u32, 0.0), |(kills, seconds), own| {
        (kills.saturating_add(own.kills), seconds + own.seconds)
    });
    ui.label(format!(
        "{kills} felled in {}, on {:?}, with {} gold.",
        minutes(seconds),
        delve.difficulty,
        delve.gold
    ));
    heading(ui, "FLOORS");
    egui::Grid::new("floors").min_col_width(56.0).show(ui, |ui| {
        for (played, design) in delve.played.iter().zip(&FLOORS) {
            let (word, colour) =
                if played.outcome == Outcome::Won { ("won", GOOD) } else { ("lost", ALARM) };
            ui.label(design.title);
            ui.label(RichText::new(word).color(colour));
            ui.label(minutes(played.seconds));
            ui.label(format!("{} felled", played.kills));
            ui.end_row();
        }
    });
    shown_seed(ui, delve.seed);
    ui.label(RichText::new("Type it into the menu for the same floors.").color(FAINT));
}
