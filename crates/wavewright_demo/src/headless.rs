//! The paths scene without a window: the same pipeline on a hand-stepped clock, and then a picture and a
//! summary.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::files::write_atomically;
use bevy_wavewright::wavewright::{Error, InputError, Picture};
use serde::Serialize;

use crate::map_picture::map_picture;
use crate::screen::Screen;
use crate::{Arguments, PathInputs, paths};

const REPORT_VERSION: u32 = 1;
const DEFAULT_PICTURE: &str = "wavewright-demo.png";
const DEFAULT_REPORT: &str = "wavewright-demo.json";
const FRAME: Duration = Duration::from_millis(100);
/// The guards get this many times what the longest lap should take.
const LAP_ALLOWANCE: f32 = 3.0;

#[derive(Serialize)]
struct Report {
    version: u32,
    seed: u64,
    size: [u32; 2],
    patterns: usize,
    routes: usize,
    navmesh_triangles: usize,
    agents: usize,
    agents_lapped: usize,
    /// In the game's time.
    seconds_walked: f32,
}

pub fn run(arguments: &Arguments, path_inputs: PathInputs, seed: u64) -> Result<(), Error> {
    let began = Instant::now();
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, StatesPlugin, WavewrightPlugin::default()))
        .insert_state(Screen::Paths);
    paths::add_pipeline(&mut app, path_inputs, seed);
    app.finish();
    app.cleanup();

    let result = generate(&mut app)?;
    let ready_after = began.elapsed();
    let routes = result.world_routes(&GlobalTransform::IDENTITY);
    let walked = walk_a_lap(&mut app, &routes);

    let world = app.world_mut();
    let (guards, laps): (Vec<_>, Vec<_>) = world
        .query::<(&Transform, &AgentMotion)>()
        .iter(world)
        .map(|(transform, motion)| (transform.translation, motion.laps))
        .unzip();
    let size = result.drawing().level().size();
    let report = Report {
        version: REPORT_VERSION,
        seed,
        size: [size.width, size.height],
        patterns: result.drawing().pattern_count(),
        routes: routes.len(),
        navmesh_triangles: world
            .resource::<Navigation>()
            .mesh()
            .map_or(0, |mesh| mesh.triangles().len()),
        agents: guards.len(),
        agents_lapped: laps.iter().filter(|&&laps| laps > 0).count(),
        seconds_walked: walked.as_secs_f32(),
    };
    report.tell(ready_after);

    write_outputs(arguments, &report, || {
        Ok(map_picture(result.drawing().level(), &routes, &guards))
    })
}

/// A run that names no file gets both, under default names.
pub fn write_outputs(
    arguments: &Arguments,
    report: &impl Serialize,
    picture: impl FnOnce() -> Result<Picture, InputError>,
) -> Result<(), Error> {
    let names_no_file = arguments.screenshot.is_none() && arguments.report.is_none();
    let or_default = |name| names_no_file.then(|| Path::new(name));
    if let Some(file) = arguments.screenshot.as_deref().or(or_default(DEFAULT_PICTURE)) {
        write(file, &picture()?.to_png()?)?;
    }
    if let Some(file) = arguments.report.as_deref().or(or_default(DEFAULT_REPORT)) {
        let json = serde_json::to_string_pretty(report).expect("numbers always serialise") + "\n";
        write(file, json.as_bytes())?;
    }
    Ok(())
}

/// The clock stands still meanwhile, so that the guards all start on the same tick in every run.
fn generate(app: &mut App) -> Result<GeneratedPaths, Error> {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
    loop {
        app.update();
        let world = app.world_mut();
        let mut generators = world.query::<(&Progress, Option<&GeneratedPaths>)>();
        for (progress, result) in generators.iter(world) {
            progress.error().cloned().map_or(Ok(()), Err)?;
            if let Some(result) = result.filter(|_| world.resource::<Navigation>().is_current()) {
                return Ok(result.clone());
            }
        }
        // The work is on other threads.
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn walk_a_lap(app: &mut App, routes: &[WorldRoute]) -> Duration {
    let lap = |route: &WorldRoute| route.length() * if route.is_closed() { 1.0 } else { 2.0 };
    let allowed = Duration::from_secs_f32(
        routes.iter().map(lap).fold(10.0, f32::max) / Agent::default().speed * LAP_ALLOWANCE,
    );
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
    let mut motions = app.world_mut().query::<&AgentMotion>();
    let is_done = |motion: &AgentMotion| {
        motion.laps > 0 || matches!(motion.status, AgentStatus::Unreachable(_))
    };
    let mut walked = Duration::ZERO;
    while walked < allowed && !motions.iter(app.world()).all(is_done) {
        app.update();
        walked += FRAME;
    }
    walked
}

impl Report {
    fn tell(&self, ready_after: Duration) {
        let Self {
            size: [width, height],
            patterns,
            routes,
            navmesh_triangles,
            agents,
            agents_lapped,
            seconds_walked,
            ..
        } = self;
        eprintln!(
            "Collapsed a {width}x{height} level with {patterns} patterns into {routes} routes."
        );
        eprintln!(
            "Baked a navmesh of {navmesh_triangles} triangles. Both took {:.1} s.",
            ready_after.as_secs_f32()
        );
        eprintln!(
            "{agents_lapped} of {agents} guards walked a lap, in {seconds_walked:.0} s of game \
             time."
        );
    }
}

fn write(file: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_atomically(file, bytes)?;
    eprintln!("wrote {}", file.display());
    Ok(())
}
