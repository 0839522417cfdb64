//! Blows: who they reach, and what they do.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use super::choices::Choices;
use super::fighter::{Fighter, Kind, Released, Stance};
use super::player::Player;
use super::senses::{Senses, is_clear};
use super::spots::Spots;
use super::{Cue, CueKind, flat_way, is_before};

pub const SWORD_REACH: f32 = 2.5;
/// To either side, in radians.
const SWORD_ARC: f32 = 1.0;
const SHIELD_ARC: f32 = 1.25;
/// Above the fort's low walls, and below the tops of crates.
const BLADE_HEIGHT: f32 = 1.15;
/// The share of a blocked blow that the player still feels, so that hiding behind the shield cannot last.
const THROUGH_SHIELD: f32 = 0.12;
/// A blow at an enemy who has noticed nothing is this many times as hard, which fells any.
const AMBUSH: f32 = 8.0;
const HEALTH_FOR_A_KILL: f32 = 6.0;
const KNOCK_BACK: f32 = 5.5;

#[derive(Message, Clone, Copy)]
pub struct Blow {
    pub by: Kind,
    /// The one who stands there to be thrown off balance by a shield, unless it was an arrow.
    pub striker: Option<Entity>,
    pub from: Vec3,
    pub victim: Entity,
}

/// Whether a blade reaches from one body to another, if it is swung that way.
pub fn reaches(physics: &RapierContext, from: Vec3, to: Vec3) -> bool {
    let [from, to] = [from, to].map(|body| body.with_y(BLADE_HEIGHT));
    from.distance(to) <= SWORD_REACH && is_clear(physics, from, to)
}

pub fn swing(
    mut released: MessageReader<Released>,
    fighters: Query<(Entity, &Fighter, &Transform)>,
    physics: ReadRapierContext,
    mut blows: MessageWriter<Blow>,
) -> Result {
    let physics = physics.single()?;
    for &release in released.read() {
        let Released::Sword(striker) = release else { continue };
        let Ok((_, own, place)) = fighters.get(striker) else { continue };
        for (victim, other, there) in &fighters {
            let [from, to] = [place, there].map(|body| body.translation.with_y(BLADE_HEIGHT));
            if (own.kind == Kind::Player) != (other.kind == Kind::Player)
                && other.is_alive()
                && is_before(place, to, SWORD_ARC)
                && reaches(&physics, from, to)
            {
                blows.write(Blow { by: own.kind, striker: Some(striker), from, victim });
            }
        }
    }
    Ok(())
}

pub fn land(
    mut blows: MessageReader<Blow>,
    mut fighters: Query<(&mut Fighter, &Transform, Option<&mut Senses>, Option<&mut Player>)>,
    choices: Res<Choices>,
    mut spots: ResMut<Spots>,
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) {
    for blow in blows.read() {
        let Ok((mut victim, place, senses, player)) = fighters.get_mut(blow.victim) else {
            continue;
        };
        if !victim.is_alive() {
            continue;
        }
        let is_blocked = victim.stance == Stance::Block && is_before(place, blow.from, SHIELD_ARC);
        let strength = match (&senses, is_blocked) {
            (Some(_), true) => 0.0,
            (Some(senses), false) if !senses.is_alerted() => AMBUSH,
            _ if blow.by == Kind::Player => 1.0,
            _ => choices.difficulty.ferocity() * if is_blocked { THROUGH_SHIELD } else { 1.0 },
        };
        victim.health = (victim.health - blow.by.stats().damage * strength).max(0.0);
        let away = flat_way(blow.from, place.translation).normalize_or_zero();
        let kind = match (is_blocked, victim.kind) {
            (true, _) => CueKind::Clang,
            (_, Kind::Player) => CueKind::Hurt,
            _ => CueKind::Hit,
        };
        cues.write(Cue { kind, at: (place.translation - away * 0.4).with_y(BLADE_HEIGHT) });
        debug!("{kind:?}: {} strikes {}", blow.by.name(), victim.kind.name());
        if let Some(mut senses) = senses {
            senses.learn_of(blow.from.with_y(0.0));
        }
        if let Some(mut player) = player {
            player.velocity += away * KNOCK_BACK * if is_blocked { 0.5 } else { 1.0 };
            player.blows_blocked += u32::from(is_blocked);
        }

        let is_killed = victim.health == 0.0;
        if is_killed {
            victim.begin(Stance::Fallen, 0.6);
            cues.write(Cue { kind: CueKind::Fall, at: place.translation });
            spots.release(blow.victim);
            commands.entity(blow.victim).try_remove::<(Behaviour, Agent, Senses)>();
        } else if !is_blocked && !is_committed(&victim) {
            let seconds = if victim.kind == Kind::Player { 0.2 } else { 0.28 };
            victim.begin(Stance::Reel, seconds);
        }
        if let Some((mut striker, ..)) = blow
            .striker
            .and_then(|striker| fighters.get_mut(striker).ok())
            .filter(|(striker, ..)| striker.is_alive())
        {
            match (blow.by, is_killed, is_blocked) {
                (Kind::Player, true, _) => striker.heal(HEALTH_FOR_A_KILL),
                (Kind::Player, _, true) => striker.begin(Stance::Reel, 0.4),
                (_, _, true) => striker.begin(Stance::Reel, 1.0),
                _ => {}
            }
        }
    }
}

/// A swordsman's raised blade comes down whatever hits him, so that striking without pause does not win. A brute never flinches.
fn is_committed(fighter: &Fighter) -> bool {
    fighter.kind == Kind::Brute
        || (fighter.kind == Kind::Swordsman
            && matches!(fighter.stance, Stance::WindUp | Stance::Feint))
}
