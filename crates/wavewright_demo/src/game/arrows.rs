//! Arrows fly in an arc, and stick in what they meet.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use rand::RngExt;

use super::enemy::Enemy;
use super::fighter::{Fighter, Released};
use super::harm::{Blow, Weapon, advantage};
use super::player::{Player, PlayerSighting};
use super::{Cue, CueKind};
use crate::screen::Screen;

pub const SPEED: f32 = 23.0;
const GRAVITY: Vec3 = Vec3::new(0.0, -7.0, 0.0);
const BOW_HEIGHT: f32 = 1.5;
/// How much of the player's way during the flight an archer allows for, and by how far he may miss.
const LEAD: f32 = 0.7;
const SCATTER: f32 = 0.3;
const BODY: Capsule3d = Capsule3d { radius: 0.45, half_length: 0.5 };
const SECONDS_TO_LIVE: f32 = 8.0;

#[derive(Component)]
pub struct Arrow {
    /// Zero once it has stuck.
    velocity: Vec3,
    age: f32,
    archer: Entity,
    damage: f32,
}

pub fn loose(
    mut released: MessageReader<Released>,
    mut archers: Query<(&mut Enemy, &Fighter, &Transform)>,
    sighting: Res<PlayerSighting>,
    screen: Res<State<Screen>>,
    mut commands: Commands,
) {
    for &release in released.read() {
        let Released::Bow(archer) = release else { continue };
        let Ok((mut enemy, fighter, place)) = archers.get_mut(archer) else { continue };
        enemy.spend_arrow();
        let from = place.translation + Vec3::Y * BOW_HEIGHT;
        let flight = (from.distance(sighting.chest) / SPEED).max(0.05);
        let miss = Vec3::from_array([(); 3].map(|()| enemy.luck.random_range(-SCATTER..SCATTER)));
        let target = sighting.chest + sighting.velocity * flight * LEAD + miss;
        let velocity = (target - from) / flight - GRAVITY * flight / 2.0;
        commands.spawn((
            Arrow {
                velocity,
                age: 0.0,
                archer,
                damage: fighter.stats.damage
                    * advantage(place.translation, sighting.place.translation),
            },
            Transform::from_translation(from).looking_to(velocity, Vec3::Y),
            DespawnOnExit(**screen),
        ));
    }
}

pub fn fly(
    mut arrows: Query<(Entity, &mut Arrow, &mut Transform)>,
    player: Single<(Entity, &Transform), (With<Player>, Without<Arrow>)>,
    physics: ReadRapierContext,
    time: Res<Time>,
    mut blows: MessageWriter<Blow>,
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) -> Result {
    let (physics, seconds, (victim, body)) = (physics.single()?, time.delta_secs(), *player);
    let body = body.translation + Vec3::Y * (BODY.radius + BODY.half_length);
    for (entity, mut arrow, mut place) in &mut arrows {
        arrow.age += seconds;
        if arrow.age > SECONDS_TO_LIVE {
            commands.entity(entity).despawn();
            continue;
        }
        if arrow.velocity == Vec3::ZERO {
            continue;
        }
        let (from, step) =
            (place.translation, (arrow.velocity + GRAVITY * seconds / 2.0) * seconds);
        let wall = physics
            .cast_ray(from, step, 1.0, true, QueryFilter::only_fixed())
            .map(|(_, share)| share);
        let reach = wall.unwrap_or(1.0);
        let target = Collider::capsule_y(BODY.half_length, BODY.radius);
        if target.intersects_ray(body, Quat::IDENTITY, from, step, reach) {
            blows.write(Blow {
                striker: arrow.archer,
                weapon: Weapon::Arrow,
                damage: arrow.damage,
                from: from - arrow.velocity,
                victim,
            });
            commands.entity(entity).despawn();
        }
        *place = Transform::from_translation(from + step * reach).looking_to(step, Vec3::Y);
        arrow.velocity += GRAVITY * seconds;
        if wall.is_some() {
            arrow.velocity = Vec3::ZERO;
            cues.write(Cue { kind: CueKind::Thud, at: place.translation });
        }
    }
    Ok(())
}
