//! The camera in a delve stays above the walls, and so is never inside one. Those in its way are [lowered](super::cutaway).

use bevy::prelude::*;
use bevy_rapier3d::prelude::PhysicsSet;

use crate::game::delve::floor::Floor;
use crate::game::player::Player;
use crate::look::shake::Shake;
use crate::screen::Screen;

const BOOM: f32 = 10.5;
/// It looks at a point this far ahead of the hero's feet, and this high.
const FOCUS: Vec3 = Vec3::new(0.0, 1.0, -2.2);
/// In radians downwards: where the player's own pitch is 0, and the share of that which is added.
const PITCH: f32 = 0.6;
const PITCH_FOLLOWS: f32 = 0.4;
const SECONDS_TO_DESCEND: f32 = 1.2;
/// It begins so many times as far off.
const DESCENT: f32 = 2.5;

/// The camera has been put in its place.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Aimed;

pub fn plugin(app: &mut App) {
    let systems =
        (follow.run_if(in_state(Screen::Delve)), circle.run_if(in_state(Screen::Landing)));
    let aimed = Aimed.after(PhysicsSet::Writeback).before(TransformSystems::Propagate);
    app.configure_sets(PostUpdate, aimed.before(bevy_egui::EguiPostUpdateSet::EndPass))
        .add_systems(PostUpdate, systems.in_set(Aimed));
}

/// For a hero who stands at `feet`, and looks as a [`Player`] does.
pub fn view(feet: Vec3, yaw: f32, pitch: f32) -> Transform {
    let rotation = Quat::from_euler(EulerRot::YXZ, yaw, -PITCH - PITCH_FOLLOWS * pitch, 0.0);
    let focus = feet + Quat::from_rotation_y(yaw) * FOCUS;
    Transform::from_translation(focus + rotation * Vec3::Z * BOOM).with_rotation(rotation)
}

fn follow(
    hero: Option<Single<(&Player, &Transform), Without<Camera>>>,
    mut camera: Single<&mut Transform, With<Camera>>,
    (floor, time): (Res<Floor>, Res<Time>),
    mut shake: Shake,
    mut arrival: Local<f32>,
) {
    let Some((player, body)) = hero.filter(|_| floor.is_ready).map(Single::into_inner) else {
        // The floor is not to be seen before its rooms are undecided.
        (**camera, *arrival) =
            (Transform::from_xyz(0.0, 50.0, 0.0).looking_to(Vec3::Y, Vec3::Z), 0.0);
        return;
    };
    *arrival = (*arrival + time.delta_secs() / SECONDS_TO_DESCEND).min(1.0);
    let mut view = view(body.translation, player.yaw, player.pitch);
    view.translation += view.back() * BOOM * (DESCENT - 1.0) * (1.0 - *arrival).powi(3);
    **camera = view.with_rotation(view.rotation * shake.advance(&time));
}

/// From the landing, the floor that was played is seen whole.
fn circle(mut camera: Single<&mut Transform, With<Camera>>, time: Res<Time>) {
    let turn = Quat::from_rotation_y(0.2 * ops::sin(0.1 * time.elapsed_secs()));
    let focus = Vec3::new(0.0, 0.0, 18.0);
    **camera = Transform::from_translation(focus + turn * Vec3::new(0.0, 95.0, 55.0))
        .looking_at(focus, Vec3::Y);
}
