//! The menu, over a town that is collapsed again and again.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::prelude::*;

use crate::delves::save::SaveFile;
use crate::delves::{ResumeDelve, StartDelve};
use crate::game::choices::{Choices, Difficulty};
use crate::game::game_assets::GameAssets;
use crate::profile::Profile;
use crate::runs::{StartRun, results};
use crate::screen::Screen;
use crate::settings_panel::{self, SettingsPanel};
use crate::theme::{ALARM, FAINT, PanelAreas, big_button, heading, is_cramped, seed_field};

const SECONDS_TO_ADMIRE: f32 = 9.0;
const RADIANS_PER_SECOND: f32 = 0.05;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Menu), build_town)
        .add_systems(Update, (circle, renew).run_if(in_state(Screen::Menu)))
        .add_systems(
            EguiPrimaryContextPass,
            show.run_if(in_state(Screen::Menu).and_then(not(settings_panel::is_open))),
        );
}

fn build_town(game_assets: Res<GameAssets>, choices: Res<Choices>, mut commands: Commands) {
    commands.spawn((
        TileGenerator::new(game_assets.town.handle.clone(), Size::new(12, 12))
            .with_layers(5)
            .with_seed(choices.seed),
        TileScene::default(),
        Budget::Paced(Duration::from_secs(7)),
        NavMeshRole::Ignored,
        DespawnOnExit(Screen::Menu),
    ));
}

fn circle(mut camera: Single<&mut Transform, With<Camera>>, time: Res<Time>) {
    let turn = Quat::from_rotation_y(0.6 + time.elapsed_secs() * RADIANS_PER_SECOND);
    // Aimed to the left of the town, which puts it clear of the buttons.
    let aside = turn * Vec3::new(-11.0, 0.0, 0.0);
    **camera = Transform::from_translation(aside + turn * Vec3::new(0.0, 42.0, 56.0))
        .looking_at(aside, Vec3::Y);
}

fn renew(town: Single<(&mut TileGenerator, &Progress)>, time: Res<Time>, mut admired: Local<f32>) {
    let (mut town, progress) = town.into_inner();
    let is_over = matches!(progress.phase(), Phase::Finished | Phase::Failed);
    *admired = if is_over { *admired + time.delta_secs() } else { 0.0 };
    if *admired > SECONDS_TO_ADMIRE {
        town.settings.seed = town.settings.seed.wrapping_add(1);
    }
}

fn show(
    mut contexts: EguiContexts,
    mut areas: ResMut<PanelAreas>,
    mut next: ResMut<NextState<Screen>>,
    mut exit: MessageWriter<AppExit>,
    (mut choices, mut settings, profile): (ResMut<Choices>, ResMut<SettingsPanel>, Res<Profile>),
    saved_delve: Res<SaveFile>,
    (mut seed, mut is_warned): (Local<Option<u64>>, Local<bool>),
    mut commands: Commands,
) -> Result {
    areas.show(contexts.ctx_mut()?, "menu", Align2::LEFT_CENTER, 290.0, |ui| {
        ui.label(RichText::new("Wavewright").size(40.0).strong());
        if !is_cramped(ui) {
            ui.label(
                RichText::new("Ground, patrols and enemy minds, collapsed anew for every game.")
                    .size(14.0)
                    .color(FAINT),
            );
        }
        heading(ui, "PLAYING");
        let difficulty = choices.difficulty;
        ui.columns_const(|[left, right]| {
            if big_button(left, "Play")
                .on_hover_text("A run of five bouts in the arena, with a card after each")
                .clicked()
            {
                commands.trigger(StartRun { seed: *seed, difficulty });
            }
            let hint = "Three floors of a dungeon, whose rooms are decided as you open their gates";
            // A second click gives the saved one up.
            if big_button(right, "Delve").on_hover_text(hint).clicked() {
                *is_warned = saved_delve.saved.is_some() && !*is_warned;
                if !*is_warned {
                    commands.trigger(StartDelve { seed: *seed, difficulty });
                }
            }
        });
        ui.horizontal(|ui| {
            for difficulty in Difficulty::ALL {
                ui.selectable_value(&mut choices.difficulty, difficulty, format!("{difficulty:?}"));
            }
            seed_field(ui, &mut seed, 84.0).on_hover_text("The seed of the run or the delve");
        });
        if *is_warned {
            ui.label(
                RichText::new("A new delve replaces the saved one. Click Delve again to begin.")
                    .color(ALARM),
            );
        }
        if let Some(message) = &saved_delve.message {
            ui.label(RichText::new(message).color(ALARM));
        }
        if let Some(saved) = &saved_delve.saved
            && big_button(ui, &format!("Resume the delve, on floor {}", saved.delve.floor() + 1))
                .clicked()
        {
            *is_warned = false;
            commands.trigger(ResumeDelve);
        }
        let mut door = |ui: &mut Ui, name: &str, hint: &str, screen: Screen| {
            if big_button(ui, name).on_hover_text(hint).clicked() {
                *is_warned = false;
                next.set(screen);
            }
        };
        ui.columns_const(|[left, right]| {
            door(left, "Tutorial", "Learn every move", Screen::Tutorial);
            door(right, "Free play", "Prepare a single bout on any ground", Screen::Room);
        });
        heading(ui, "MAKING");
        ui.columns_const(|[left, right]| {
            door(left, "Build", "Click a harbour town out of the sea", Screen::Build);
            door(right, "Explore", "Walk an endless town, and change it", Screen::Explore);
        });
        door(ui, "Studio", "Make levels, routes and behaviours of your own", Screen::Studio);
        ui.separator();
        ui.columns_const(|[left, right]| {
            settings.is_open |= big_button(left, "Settings").clicked();
            if big_button(right, "Quit").clicked() {
                exit.write(AppExit::Success);
            }
        });
    });
    results::best_runs(contexts.ctx_mut()?, &mut areas, &profile, None, &mut commands);
    Ok(())
}
