//! Five lessons on a small ground, each passed by doing it.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Road, SetPiece};
use bevy_wavewright::wavewright::tiles::Layout;

use super::enemy::enemy;
use super::fighter::{Fighter, Kind};
use super::game_assets::GameAssets;
use super::ground::{Ground, GroundReady};
use super::player::{Player, player};
use super::senses::Senses;
use super::{Cue, CueKind, Step};
use crate::screen::Screen;

const START: [u32; 2] = [3, 7];
const MARK: [u32; 2] = [3, 5];
const OPPONENT: [u32; 2] = [3, 4];
const SENTRY: [u32; 2] = [2, 1];
const CRATES: [u32; 2] = [2, 3];
pub const RING: f32 = 1.1;
const BLOCKS_TO_PASS: u32 = 2;
const SECONDS_TO_HIDE: f32 = 1.5;
const SECONDS_OF_PRAISE: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lesson {
    Move,
    Strike,
    Block,
    Hide,
    Ambush,
    Done,
}

impl Lesson {
    const ALL: [Self; 6] =
        [Self::Move, Self::Strike, Self::Block, Self::Hide, Self::Ambush, Self::Done];
}

#[derive(Resource)]
pub struct Tutorial {
    layout: Layout,
    pub lesson: Lesson,
    has_begun: bool,
    pub opponent: Entity,
    /// Where the pupil is to stand.
    pub ring: Option<Vec3>,
    /// Spent on what the lesson asks.
    seconds: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Tutorial), lay_out)
        .add_systems(OnExit(Screen::Tutorial), |mut commands: Commands| {
            commands.remove_resource::<Tutorial>()
        })
        .add_observer(open.run_if(in_state(Screen::Tutorial)))
        .add_systems(
            Update,
            (set_up, examine).chain().in_set(Step::Judge).run_if(resource_exists::<Tutorial>),
        );
}

fn lay_out(game_assets: Res<GameAssets>, mut commands: Commands) {
    let mut yard = TileGenerator::new(game_assets.own_arena.clone(), Size::new(7, 8))
        .with(Road::new("#road", [[START[0], 0], START]))
        .with(SetPiece::new(CRATES, [["crates 0"]]))
        .with(SetPiece::new(
            [0, 2],
            [
                ["tree", "", "", "", "", "barrels", ""],
                [""; 7],
                [""; 7],
                ["", "", "", "", "", "", "tree"],
            ],
        ));
    for tile in ["road", "bend", "fork", "crossing", "road end", "crates", "barrels", "tree"] {
        yard.set_weight(tile, 0.0);
    }
    commands.spawn((
        Ground::default(),
        yard,
        TileScene::default(),
        DespawnOnExit(Screen::Tutorial),
    ));
}

fn open(ready: On<GroundReady>, mut commands: Commands) {
    let layout = ready.0.layout().clone();
    commands.spawn(player(layout.centre(START).into(), 0.0, Screen::Tutorial));
    let opponent = commands.spawn(DespawnOnExit(Screen::Tutorial)).id();
    commands.insert_resource(Tutorial {
        layout,
        lesson: Lesson::Move,
        has_begun: false,
        opponent,
        ring: None,
        seconds: 0.0,
    });
}

fn set_up(
    mut class: ResMut<Tutorial>,
    game_assets: Res<GameAssets>,
    mut bodies: Query<(&mut Transform, Option<&mut Senses>)>,
    mut commands: Commands,
) {
    if std::mem::replace(&mut class.has_begun, true) {
        return;
    }
    debug!("lesson: {:?}", class.lesson);
    let centre = |cell: [u32; 2]| Vec3::from(class.layout.centre(cell));
    let facing_south =
        |cell| Transform::from_translation(centre(cell)).looking_to(Vec3::Z, Vec3::Y);
    let mut recruit = |kind, cell| {
        commands
            .spawn((enemy(kind, facing_south(cell), None, 1), DespawnOnExit(Screen::Tutorial)))
            .id()
    };
    let (opponent, ring) = match class.lesson {
        Lesson::Move => (class.opponent, Some(centre(MARK))),
        Lesson::Strike => (recruit(Kind::Swordsman, OPPONENT), None),
        Lesson::Block => (recruit(Kind::Swordsman, [OPPONENT[0], SENTRY[1]]), None),
        Lesson::Hide => (recruit(Kind::Archer, SENTRY), Some(centre(CRATES) + Vec3::Z * 2.0)),
        Lesson::Ambush | Lesson::Done => (class.opponent, None),
    };
    match class.lesson {
        Lesson::Block => {
            commands.entity(opponent).insert(
                Behaviour::new(game_assets.own_minds.clone(), Kind::Swordsman.name())
                    .with_seed(1)
                    .without(["Retreat", "Take cover", "Flank", "Charge", "Feint", "Search"]),
            );
        }
        Lesson::Hide => commands.entity(class.opponent).despawn(),
        Lesson::Ambush => {
            if let Ok((mut place, Some(mut senses))) = bodies.get_mut(opponent) {
                place.look_to(Vec3::NEG_Z, Vec3::Y);
                *senses = default();
            }
        }
        _ => {}
    }
    (class.opponent, class.ring, class.seconds) = (opponent, ring, 0.0);
}

fn examine(
    mut class: ResMut<Tutorial>,
    pupil: Single<(&mut Player, &mut Fighter, &Transform)>,
    mut others: Query<(&mut Fighter, Option<&mut Senses>), Without<Player>>,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
    mut next: ResMut<NextState<Screen>>,
) {
    let (mut pupil, mut body, place) = pupil.into_inner();
    // Nobody dies of a lesson.
    body.heal(40.0 * time.delta_secs());
    let is_in_ring = class.ring.is_some_and(|ring| ring.distance(place.translation) < RING);
    let mut opponent = others.get_mut(class.opponent).ok();
    let is_down = opponent.as_ref().is_some_and(|(fighter, _)| !fighter.is_alive());
    let senses = opponent.as_mut().and_then(|(_, senses)| senses.as_mut());
    let is_hidden =
        senses.as_ref().is_some_and(|senses| senses.is_screened || (is_in_ring && !senses.sees));
    if let Some(senses) = senses.filter(|_| matches!(class.lesson, Lesson::Strike | Lesson::Block))
    {
        senses.learn_of(place.translation);
    }
    let counts = class.lesson == Lesson::Done || is_hidden;
    class.seconds = if counts { class.seconds + time.delta_secs() } else { 0.0 };
    let has_passed = match class.lesson {
        Lesson::Move => is_in_ring,
        Lesson::Strike | Lesson::Ambush => is_down,
        Lesson::Block => {
            opponent.iter_mut().for_each(|(fighter, _)| fighter.heal(f32::MAX));
            pupil.blows_blocked >= BLOCKS_TO_PASS
        }
        Lesson::Hide => is_down || class.seconds > SECONDS_TO_HIDE,
        Lesson::Done => {
            if class.seconds > SECONDS_OF_PRAISE {
                next.set(Screen::Room);
            }
            false
        }
    };
    if has_passed {
        (class.lesson, class.has_begun, pupil.blows_blocked) =
            (Lesson::ALL[class.lesson as usize + 1], false, 0);
        cues.write(Cue { kind: CueKind::Cheer, at: place.translation });
    }
}
