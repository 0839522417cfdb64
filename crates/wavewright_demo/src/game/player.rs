//! The player's body: how it walks, climbs and falls.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use super::fighter::{Fighter, Kind, Stance};
use super::ground::Ground;
use super::ground::places::Places;
use super::input::Controls;
use super::moves::Moves;
use super::run::cards::Rules;
use super::{Cue, CueKind, flat_way};
use crate::screen::Screen;

const RUNNING: f32 = 5.2;
const CREEPING: f32 = 2.9;
/// How quickly the speed follows the keys, each second.
const AGILITY: f32 = 11.0;
const RADIUS: f32 = 0.35;
/// The body hovers this high, so that no seam or step catches it, and a ray finds the floor.
const STEP: f32 = 0.45;
const HEIGHT: f32 = 1.7;
const GRAVITY: f32 = 22.0;
/// A fall hurts from this height on, by so much for each metre more.
const SAFE_DROP: f32 = 2.0;
const DAMAGE_PER_METRE: f32 = 6.0;
/// Bodies are kept this far apart.
const ELBOW_ROOM: f32 = 1.35;
pub const PITCH: [f32; 2] = [-0.5, 0.9];

#[derive(Component, Default)]
pub struct Player {
    /// Along the ground.
    pub velocity: Vec3,
    /// Of the view: anticlockwise from the north, and downwards.
    pub yaw: f32,
    pub pitch: f32,
    pub is_sneaking: bool,
    pub moves: Moves,
    pub defences: Defences,
    pub stranded_for: f32,
    fall: Option<Fall>,
}

/// How many blows it has met in each way.
#[derive(Clone, Copy, Default)]
pub struct Defences {
    pub blocks: u32,
    pub parries: u32,
    pub dodges: u32,
}

#[derive(Clone, Copy)]
struct Fall {
    from_height: f32,
    speed: f32,
}

/// The player as the enemies know of them.
#[derive(Resource, Default)]
pub struct PlayerSighting {
    pub place: Transform,
    /// What has to be in view for the player to be seen.
    pub chest: Vec3,
    pub velocity: Vec3,
    pub is_sneaking: bool,
    pub is_in_the_dark: bool,
    pub is_striking: bool,
    pub is_alive: bool,
}

pub fn player(at: Vec3, yaw: f32, screen: Screen, rules: &Rules) -> impl Bundle + use<> {
    // Not being a collider, it stops no ray.
    let shape = (
        Collider::cylinder((HEIGHT - STEP) / 2.0, RADIUS),
        Vec3::Y * (HEIGHT + STEP) / 2.0,
        Quat::IDENTITY,
    );
    (
        Name::new("Player"),
        Player { yaw, pitch: 0.2, ..default() },
        Fighter::new(Kind::Player, rules),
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

impl Player {
    pub fn is_parrying(&self) -> bool {
        self.moves.parry_for > 0.0
    }

    pub fn is_falling(&self) -> bool {
        self.fall.is_some()
    }

    /// It has been put somewhere.
    pub fn set_down(&mut self) {
        (self.velocity, self.fall, self.stranded_for) = (Vec3::ZERO, None, 0.0);
    }

    /// Where the keys point, along the ground.
    pub fn way_wanted(&self, controls: &Controls) -> Vec3 {
        Quat::from_rotation_y(self.yaw) * Vec3::new(controls.walk.x, 0.0, -controls.walk.y)
    }

    /// How far it moves up in this frame, and from how high it has fallen if it lands.
    fn rise(&mut self, physics: &RapierContext, feet: Vec3, seconds: f32) -> (f32, Option<f32>) {
        let drop = self.fall.map_or(STEP, |fall| fall.speed * seconds);
        let floor = physics.cast_ray(
            feet + Vec3::Y * STEP,
            Vec3::NEG_Y,
            STEP + drop,
            true,
            QueryFilter::only_fixed(),
        );
        if let Some((_, depth)) = floor {
            return (
                STEP - depth,
                self.fall.take().map(|fall| fall.from_height - feet.y - STEP + depth),
            );
        }
        let fall = self.fall.get_or_insert(Fall { from_height: feet.y, speed: 0.0 });
        let before = fall.speed;
        fall.speed = (before + GRAVITY * seconds).min(GRAVITY);
        (-before * seconds, None)
    }
}

pub fn walk(
    body: Single<(&mut Player, &mut Fighter, &mut Transform, &mut KinematicCharacterController)>,
    others: Query<(&Fighter, &Transform), Without<Player>>,
    ground: Option<Single<&GeneratedTiles, With<Ground>>>,
    (controls, places, time): (Res<Controls>, Res<Places>, Res<Time>),
    physics: ReadRapierContext,
    mut sighting: ResMut<PlayerSighting>,
    mut cues: MessageWriter<Cue>,
) -> Result {
    let (mut player, mut fighter, mut place, mut controller) = body.into_inner();
    let (seconds, at) = (time.delta_secs(), place.translation);
    player.yaw -= controls.turn.x;
    player.pitch = (player.pitch + controls.turn.y).clamp(PITCH[0], PITCH[1]);
    player.is_sneaking = controls.sneaks;
    if fighter.is_alive() {
        place.rotation = Quat::from_rotation_y(player.moves.aim.unwrap_or(player.yaw));
    }
    let speed = match fighter.stance {
        Stance::Fallen => 0.0,
        Stance::Ready if !player.is_sneaking => RUNNING,
        _ => CREEPING,
    };
    if fighter.stance != Stance::Dodge {
        let wanted = player.way_wanted(&controls) * speed * fighter.stats.pace;
        player.velocity.smooth_nudge(&wanted, AGILITY, seconds);
    }
    let mut step = player.velocity * seconds;
    for (other, there) in &others {
        if other.is_alive() && fighter.is_alive() && (there.translation.y - at.y).abs() < HEIGHT {
            let away = flat_way(there.translation, at + step);
            step += away.normalize_or(Vec3::X) * (ELBOW_ROOM - away.length()).max(0.0);
        }
    }
    // The kerb is too low to stop a leap from a terrace.
    let ahead = at + step + step.normalize_or_zero() * RADIUS;
    if ground.is_some_and(|tiles| {
        [at + step, ahead].iter().any(|&point| tiles.map().layout().cell_at(point.into()).is_none())
    }) {
        step = Vec3::ZERO;
    }
    let (rise, dropped) = player.rise(&physics.single()?, at, seconds);
    controller.translation = Some(step + Vec3::Y * rise);
    if let Some(height) = dropped.filter(|&height| height > SAFE_DROP && fighter.is_alive()) {
        // No fall kills.
        fighter.health =
            (fighter.health - (height - SAFE_DROP) * DAMAGE_PER_METRE).max(fighter.health.min(1.0));
        fighter.begin(Stance::Reel, 0.25);
        cues.write(Cue { kind: CueKind::Thud, at });
    }
    *sighting = PlayerSighting {
        place: *place,
        chest: at + Vec3::Y * if player.is_sneaking { 0.85 } else { 1.25 },
        velocity: player.velocity,
        is_sneaking: player.is_sneaking,
        is_in_the_dark: places.is_dark(at),
        is_striking: matches!(fighter.stance, Stance::WindUp | Stance::Strike),
        is_alive: fighter.is_alive(),
    };
    Ok(())
}
