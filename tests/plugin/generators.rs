use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Breach, Cells, Constraint, Setup, TileSpec, TilesetSpec};
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::overlap::OverlapModel;
use bevy_wavewright::wavewright::paths::{Level, PathModel, Sketch};
use bevy_wavewright::wavewright::{Collapse, Error, FailureKind, Picture, Place};

use crate::support::{Game, PATIENCE, asset};

const SIZE: Size = Size::new(40, 30);

fn islands(game: &Game, seed: u64) -> OverlapGenerator {
    OverlapGenerator::new(game.load("samples/islands.png"), SIZE).with_seed(seed)
}

fn patrol(game: &Game) -> PathGenerator {
    PathGenerator::new(game.load("sketches/patrol.png"), game.load("levels/courtyard.map"))
}

fn offline(sample: &str, seed: u64) -> Picture {
    let model = OverlapModel::new(&Picture::load(asset(sample)).unwrap(), &default()).unwrap();
    model.start(SIZE, Settings::seeded(seed)).unwrap().finish().unwrap()
}

fn result(game: &mut Game, generator: Entity) -> Picture {
    game.await_phase(generator, Phase::Finished);
    game.get::<GeneratedPicture>(generator).picture().clone()
}

fn choices(game: &Game, generator: Entity) -> u64 {
    game.get::<Progress>(generator).stats().observations
}

#[test]
fn generators_side_by_side_give_the_offline_result_on_any_budget() {
    let mut game = Game::new();
    game.listen::<PictureGenerated>();
    let budgets = [
        Budget::default(),
        Budget::Time(Duration::ZERO),
        Budget::Steps(7),
        Budget::Paced(Duration::from_secs(1)),
        Budget::Background,
    ];
    let generators: Vec<_> =
        (0..).zip(budgets).map(|(seed, budget)| (islands(&game, seed), budget)).collect();
    let generators: Vec<_> = generators.into_iter().map(|bundle| game.spawn(bundle)).collect();
    for (seed, generator) in (0..).zip(generators) {
        let expected = offline("samples/islands.png", seed);
        assert_eq!(result(&mut game, generator), expected);
        assert_eq!(
            game.get::<PixelWave>(generator).picture(),
            &expected,
            "the changes add up to the result"
        );
        let events: Vec<_> = game
            .heard::<PictureGenerated>()
            .iter()
            .filter(|event| event.entity == generator)
            .collect();
        assert!(events.len() == 1 && events[0].picture == expected);
    }
}

#[test]
fn moving_between_threads_in_mid_run_changes_nothing() {
    let mut game = Game::new();
    let big = OverlapGenerator::new(game.load("samples/islands.png"), Size::new(120, 120));
    let [steady, restless] = [big.clone(), big].map(|generator| game.spawn(generator));
    game.await_phase(restless, Phase::Collapsing);
    for budget in [Budget::Background, Budget::Steps(3)].repeat(10) {
        game.insert(restless, budget);
        game.frames(2);
    }
    game.insert(restless, Budget::Background);
    let expected = result(&mut game, steady);
    assert_eq!(result(&mut game, restless), expected);
    assert_eq!(game.get::<PixelWave>(restless).picture(), &expected);
}

#[test]
fn pause_step_and_reset() {
    let mut game = Game::new();
    game.listen::<PixelsChanged>();
    let generator = game.spawn((islands(&game, 1), Playback::paused(), Budget::Steps(5)));
    game.await_phase(generator, Phase::Collapsing);
    game.frames(5);
    assert!(choices(&game, generator) == 0 && game.heard::<PixelsChanged>().is_empty());
    let opening = game.get::<PixelWave>(generator).picture().clone();

    game.edit::<Playback>(generator).step();
    game.frames(3);
    assert_eq!(choices(&game, generator), 1);
    let [changed] = game.heard::<PixelsChanged>() else { panic!("one step is one event") };
    assert!(changed.cells.iter().any(|cell| cell.decided) && changed.cells.len() < SIZE.area());

    game.edit::<Playback>(generator).play();
    game.frames(2);
    assert_eq!(choices(&game, generator), 11);

    game.edit::<Playback>(generator).pause();
    game.edit::<Playback>(generator).reset();
    game.await_phase(generator, Phase::Collapsing);
    assert_eq!(game.get::<PixelWave>(generator).picture(), &opening);
    game.edit::<Playback>(generator).play();
    assert_eq!(result(&mut game, generator), offline("samples/islands.png", 1));
}

