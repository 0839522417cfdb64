//! A camera that circles a point on the ground.

mod touch;

use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use bevy_wavewright::Panels;

use crate::screen::Screen;
use crate::theme::PanelAreas;

const RADIANS_PER_PIXEL: f32 = 0.006;
/// Of the distance, for each pixel dragged and for each second of a key.
const PAN_PER_PIXEL: f32 = 0.0012;
const PAN_PER_SECOND: f32 = 0.7;
const ZOOM_PER_NOTCH: f32 = 0.87;
const PITCH: [f32; 2] = [0.15, std::f32::consts::FRAC_PI_2];
const DISTANCE: [f32; 2] = [6.0, 12_000.0];
/// How quickly the camera catches up, each second: under the hand, and on its own.
const STEERED_EAGERNESS: f32 = 16.0;
const GLIDING_EAGERNESS: f32 = 1.5;
/// A press that moves further than this many pixels is a drag.
const CLICK_SLACK: f32 = 5.0;

#[derive(Clone, Copy)]
pub struct Pose {
    pub focus: Vec3,
    pub yaw: f32,
    pub pitch: f32,
    pub distance: f32,
}

#[derive(Component)]
pub struct Orbit {
    pub now: Pose,
    wanted: Pose,
    /// Whether the player has moved it since the scene last did.
    is_steered: bool,
    /// Whether it may look from below, as at a planet.
    pub goes_below: bool,
}

/// The left button was pressed and let go over one point of the ground.
#[derive(Event)]
pub struct GroundClicked(pub Vec3);

/// Any button was pressed and let go in one place.
#[derive(Event)]
pub struct Clicked {
    pub button: MouseButton,
    pub ray: Ray3d,
}

impl Orbit {
    pub fn new(pose: Pose) -> Self {
        Self { now: pose, wanted: pose, is_steered: false, goes_below: false }
    }

    pub fn glide_to(&mut self, pose: Pose) {
        (self.wanted, self.is_steered) = (pose, false);
    }

    /// Keeps it over a point, whatever the keys do.
    pub fn follow(&mut self, focus: Vec3) {
        (self.now.focus, self.wanted.focus) = (focus, focus);
    }

    pub fn limit(&mut self, allowed: impl Fn(Pose) -> Pose) {
        self.wanted = allowed(self.wanted);
    }

    pub fn is_steered(&self) -> bool {
        self.is_steered
    }

    fn steer(&mut self) -> &mut Pose {
        if !std::mem::replace(&mut self.is_steered, true) {
            self.wanted = self.now;
        }
        &mut self.wanted
    }

    fn turn(&mut self, pixels: Vec2) {
        let lowest = if self.goes_below { -PITCH[1] } else { PITCH[0] };
        let pose = self.steer();
        pose.yaw -= pixels.x * RADIANS_PER_PIXEL;
        pose.pitch = (pose.pitch + pixels.y * RADIANS_PER_PIXEL).clamp(lowest, PITCH[1]);
    }

    fn zoom(&mut self, factor: f32) {
        let pose = self.steer();
        pose.distance = (pose.distance * factor).clamp(DISTANCE[0], DISTANCE[1]);
    }

    fn pan(&mut self, on_screen: Vec2) {
        let pose = self.steer();
        pose.focus += Quat::from_rotation_y(pose.yaw)
            * Vec3::new(on_screen.x, 0.0, on_screen.y)
            * pose.distance;
    }
}

pub fn plugin(app: &mut App) {
    for screen in [Screen::Paths, Screen::Studio, Screen::Explore, Screen::Build] {
        app.add_systems(
            OnExit(screen),
            |camera: Single<Entity, With<Orbit>>, mut commands: Commands| {
                commands.entity(*camera).remove::<Orbit>();
            },
        );
    }
    app.add_systems(Update, (follow_mouse, touch::follow, follow_wheel_and_keys, place).chain());
}

#[derive(Default)]
struct Pointer {
    at: Vec2,
    held: Option<MouseButton>,
    dragged: f32,
}

