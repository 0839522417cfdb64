//! One floor, from its plan to its outcome.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use serde::{Deserialize, Serialize};

use super::gates::Opening;
use super::guards::{self, SavedGuard};
use super::loot::{self, LootId};
use super::patrols::{self, Patrols};
use super::room_kind::RoomKind;
use super::saved::{SavedFloor, SavedHero};
use super::{Delve, plan};
use crate::game::bout::{Bout, Outcome};
use crate::game::fighter::{Fighter, Kind};
use crate::game::game_assets::GameAssets;
use crate::game::ground::FRAMES_TO_SETTLE;
use crate::game::ground::places::Places;
use crate::game::ground::spots::{Purpose, Spots};
use crate::game::player::{Player, PlayerSighting, player};
use crate::game::run::cards::Rules;
use crate::game::{Cue, CueKind, Step, flat_way};
use crate::screen::Screen;

/// More than any floor has guards.
const RESERVES: usize = 128;
/// The hero takes the stairs from this near to their middle.
const ON_THE_STAIRS: f32 = 1.3;
/// Tiles with these tags give light.
pub const LAMPS: [&str; 5] = ["torch", "lantern", "candles", "hearth", "brazier"];

/// On the floor's tile generator.
#[derive(Component)]
pub struct FloorLevel;

/// On a room that is decided, and still lacks its guards and its loot.
#[derive(Component)]
pub struct Unpeopled;

/// What the hero has done on this floor. Rooms and doors go by their places in the plan.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explored {
    /// Of the rooms that are decided.
    pub kinds: BTreeMap<usize, RoomKind>,
    pub entered: BTreeSet<usize>,
    pub opened: BTreeSet<usize>,
    /// By their locks.
    pub keys: BTreeSet<String>,
    pub taken: BTreeSet<LootId>,
    /// Whether the map shows the whole floor.
    pub is_charted: bool,
    pub rooms_swayed: usize,
}

#[derive(Resource, Default)]
pub struct Floor {
    /// Whether the hero is there.
    pub is_ready: bool,
    pub opening: Option<Opening>,
    /// The room that the hero is in.
    pub room: Option<usize>,
    /// Why it cannot be played.
    pub fault: Option<String>,
    /// Until the navmesh and the routes have followed a change: for how many frames they have been up to date.
    settling: Option<u8>,
    /// Made before any work on other threads, so that the guards' order is the same in every run.
    pub(super) reserves: Vec<Entity>,
    /// As they were when the floor was left.
    pub(super) saved_guards: Vec<SavedGuard>,
    saved_hero: Option<SavedHero>,
}

impl Floor {
    /// Whether tiles, colliders, routes or the navmesh are being made.
    pub fn is_changing(&self) -> bool {
        self.opening.is_some() || self.settling.is_some()
    }

    pub(super) fn unsettle(&mut self) {
        self.settling = Some(0);
    }
}

pub fn plugin(app: &mut App) {
    let is_here = || in_state(Screen::Delve);
    app.add_systems(OnEnter(Screen::Delve), (clear, lay_out).chain())
        .add_systems(OnEnter(Screen::Menu), clear)
        .add_observer(hide_room.run_if(is_here()))
        .add_observer(check_level.run_if(is_here()))
        .add_observer(note_failure.run_if(is_here()))
        .add_systems(Update, (enter_rooms, judge).chain().in_set(Step::Umpire).run_if(is_here()))
        .add_systems(
            Update,
            (patrols::begin, settle).chain().in_set(Step::Judge).run_if(is_here()),
        );
}

/// The level stays until then, to be seen from the landing.
fn clear(levels: Query<Entity, With<FloorLevel>>, mut commands: Commands) {
    levels.iter().for_each(|level| commands.entity(level).despawn());
    commands.remove_resource::<Floor>();
    commands.remove_resource::<Bout>();
    commands.insert_resource(Rules::default());
    commands.insert_resource(Places::default());
    commands.insert_resource(Spots::default());
}

