//! Five lessons on a small ground, with tasks that are passed by doing them.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Road, SetPiece};
use bevy_wavewright::wavewright::tiles::Layout;

use super::enemy::enemy;
use super::fighter::{Fighter, Kind, Stance};
use super::game_assets::GameAssets;
use super::ground::changes::Changes;
use super::ground::plan::GroundKind;
use super::ground::{Ground, GroundReady};
use super::player::{Player, player};
use super::run::cards::Rules;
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
pub enum Task {
    Move,
    Strike,
    Block,
    Parry,
    Dodge,
    Hide,
    Ambush,
    Power,
    Done,
}

impl Task {
    const ALL: [Self; 9] = {
        use Task::*;
        [Move, Strike, Block, Parry, Dodge, Hide, Ambush, Power, Done]
    };

    /// How many lessons come before its own.
    pub fn lesson(self) -> usize {
        match self {
            Self::Move => 0,
            Self::Strike => 1,
            Self::Block | Self::Parry | Self::Dodge => 2,
            Self::Hide | Self::Ambush => 3,
            Self::Power => 4,
            Self::Done => 5,
        }
    }
}

#[derive(Resource)]
pub struct Tutorial {
    layout: Layout,
    pub task: Task,
    has_begun: bool,
    pub opponent: Entity,
    /// Where the pupil is to stand.
    pub ring: Option<Vec3>,
    /// Spent on what the task asks.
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
            (set_up, examine).chain().in_set(Step::Umpire).run_if(resource_exists::<Tutorial>),
        );
}

fn lay_out(game_assets: Res<GameAssets>, mut commands: Commands) {
    let mut yard = TileGenerator::new(game_assets.colosseum.handle.clone(), Size::new(7, 8))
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
    let tiles = &game_assets.colosseum;
    for tile in tiles.free().filter(|&tile| tiles.tagged("grass").all(|grass| grass != tile)) {
        // The power can only raise cover that has some weight.
        yard.set_weight(tile, if tile == "barrels" { 1e-9 } else { 0.0 });
    }
    commands.insert_resource(Changes::new(0, f32::INFINITY));
    commands.spawn((
        Ground::new(GroundKind::Colosseum, START),
        yard,
        TileScene::default(),
        DespawnOnExit(Screen::Tutorial),
    ));
}

fn open(ready: On<GroundReady>, mut commands: Commands) {
    let layout = ready.0.layout().clone();
    commands.spawn(player(layout.centre(START).into(), 0.0, Screen::Tutorial, &Rules::default()));
    let opponent = commands.spawn(DespawnOnExit(Screen::Tutorial)).id();
    commands.insert_resource(Tutorial {
        layout,
        task: Task::Move,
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
    debug!("task: {:?}", class.task);
    let centre = |cell: [u32; 2]| Vec3::from(class.layout.centre(cell));
    let facing_south =
        |cell| Transform::from_translation(centre(cell)).looking_to(Vec3::Z, Vec3::Y);
    let mut recruit = |kind, cell| {
        commands
            .spawn((
                enemy(kind, facing_south(cell), None, 1, &Rules::default()),
                DespawnOnExit(Screen::Tutorial),
            ))
            .id()
    };
    let (opponent, ring) = match class.task {
        Task::Move => (class.opponent, Some(centre(MARK))),
        Task::Strike => (recruit(Kind::Swordsman, OPPONENT), None),
        Task::Block => (recruit(Kind::Swordsman, [OPPONENT[0], SENTRY[1]]), None),
        Task::Hide => (recruit(Kind::Archer, SENTRY), Some(centre(CRATES) + Vec3::Z * 2.0)),
        Task::Parry | Task::Dodge | Task::Ambush | Task::Power | Task::Done => {
            (class.opponent, None)
        }
    };
    match class.task {
        Task::Block => {
            commands.entity(opponent).insert(
                Behaviour::new(game_assets.own_minds.handle.clone(), Kind::Swordsman.name())
                    .with_seed(1)
                    .without([
                        "Retreat",
                        "Take cover",
                        "Flank",
                        "Charge",
                        "Feint",
                        "Search",
                        "Guard an archer",
                        "Raise the alarm",
                    ]),
            );
        }
        Task::Hide => commands.entity(class.opponent).despawn(),
        Task::Ambush => {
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
    (mut changes, time): (ResMut<Changes>, Res<Time>),
    mut cues: MessageWriter<Cue>,
    mut next: ResMut<NextState<Screen>>,
) {
    let (mut pupil, mut body, place) = pupil.into_inner();
    // Nobody dies of a lesson.
    body.heal(40.0 * time.delta_secs());
    // Cover that was raised sooner could bury a ring.
    changes.charge = f32::from(class.task == Task::Power && changes.current.is_none());
    let is_in_ring = class.ring.is_some_and(|ring| ring.distance(place.translation) < RING);
    let mut opponent = others.get_mut(class.opponent).ok();
    let is_down = opponent.as_ref().is_some_and(|(fighter, _)| !fighter.is_alive());
    let is_swinging = opponent
        .as_ref()
        .is_some_and(|(fighter, _)| matches!(fighter.stance, Stance::WindUp | Stance::Strike));
    let senses = opponent.as_mut().and_then(|(_, senses)| senses.as_mut());
    let is_hidden =
        senses.as_ref().is_some_and(|senses| senses.is_screened || (is_in_ring && !senses.sees));
    if let Some(senses) = senses
        .filter(|_| matches!(class.task, Task::Strike | Task::Block | Task::Parry | Task::Dodge))
    {
        senses.learn_of(place.translation);
    }
    let counts = class.task == Task::Done || is_hidden;
    class.seconds = if counts { class.seconds + time.delta_secs() } else { 0.0 };
    let has_passed = match class.task {
        Task::Move => is_in_ring,
        Task::Strike | Task::Ambush => is_down,
        Task::Block | Task::Parry | Task::Dodge => {
            if let Some((fighter, _)) = &mut opponent {
                fighter.heal(f32::MAX);
            }
            match class.task {
                Task::Block => pupil.defences.blocks + pupil.defences.parries >= BLOCKS_TO_PASS,
                Task::Parry => pupil.defences.parries > 0,
                _ => is_swinging && body.stance == Stance::Dodge,
            }
        }
        Task::Power => changes.done_by_player > 0,
        Task::Hide => is_down || class.seconds > SECONDS_TO_HIDE,
        Task::Done => {
            if class.seconds > SECONDS_OF_PRAISE {
                next.set(Screen::Menu);
            }
            false
        }
    };
    if has_passed {
        (class.task, class.has_begun, pupil.defences) =
            (Task::ALL[class.task as usize + 1], false, default());
        cues.write(Cue { kind: CueKind::Cheer, at: place.translation });
    }
}
