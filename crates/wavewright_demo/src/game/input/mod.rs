//! From keys, mouse and gamepad to what the player wants.

pub mod bindings;
pub mod gamepad;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_enhanced_input::prelude::{
    Action, ActionEvents, ActionOf, Actions, Axial, Binding, BindingOf, Bindings, DeadZone,
    EnhancedInputPlugin, InputAction, InputContextAppExt,
};

use crate::preferences::Preferences;
use bindings::{Input, Verb};

const RADIANS_PER_COUNT: f32 = 0.0028;
/// With the stick at its rim.
const RADIANS_PER_SECOND: Vec2 = Vec2::new(3.2, -1.8);

/// Who has the mouse and the keys: the game, or the panels.
#[derive(Resource, Default)]
pub struct InputFocus {
    pub holds_mouse: bool,
    pub is_typing: bool,
    /// Whether the last press was on a gamepad.
    pub uses_gamepad: bool,
}

/// Names keys and buttons for the player, on the device that is in their hands.
#[derive(SystemParam)]
pub struct KeyNames<'w> {
    preferences: Res<'w, Preferences>,
    focus: Res<'w, InputFocus>,
}

impl KeyNames<'_> {
    pub fn of(&self, verb: Verb) -> String {
        if self.focus.uses_gamepad {
            self.preferences.gamepad.name(verb)
        } else {
            self.preferences.bindings.get(verb).to_string()
        }
    }

    pub fn uses_gamepad(&self) -> bool {
        self.focus.uses_gamepad
    }
}

#[derive(Resource, Default)]
pub struct Controls {
    /// To the right, and forwards.
    pub walk: Vec2,
    /// To the right and down, in radians.
    pub turn: Vec2,
    /// These are pressed in this frame.
    pub strikes: bool,
    pub dodges: bool,
    pub uses_power: bool,
    pub inspects: bool,
    pub changes_charm: bool,
    pub toggles_map: bool,
    /// These are held.
    pub keeps_striking: bool,
    pub blocks: bool,
    pub sneaks: bool,
}

#[derive(Component)]
pub struct Playing;

/// There is one for each [`Verb`].
#[derive(InputAction)]
#[action_output(bool)]
pub struct Pressing;

#[derive(InputAction)]
#[action_output(Vec2)]
pub struct WalkingByStick;

#[derive(InputAction)]
#[action_output(Vec2)]
pub struct TurningByStick;

#[derive(InputAction)]
#[action_output(Vec2)]
pub struct TurningByMouse;

pub fn plugin(app: &mut App) {
    app.add_plugins(EnhancedInputPlugin)
        .add_input_context::<Playing>()
        .init_resource::<Preferences>()
        .init_resource::<InputFocus>()
        .init_resource::<Controls>()
        .add_systems(First, bind.run_if(resource_changed::<Preferences>))
        .add_systems(PreUpdate, note_device.after(bevy::input::InputSystems));
}

fn note_device(
    pads: Query<&Gamepad>,
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    mut focus: ResMut<InputFocus>,
) {
    if pads.iter().any(|pad| pad.get_just_pressed().next().is_some()) {
        focus.uses_gamepad = true;
    } else if keys.get_pressed().len() + buttons.get_pressed().len() > 0 {
        focus.uses_gamepad = false;
    }
}

/// How far the mouse turns the view, to the right and down.
pub fn radians_per_count(preferences: &Preferences) -> Vec2 {
    RADIANS_PER_COUNT * look_scale(preferences)
}

fn look_scale(preferences: &Preferences) -> Vec2 {
    Vec2::new(1.0, if preferences.inverts_look { -1.0 } else { 1.0 }) * preferences.sensitivity
}

fn bind(
    old: Query<Entity, With<Actions<Playing>>>,
    preferences: Res<Preferences>,
    mut commands: Commands,
) {
    old.iter().for_each(|context| commands.entity(context).despawn());
    let context = commands.spawn(Playing).id();
    let of = || ActionOf::<Playing>::new(context);
    for verb in Verb::ALL {
        let action = commands.spawn((Action::<Pressing>::new(), verb, of())).id();
        let inputs = preferences.bindings.all(verb).map(|input| match input {
            Input::Key(key) => Binding::from(key),
            Input::Mouse(button) => Binding::from(button),
        });
        for binding in inputs.chain(preferences.gamepad.get(verb).map(|own| own.button().into())) {
            commands.spawn((binding, BindingOf(action)));
        }
    }
    let (mut walking, mut turning) = (Axial::left_stick(), Axial::right_stick());
    if preferences.gamepad.swaps_sticks {
        std::mem::swap(&mut walking, &mut turning);
    }
    commands.spawn((
        Action::<WalkingByStick>::new(),
        DeadZone::default(),
        Bindings::spawn(walking),
        of(),
    ));
    commands.spawn((
        Action::<TurningByStick>::new(),
        DeadZone::default(),
        Bindings::spawn(turning),
        of(),
    ));
    commands.spawn((
        Action::<TurningByMouse>::new(),
        Bindings::spawn_one(Binding::mouse_motion()),
        of(),
    ));
}

pub fn read(
    verbs: Query<(&Verb, &Action<Pressing>, &ActionEvents)>,
    axes: (
        Single<&Action<WalkingByStick>>,
        Single<&Action<TurningByStick>>,
        Single<&Action<TurningByMouse>>,
    ),
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    (focus, preferences, time): (Res<InputFocus>, Res<Preferences>, Res<Time>),
    mut controls: ResMut<Controls>,
) {
    // Actions miss a tap that began and ended within one slow frame.
    let is_tapped = |verb| {
        preferences.bindings.all(verb).any(|input| match input {
            Input::Key(key) => keys.just_pressed(key),
            Input::Mouse(button) => buttons.just_pressed(button),
        })
    };
    let action = |wanted| verbs.iter().find(|&(&verb, ..)| verb == wanted);
    let is_held = |verb| {
        !focus.is_typing && (is_tapped(verb) || action(verb).is_some_and(|(_, action, _)| **action))
    };
    let is_pressed = |verb| {
        focus.holds_mouse
            && (is_tapped(verb)
                || action(verb).is_some_and(|(.., events)| events.contains(ActionEvents::START)))
    };
    let axis = |more, less| f32::from(is_held(more)) - f32::from(is_held(less));
    let (walking, turning, motion) = (***axes.0, ***axes.1, ***axes.2);
    let by_stick = turning * RADIANS_PER_SECOND * look_scale(&preferences) * time.delta_secs();
    *controls = Controls {
        walk: (Vec2::new(axis(Verb::Right, Verb::Left), axis(Verb::Forward, Verb::Back)) + walking)
            .clamp_length_max(1.0),
        turn: by_stick + motion * radians_per_count(&preferences) * f32::from(focus.holds_mouse),
        strikes: is_pressed(Verb::Strike),
        dodges: is_pressed(Verb::Dodge),
        uses_power: is_pressed(Verb::Power),
        inspects: is_pressed(Verb::Inspect),
        changes_charm: is_pressed(Verb::Charm),
        toggles_map: is_pressed(Verb::Map),
        keeps_striking: focus.holds_mouse && is_held(Verb::Strike),
        blocks: focus.holds_mouse && is_held(Verb::Block),
        sneaks: is_held(Verb::Sneak),
    };
}
