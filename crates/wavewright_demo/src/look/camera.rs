//! The camera in the arena: over the whole ground while it collapses, and then over the player's shoulder.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::shake::Shake;
use crate::game::ground::Ground;
use crate::game::player::Player;
use crate::game::senses::{Senses, is_clear};
use crate::screen::{Screen, is_played};

/// The boom starts above the head, and reaches to the side and back from there.
const PIVOT_HEIGHT: f32 = 2.0;
const BOOM: Vec3 = Vec3::new(0.95, 0.0, 4.6);
/// In a duel it swings round by this angle, so that the opponent shows beside the player's body.
const DUEL_SWING: f32 = 0.6;
/// An opponent who is nearer than the first gets all of that, and one further than the second none.
const DUEL_RANGE: [f32; 2] = [3.5, 7.0];
/// The boom may be raised by these angles, to clear walls and to see over cover.
const LIFTS: [f32; 5] = [0.0, 0.2, 0.45, 0.75, 1.05];
/// A view is given up only for a much better one in these first seconds, or the camera would swing to and fro.
const SECONDS_A_VIEW_IS_KEPT: f32 = 2.0;
const STEEPEST: f32 = 1.3;
/// It looks this much lower than along its boom, to have the player's feet in view.
const DIP: f32 = 0.07;
/// A camera that is this near to the pivot would show nothing but the player's helmet.
const TOO_NEAR: f32 = 1.1;
/// The room that it keeps from walls, which is more than its near plane needs.
const CLEARANCE: f32 = 0.3;
const OVERVIEW_FOCUS: Vec3 = Vec3::new(0.0, 0.0, 5.0);
const SECONDS_TO_SWOOP: f32 = 1.4;

#[derive(Clone, Copy, PartialEq)]
struct View {
    /// 1 over the right shoulder, and -1 over the left.
    side: f32,
    lift: f32,
}

impl Default for View {
    fn default() -> Self {
        Self { side: 1.0, lift: 0.0 }
    }
}

#[derive(Resource, Default)]
struct Rig {
    /// The share of the boom that is free of walls.
    reach: f32,
    /// The view that it is making for, the seconds since that was chosen, and where it is now.
    wanted: View,
    wanted_for: f32,
    view: View,
    duel: f32,
    /// Of the player's feet, smoothed over steps.
    height: f32,
    /// From 0 in the overview, to 1 behind the player.
    arrival: f32,
    overview: Transform,
}

pub fn plugin(app: &mut App) {
    let systems = (survey, follow)
        .chain()
        .after(PhysicsSet::Writeback)
        .before(TransformSystems::Propagate)
        .before(bevy_egui::EguiPostUpdateSet::EndPass);
    app.insert_resource(Rig { arrival: 1.0, reach: 1.0, ..default() })
        .add_systems(PostUpdate, systems.run_if(is_played).run_if(not(in_state(Screen::Delve))));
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
                Quat::from_rotation_y(*angle - 0.2) * Vec3::new(0.0, 54.0, 56.0),
            )
            .looking_at(OVERVIEW_FOCUS, Vec3::Y);
            (**camera, rig.arrival) = (rig.overview, 0.0);
        }
        Some(_) => *angle = 0.0,
        None => rig.arrival = 1.0,
    }
}

