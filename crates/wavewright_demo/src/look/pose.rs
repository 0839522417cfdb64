//! Each stance is a pose that the joints ease towards, with the walk laid over it.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;

use super::figure::{Figure, HIP_HEIGHT, Joint};
use crate::game::fighter::{Fighter, Kind, Stance};
use crate::game::moves::PARRY_SECONDS;
use crate::game::player::Player;
use crate::game::{Cue, CueKind, Step};

/// The ground covered by one step.
const STRIDE: f32 = 1.15;
const SECONDS_FALLEN: f32 = 4.0;
const WARNING_GLOW: LinearRgba = LinearRgba::rgb(0.5, 0.2, 0.0);
const HIT_FLASH: LinearRgba = LinearRgba::rgb(0.5, 0.42, 0.38);

/// In radians. Limbs swing forwards, and the torso leans back and twists to the left.
#[derive(Clone, Copy, Default)]
struct Pose {
    right_arm: f32,
    /// Away from the body.
    right_spread: f32,
    left_arm: f32,
    lean: f32,
    twist: f32,
    /// From 0 at the side to 1 in front.
    guard: f32,
    /// One foot before the other.
    lunge: f32,
    fall: f32,
    /// How quickly the joints get there, each second.
    snap: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (animate, glow, fade).in_set(Step::Show));
}

fn pose(fighter: &Fighter) -> Pose {
    let holds = if fighter.kind == Kind::Archer { [0.1, 0.55] } else { [0.95, 0.25] };
    let rest = Pose {
        right_arm: holds[0],
        right_spread: 0.15,
        left_arm: holds[1],
        snap: 12.0,
        ..default()
    };
    let quick = if fighter.kind == Kind::Player { 34.0 } else { 9.0 };
    match fighter.stance {
        Stance::Ready => rest,
        Stance::WindUp if fighter.combo == 1 => {
            Pose { right_arm: 2.0, right_spread: -0.8, twist: 1.0, lunge: 0.3, snap: quick, ..rest }
        }
        Stance::WindUp | Stance::Feint => Pose {
            right_arm: 3.2,
            right_spread: 0.5,
            lean: 0.22,
            twist: -0.7,
            lunge: -0.2,
            snap: quick,
            ..rest
        },
        // The blows of a combo go right to left, back again, and straight down.
        Stance::Strike if fighter.combo == 1 => Pose {
            right_arm: 1.3,
            right_spread: 1.1,
            lean: -0.2,
            twist: -0.8,
            lunge: -0.45,
            snap: 38.0,
            ..rest
        },
        Stance::Strike if fighter.is_finishing() => Pose {
            right_arm: 0.5,
            right_spread: -0.2,
            left_arm: -0.5,
            lean: -0.7,
            twist: 0.2,
            lunge: 0.75,
            snap: 42.0,
            ..rest
        },
        Stance::Dodge => Pose {
            right_arm: -0.5,
            right_spread: 0.6,
            left_arm: 1.0,
            lean: -0.75,
            lunge: 0.8,
            snap: 34.0,
            ..rest
        },
        Stance::Strike => Pose {
            right_arm: 0.45,
            right_spread: -0.4,
            lean: -0.35,
            twist: 0.75,
            lunge: 0.5,
            snap: 38.0,
            ..rest
        },
        Stance::Block => Pose {
            left_arm: 1.3,
            right_arm: 0.6,
            right_spread: 0.4,
            lean: -0.12,
            guard: 1.0,
            lunge: 0.3,
            snap: 26.0,
            ..rest
        },
        Stance::Aim => Pose {
            left_arm: FRAC_PI_2,
            right_arm: 1.75,
            right_spread: -0.9,
            twist: -0.45,
            lunge: 0.3,
            ..rest
        },
        Stance::Reload => Pose {
            left_arm: 0.9,
            right_arm: if fighter.progress() < 0.55 { 3.3 } else { 1.1 },
            snap: 8.0,
            ..rest
        },
        Stance::Reel => Pose {
            right_arm: 1.5,
            right_spread: 0.9,
            left_arm: -0.4,
            lean: 0.55,
            lunge: -0.35,
            snap: 30.0,
            ..rest
        },
        Stance::Fallen => Pose {
            right_arm: 0.9,
            right_spread: 1.2,
            left_arm: 0.2,
            lunge: 0.15,
            fall: 1.0,
            snap: 6.0,
            ..rest
        },
    }
}

