//! Five lessons on a small ground, each passed by doing it.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Road, SetPiece};
use bevy_wavewright::wavewright::tiles::Layout;

use crate::game::enemy::enemy;
use crate::game::fighter::{Fighter, Kind};
use crate::game::ground::{Ground, GroundReady};
use crate::game::player::{Player, player};
use crate::game::senses::Senses;
use crate::game::stock::Stock;
use crate::game::{Cue, CueKind, Step};
use crate::look::clay::{Kiln, colour};
use crate::look::insight::Studied;
use crate::screen::Screen;
use crate::theme::{FAINT, GOLD, PanelAreas};

const START: [u32; 2] = [3, 7];
const MARK: [u32; 2] = [3, 5];
const OPPONENT: [u32; 2] = [3, 4];
const SENTRY: [u32; 2] = [2, 1];
const CRATES: [u32; 2] = [2, 3];
const RING: f32 = 1.1;
const BLOCKS_TO_PASS: u32 = 2;
const SECONDS_TO_HIDE: f32 = 1.5;
const SECONDS_OF_PRAISE: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lesson {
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

    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Move => ["Walk to the golden ring", "WASD moves you, and the mouse turns you."],
            Self::Strike => [
                "Cut the swordsman down",
                "Get close, and left click to strike. This one will not fight back.",
            ],
            Self::Block => [
                "Block two blows",
                "He glows before he swings. Face him and hold the right button: a blocked blow leaves him reeling.",
            ],
            Self::Hide => [
                "Hide from the sentry",
                "He sees all that lies in his cone. Stand in the ring, behind the crates.",
            ],
            Self::Ambush => [
                "Take him unawares",
                "He has turned his back. Hold Shift to sneak up: one blow fells an enemy who has noticed nothing.",
            ],
            Self::Done => ["You are ready", "On to the preparation room."],
        }
    }
}

#[derive(Resource)]
struct Class {
    layout: Layout,
    lesson: Lesson,
    has_begun: bool,
    opponent: Entity,
    ring: Entity,
    /// Spent on what the lesson asks.
    seconds: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Tutorial), lay_out)
        .add_systems(OnExit(Screen::Tutorial), |mut commands: Commands| {
            commands.remove_resource::<Class>()
        })
        .add_observer(open.run_if(in_state(Screen::Tutorial)))
        .add_systems(
            Update,
            (set_up, examine).chain().in_set(Step::Judge).run_if(resource_exists::<Class>),
        )
        .add_systems(EguiPrimaryContextPass, show.run_if(resource_exists::<Class>));
}

fn lay_out(stock: Res<Stock>, mut commands: Commands) {
    let mut yard = TileGenerator::new(stock.arena.clone(), Size::new(7, 8))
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
    for tile in stock.free_tiles().filter(|tile| !["grass", "tufts", "flowers"].contains(tile)) {
        yard.set_weight(tile, 0.0);
    }
    commands.spawn((
        Ground::default(),
        yard,
        TileScene::default(),
        DespawnOnExit(Screen::Tutorial),
    ));
}

fn open(ready: On<GroundReady>, mut kiln: Kiln, mut commands: Commands) {
    let layout = ready.0.layout().clone();
    commands.spawn(player(layout.centre(START).into(), 0.0, Screen::Tutorial));
    let ring = kiln.glaze(Torus::new(RING - 0.16, RING).into(), colour(0xffb62e));
    let ring = commands.spawn((ring, DespawnOnExit(Screen::Tutorial))).id();
    let opponent = commands.spawn(DespawnOnExit(Screen::Tutorial)).id();
    commands.insert_resource(Class {
        layout,
        lesson: Lesson::Move,
        has_begun: false,
        opponent,
        ring,
        seconds: 0.0,
    });
}

fn set_up(
    mut class: ResMut<Class>,
    stock: Res<Stock>,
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
                Behaviour::new(stock.minds.clone(), Kind::Swordsman.name(), 1)
                    .without(["Retreat", "Take cover"]),
            );
        }
        Lesson::Hide => {
            commands.entity(class.opponent).despawn();
            commands.entity(opponent).insert(Studied);
        }
        Lesson::Ambush => {
            if let Ok((mut place, Some(mut senses))) = bodies.get_mut(opponent) {
                place.look_to(Vec3::NEG_Z, Vec3::Y);
                *senses = default();
            }
        }
        _ => {}
    }
    let visibility = if ring.is_some() { Visibility::Inherited } else { Visibility::Hidden };
    commands.entity(class.ring).insert((
        Transform::from_translation(ring.unwrap_or_default() + Vec3::Y * 0.1),
        visibility,
    ));
    (class.opponent, class.seconds) = (opponent, 0.0);
}

fn examine(
    mut class: ResMut<Class>,
    pupil: Single<(&mut Player, &mut Fighter, &Transform)>,
    mut others: Query<(&mut Fighter, Option<&mut Senses>), Without<Player>>,
    places: Query<&Transform>,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
    mut next: ResMut<NextState<Screen>>,
) {
    let (mut pupil, mut body, place) = pupil.into_inner();
    // Nobody dies of a lesson.
    body.heal(40.0 * time.delta_secs());
    let is_in_ring = places
        .get(class.ring)
        .is_ok_and(|ring| ring.translation.xz().distance(place.translation.xz()) < RING);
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

fn show(mut contexts: EguiContexts, class: Res<Class>, mut areas: ResMut<PanelAreas>) -> Result {
    let ([task, how], lessons) = (class.lesson.words(), Lesson::Done as usize);
    areas.show(contexts.ctx_mut()?, "lesson", Align2::CENTER_TOP, 440.0, |ui| {
        ui.label(
            RichText::new(format!(
                "LESSON {} OF {lessons}",
                (class.lesson as usize + 1).min(lessons)
            ))
            .size(11.0)
            .color(FAINT),
        );
        ui.label(RichText::new(task).size(21.0).color(GOLD));
        ui.label(RichText::new(how).size(14.0));
    });
    Ok(())
}
