//! A whole bout, or the tutorial, without a window, on a hand-stepped clock.

use std::time::{Duration, Instant};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::ecs::system::RunSystemOnce;
use bevy::input::InputPlugin;
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::Error;
use serde::Serialize;

use super::Step;
use super::bout::Bout;
use super::controls::InputFocus;
use super::ground::Ground;
use super::report::{Tally, observe, report};
use super::script::{self, Script};
use super::tutorial::{Lesson, Tutorial};
use crate::Arguments;
use crate::headless::write_outputs;
use crate::screen::Screen;

const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 30);
const TIMEOUT_SECONDS: f32 = 600.0;

pub fn run(arguments: &Arguments, seed: u64) -> Result<(), Error> {
    let is_tutorial = arguments.screen() == Screen::Tutorial;
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, InputPlugin, StatesPlugin, WavewrightPlugin::default()))
        .insert_state(if is_tutorial { Screen::Tutorial } else { Screen::Bout })
        .add_plugins(super::plugin)
        .insert_resource(InputFocus { holds_mouse: true, ..default() })
        .init_resource::<Tally>()
        .add_systems(Update, observe.in_set(Step::Show));
    let choices = arguments.choices(app.world().resource(), seed)?;
    choices.minds(app.world().resource())?;
    script::add(app.insert_resource(choices), arguments.player.unwrap_or(Script::Fighter), seed);
    // A frame is so short that handing its systems to other threads costs more than they do.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    app.finish();
    app.cleanup();

    let began = Instant::now();
    lay_the_ground(&mut app)?;
    eprintln!("The ground, routes and navmesh took {:.2} s.", began.elapsed().as_secs_f32());
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
    let world = app.world_mut();
    let ground =
        world.query::<&GeneratedTiles>().single(world).expect("the ground is laid").map().clone();
    if is_tutorial {
        return write_outputs(arguments, &play_tutorial(&mut app), || ground.picture());
    }
    let is_on = |bout: &Bout| bout.outcome.is_none() && bout.seconds < TIMEOUT_SECONDS;
    while is_on(app.world().resource()) {
        app.update();
    }

    let report =
        app.world_mut().run_system_once(report).expect("a bout has all that the report needs");
    eprintln!(
        "{} after {:.0} s of game time, with {} of {} enemies left.",
        report.outcome, report.seconds, report.enemies_left, report.enemies
    );
    write_outputs(arguments, &report, || ground.picture())
}

#[derive(Serialize)]
struct TutorialReport {
    version: u32,
    lessons_passed: usize,
}

fn play_tutorial(app: &mut App) -> TutorialReport {
    let lesson = |app: &App| app.world().resource::<Tutorial>().lesson;
    while lesson(app) != Lesson::Done
        && app.world().resource::<Time>().elapsed_secs() < TIMEOUT_SECONDS
    {
        app.update();
    }
    eprintln!("{} of {} lessons passed.", lesson(app) as usize, Lesson::Done as usize);
    TutorialReport { version: 1, lessons_passed: lesson(app) as usize }
}

/// The clock stands still meanwhile, so that the fight starts alike in every run.
fn lay_the_ground(app: &mut App) -> Result<(), Error> {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
    let mut grounds = app.world_mut().query::<(&Ground, &Progress)>();
    loop {
        app.update();
        for (ground, progress) in grounds.iter(app.world()) {
            progress.error().cloned().map_or(Ok(()), Err)?;
            if ground.is_ready {
                return Ok(());
            }
        }
        // The work is on other threads.
        std::thread::sleep(Duration::from_millis(1));
    }
}
