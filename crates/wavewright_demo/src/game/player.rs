//! The player's body. All ground is level, so it only ever moves sideways.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::controls::Controls;
use super::fighter::{Fighter, Kind, Stance};
use super::flat_way;
use crate::screen::Screen;

const RUNNING: f32 = 5.4;
const CREEPING: f32 = 2.7;
/// How quickly the speed follows the keys, each second.
const AGILITY: f32 = 11.0;
/// A strike carries the player forward by this much speed.
const LUNGE: f32 = 2.5;
/// A click that comes this early still counts.
const CLICK_MEMORY: f32 = 0.25;
const RADIUS: f32 = 0.35;
/// Bodies are kept this far apart.
const ELBOW_ROOM: f32 = 0.95;
const PITCH: [f32; 2] = [-0.35, 1.0];

#[derive(Component, Default)]
pub struct Player {
    pub velocity: Vec3,
    /// Anticlockwise from the north, and downwards.
    pub yaw: f32,
    pub pitch: f32,
    pub is_sneaking: bool,
    pub blows_blocked: u32,
    strike_wanted_for: f32,
}

/// The player as the enemies know of them.
#[derive(Resource, Default)]
pub struct PlayerSighting {
    pub place: Transform,
    /// What has to be in view for the player to be seen.
    pub chest: Vec3,
    pub velocity: Vec3,
    pub is_sneaking: bool,
    pub is_striking: bool,
    pub is_alive: bool,
}

pub fn player(at: Vec3, yaw: f32, screen: Screen) -> impl Bundle {
    // It hovers, so that the floor's seams cannot catch it. Not being a collider, it stops no ray.
    let shape = (Collider::cylinder(0.7, RADIUS), Vec3::Y * 0.95, Quat::IDENTITY);
    (
        Name::new("Player"),
        Player { yaw, pitch: 0.22, ..default() },
        Fighter::new(Kind::Player),
        RigidBody::KinematicPositionBased,
        KinematicCharacterController {
            custom_shape: Some(shape),
            snap_to_ground: None,
            offset: CharacterLength::Absolute(0.03),
            ..default()
        },
        Transform::from_translation(at).with_rotation(Quat::from_rotation_y(yaw)),
        DespawnOnExit(screen),
    )
}

pub fn obey(
    body: Single<(&mut Player, &mut Fighter, &mut Transform, &mut KinematicCharacterController)>,
    others: Query<(&Fighter, &Transform), Without<Player>>,
    controls: Res<Controls>,
    time: Res<Time>,
    mut sighting: ResMut<PlayerSighting>,
) {
    let (mut player, mut fighter, mut place, mut controller) = body.into_inner();
    let seconds = time.delta_secs();
    player.yaw -= controls.turn.x;
    player.pitch = (player.pitch + controls.turn.y).clamp(PITCH[0], PITCH[1]);
    player.is_sneaking = controls.sneaks;
    // Sliding along a sloping obstacle may have lifted it.
    place.translation.y = 0.0;
    if fighter.is_alive() {
        place.rotation = Quat::from_rotation_y(player.yaw);
    }
    wield(&mut player, &mut fighter, &controls, seconds, *place.forward());

    let speed = match fighter.stance {
        Stance::Fallen => 0.0,
        Stance::Ready if !player.is_sneaking => RUNNING,
        _ => CREEPING,
    };
    let wanted = place.rotation * Vec3::new(controls.walk.x, 0.0, -controls.walk.y) * speed;
    player.velocity.smooth_nudge(&wanted, AGILITY, seconds);
    let mut step = player.velocity * seconds;
    for (_, other) in others.iter().filter(|(other, _)| other.is_alive() && fighter.is_alive()) {
        let away = flat_way(other.translation, place.translation + step);
        step += away.normalize_or(Vec3::X) * (ELBOW_ROOM - away.length()).max(0.0);
    }
    controller.translation = Some(step);
    *sighting = PlayerSighting {
        place: *place,
        chest: place.translation + Vec3::Y * if player.is_sneaking { 0.75 } else { 1.15 },
        velocity: player.velocity,
        is_sneaking: player.is_sneaking,
        is_striking: matches!(fighter.stance, Stance::WindUp | Stance::Strike),
        is_alive: fighter.is_alive(),
    };
}

fn wield(
    player: &mut Player,
    fighter: &mut Fighter,
    controls: &Controls,
    seconds: f32,
    forward: Vec3,
) {
    player.strike_wanted_for =
        if controls.strikes { CLICK_MEMORY } else { player.strike_wanted_for - seconds };
    match fighter.stance {
        Stance::Ready | Stance::Block if player.strike_wanted_for > 0.0 => {
            debug!("the player swings");
            fighter.attack();
            player.velocity += forward * LUNGE;
            player.strike_wanted_for = 0.0;
        }
        // The shield may cut a recovery short, so that it always answers.
        Stance::Ready | Stance::Strike if controls.blocks => {
            fighter.begin(Stance::Block, f32::INFINITY)
        }
        Stance::Block if !controls.blocks => fighter.begin(Stance::Ready, f32::INFINITY),
        _ => {}
    }
}
