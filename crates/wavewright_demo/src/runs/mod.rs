//! A run in the window: from bout to cards to bout, and then the results.

mod card_table;
pub mod results;

use bevy::prelude::*;
use bevy_wavewright::wavewright::random_seed;

use crate::game::bout::{Bout, Outcome};
use crate::game::choices::{Choices, Difficulty};
use crate::game::run::Run;
use crate::profile::{Profile, Record};
use crate::screen::Screen;

pub const SECONDS_BEFORE_LEAVING: f32 = 3.5;

/// Without a seed, one is drawn.
#[derive(Event)]
pub struct StartRun {
    pub seed: Option<u64>,
    pub difficulty: Difficulty,
}

#[derive(Event)]
pub struct GiveUp;

/// The preparation room's choices, while a run has its own.
#[derive(Resource)]
struct FreePlay(Choices);

pub fn plugin(app: &mut App) {
    let is_over = |bout: Option<Res<Bout>>| {
        bout.is_some_and(|bout| bout.seconds_over > SECONDS_BEFORE_LEAVING)
    };
    app.add_plugins((card_table::plugin, results::plugin))
        .add_systems(Update, leave_bout.run_if(in_state(Screen::Bout)).run_if(is_over))
        .add_systems(OnEnter(Screen::Menu), end)
        .add_systems(OnEnter(Screen::Room), end)
        .add_observer(start)
        .add_observer(|_: On<GiveUp>, mut bout: ResMut<Bout>, mut commands: Commands| {
            bout.outcome.get_or_insert(Outcome::Lost);
            commands.run_system_cached(leave_bout);
        });
}

/// Short enough to be typed in again.
pub fn short_seed() -> u64 {
    random_seed() % 1_000_000
}

pub fn begin(world: &mut World, choices: Choices) {
    debug!("a run begins with seed {}", choices.seed);
    let run = Run::new(choices);
    let before = std::mem::replace(&mut *world.resource_mut::<Choices>(), run.choices.clone());
    world.get_resource_or_insert_with(|| FreePlay(before));
    world.insert_resource(run);
}

fn start(
    asked: On<StartRun>,
    choices: Res<Choices>,
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) {
    let seed = asked.seed.unwrap_or_else(short_seed);
    let choices =
        Choices { seed, difficulty: asked.difficulty, enemies: choices.enemies, ..default() };
    commands.queue(|world: &mut World| begin(world, choices));
    next.set(Screen::Bout);
}

fn end(world: &mut World) {
    world.remove_resource::<Run>();
    if let Some(FreePlay(choices)) = world.remove_resource() {
        world.insert_resource(choices);
    }
}

fn leave_bout(
    bout: Res<Bout>,
    run: Option<ResMut<Run>>,
    (mut choices, mut profile): (ResMut<Choices>, ResMut<Profile>),
    mut next: ResMut<NextState<Screen>>,
) {
    let Some(mut run) = run else { return next.set(Screen::Room) };
    if matches!(*next, NextState::Unchanged) {
        run.record(&bout);
        *choices = run.choices.clone();
        if run.outcome().is_some() {
            profile.keep_run(Record::of(&run));
        }
        next.set(if run.outcome().is_some() { Screen::Results } else { Screen::Cards });
    }
}
