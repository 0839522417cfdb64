//! Turns what the script wants into the events of a keyboard and a mouse.

use bevy::input::ButtonState;
use bevy::input::keyboard::{Key, KeyboardInput, NativeKey};
use bevy::input::mouse::{MouseButtonInput, MouseMotion};
use bevy::prelude::*;

use super::Intent;
use crate::game::input::bindings::{Input, Verb};
use crate::game::input::radians_per_count;
use crate::game::player::Player;
use crate::preferences::Preferences;

/// In radians a second.
const WRIST: f32 = 7.0;
/// A key is held if this much of the way lies along it, which gives eight even directions.
const KEY_FROM: f32 = 0.38;

pub fn press(
    (intent, preferences, time): (Res<Intent>, Res<Preferences>, Res<Time>),
    player: Single<&Player>,
    mut held: Local<Vec<Verb>>,
    mut keys: MessageWriter<KeyboardInput>,
    mut buttons: MessageWriter<MouseButtonInput>,
    mut motion: MessageWriter<MouseMotion>,
) {
    let (ahead, most) =
        (Quat::from_rotation_y(player.yaw) * Vec3::NEG_Z, WRIST * time.delta_secs());
    let turn = intent
        .face
        .xz()
        .try_normalize()
        .map_or(0.0, |way| ahead.xz().angle_to(way).clamp(-most, most));
    motion.write(MouseMotion { delta: Vec2::X * turn / radians_per_count(&preferences) });
    let way = Quat::from_rotation_y(turn - player.yaw) * intent.go.with_y(0.0).normalize_or_zero();
    let wishes = [
        (Verb::Forward, -way.z > KEY_FROM),
        (Verb::Back, way.z > KEY_FROM),
        (Verb::Left, -way.x > KEY_FROM),
        (Verb::Right, way.x > KEY_FROM),
        (Verb::Strike, intent.strikes),
        (Verb::Block, intent.blocks),
        (Verb::Dodge, intent.dodges),
        (Verb::Sneak, intent.sneaks),
        (Verb::Power, intent.uses_power && !held.contains(&Verb::Power)),
        (Verb::Charm, intent.changes_charm && !held.contains(&Verb::Charm)),
    ];
    for (verb, is_wanted) in
        wishes.into_iter().filter(|(verb, is_wanted)| held.contains(verb) != *is_wanted)
    {
        let state = if is_wanted { ButtonState::Pressed } else { ButtonState::Released };
        let window = Entity::PLACEHOLDER;
        match preferences.bindings.get(verb) {
            Input::Key(key_code) => {
                let logical_key = Key::Unidentified(NativeKey::Unidentified);
                keys.write(KeyboardInput {
                    key_code,
                    logical_key,
                    state,
                    text: None,
                    repeat: false,
                    window,
                });
            }
            Input::Mouse(button) => {
                buttons.write(MouseButtonInput { button, state, window });
            }
        }
    }
    *held = wishes.into_iter().filter_map(|(verb, is_wanted)| is_wanted.then_some(verb)).collect();
}
