//! A bout, from the collapse to its outcome.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::TileMap;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::choices::Choices;
use super::enemy::enemy;
use super::fighter::{Fighter, Kind};
use super::game_assets::GameAssets;
use super::ground::{FORT, Ground, GroundReady, START, arena};
use super::player::player;
use super::spots::{Purpose, Spots};
use super::{Cue, CueKind, Step, flat_way};
use crate::screen::Screen;

/// After one of each kind, the enemies are drawn from these.
const RANKS: [Kind; 5] =
    [Kind::Swordsman, Kind::Swordsman, Kind::Swordsman, Kind::Archer, Kind::Archer];
/// Enemies start at least this far from the player, and from each other, where the routes allow.
const BREATHING_ROOM: f32 = 24.0;
const SPREAD: f32 = 7.0;
const POSTS_IN_A_ROW: u8 = 5;

#[derive(Resource)]
pub struct Bout {
    pub outcome: Option<Outcome>,
    /// Since the fight began, and since it ended.
    pub seconds: f32,
    pub seconds_over: f32,
    /// Made before any work on other threads, so that their order is the same in every run.
    pub recruits: Vec<Entity>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Won,
    Lost,
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Bout), lay_out)
        .add_systems(OnExit(Screen::Bout), |mut commands: Commands| {
            commands.remove_resource::<Bout>()
        })
        .add_observer(muster.run_if(in_state(Screen::Bout)))
        .add_systems(Update, judge.in_set(Step::Judge).run_if(in_state(Screen::Bout)));
}

fn lay_out(
    game_assets: Res<GameAssets>,
    choices: Res<Choices>,
    levels: Res<Assets<LevelAsset>>,
    mut commands: Commands,
) {
    let (level, scoped) = (levels.reserve_handle(), || DespawnOnExit(Screen::Bout));
    let recruits =
        (0..choices.difficulty.enemies()).map(|_| commands.spawn(scoped()).id()).collect();
    commands.insert_resource(Bout { outcome: None, seconds: 0.0, seconds_over: 0.0, recruits });
    let ground = arena(&game_assets, &choices).with_level(level.clone());
    commands.spawn((Ground::default(), ground, TileScene::default(), Budget::Background, scoped()));
    let options = PathOptions::default().with_encircle(true).with_clear_boundary(true);
    let routes = PathGenerator::new(game_assets.sketch.clone(), level)
        .with_options(options)
        .with_seed(choices.seed);
    commands.spawn((routes, Budget::Background, scoped()));
}

fn muster(
    ready: On<GroundReady>,
    paths: Query<&GeneratedPaths>,
    (bout, game_assets, choices): (Res<Bout>, Res<GameAssets>, Res<Choices>),
    navigation: Res<Navigation>,
    mut commands: Commands,
) {
    let (map, centre) = (&ready.0, |cell: [u32; 2]| Vec3::from(ready.0.layout().centre(cell)));
    let (start, up_the_road) = (centre(START), centre([START[0], START[1] - 2]));
    let way = flat_way(start, up_the_road);
    commands.spawn(player(start, ops::atan2(-way.x, -way.z), Screen::Bout));
    commands.insert_resource(spots(map));

    let mut routes: Vec<WorldRoute> =
        paths.iter().flat_map(|paths| paths.world_routes(&GlobalTransform::IDENTITY)).collect();
    routes.retain(|route| navigation.path(start, route.start()).is_ok());
    // The road is always there to be walked.
    routes.extend(WorldRoute::open((FORT[1] + 1..START[1] / 2).map(|y| centre([START[0], y]))));
    let (mut luck, mut taken) = (Xoshiro256PlusPlus::seed_from_u64(choices.seed), Vec::new());
    for (number, &recruit) in bout.recruits.iter().enumerate() {
        let drawn = RANKS[luck.random_range(0..RANKS.len())];
        let kind = Kind::ENEMIES.get(number).copied().unwrap_or(drawn);
        let Some((route, place)) = posting(&routes, start, &taken, &mut luck) else { continue };
        taken.push(place.translation);
        let behaviour =
            Behaviour::new(game_assets.minds.clone(), kind.name_in(&game_assets.blocks))
                .with_seed(luck.random())
                .without(&choices.blocks_off);
        commands
            .entity(recruit)
            .insert((enemy(kind, place, Some(route), luck.random()), behaviour));
    }
    debug!("the fight begins");
}

/// The best of some places on the routes: away from the player and the others.
fn posting(
    routes: &[WorldRoute],
    start: Vec3,
    taken: &[Vec3],
    luck: &mut Xoshiro256PlusPlus,
) -> Option<(WorldRoute, Transform)> {
    let tries = (0..24).filter_map(|_| {
        let route = routes.get(luck.random_range(0..routes.len().max(1)))?;
        let along = luck.random::<f32>() * route.length() * 0.99;
        let at = route.point_at(along);
        Some((
            route.clone(),
            Transform::from_translation(at).looking_at(route.point_at(along + 0.2), Vec3::Y),
        ))
    });
    let merit = |at: Vec3| {
        taken
            .iter()
            .map(|other| other.distance(at) / SPREAD)
            .fold((at.distance(start) / BREATHING_ROOM).min(1.0), f32::min)
    };
    tries.max_by(|(_, a), (_, b)| merit(a.translation).total_cmp(&merit(b.translation)))
}

fn spots(map: &TileMap) -> Spots {
    let (mut spots, layout) = (Spots::default(), map.layout());
    for (cell, _) in layout.cells().zip(map.cells()).filter(|(_, placed)| placed.has_tag("cover")) {
        spots.add(layout.centre(cell).into(), Purpose::Cover);
    }
    let within =
        |across: u32, down: u32| Vec3::from(layout.centre([FORT[0] + across, FORT[1] + down]));
    for (kind, depth) in [(Kind::Swordsman, 0.72), (Kind::Archer, 0.25)] {
        let [left, right] = [0, 2].map(|across| within(across, 0).lerp(within(across, 2), depth));
        for post in 0..POSTS_IN_A_ROW {
            spots.add(
                left.lerp(right, (f32::from(post) + 0.5) / f32::from(POSTS_IN_A_ROW)),
                Purpose::Post(kind),
            );
        }
    }
    spots
}

fn judge(
    mut bout: ResMut<Bout>,
    fighters: Query<&Fighter>,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
) {
    if bout.outcome.is_some() {
        bout.seconds_over += time.delta_secs();
    } else if !fighters.is_empty() {
        bout.seconds += time.delta_secs();
        let stands = |is_player| {
            fighters
                .iter()
                .any(|fighter| fighter.is_alive() && (fighter.kind == Kind::Player) == is_player)
        };
        bout.outcome = [(true, Outcome::Lost), (false, Outcome::Won)]
            .into_iter()
            .find(|&(side, _)| !stands(side))
            .map(|(_, outcome)| outcome);
        cues.write_batch(bout.outcome.map(|_| Cue { kind: CueKind::Cheer, at: Vec3::ZERO }));
    }
}
