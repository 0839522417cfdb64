//! From keys and mouse to what the player wants.

use bevy::input::mouse::AccumulatedMouseMotion;
use bevy::prelude::*;

pub const RADIANS_PER_COUNT: f32 = 0.0028;

/// Who has the mouse and the keys: the game, or the panels.
#[derive(Resource, Default)]
pub struct InputFocus {
    pub holds_mouse: bool,
    pub is_typing: bool,
}

#[derive(Resource, Default)]
pub struct Controls {
    /// To the right, and forwards.
    pub walk: Vec2,
    /// To the right and down, in radians.
    pub turn: Vec2,
    pub strikes: bool,
    pub blocks: bool,
    pub sneaks: bool,
}

pub fn read(
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
    motion: Res<AccumulatedMouseMotion>,
    focus: Res<InputFocus>,
    mut controls: ResMut<Controls>,
) {
    use KeyCode::{
        ArrowDown, ArrowLeft, ArrowRight, ArrowUp, KeyA, KeyD, KeyS, KeyW, ShiftLeft, ShiftRight,
    };

    // A tap counts even if it began and ended within one slow frame.
    let held = |either: [KeyCode; 2]| {
        !focus.is_typing && (keys.any_pressed(either) || keys.any_just_pressed(either))
    };
    let axis = |more, less| f32::from(held(more)) - f32::from(held(less));
    *controls = Controls {
        walk: Vec2::new(
            axis([KeyD, ArrowRight], [KeyA, ArrowLeft]),
            axis([KeyW, ArrowUp], [KeyS, ArrowDown]),
        )
        .normalize_or_zero(),
        turn: motion.delta * RADIANS_PER_COUNT * f32::from(focus.holds_mouse),
        strikes: focus.holds_mouse && buttons.just_pressed(MouseButton::Left),
        blocks: focus.holds_mouse && buttons.pressed(MouseButton::Right),
        sneaks: held([ShiftLeft, ShiftRight]),
    };
}
