//! The camera in a game: over the whole ground while it collapses, and then behind the player.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use crate::game::ground::Ground;
use crate::game::player::Player;
use crate::game::senses::is_clear;
use crate::game::{Cue, CueKind};
use crate::screen::is_played;

/// The boom starts above every head and never dips, so the camera cannot be inside one.
const PIVOT_HEIGHT: f32 = 2.45;
const BOOM: f32 = 5.4;
/// It looks this much lower than along its boom, to have the player's feet in view.
const DIP: f32 = 0.1;
/// The boom is raised by the least of these angles that lets it see the player over cover.
const LIFTS: [f32; 4] = [0.0, 0.2, 0.45, 0.7];
const STEEPEST: f32 = 1.2;
const SHOULDER: f32 = 0.95;
/// The room that it keeps from walls, which is more than its near plane needs.
const CLEARANCE: f32 = 0.3;
const OVERVIEW_FOCUS: Vec3 = Vec3::new(0.0, 0.0, 5.0);
const SECONDS_TO_SWOOP: f32 = 1.4;

#[derive(Resource, Default)]
struct Rig {
    /// The share of the boom that is free of walls.
    reach: f32,
    lift: f32,
    /// From 0 in the overview, to 1 behind the player.
    arrival: f32,
    overview: Transform,
    shake: f32,
}

pub fn plugin(app: &mut App) {
    let systems = (survey, follow)
        .chain()
        .after(PhysicsSet::Writeback)
        .before(TransformSystems::Propagate)
        .before(bevy_egui::EguiPostUpdateSet::EndPass);
    app.insert_resource(Rig { arrival: 1.0, ..default() })
        .add_systems(PostUpdate, systems.run_if(is_played));
}

fn survey(
    grounds: Query<&Ground>,
    mut camera: Single<&mut Transform, With<Camera>>,
    mut rig: ResMut<Rig>,
    time: Res<Time>,
    mut angle: Local<f32>,
) {
    match grounds.iter().next() {
        Some(ground) if !ground.is_ready => {
            *angle += 0.08 * time.delta_secs();
            rig.overview = Transform::from_translation(
                Quat::from_rotation_y(*angle - 0.2) * Vec3::new(0.0, 50.0, 52.0),
            )
            .looking_at(OVERVIEW_FOCUS, Vec3::Y);
            (**camera, rig.arrival) = (rig.overview, 0.0);
        }
        Some(_) => *angle = 0.0,
        None => rig.arrival = 1.0,
    }
}

fn follow(
    player: Single<(&Player, &Transform), Without<Camera>>,
    mut camera: Single<&mut Transform, With<Camera>>,
    physics: ReadRapierContext,
    mut rig: ResMut<Rig>,
    mut cues: MessageReader<Cue>,
    time: Res<Time>,
) -> Result {
    let (player, body) = *player;
    let turn = |pitch: f32| Quat::from_euler(EulerRot::YXZ, player.yaw, -pitch, 0.0);
    let boom = |lift: f32| {
        turn((player.pitch.max(0.03) + lift).min(STEEPEST)) * Vec3::new(SHOULDER, 0.0, BOOM)
    };
    let (physics, ball, filter) =
        (physics.single()?, Collider::ball(CLEARANCE), QueryFilter::only_fixed());
    let free = |from: Vec3, along: Vec3| {
        let options = ShapeCastOptions::with_max_time_of_impact(1.0);
        physics
            .cast_shape(from, Quat::IDENTITY, along, &*ball.raw, options, filter)
            .map_or(1.0, |(_, hit)| hit.time_of_impact)
    };
    // Under a tree the boom starts lower, to stay out of its leaves.
    let chest = body.translation + Vec3::Y * 1.2;
    let pivot =
        chest + Vec3::Y * (PIVOT_HEIGHT - 1.2) * free(chest, Vec3::Y * (PIVOT_HEIGHT - 1.2));
    let shows_player = |&lift: &f32| is_clear(&physics, chest, pivot + boom(lift));
    rig.lift.smooth_nudge(
        &LIFTS.into_iter().find(shows_player).unwrap_or(0.0),
        3.5,
        time.delta_secs(),
    );
    let boom = boom(rig.lift);
    let room = free(pivot, boom);
    // It jumps in front of a wall, and eases back out.
    rig.reach.smooth_nudge(&room, 4.0, time.delta_secs());
    rig.reach = rig.reach.min(room);

    let jolt = |cue: &Cue| match cue.kind {
        CueKind::Hurt => 1.0,
        CueKind::Hit | CueKind::Clang => 0.45,
        _ => 0.0,
    };
    rig.shake =
        cues.read().map(jolt).fold((rig.shake - 4.0 * time.delta_secs()).max(0.0), f32::max);
    let tremor = |rate: f32| ops::sin(time.elapsed_secs() * rate) * rig.shake * rig.shake * 0.025;
    let rotation = turn((player.pitch + rig.lift).min(STEEPEST) + DIP)
        * Quat::from_euler(EulerRot::YXZ, tremor(57.0), tremor(71.0), tremor(43.0));

    rig.arrival = (rig.arrival + time.delta_secs() / SECONDS_TO_SWOOP).min(1.0);
    let eased = EaseFunction::SmoothStep.sample_clamped(rig.arrival);
    let mut translation = rig.overview.translation.lerp(pivot + boom * rig.reach, eased);
    // It sinks later than it closes in, and so passes over the stands.
    translation.y = rig.overview.translation.y.lerp((pivot + boom * rig.reach).y, eased.powi(3));
    let focus =
        OVERVIEW_FOCUS.lerp(pivot + boom * rig.reach + rotation * Vec3::NEG_Z * 2.0 * BOOM, eased);
    **camera = Transform::from_translation(translation)
        .looking_at(focus, Vec3::Y.lerp(rotation * Vec3::Y, eased));
    Ok(())
}