#[test]
fn a_paced_run_waits_for_the_game_clock() {
    let mut game = Game::new();
    let generator = game.spawn((islands(&game, 1), Budget::Paced(Duration::from_secs(10))));
    game.await_phase(generator, Phase::Collapsing);
    game.frames(100);
    let fraction = game.get::<Progress>(generator).fraction();
    assert!(fraction > 0.0 && fraction < 0.65, "{fraction} after half the time");
}

/// Counts the choices of a run, and holds it at the 100th until the gate opens.
#[derive(Clone, Default)]
struct Gate {
    checks: Arc<AtomicU32>,
    is_open: Arc<AtomicBool>,
}

impl Constraint for Gate {
    fn start(&mut self, _: &mut Setup) -> Result<(), InputError> {
        Ok(())
    }

    fn check(&mut self, _: &mut Cells) -> Result<(), Breach> {
        let (began, is_at_gate) = (Instant::now(), self.checks.fetch_add(1, SeqCst) == 100);
        while is_at_gate && !self.is_open.load(SeqCst) && began.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(())
    }
}

#[test]
fn despawning_or_removing_a_generator_stops_its_worker() {
    for despawns in [true, false] {
        let (mut game, gate) = (Game::new(), Gate::default());
        let plain = TileSpec::default().with_sides(["a"; 4]);
        let tileset =
            TilesetSpec::default().with_tile("one", plain.clone()).with_tile("other", plain);
        let tileset = game.add(TilesetAsset(tileset.build().unwrap()));
        let generator = game.spawn((
            TileGenerator::new(tileset, Size::new(200, 200)).with(gate.clone()),
            Budget::Background,
        ));
        game.until(|_| gate.checks.load(SeqCst) > 100);
        if despawns {
            game.world_mut().despawn(generator);
        } else {
            game.world_mut().entity_mut(generator).remove::<TileGenerator>();
            assert_eq!(game.get::<Progress>(generator).phase(), Phase::Cancelled);
        }
        gate.is_open.store(true, SeqCst);
        // The run holds a copy of the constraint for as long as it lives.
        game.until(|_| Arc::strong_count(&gate.checks) == 1);
        let checks = gate.checks.load(SeqCst);
        assert!(checks < 10_000, "the worker went on for {checks} of 40,000 choices");
    }
}

#[test]
fn an_observer_may_despawn_the_generator() {
    let mut game = Game::with_canvas();
    game.add_observer(|event: On<PixelsChanged>, mut commands: Commands| {
        commands.entity(event.entity).despawn()
    });
    let level = game.load("levels/courtyard.map");
    let generator = game.spawn((
        patrol(&game),
        LevelScene::new(level),
        WavePlane::default(),
        RouteLines::default(),
    ));
    game.until(|game| game.world().get_entity(generator).is_err());
    game.frames(3);
    assert_eq!(game.world_mut().query::<&Mesh3d>().iter(game.world()).count(), 0);
}

#[test]
fn a_change_of_seed_or_asset_starts_over_and_a_mere_touch_does_not() {
    let mut game = Game::new();
    game.listen::<PictureGenerated>();
    let generator = game.spawn(islands(&game, 1));
    game.await_phase(generator, Phase::Finished);
    game.edit::<OverlapGenerator>(generator).set_changed();
    game.update();
    assert_eq!(game.get::<Progress>(generator).phase(), Phase::Finished);

    game.edit::<OverlapGenerator>(generator).settings.seed = 2;
    assert_eq!(result(&mut game, generator), offline("samples/islands.png", 2));

    let sample = game.get::<OverlapGenerator>(generator).sample.clone();
    let maze = SampleAsset(Picture::load(asset("samples/maze.png")).unwrap());
    game.world_mut().resource_mut::<Assets<SampleAsset>>().insert(&sample, maze).unwrap();
    game.until(|game| game.heard::<PictureGenerated>().len() == 3);
    assert_eq!(result(&mut game, generator), offline("samples/maze.png", 2));
}

#[test]
fn a_pin_holds() {
    let unpinned = offline("samples/islands.png", 1);
    let at = Coord::new(20, 15);
    let colour = *unpinned.values().iter().find(|&&colour| colour != unpinned[at]).unwrap();
    let mut game = Game::new();
    let generator = game.spawn(islands(&game, 1).with_pin(at, colour));
    assert_eq!(result(&mut game, generator)[at], colour);
}

