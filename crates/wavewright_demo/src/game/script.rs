//! A scripted player. It presses keys and moves the mouse, as a person does.

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput, NativeKey};
use bevy::input::mouse::{MouseButtonInput, MouseMotion};
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use clap::ValueEnum;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::controls::RADIANS_PER_COUNT;
use super::fighter::{Fighter, Stance};
use super::flat_way;
use super::harm::SWORD_REACH;
use super::player::Player;
use super::senses::Senses;
use super::tutorial::Tutorial;

/// In radians a second.
const WRIST: f32 = 7.0;
const SECONDS_OF_ATTENTION: f32 = 0.7;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Script {
    /// Hunts the nearest enemy, strikes, and blocks when it is paying attention
    Fighter,
    /// Walks up until it is seen, and then does nothing
    Idle,
}

#[derive(Resource)]
struct ScriptedPlayer {
    script: Script,
    rng: Xoshiro256PlusPlus,
    /// How often it notices a blow coming. Each seed has its own.
    skill: f64,
    is_wary: bool,
    attention: f32,
    was_seen: bool,
    held: Held,
}

#[derive(Clone, Copy, Default)]
struct Held {
    forward: bool,
    strike: bool,
    block: bool,
}

pub fn add(app: &mut App, script: Script, seed: u64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let skill = rng.random_range(0.1..0.9);
    app.insert_resource(ScriptedPlayer {
        script,
        rng,
        skill,
        is_wary: false,
        attention: 0.0,
        was_seen: false,
        held: default(),
    })
    .add_systems(PreUpdate, play.before(bevy::input::InputSystems));
}

fn play(
    mut scripted: ResMut<ScriptedPlayer>,
    player: Single<&Transform, With<Player>>,
    enemies: Query<(&Fighter, &Senses, &Transform)>,
    (navigation, time): (Res<Navigation>, Res<Time>),
    class: Option<Res<Tutorial>>,
    mut keys: MessageWriter<KeyboardInput>,
    mut buttons: MessageWriter<MouseButtonInput>,
    mut motion: MessageWriter<MouseMotion>,
) {
    scripted.attention -= time.delta_secs();
    if scripted.attention < 0.0 {
        let skill = scripted.skill;
        (scripted.is_wary, scripted.attention) =
            (scripted.rng.random_bool(skill), SECONDS_OF_ATTENTION);
    }
    scripted.was_seen |= enemies.iter().any(|(_, senses, _)| senses.is_alerted());

    let at = player.translation;
    let gap = |place: &Transform| place.translation.distance(at);
    let is_threat = |&(fighter, _, place): &(&Fighter, &Senses, &Transform)| {
        matches!(fighter.stance, Stance::WindUp | Stance::Feint) && gap(place) < SWORD_REACH + 0.5
    };
    let threat = enemies.iter().find(is_threat).filter(|_| scripted.is_wary);
    let target = threat.or(enemies.iter().min_by(|(.., a), (.., b)| gap(a).total_cmp(&gap(b))));
    let ring = class.and_then(|class| class.ring);
    let goal = ring.or(target.map(|(.., place)| place.translation));
    let mut wanted = Held::default();
    if let Some(goal) = goal.filter(|_| scripted.script == Script::Fighter || !scripted.was_seen) {
        let corners = navigation.path(at, goal).unwrap_or_default();
        let next = corners.iter().skip(1).find(|corner| corner.distance(at) > 0.4).unwrap_or(&goal);
        let is_in_reach =
            ring.is_none() && goal.distance(at) < SWORD_REACH - 0.2 && corners.len() <= 3;
        let turn = player
            .forward()
            .xz()
            .angle_to(flat_way(at, if is_in_reach { goal } else { *next }).xz());
        let most = WRIST * time.delta_secs();
        motion.write(MouseMotion { delta: Vec2::X * turn.clamp(-most, most) / RADIANS_PER_COUNT });
        let is_shielded = target.is_some_and(|(fighter, ..)| fighter.stance == Stance::Block);
        wanted = Held {
            forward: turn.abs() < 0.8 && goal.distance(at) > if is_in_reach { 1.6 } else { 0.5 },
            block: threat.is_some(),
            strike: scripted.script == Script::Fighter
                && is_in_reach
                && threat.is_none()
                && !scripted.held.strike
                && !(scripted.is_wary && is_shielded),
        };
    }

    let (held, window) = (std::mem::replace(&mut scripted.held, wanted), Entity::PLACEHOLDER);
    let change = |was: bool, is: bool| {
        (was != is).then_some(if is { ButtonState::Pressed } else { ButtonState::Released })
    };
    keys.write_batch(change(held.forward, wanted.forward).map(|state| KeyboardInput {
        key_code: KeyCode::KeyW,
        logical_key: Key::Unidentified(NativeKey::Unidentified),
        state,
        text: None,
        repeat: false,
        window,
    }));
    for (button, state) in [
        (MouseButton::Left, change(held.strike, wanted.strike)),
        (MouseButton::Right, change(held.block, wanted.block)),
    ] {
        buttons.write_batch(state.map(|state| MouseButtonInput { button, state, window }));
    }
}
