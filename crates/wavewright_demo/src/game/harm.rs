//! Blows: who they reach, and what they do.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use super::bout::Bout;
use super::enemy::Enemy;
use super::fighter::{Fighter, Kind, Released, Stance};
use super::ground::changes::Changes;
use super::ground::spots::Spots;
use super::player::Player;
use super::run::cards::Rules;
use super::senses::{Senses, is_clear};
use super::{Cue, CueKind, flat_way, is_before};

pub const SWORD_REACH: f32 = 2.5;
/// To either side, in radians.
const SWORD_ARC: f32 = 1.0;
const SHIELD_ARC: f32 = 1.25;
/// Above the fort's low walls, and below the tops of crates.
const BLADE_HEIGHT: f32 = 1.15;
/// The share of a blocked blow that the player still feels, and of a heavy one, so that hiding behind the shield cannot last.
const THROUGH_SHIELD: [f32; 2] = [0.2, 0.5];
/// A blow from this much higher up is this many times as hard.
const HEIGHT_ADVANTAGE: [f32; 2] = [0.6, 1.25];
/// One who was parried reels for this long, and takes this many times the damage meanwhile.
const SECONDS_PARRIED: f32 = 1.2;
const RIPOSTE: f32 = 1.5;
/// An ambush fells any but the champion, who loses this share.
const CHAMPION_AMBUSHED: f32 = 0.25;
/// What a parry or a kill adds to the player's power.
const CHARGE_EARNED: f32 = 0.2;
const KNOCK_BACK: f32 = 5.5;

#[derive(Message, Clone, Copy)]
pub struct Blow {
    pub striker: Entity,
    pub victim: Entity,
    pub weapon: Weapon,
    pub damage: f32,
    /// Where the striker's feet are or, for an arrow, the way that it comes from.
    pub from: Vec3,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weapon {
    Blade,
    /// A hammer, or the last blow of a combo.
    Heavy,
    Arrow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reception {
    Dodged,
    Parried,
    Blocked,
    GuardBroken,
    Ambushed,
    Hit,
}

/// Whether a blade reaches from one body to another, if it is swung that way.
pub fn reaches(physics: &RapierContext, from: Vec3, to: Vec3) -> bool {
    let [from, to] = [from, to].map(|body| body + Vec3::Y * BLADE_HEIGHT);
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
            let (from, to) = (place.translation, there.translation);
            if (own.kind == Kind::Player) != (other.kind == Kind::Player)
                && other.is_alive()
                && is_before(place, to, SWORD_ARC)
                && reaches(&physics, from, to)
            {
                let weapon = if own.kind == Kind::Brute || own.is_finishing() {
                    Weapon::Heavy
                } else {
                    Weapon::Blade
                };
                let damage = own.stats.damage * own.weight_of_blow() * advantage(from, to);
                blows.write(Blow { striker, victim, weapon, damage, from });
            }
        }
    }
    Ok(())
}

pub fn advantage(striker: Vec3, victim: Vec3) -> f32 {
    if striker.y - victim.y > HEIGHT_ADVANTAGE[0] { HEIGHT_ADVANTAGE[1] } else { 1.0 }
}

impl Blow {
    fn reception(
        &self,
        victim: &Fighter,
        place: &Transform,
        is_unaware: bool,
        is_parrying: bool,
    ) -> Reception {
        match victim.stance {
            Stance::Dodge => Reception::Dodged,
            Stance::Block if !is_before(place, self.from, SHIELD_ARC) => Reception::Hit,
            Stance::Block if is_parrying => Reception::Parried,
            Stance::Block if self.weapon == Weapon::Heavy && victim.kind != Kind::Player => {
                Reception::GuardBroken
            }
            Stance::Block => Reception::Blocked,
            _ if is_unaware => Reception::Ambushed,
            _ => Reception::Hit,
        }
    }

    fn damage_to(&self, victim: &Fighter, reception: Reception, rules: &Rules) -> f32 {
        let is_player = victim.kind == Kind::Player;
        match reception {
            Reception::Blocked if is_player => {
                self.damage
                    * (THROUGH_SHIELD[usize::from(self.weapon == Weapon::Heavy)]
                        * rules.through_shield)
                        .min(1.0)
            }
            Reception::Dodged | Reception::Parried | Reception::Blocked => 0.0,
            Reception::GuardBroken => self.damage / 2.0,
            Reception::Ambushed if victim.kind == Kind::Champion => {
                victim.stats.health * CHAMPION_AMBUSHED
            }
            Reception::Ambushed => victim.health,
            Reception::Hit if !is_player && is_wide_open(victim) => self.damage * RIPOSTE,
            Reception::Hit => self.damage,
        }
    }
}