#[test]
fn routes_are_the_offline_ones_placed_by_the_transform() {
    let (sketch, level) = (
        Sketch::load(asset("sketches/patrol.png")).unwrap(),
        Level::load(asset("levels/courtyard.map")).unwrap(),
    );
    let drawing = PathModel::new(&sketch, &default())
        .unwrap()
        .start(&level, Settings::seeded(4))
        .unwrap()
        .finish()
        .unwrap();
    let expected = drawing.routes(&default()).unwrap();

    let mut game = Game::new();
    game.listen::<PathsGenerated>();
    let generator = game.spawn((
        patrol(&game).with_seed(4),
        Transform::from_xyz(100.0, 5.0, 0.0).with_scale(Vec3::splat(2.0)),
    ));
    game.await_phase(generator, Phase::Finished);
    assert_eq!(game.get::<GeneratedPaths>(generator).routes(), expected);
    let [x, y] = expected[0].points[0];
    let placed = Vec3::new(100.0 + (x - 42.0) * 2.0, 5.0, (y - 30.0) * 2.0);
    assert!(game.heard::<PathsGenerated>()[0].routes[0].start().abs_diff_eq(placed, 1e-4));
}

#[test]
fn route_options_apply_without_solving_again_and_a_bad_one_can_be_put_right() {
    let mut game = Game::new();
    let generator = game.spawn(patrol(&game));
    game.await_phase(generator, Phase::Finished);
    let points = |game: &Game| game.get::<GeneratedPaths>(generator).routes()[0].points.len();
    let smoothed = points(&game);
    game.listen::<PixelsChanged>();
    game.listen::<GenerationFailed>();
    game.listen::<PathsGenerated>();

    game.edit::<PathGenerator>(generator).routes.simplify = f32::NAN;
    game.await_phase(generator, Phase::Failed);
    game.frames(20);
    game.edit::<PathGenerator>(generator).routes = RouteOptions::default().with_smooth(0);
    game.until(|game| !game.heard::<PathsGenerated>().is_empty());
    assert!(points(&game) < smoothed && game.heard::<PixelsChanged>().is_empty());
    assert_eq!(game.heard::<GenerationFailed>().len(), 1);
    assert!(game.get::<Progress>(generator).error().is_none());
}

fn failure_of(game: &mut Game, bundle: impl Bundle) -> Error {
    let generator = game.spawn(bundle);
    game.await_phase(generator, Phase::Failed);
    game.frames(3);
    let events: Vec<_> =
        game.heard::<GenerationFailed>().iter().filter(|event| event.entity == generator).collect();
    assert_eq!(events.len(), 1);
    events[0].error.clone()
}

#[test]
fn each_failure_is_one_event_that_names_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(asset("sketches/patrol.png"), folder.path().join("sketch.png")).unwrap();
    std::fs::write(
        folder.path().join("short.map"),
        "type octile\nheight 3\nwidth 3\nmap\n...\n..\n...\n",
    )
    .unwrap();
    let mut game = Game::with(|app| {
        app.add_plugins(AssetPlugin {
            file_path: folder.path().display().to_string(),
            ..default()
        });
    });
    game.listen::<GenerationFailed>();

    let broken = PathGenerator::new(game.load("sketch.png"), game.load("short.map"));
    let Error::Input(error) = failure_of(&mut game, broken) else { panic!("it is bad input") };
    assert_eq!((error.file(), error.place()), (Some("short.map".as_ref()), Some(Place::Line(6))));

    for (sample, size, expected) in [
        (game.load("absent.png"), SIZE, "absent.png: cannot be read"),
        (Handle::default(), SIZE, "points at nothing"),
        (game.load("sketch.png"), Size::new(0, 5), "the output is 0x5"),
    ] {
        let message = failure_of(&mut game, OverlapGenerator::new(sample, size)).to_string();
        assert!(message.contains(expected), "{message}");
    }

    let chequer =
        game.add(SampleAsset(Picture::from_fn(Size::new(2, 2), |at| Rgba::hex((at.x + at.y) % 2))));
    let odd_torus = OverlapGenerator::new(chequer, Size::new(7, 7))
        .with_options(OverlapOptions::default().with_n(2).with_periodic_output(true));
    assert!(
        matches!(failure_of(&mut game, odd_torus), Error::Unsolved(unsolved) if unsolved.kind == FailureKind::Impossible)
    );
}
