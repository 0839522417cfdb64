//! Between two bouts: a card is taken, and the table shows the next ground with it.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::card_panels::Table;
use crate::game::choices::Choices;
use crate::game::fighter::Kind;
use crate::game::game_assets::GameAssets;
use crate::game::run::{ROUNDS, Run};
use crate::screen::Screen;
use crate::theme::{FAINT, PanelAreas, title};

pub fn plugin(app: &mut App) {
    let is_running = |time: Res<Time<Virtual>>| !time.is_paused();
    app.add_systems(OnEnter(Screen::Cards), deal).add_systems(
        EguiPrimaryContextPass,
        show.run_if(in_state(Screen::Cards).and_then(is_running)),
    );
}

fn deal(run: Res<Run>, game_assets: Res<GameAssets>, mut commands: Commands) {
    let last = run.fought.last().map(|bout| (bout.learned.clone(), bout.harm.clone()));
    let (learned, harm) = last.unwrap_or_default();
    commands.insert_resource(Table::new(
        run.offer.clone(),
        run.choices.clone(),
        learned,
        harm,
        &game_assets,
    ));
}

fn show(
    mut contexts: EguiContexts,
    (mut run, mut table, mut choices, mut areas): (
        ResMut<Run>,
        ResMut<Table>,
        ResMut<Choices>,
        ResMut<PanelAreas>,
    ),
    game_assets: Res<GameAssets>,
    mut next: ResMut<NextState<Screen>>,
) -> Result {
    if table.show(contexts.ctx_mut()?, &mut areas, &game_assets, "fight", |ui| next_bout(ui, &run))
    {
        run.take(table.chosen);
        next.set(Screen::Bout);
    }
    choices.set_if_neq(table.choices());
    Ok(())
}

fn next_bout(ui: &mut Ui, run: &Run) {
    ui.label(
        RichText::new(format!("BOUT {} OF {}", run.fought.len() + 1, ROUNDS.len()))
            .size(13.0)
            .color(FAINT),
    );
    title(ui, run.choices.ground.plan().title);
    let ranks = run.choices.ranks();
    ui.label(format!(
        "{} enemies{}.",
        ranks.len(),
        if ranks.contains(&Kind::Champion) { ", and the last is the champion" } else { "" }
    ));
}