fn lay_out(
    (delve, game_assets): (Res<Delve>, Res<GameAssets>),
    saved: Option<Res<SavedFloor>>,
    mut commands: Commands,
) {
    let (choices, saved) = (delve.choices(), saved.as_deref().cloned());
    let reserves =
        (0..RESERVES).map(|_| commands.spawn(DespawnOnExit(Screen::Delve)).id()).collect();
    let mut floor = Floor { reserves, settling: Some(0), ..default() };
    let mut generator = plan::generator(&game_assets, &choices);
    let (mut bout, mut explored) = (Bout::default(), Explored::default());
    explored.kinds.insert(0, RoomKind::Gatehouse);
    if let Some(SavedFloor { level, explored: before, hero, guards, seconds, feats, harm }) = saved
    {
        (generator, explored) = (generator.with_saved(level), before);
        (floor.saved_hero, floor.saved_guards) = (Some(hero), guards);
        bout = Bout { seconds, feats, harm, ..bout };
    }
    commands.remove_resource::<SavedFloor>();
    commands.spawn((FloorLevel, generator, TileScene::default(), Budget::Background));
    commands.insert_resource(choices.rules());
    commands.insert_resource(floor);
    commands.insert_resource(explored);
    commands.insert_resource(bout);
}

/// A save may have been edited.
fn check_level(done: On<TilesGenerated>, mut floor: ResMut<Floor>) {
    if !floor.is_ready && done.map.walkthrough().is_empty() {
        floor.fault = Some("its floor has no way from a start to a goal".to_owned());
    }
}

fn note_failure(
    failed: On<GenerationFailed>,
    levels: Query<(), With<FloorLevel>>,
    mut floor: ResMut<Floor>,
) {
    if !floor.is_ready && levels.contains(failed.entity) {
        floor.fault = Some(failed.error.to_string());
    }
}

fn hide_room(
    added: On<Add, PlanRoom>,
    rooms: Query<&PlanRoom>,
    explored: Res<Explored>,
    mut commands: Commands,
) {
    let Ok(room) = rooms.get(added.entity) else { return };
    if explored.kinds.contains_key(&room.index) {
        commands.entity(added.entity).insert(Unpeopled);
    } else {
        commands.entity(added.entity).insert(Undecided);
    }
}

fn settle(
    mut floor: ResMut<Floor>,
    _: Single<(), (With<FloorLevel>, With<GeneratedTiles>)>,
    waiting: Query<Option<&Patrols>, With<Unpeopled>>,
    generators: Query<&Progress>,
    navigation: Res<Navigation>,
    mut commands: Commands,
) {
    let Some(frames) = floor.settling.filter(|_| floor.fault.is_none()) else { return };
    let has_routes = waiting.iter().all(|patrols| {
        let progress = patrols.and_then(|own| generators.get(own.generator).ok());
        progress.is_some_and(|own| matches!(own.phase(), Phase::Finished | Phase::Failed))
    });
    floor.settling = match has_routes && navigation.is_current() {
        true if frames == FRAMES_TO_SETTLE => None,
        true => Some(frames + 1),
        false => Some(0),
    };
    if floor.settling.is_none() {
        debug!("the floor has settled");
        commands.run_system_cached(survey);
        commands.run_system_cached(admit_hero);
        commands.run_system_cached(loot::lay);
        commands.run_system_cached(guards::post);
    }
}

