//! The preparation room: panels to choose an arena, a table that shows it, and a portal into it.

mod hall;
mod panels;
mod table;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::Error;
use bevy_wavewright::wavewright::behaviours::Tree;

use crate::game::Step;
use crate::game::choices::Choices;
use crate::game::game_assets::GameAssets;
use crate::game::ground::Ground;
use crate::game::player::{Player, player};
use crate::game::run::cards::Rules;
use crate::screen::Screen;
use crate::theme::sentence;

/// What the choices come to.
#[derive(Resource, Default)]
struct ChoicesOutcome {
    /// One for each kind of enemy.
    samples: Vec<Tree>,
    minds_fault: Option<String>,
    ground_fault: Option<String>,
    is_open: bool,
}

/// Counts the sample trees that have been asked for.
#[derive(Resource, Default)]
struct Sample(u64);

pub fn plugin(app: &mut App) {
    let has_changed = resource_changed::<Choices>
        .or_eager(resource_changed::<Sample>)
        .or_eager(state_changed::<Screen>);
    let before_the_model = rethink.run_if(has_changed).before(WavewrightSystems::Start);
    let is_at_the_table = || in_state(Screen::Cards).or_else(in_state(Screen::Results));
    app.init_resource::<ChoicesOutcome>()
        .init_resource::<Sample>()
        .add_systems(OnEnter(Screen::Room), enter)
        .add_systems(
            Update,
            (before_the_model, (judge, admit).chain().in_set(Step::Judge))
                .run_if(in_state(Screen::Room)),
        )
        .add_systems(
            Update,
            table::remodel
                .before(WavewrightSystems::Start)
                .run_if(in_state(Screen::Room).or_else(is_at_the_table())),
        )
        .add_systems(Update, table::look_down.run_if(is_at_the_table()))
        .add_observer(send_back.run_if(in_state(Screen::Bout)))
        .add_plugins((hall::plugin, panels::plugin));
}

fn enter(mut commands: Commands) {
    commands.spawn(player(hall::ENTRANCE, 0.0, Screen::Room, &Rules::default()));
}

fn explain(error: &Error) -> String {
    sentence(match error {
        Error::Input(error) => error.cause(),
        Error::Unsolved(unsolved) => &unsolved.explanation,
        _ => "something is wrong",
    })
}

fn rethink(
    game_assets: Res<GameAssets>,
    choices: Res<Choices>,
    sample: Res<Sample>,
    mut verdict: ResMut<ChoicesOutcome>,
) {
    let minds = choices.minds(&game_assets);
    verdict.samples = minds
        .iter()
        .flatten()
        .map(|model| model.tree(choices.seed.wrapping_add(sample.0)))
        .collect();
    verdict.minds_fault = minds.as_ref().err().map(explain);
}

fn judge(
    model: Single<&Progress, With<table::Model>>,
    choices: Res<Choices>,
    mut verdict: ResMut<ChoicesOutcome>,
) {
    verdict.ground_fault = model.error().map(|error| match choices.tiles_off.contains("road") {
        true => "The road to the fort cannot be laid without its straight piece: switch \"road\" \
                 on."
        .to_owned(),
        false => format!("These tiles make no ground. {}", explain(error)),
    });
    let is_open = model.phase() == Phase::Finished && verdict.minds_fault.is_none();
    if std::mem::replace(&mut verdict.is_open, is_open) != is_open {
        debug!("the portal is {}", if is_open { "open" } else { "shut" });
    }
}

fn admit(
    player: Single<&Transform, With<Player>>,
    verdict: Res<ChoicesOutcome>,
    mut next: ResMut<NextState<Screen>>,
) {
    let from_portal = player.translation - hall::PORTAL;
    if verdict.is_open && from_portal.z < 0.8 && from_portal.x.abs() < hall::PORTAL_RADIUS {
        next.set(Screen::Bout);
    }
}

/// A bout that was started from the command line may have no ground. The room says why.
fn send_back(
    failed: On<GenerationFailed>,
    grounds: Query<&Ground>,
    mut next: ResMut<NextState<Screen>>,
) {
    if grounds.get(failed.entity).is_ok_and(|ground| !ground.is_ready) {
        next.set(Screen::Room);
    }
}