fn animate(
    mut figures: Query<(Entity, &mut Figure, &Fighter, &Transform, Option<&Player>)>,
    mut joints: Query<(&Joint, &mut Transform), Without<Figure>>,
    children: Query<&Children>,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
) {
    let seconds = time.delta_secs();
    for (entity, mut figure, fighter, place, player) in figures.iter_mut().filter(|_| seconds > 0.0)
    {
        let moved = std::mem::replace(&mut figure.last_seen_at, place.translation)
            .distance(place.translation);
        figure.speed.smooth_nudge(&(moved / seconds), 14.0, seconds);
        let (before, crouch) = (
            figure.gait,
            f32::from(
                fighter.stance == Stance::Dodge || player.is_some_and(|player| player.is_sneaking),
            ),
        );
        figure.gait = (before + moved / STRIDE) % 2.0;
        if before as u32 != figure.gait as u32 && crouch == 0.0 {
            cues.write(Cue { kind: CueKind::Step, at: place.translation });
        }

        let (pose, vigour) = (pose(fighter), (figure.speed / 4.0).min(1.0).sqrt());
        let swing = ops::sin(figure.gait * PI) * vigour;
        let sway = if fighter.stance == Stance::Ready { swing * 0.4 } else { 0.0 };
        let breath =
            ops::sin(time.elapsed_secs() * 2.2 + figure.gait * 3.0) * 0.012 * (1.0 - pose.fall);
        let turn = |x: f32, y: f32, z: f32| Quat::from_euler(EulerRot::YZX, y, z, x);
        let mut parts = joints.iter_many_mut(children.iter_descendants(entity));
        while let Some((&joint, mut part)) = parts.fetch_next() {
            let (rotation, height) = match joint {
                Joint::Hips => (
                    turn(pose.fall * FRAC_PI_2, 0.0, 0.0),
                    (HIP_HEIGHT + breath + swing.abs() * 0.05 - crouch * 0.17)
                        .lerp(0.26, pose.fall),
                ),
                Joint::Torso => (
                    turn(pose.lean - vigour * 0.12 - crouch * 0.5, pose.twist + sway * 0.3, 0.0),
                    part.translation.y,
                ),
                Joint::Head => (turn(crouch * 0.4, -pose.twist * 0.8, 0.0), part.translation.y),
                Joint::Arm(1) => {
                    (turn(pose.right_arm - sway, 0.0, pose.right_spread), part.translation.y)
                }
                Joint::Arm(_) => (
                    turn(
                        pose.left_arm + sway,
                        -pose.guard * 0.5 - pose.twist,
                        -0.2 * (1.0 - pose.guard),
                    ),
                    part.translation.y,
                ),
                Joint::Leg(side) => (
                    turn(
                        f32::from(side) * (swing * 0.85 - pose.lunge),
                        0.0,
                        f32::from(side) * crouch * 0.4,
                    ),
                    0.0,
                ),
                Joint::Shield => (
                    turn(0.0, 1.35_f32.lerp(0.15, pose.guard), 0.0),
                    0.12_f32.lerp(0.42, pose.guard),
                ),
            };
            let snap = if matches!(joint, Joint::Leg(_)) { 30.0 } else { pose.snap };
            part.rotation.smooth_nudge(&rotation, snap, seconds);
            part.translation.y.smooth_nudge(&height, snap, seconds);
        }
    }
}

/// The ground may change under the fallen.
fn fade(mut figures: Query<(&Fighter, &mut Transform), Without<Player>>, time: Res<Time>) {
    for (fighter, mut place) in &mut figures {
        if !fighter.is_alive() && fighter.seconds > SECONDS_FALLEN && place.scale.x > 0.001 {
            place.scale.smooth_nudge(&Vec3::ZERO, 5.0, time.delta_secs());
        }
    }
}

/// An enemy glows as its attack nears, and flashes when it is time to parry, and when it is struck.
fn glow(figures: Query<(&Figure, &Fighter)>, mut materials: ResMut<Assets<StandardMaterial>>) {
    for (figure, fighter) in &figures {
        let glow = match fighter.stance {
            Stance::WindUp
                if fighter.kind != Kind::Player && fighter.seconds_left() < PARRY_SECONDS =>
            {
                HIT_FLASH
            }
            Stance::WindUp | Stance::Aim if fighter.kind != Kind::Player => {
                WARNING_GLOW * fighter.progress()
            }
            Stance::Reel | Stance::Fallen if fighter.kind != Kind::Player => {
                HIT_FLASH * (1.0 - fighter.seconds * 6.0).max(0.0)
            }
            _ => LinearRgba::BLACK,
        };
        let glow = glow.with_alpha(1.0);
        if materials.get(&figure.material).is_some_and(|material| material.emissive != glow)
            && let Some(mut material) = materials.get_mut(&figure.material)
        {
            material.emissive = glow;
        }
    }
}