/// Finds the lamps, the cover and the posts of the rooms that are decided.
fn survey(
    tiles: Single<&GeneratedTiles, With<FloorLevel>>,
    markers: Query<(&PlanMarker, &Transform)>,
    explored: Res<Explored>,
    (mut places, mut spots): (ResMut<Places>, ResMut<Spots>),
) {
    let map = tiles.map();
    let Some(plan) = map.plan() else { return };
    let centre = |cell| Vec3::from(map.layout().centre(cell));
    let rooms = || explored.kinds.keys().filter_map(|&room| plan.rooms.get(room));
    let is_lamp =
        |&cell: &_| map.get(cell).is_some_and(|own| LAMPS.iter().any(|tag| own.has_tag(tag)));
    let start = markers.iter().find(|(marker, _)| marker.kind == MarkerKind::Start);
    *places = Places::underground(
        start.map_or(Vec3::ZERO, |(_, place)| place.translation),
        map.layout().cells().filter(is_lamp).map(centre).collect(),
    );
    *spots = default();
    for &cell in rooms().flat_map(|room| &room.cells) {
        if plan.furnishing(cell) == Some(Furnishing::Clear) {
            places.open.push(centre(cell));
        } else if map.get(cell).is_some_and(|own| own.has_tag("cover")) {
            spots.add(centre(cell), Purpose::Cover);
        }
    }
    // One who falls back makes for the middle of some room.
    for (marker, place) in &markers {
        if rooms().any(|room| room.cells.contains(&marker.cell))
            && marker.kind != MarkerKind::Treasure
        {
            spots.add(place.translation, Purpose::Post);
        }
    }
}

fn admit_hero(
    mut floor: ResMut<Floor>,
    markers: Query<(&PlanMarker, &Transform)>,
    doors: Query<(&PlanDoor, &Transform)>,
    (rules, places, navigation): (Res<Rules>, Res<Places>, Res<Navigation>),
    mut sighting: ResMut<PlayerSighting>,
    mut commands: Commands,
) {
    if std::mem::replace(&mut floor.is_ready, true) {
        return;
    }
    let start = markers.iter().find(|(marker, _)| marker.kind == MarkerKind::Start);
    let start = start.map_or(Vec3::ZERO, |(_, place)| place.translation);
    let first = doors.iter().find(|(door, _)| door.index == 0);
    let way = first.map_or(Vec3::NEG_Z, |(_, place)| flat_way(start, place.translation));
    let fresh =
        SavedHero { at: start.into(), yaw: ops::atan2(-way.x, -way.z), health: rules.health };
    let SavedHero { at, yaw, health } = floor.saved_hero.take().unwrap_or(fresh);
    let at = places.nearest(&navigation, at.into()).unwrap_or(start);
    let mut fighter = Fighter::new(Kind::Player, &rules);
    fighter.health = health.clamp(1.0, rules.health);
    commands.spawn(player(at, yaw, Screen::Delve, &rules)).insert(fighter);
    *sighting = PlayerSighting { place: Transform::from_translation(at), ..default() };
    debug!("the floor begins");
}

fn enter_rooms(
    hero: Single<&Transform, With<Player>>,
    (rooms, described): (Rooms, Query<&PlanRoom>),
    (mut floor, mut explored): (ResMut<Floor>, ResMut<Explored>),
) {
    let room = rooms.room_at(hero.translation).and_then(|room| described.get(room).ok());
    floor.room = room.map(|room| room.index);
    if let Some(room) = floor.room.filter(|room| !explored.entered.contains(room)) {
        debug!("a room is entered: {:?}", explored.kinds.get(&room));
        explored.entered.insert(room);
    }
}

fn judge(
    mut bout: ResMut<Bout>,
    hero: Single<(&Fighter, &Transform), With<Player>>,
    (fighters, markers): (Query<&Fighter>, Query<(&PlanMarker, &Transform)>),
    (delve, time): (Res<Delve>, Res<Time>),
    mut cues: MessageWriter<Cue>,
) {
    if bout.outcome.is_some() {
        bout.seconds_over += time.delta_secs();
        return;
    }
    bout.seconds += time.delta_secs();
    let (hero, at) = (hero.0, hero.1.translation);
    let is_won = if delve.floor() + 1 == plan::FLOORS.len() {
        fighters.iter().any(|own| own.kind == Kind::Champion && !own.is_alive())
    } else {
        markers.iter().any(|(marker, place)| {
            marker.kind == MarkerKind::Goal && place.translation.distance(at) < ON_THE_STAIRS
        })
    };
    if is_won || !hero.is_alive() {
        bout.outcome = Some(if hero.is_alive() { Outcome::Won } else { Outcome::Lost });
        debug!("the floor is over: {:?}", bout.outcome);
        cues.write_batch(hero.is_alive().then_some(Cue { kind: CueKind::Found, at }));
    }
}
