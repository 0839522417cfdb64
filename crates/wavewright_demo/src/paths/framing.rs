//! Points the camera: at the whole level while it collapses, and then closer, at the guards.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::stage::Choices;
use crate::PathInputs;
use crate::orbit::{Orbit, Pose};
use crate::screen::Screen;

const FIELD_OF_VIEW: f32 = 0.6;
/// Levels wider than this many cells are not shown whole at the end, or the guards would be specks.
const CLOSE_SPAN: f32 = 110.0;
/// How far the picture is moved to the right, clear of the panel, as a share of the distance.
const PANEL_ALLOWANCE: f32 = 0.105;

#[derive(Event)]
pub struct ShowWholeLevel;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Paths), take_camera)
        .add_systems(
            Update,
            (|mut commands: Commands| commands.trigger(ShowWholeLevel))
                .run_if(in_state(Screen::Paths))
                .run_if(resource_changed::<Choices>),
        )
        .add_observer(
            |_: On<ShowWholeLevel>,
             mut orbit: Single<&mut Orbit>,
             path_inputs: Res<PathInputs>,
             choices: Res<Choices>| {
                orbit.glide_to(overview(extent(&path_inputs, &choices)));
            },
        )
        .add_observer(move_in.run_if(in_state(Screen::Paths)));
}

fn extent(path_inputs: &PathInputs, choices: &Choices) -> Vec2 {
    let size = path_inputs.levels[choices.level].item.size();
    UVec2::new(size.width, size.height).as_vec2()
}

fn overview(extent: Vec2) -> Pose {
    looking_at(Vec3::Z * extent.y * 0.03, 0.0, 1.15, (extent.x * 1.35).max(extent.y * 1.85))
}

fn looking_at(centre: Vec3, yaw: f32, pitch: f32, distance: f32) -> Pose {
    let focus = centre + Quat::from_rotation_y(yaw) * Vec3::NEG_X * distance * PANEL_ALLOWANCE;
    Pose { focus, yaw, pitch, distance }
}

fn take_camera(
    camera: Single<Entity, With<Camera3d>>,
    path_inputs: Res<PathInputs>,
    choices: Res<Choices>,
    mut commands: Commands,
) {
    commands.entity(*camera).insert((
        Projection::from(PerspectiveProjection { fov: FIELD_OF_VIEW, near: 0.5, ..default() }),
        Orbit::new(overview(extent(&path_inputs, &choices))),
    ));
}

fn move_in(
    generated: On<PathsGenerated>,
    mut orbit: Single<&mut Orbit>,
    path_inputs: Res<PathInputs>,
    choices: Res<Choices>,
) {
    if orbit.is_steered() {
        return;
    }
    let whole = overview(extent(&path_inputs, &choices));
    let pose = match busiest_place(&generated.routes).filter(|_| whole.distance > 1.6 * CLOSE_SPAN)
    {
        Some(centre) => looking_at(centre, 0.35, 0.85, CLOSE_SPAN),
        None => {
            looking_at(Vec3::new(0.0, -whole.distance * 0.04, 0.0), 0.14, 0.8, whole.distance * 1.1)
        }
    };
    orbit.glide_to(pose);
}

/// The middle of the neighbourhood that has the most route in it.
fn busiest_place(routes: &[WorldRoute]) -> Option<Vec3> {
    let spacing = (routes.iter().map(WorldRoute::length).sum::<f32>() / 500.0).max(1.0);
    let samples_of = |route: &WorldRoute| -> Vec<_> {
        (0..(route.length() / spacing) as u32)
            .map(|step| route.point_at(step as f32 * spacing))
            .collect()
    };
    let samples: Vec<Vec3> = routes.iter().flat_map(samples_of).collect();
    let around = |centre: Vec3| {
        samples.iter().filter(move |sample| sample.distance(centre) < CLOSE_SPAN * 0.35)
    };
    let centre = *samples.iter().max_by_key(|&&centre| around(centre).count())?;
    Some(around(centre).sum::<Vec3>() / around(centre).count() as f32)
}