pub fn land(
    mut blows: MessageReader<Blow>,
    mut fighters: Query<(&mut Fighter, &Transform, Option<&mut Senses>, Option<&mut Player>)>,
    enemies: Query<&Enemy>,
    (rules, mut spots, mut changes, mut bout): (
        Res<Rules>,
        ResMut<Spots>,
        ResMut<Changes>,
        Option<ResMut<Bout>>,
    ),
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
        let is_unaware = senses.as_ref().is_some_and(|senses| !senses.is_alerted());
        let is_parrying = player.as_ref().is_some_and(|player| player.is_parrying());
        let reception = blow.reception(&victim, place, is_unaware, is_parrying);
        let damage = blow.damage_to(&victim, reception, &rules).min(victim.health);
        victim.health -= damage;
        debug!("a blow at the {}: {reception:?}", victim.kind.name());
        let (is_player, is_killed) = (player.is_some(), victim.health <= 0.0);
        let away = flat_way(blow.from, place.translation).normalize_or_zero();
        let kind = match reception {
            Reception::Dodged => CueKind::Swing,
            Reception::Parried => CueKind::Parry,
            Reception::Blocked | Reception::GuardBroken => CueKind::Clang,
            _ if is_player => CueKind::Hurt,
            _ => CueKind::Hit,
        };
        cues.write(Cue { kind, at: place.translation - away * 0.4 + Vec3::Y * BLADE_HEIGHT });
        if let Some(mut senses) = senses {
            senses.learn_of(blow.from);
        }
        if let Some(mut player) = player {
            match reception {
                Reception::Dodged => player.defences.dodges += 1,
                Reception::Parried => player.defences.parries += 1,
                Reception::Blocked => {
                    player.defences.blocks += 1;
                    player.velocity += away * KNOCK_BACK / 2.0;
                }
                _ => player.velocity += away * KNOCK_BACK,
            }
        }
        if is_killed {
            victim.begin(Stance::Fallen, 0.6);
            cues.write(Cue { kind: CueKind::Fall, at: place.translation });
            spots.release(blow.victim);
            commands.entity(blow.victim).try_remove::<(Behaviour, Agent, Senses)>();
        } else if reception == Reception::GuardBroken {
            victim.begin(Stance::Reel, 0.7);
        } else if reception == Reception::Hit && flinches(&victim) {
            victim.begin(Stance::Reel, if is_player { 0.2 } else { 0.25 });
        }

        let has_slain = is_killed && !is_player;
        if has_slain || reception == Reception::Parried {
            changes.charge = (changes.charge + CHARGE_EARNED).min(1.0);
        }
        if let Some(bout) = &mut bout {
            bout.seconds_quiet = 0.0;
            bout.feats.kills += u32::from(has_slain);
            bout.feats.ambushes += u32::from(reception == Reception::Ambushed);
            bout.feats.parries += u32::from(reception == Reception::Parried);
            bout.feats.dodges += u32::from(reception == Reception::Dodged);
            if let Some(block) = enemies
                .get(blow.striker)
                .ok()
                .and_then(Enemy::recent_manoeuvre)
                .filter(|_| damage > 0.0)
            {
                *bout.harm.entry(block.to_owned()).or_default() += damage;
            }
        }
        if let Ok((mut striker, ..)) = fighters.get_mut(blow.striker)
            && striker.is_alive()
            && blow.weapon != Weapon::Arrow
        {
            match reception {
                _ if has_slain => striker.heal(rules.healing),
                Reception::Parried => striker.begin(Stance::Reel, SECONDS_PARRIED),
                Reception::Blocked if !is_player => striker.begin(Stance::Reel, 0.2),
                _ => {}
            }
        }
    }
}

pub fn is_wide_open(fighter: &Fighter) -> bool {
    fighter.stance == Stance::Reel
        && fighter.seconds + fighter.seconds_left() > SECONDS_PARRIED - 0.01
}

/// A swordsman's raised blade comes down whatever hits him, so that striking without pause does not win.
fn flinches(fighter: &Fighter) -> bool {
    match fighter.kind {
        Kind::Brute | Kind::Champion => false,
        _ if is_wide_open(fighter) => false,
        Kind::Swordsman => !matches!(fighter.stance, Stance::WindUp | Stance::Feint),
        Kind::Player | Kind::Archer => true,
    }
}
