//! A bout, a run, a delve or the tutorial without a window, on a hand-stepped clock.

use std::time::{Duration, Instant};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::ecs::system::RunSystemOnce;
use bevy::input::InputPlugin;
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::{Error, InputError, Picture};
use serde::Serialize;

use super::bout::Bout;
use super::choices::Choices;
use super::delve::Delve;
use super::ground::Ground;
use super::ground::changes::Changes;
use super::input::InputFocus;
use super::report::{BoutReport, RunReport, Tally, observe, report};
use super::run::Run;
use super::script::{self, Script};
use super::tutorial::{Task, Tutorial};
use super::{Step, is_running};
use crate::Arguments;
use crate::headless::write_outputs;
use crate::screen::Screen;

const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 30);
const TIMEOUT_SECONDS: f32 = 600.0;

/// The game's rules alone, on `screen`. Choices are still to be inserted.
pub fn app(screen: Screen) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, InputPlugin, StatesPlugin, WavewrightPlugin::default()))
        .insert_state(screen)
        .add_plugins(super::plugin)
        .insert_resource(InputFocus { holds_mouse: true, ..default() })
        .init_resource::<Tally>()
        // How many frames pass while the clock stands still must make no difference.
        .configure_sets(
            Update,
            (WavewrightSystems::Think, WavewrightSystems::Walk).run_if(is_running),
        )
        .add_systems(Update, observe.in_set(Step::Show).run_if(is_running));
    app
}

pub fn play(arguments: &Arguments, seed: u64) -> Result<(), Error> {
    let new_app = || {
        let mut app = app(arguments.screen());
        script::add(&mut app, arguments.player.unwrap_or(Script::Careful), seed);
        if arguments.timing {
            app.add_plugins(super::timing::plugin);
        }
        app
    };
    let mut app = new_app();
    let choices = arguments.choices(app.world().resource(), seed)?;
    if arguments.screen() == Screen::Tutorial {
        let report = play_tutorial(&mut app, choices)?;
        return write_outputs(arguments, &report, || picture(&mut app));
    }
    if arguments.screen() == Screen::Delve {
        return super::delve::headless::play(arguments, Delve::new(choices), new_app);
    }
    if !arguments.is_run() {
        let report = play_bout(&mut app, choices)?;
        return write_outputs(arguments, &report, || picture(&mut app));
    }
    let (mut run, mut bouts) = (Run::new(choices), Vec::new());
    let outcome = loop {
        bouts.push(play_bout(&mut app, run.choices.clone())?);
        run.record(app.world().resource());
        if let Some(outcome) = run.outcome() {
            break outcome;
        }
        run.take(run.offer.first().copied());
        app = new_app();
    };
    eprintln!("{} bouts of the run were won.", run.bouts_won());
    write_outputs(arguments, &RunReport::new(&run, outcome, bouts), || picture(&mut app))
}

pub fn picture(app: &mut App) -> Result<Picture, InputError> {
    let world = app.world_mut();
    world.query::<&GeneratedTiles>().single(world).expect("the ground is laid").map().picture()
}

fn play_bout(app: &mut App, choices: Choices) -> Result<BoutReport, Error> {
    begin(app, choices)?;
    let is_on = |bout: &Bout| bout.outcome.is_none() && bout.seconds < TIMEOUT_SECONDS;
    while is_on(app.world().resource()) {
        step(app);
    }
    let report =
        app.world_mut().run_system_once(report).expect("a bout has all that the report needs");
    eprintln!("{report}");
    Ok(report)
}

#[derive(Serialize)]
struct TutorialReport {
    version: u32,
    lessons_passed: usize,
}

fn play_tutorial(app: &mut App, choices: Choices) -> Result<TutorialReport, Error> {
    begin(app, choices)?;
    let task = |app: &App| app.world().resource::<Tutorial>().task;
    while task(app) != Task::Done && app.world().resource::<Time>().elapsed_secs() < TIMEOUT_SECONDS
    {
        step(app);
    }
    eprintln!("{} of {} lessons passed.", task(app).lesson(), Task::Done.lesson());
    Ok(TutorialReport { version: 1, lessons_passed: task(app).lesson() })
}

/// One frame of play, and then all that other threads have to do for the ground.
pub fn step(app: &mut App) {
    advance(app);
    while app.world().resource::<Changes>().is_under_way() {
        wait(app);
    }
}

/// One frame of play.
pub fn advance(app: &mut App) {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FRAME)).update();
}

/// The clock stands still meanwhile, so that the fight goes alike in every run.
pub fn wait(app: &mut App) {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO)).update();
    std::thread::sleep(Duration::from_millis(1));
}

/// Makes the app ready for its first frame.
pub fn prepare(app: &mut App, choices: Choices) -> Result<(), Error> {
    choices.minds(app.world().resource())?;
    app.insert_resource(choices).finish();
    app.cleanup();
    // A frame is so short that handing its systems to other threads costs more than they do.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    Ok(())
}

/// Lays the ground.
pub fn begin(app: &mut App, choices: Choices) -> Result<(), Error> {
    prepare(app, choices)?;
    let (began, mut grounds) = (Instant::now(), app.world_mut().query::<(&Ground, &Progress)>());
    loop {
        wait(app);
        for (ground, progress) in grounds.iter(app.world()) {
            progress.error().cloned().map_or(Ok(()), Err)?;
            if ground.is_ready {
                eprintln!(
                    "The ground, routes and navmesh took {:.2} s.",
                    began.elapsed().as_secs_f32()
                );
                return Ok(());
            }
        }
    }
}