/// It reads the window's events in their order, so that a whole drag may fall within one slow frame.
fn follow_mouse(
    camera: Single<(&mut Orbit, &Camera, &GlobalTransform)>,
    mut events: MessageReader<bevy::window::WindowEvent>,
    (areas, panels): (Res<PanelAreas>, Res<Panels>),
    mut pointer: Local<Pointer>,
    mut commands: Commands,
) {
    use bevy::window::WindowEvent::{CursorMoved, MouseButtonInput};

    let (mut orbit, camera, eye) = camera.into_inner();
    for event in events.read() {
        match event {
            CursorMoved(moved) => {
                let by = moved.position - std::mem::replace(&mut pointer.at, moved.position);
                pointer.dragged += by.length();
                match pointer.held.filter(|_| pointer.dragged > CLICK_SLACK) {
                    Some(MouseButton::Left) => orbit.turn(by),
                    Some(_) => orbit.pan(-by * PAN_PER_PIXEL),
                    None => {}
                }
            }
            MouseButtonInput(input) if input.state.is_pressed() => {
                let is_free =
                    !areas.contains(pointer.at) && panels.leaves_to_game(pointer.at, input.button);
                pointer.held = is_free.then_some(input.button);
                pointer.dragged = 0.0;
            }
            MouseButtonInput(_) => {
                if let Some(button) = pointer.held.take()
                    && pointer.dragged <= CLICK_SLACK
                    && let Ok(ray) = camera.viewport_to_world(eye, pointer.at)
                {
                    commands.trigger(Clicked { button, ray });
                    let ground = ray.intersect_plane(Vec3::ZERO, InfinitePlane3d::new(Vec3::Y));
                    if let Some(distance) = ground.filter(|_| button == MouseButton::Left) {
                        commands.trigger(GroundClicked(ray.get_point(distance)));
                    }
                }
            }
            _ => {}
        }
    }
}

pub fn follow_wheel_and_keys(
    mut orbit: Single<&mut Orbit>,
    scroll: Res<AccumulatedMouseScroll>,
    keys: Res<ButtonInput<KeyCode>>,
    egui: Res<EguiWantsInput>,
    (areas, panels, window): (Res<PanelAreas>, Res<Panels>, Single<&Window>),
    time: Res<Time<Real>>,
) {
    let notches = match scroll.unit {
        MouseScrollUnit::Line => scroll.delta.y,
        MouseScrollUnit::Pixel => scroll.delta.y / MouseScrollUnit::SCROLL_UNIT_CONVERSION_FACTOR,
    };
    let is_free =
        |point| !areas.contains(point) && panels.leaves_to_game(point, MouseButton::Middle);
    if notches != 0.0 && window.cursor_position().is_some_and(is_free) {
        orbit.zoom(ZOOM_PER_NOTCH.powf(notches));
    }
    let held = |either: [KeyCode; 2]| f32::from(keys.any_pressed(either));
    let push = Vec2::new(
        held([KeyCode::KeyD, KeyCode::ArrowRight]) - held([KeyCode::KeyA, KeyCode::ArrowLeft]),
        held([KeyCode::KeyS, KeyCode::ArrowDown]) - held([KeyCode::KeyW, KeyCode::ArrowUp]),
    );
    if push != Vec2::ZERO
        && !egui.wants_keyboard_input()
        && !keys.any_pressed([KeyCode::ControlLeft, KeyCode::ControlRight])
    {
        orbit.pan(push * PAN_PER_SECOND * time.delta_secs());
    }
}

pub fn place(camera: Single<(&mut Orbit, &mut Transform, &mut Projection)>, time: Res<Time<Real>>) {
    let (mut orbit, mut transform, mut projection) = camera.into_inner();
    let eagerness = if orbit.is_steered { STEERED_EAGERNESS } else { GLIDING_EAGERNESS };
    let Orbit { now, wanted, .. } = &mut *orbit;
    now.focus.smooth_nudge(&wanted.focus, eagerness, time.delta_secs());
    for (value, wanted) in [
        (&mut now.yaw, wanted.yaw),
        (&mut now.pitch, wanted.pitch),
        (&mut now.distance, wanted.distance),
    ] {
        value.smooth_nudge(&wanted, eagerness, time.delta_secs());
    }
    transform.rotation = Quat::from_euler(EulerRot::YXZ, now.yaw, -now.pitch, 0.0);
    transform.translation = now.focus + transform.back() * now.distance;
    if let Projection::Perspective(lens) = &mut *projection {
        lens.far = now.distance * 20.0;
    }
}