fn follow(
    player: Single<(&Player, &Transform, Option<&mut Visibility>), Without<Camera>>,
    enemies: Query<(&Senses, &Transform), Without<Camera>>,
    mut camera: Single<&mut Transform, With<Camera>>,
    physics: ReadRapierContext,
    mut rig: ResMut<Rig>,
    mut shake: Shake,
    time: Res<Time>,
) -> Result {
    let ((player, body, visibility), seconds) = (player.into_inner(), time.delta_secs());
    let (physics, ball, filter) =
        (physics.single()?, Collider::ball(CLEARANCE), QueryFilter::only_fixed());
    let free = |from: Vec3, along: Vec3| {
        let options = ShapeCastOptions {
            stop_at_penetration: false,
            ..ShapeCastOptions::with_max_time_of_impact(1.0)
        };
        physics
            .cast_shape(from, Quat::IDENTITY, along, &*ball.raw, options, filter)
            .map_or(1.0, |(_, hit)| hit.time_of_impact)
    };
    let opponents = enemies.iter().filter(|(senses, _)| senses.sees || senses.is_in_reach);
    let gap_to = |at: &Vec3| at.distance(body.translation);
    let opponent = opponents
        .map(|(_, place)| place.translation)
        .min_by(|a, b| gap_to(a).total_cmp(&gap_to(b)))
        .filter(|at| gap_to(at) < DUEL_RANGE[1]);
    let gap = opponent.as_ref().map_or(DUEL_RANGE[1], gap_to);
    rig.duel.smooth_nudge(
        &f32::inverse_lerp(DUEL_RANGE[1], DUEL_RANGE[0], gap).clamp(0.0, 1.0),
        3.0,
        seconds,
    );
    rig.height.smooth_nudge(&body.translation.y, 14.0, seconds);

    // Under a tree the boom starts lower, to stay out of its leaves.
    let (chest, neck) = (
        body.translation.with_y(rig.height.max(body.translation.y - 0.4) + 1.2),
        Vec3::Y * (PIVOT_HEIGHT - 1.2),
    );
    let (pivot, duel) = (chest + neck * free(chest, neck), rig.duel);
    let turn = |side: f32, pitch: f32| {
        Quat::from_euler(EulerRot::YXZ, player.yaw + side * duel * DUEL_SWING, -pitch, 0.0)
    };
    let boom = |View { side, lift }| {
        turn(side, (player.pitch.max(-0.15) + lift).min(STEEPEST)) * BOOM.with_x(BOOM.x * side)
    };
    // Room, and a view of both fighters, count for much. Rising, and changing shoulders, count a little against.
    let merit = |view: View| {
        let room = free(pivot, boom(view));
        let eye = pivot + boom(view) * room;
        let hidden = [Some(body.translation), opponent]
            .into_iter()
            .flatten()
            .filter(|&at| !is_clear(&physics, eye, at + Vec3::Y))
            .count();
        1.5 * room.min(0.8)
            - 0.6 * hidden as f32
            - 0.55 * view.lift
            - 0.25 * f32::from(view.side != rig.wanted.side)
            + 0.7 * f32::from(view == rig.wanted && rig.wanted_for < SECONDS_A_VIEW_IS_KEPT)
    };
    let views = LIFTS
        .into_iter()
        .flat_map(|lift| [1.0, -1.0].map(|side| View { side, lift }))
        .map(|view| (view, merit(view)));
    let best = views.max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(rig.wanted, |(view, _)| view);
    rig.wanted_for = if best == rig.wanted { rig.wanted_for + seconds } else { 0.0 };
    rig.wanted = best;
    rig.view.side.smooth_nudge(&best.side, 3.5, seconds);
    rig.view.lift.smooth_nudge(&best.lift, 4.0, seconds);
    let (boom, View { side, lift }) = (boom(rig.view), rig.view);
    let room = free(pivot, boom);
    // It jumps in front of a wall, and eases back out.
    rig.reach.smooth_nudge(&room, 4.0, seconds);
    rig.reach = rig.reach.min(room);
    let eye = pivot + boom * rig.reach;
    if let Some(mut visibility) = visibility {
        visibility.set_if_neq(if eye.distance(pivot) < TOO_NEAR {
            Visibility::Hidden
        } else {
            Visibility::Inherited
        });
    }

    let rotation = turn(side, (player.pitch + lift).min(STEEPEST) + DIP) * shake.advance(&time);

    rig.arrival = (rig.arrival + seconds / SECONDS_TO_SWOOP).min(1.0);
    let eased = EaseFunction::SmoothStep.sample_clamped(rig.arrival);
    // It sinks later than it closes in, and so passes over the stands.
    let translation = rig
        .overview
        .translation
        .lerp(eye, eased)
        .with_y(rig.overview.translation.y.lerp(eye.y, eased.powi(3)));
    let focus = OVERVIEW_FOCUS.lerp(eye + rotation * Vec3::NEG_Z * 2.0 * BOOM.z, eased);
    **camera = Transform::from_translation(translation)
        .looking_at(focus, Vec3::Y.lerp(rotation * Vec3::Y, eased));
    Ok(())
}
