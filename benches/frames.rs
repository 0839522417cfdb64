//! What the plugin costs a frame: `cargo bench --bench frames --profile dev`.
//!
//! The app is headless and runs at 60 frames a second in real time, so that the other threads keep
//! their usual pace. After `--`, any of `picture`, `paths`, `tiles`, `learned`, `best` and
//! `agents` picks those alone.

mod support;

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Prefer;
use bevy_wavewright::wavewright::Grid;
use bevy_wavewright::wavewright::paths::Level;
use support::{Cost, app, load, play};

const SIZE: Size = Size::new(256, 256);
/// For the short cases, so that a percentile has enough frames behind it.
const SEEDS: u64 = 5;
const AGENTS: u64 = 500;
const AGENT_FRAMES: usize = 1200;

fn report(case: &str, frames: Vec<Cost>) {
    let percentiles = |time: fn(&Cost) -> Duration| {
        let mut times: Vec<_> = frames.iter().map(time).collect();
        times.sort_unstable();
        let ms =
            |percent: usize| times[(times.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1e3;
        format!("{:.1} | {:.1} | {:.1}", ms(50), ms(99), ms(100))
    };
    let processor = percentiles(|cost| cost.on_the_processor);
    let clock = percentiles(|cost| cost.by_the_clock);
    println!("| {case} | {} | {processor} | {clock} |", frames.len());
}

/// Spawns a generator on the default budget of 2 ms, and plays until all that it brings is there.
fn collapse(app: &mut App, generator: impl Bundle) -> (Entity, Vec<Cost>) {
    let entity = app.world_mut().spawn(generator).id();
    let frames = play(app, |world| {
        world.get::<Progress>(entity).is_some_and(|progress| progress.phase() == Phase::Finished)
            && world.resource::<Navigation>().is_current()
    });
    (entity, frames)
}

fn picture() {
    let run = |seed| {
        let mut app = app();
        let generator = OverlapGenerator::new(load(&app, "samples/islands.png"), SIZE);
        collapse(&mut app, (generator.with_seed(seed), WavePlane::default())).1
    };
    report("a 256×256 picture, shown live", (0..SEEDS).flat_map(run).collect());
}

/// Routes on a field of pillars, with the level's meshes, colliders and navmesh.
fn pillars(app: &mut App, size: Size, seed: u64) -> impl Bundle + use<> {
    let obstacles = Grid::from_fn(size, |at| at.x % 16 / 4 == 2 && at.y % 16 / 4 == 2);
    let level = LevelAsset(Level::from_obstacles(obstacles).expect("it has free space"));
    let level = app.world_mut().resource_mut::<Assets<LevelAsset>>().add(level);
    let generator = PathGenerator::new(load(app, "sketches/patrol.png"), level.clone());
    (generator.with_seed(seed), LevelScene::new(level), WavePlane::default(), RouteLines::default())
}

fn paths() {
    let run = |seed| {
        let mut app = app();
        let level = pillars(&mut app, SIZE, seed);
        collapse(&mut app, level).1
    };
    report("routes on a 256×256 level, and its scene", (0..SEEDS).flat_map(run).collect());
}

fn tiles() {
    let mut app = app();
    let generator = TileGenerator::new(load(&app, "tilesets/cave.ron"), SIZE);
    let (_, frames) = collapse(&mut app, (generator, TileScene::default()));
    report("a 256×256 cave, an entity for each cell", frames);
}

/// Drafting and the candidates come before the collapse that is seen, and are counted too.
fn learned() {
    let run = |seed| {
        let mut app = app();
        let generator = TileGenerator::new(load(&app, "maps/village.tmx"), SIZE).with_seed(seed);
        collapse(&mut app, (generator, TileScene::two_d())).1
    };
    report("a 256×256 level learned from a map", (0..3).flat_map(run).collect());
}

fn best() {
    let run = |seed| {
        let mut app = app();
        let generator = TileGenerator::new(load(&app, "tilesets/cave.ron"), SIZE).with_seed(seed);
        collapse(&mut app, (generator.with(Prefer::more("floor")), TileScene::default())).1
    };
    report("the best of eight 256×256 caves", (0..3).flat_map(run).collect());
}

#[derive(Component)]
struct Cat {
    hunger: f32,
    energy: f32,
    route: WorldRoute,
    bowl: Vec3,
}

/// An action that sets a goal, and changes hunger and energy by so much each second.
fn pastime(
    goal: fn(&Cat) -> AgentGoal,
    hunger: f32,
    energy: f32,
) -> impl FnMut(In<Acting>, Query<(&mut Cat, &mut AgentGoal)>, Res<Time>) {
    move |In(acting), mut cats, time| {
        let (mut cat, mut own_goal) = cats.get_mut(acting.npc).expect("only cats act");
        if acting.is_first {
            *own_goal = goal(&cat);
        }
        cat.hunger += hunger * time.delta_secs();
        cat.energy += energy * time.delta_secs();
    }
}

fn agents() {
    let mut app = app();
    let fact = |read: fn(&Cat) -> f32| {
        move |In(npc): In<Entity>, cats: Query<&Cat>| cats.get(npc).map_or(0.0, read)
    };
    app.add_fact("hunger", fact(|cat| cat.hunger))
        .add_fact("energy", fact(|cat| cat.energy))
        .add_action("prowl", pastime(|cat| AgentGoal::Patrol(cat.route.clone()), 0.08, -0.03))
        .add_action("eat", pastime(|cat| AgentGoal::Destination(cat.bowl), -0.1, 0.0))
        .add_action("nap", pastime(|_| AgentGoal::Idle, 0.0, 0.5));
    let level = pillars(&mut app, Size::new(96, 96), 0);
    let (level, _) = collapse(&mut app, level);
    let paths = app.world().get::<GeneratedPaths>(level).expect("it has finished");
    let routes = paths.world_routes(&GlobalTransform::IDENTITY);
    let blocks = load(&app, "behaviours/cat.ron");
    for seed in 0..AGENTS {
        let route = |step: u64| &routes[(seed + step) as usize % routes.len()];
        let share = seed as f32 / AGENTS as f32;
        let place = |route: &WorldRoute| route.point_at(route.length() * share);
        let cat = Cat {
            hunger: share * 0.6,
            energy: 1.0,
            route: route(0).clone(),
            bowl: place(route(7)),
        };
        let body = (Agent::default(), Transform::from_translation(place(route(0))));
        app.world_mut().spawn((cat, body, Behaviour::new(blocks.clone(), "cat").with_seed(seed)));
    }
    let (mut played, mut moving) = (0, 0);
    let frames = play(&mut app, |world| {
        let mut motions = world.try_query::<&AgentMotion>().expect("there are agents");
        moving += motions.iter(world).filter(|motion| motion.velocity != Vec3::ZERO).count();
        played += 1;
        played == AGENT_FRAMES
    });
    report(&format!("{AGENTS} agents with trees, {} moving on average", moving / played), frames);
}

fn main() {
    let cases: [(_, fn()); 6] = [
        ("picture", picture),
        ("paths", paths),
        ("tiles", tiles),
        ("learned", learned),
        ("best", best),
        ("agents", agents),
    ];
    let is_asked = |name: &str| std::env::args().any(|word| word == name);
    let runs_all = !cases.iter().any(|(name, _)| is_asked(name));
    println!("| ms | frames | processor: median | 99% | worst | clock: median | 99% | worst |");
    println!("|---|---|---|---|---|---|---|---|");
    cases.into_iter().filter(|(name, _)| runs_all || is_asked(name)).for_each(|(_, case)| case());
}
