//! Sight, hearing and the alarm.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;

use super::harm::reaches;
use super::player::PlayerSighting;
use super::run::cards::Rules;
use super::{Cue, CueKind, is_before};

pub const EYE_HEIGHT: f32 = 1.6;
const CALM: Cone = Cone { range: 17.0, angle: 0.85 };
const ALERT: Cone = Cone { range: 24.0, angle: 1.7 };
/// A sneaking player is noticed within this share of the range, by those who are calm.
const SNEAKING_RANGE: f32 = 0.6;
/// And a player in the dark within this share, by anyone.
const DARK_RANGE: f32 = 0.5;
/// Running steps are heard this far. Anyone is felt this near, by those who are calm and by those who are not.
const STEPS_HEARD: f32 = 6.5;
const FELT: [f32; 2] = [0.9, 3.5];
/// Seconds of seeing the player before the alarm, close by and at the end of the range.
const SECONDS_TO_NOTICE: [f32; 2] = [0.5, 1.6];
const SECONDS_TO_SHRUG_OFF: f32 = 2.5;
const SECONDS_TO_LOSE_TRACK: f32 = 1.5;
const SECONDS_TO_SHOUT: f32 = 0.6;
/// Seconds without news before it gives up: where the player was last known, and anywhere.
const MEMORY: [f32; 2] = [5.0, 18.0];

/// The angle is to either side, in radians.
#[derive(Clone, Copy)]
pub struct Cone {
    pub range: f32,
    pub angle: f32,
}

#[derive(Component, Default)]
pub struct Senses {
    /// From 0 to 1, at which it is alerted.
    pub suspicion: f32,
    pub contact: Option<Contact>,
    pub sees: bool,
    /// Whether only cover keeps it from seeing the player.
    pub is_screened: bool,
    /// Whether a sword would reach the player.
    pub is_in_reach: bool,
    /// While it lies in wait or falls back, it does not forget.
    pub is_waiting: bool,
    /// Whether it runs about to pass on what it knows.
    pub is_crying: bool,
    /// Whether it knows where the player is, until it has them in sight.
    pub is_on_the_trail: bool,
    /// Seconds for which it still shows that it has given up.
    pub shrugs_for: f32,
    alerted_for: f32,
}

/// Where the player was last known to be, and how long ago.
#[derive(Clone, Copy)]
pub struct Contact {
    pub at: Vec3,
    age: f32,
}

impl Senses {
    pub fn is_alerted(&self) -> bool {
        self.contact.is_some()
    }

    pub fn has_lost_track(&self) -> bool {
        self.contact.is_some_and(|contact| contact.age > SECONDS_TO_LOSE_TRACK)
    }

    pub fn cone(&self, sighting: &PlayerSighting, rules: &Rules) -> Cone {
        let (cone, stealth) = match (self.is_alerted(), sighting.is_sneaking) {
            (true, _) => (ALERT, 1.0),
            (false, true) => (CALM, SNEAKING_RANGE),
            (false, false) => (CALM, 1.0),
        };
        let light = if sighting.is_in_the_dark { DARK_RANGE } else { 1.0 };
        Cone { range: cone.range * stealth * light * rules.sight, ..cone }
    }

    pub fn learn_of(&mut self, at: Vec3) {
        self.contact = Some(Contact { at, age: 0.0 });
    }
}

pub fn is_clear(physics: &RapierContext, from: Vec3, to: Vec3) -> bool {
    physics.cast_ray(from, to - from, 1.0, true, QueryFilter::only_fixed()).is_none()
}

pub fn look(
    mut enemies: Query<(&mut Senses, &Transform)>,
    (sighting, rules): (Res<PlayerSighting>, Res<Rules>),
    physics: ReadRapierContext,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
) -> Result {
    let (physics, seconds, target) =
        (physics.single()?, time.delta_secs(), sighting.place.translation);
    for (mut senses, place) in &mut enemies {
        let (cone, distance) = (senses.cone(&sighting, &rules), place.translation.distance(target));
        let is_in_cone =
            sighting.is_alive && distance < cone.range && is_before(place, target, cone.angle);
        senses.sees = is_in_cone
            && is_clear(&physics, place.translation + Vec3::Y * EYE_HEIGHT, sighting.chest);
        senses.is_screened = is_in_cone && !senses.sees;
        senses.is_in_reach = reaches(&physics, place.translation, target);
        let is_loud = !sighting.is_sneaking && sighting.velocity.length() > 1.0;
        let hears = sighting.is_alive
            && distance
                < if is_loud { STEPS_HEARD * rules.noise } else { 0.0 }
                    .max(FELT[usize::from(senses.is_alerted())]);

        let change = match senses.sees || hears {
            true => 1.0 / SECONDS_TO_NOTICE[0].lerp(SECONDS_TO_NOTICE[1], distance / cone.range),
            false => -1.0 / SECONDS_TO_SHRUG_OFF,
        };
        senses.suspicion = (senses.suspicion + change * seconds).clamp(0.0, 1.0);
        senses.is_on_the_trail &= !senses.sees;
        if senses.is_on_the_trail
            || ((senses.sees || hears) && (senses.is_alerted() || senses.suspicion == 1.0))
        {
            senses.learn_of(target);
        } else if !senses.is_waiting {
            senses.contact = senses
                .contact
                .map(|contact| Contact { age: contact.age + seconds, ..contact })
                .filter(|contact| {
                    let has_looked_there = place.translation.distance(contact.at) < 4.0;
                    contact.age < MEMORY[usize::from(!has_looked_there)]
                });
        }
        if senses.is_alerted() && senses.alerted_for == 0.0 {
            cues.write(Cue { kind: CueKind::Alarm, at: place.translation });
        }
        senses.shrugs_for -= seconds;
        if !senses.is_alerted() && senses.alerted_for > 0.0 {
            senses.shrugs_for = SECONDS_TO_SHRUG_OFF;
        }
        senses.alerted_for = if senses.is_alerted() { senses.alerted_for + seconds } else { 0.0 };
    }
    Ok(())
}

/// The crowd's roar gives an ambush away, and the mine's rock hides it.
pub fn notice_falls(
    mut cues: MessageReader<Cue>,
    mut enemies: Query<(&mut Senses, &Transform)>,
    rules: Res<Rules>,
) {
    for fall in cues.read().filter(|cue| cue.kind == CueKind::Fall) {
        for (mut senses, place) in &mut enemies {
            if !senses.is_alerted() && place.translation.distance(fall.at) < rules.fall_noticed {
                // As old news, which is not passed on: it goes to look, alone.
                senses.contact = Some(Contact { at: fall.at, age: MEMORY[0] / 2.0 });
            }
        }
    }
}

/// Only fresh news is passed on, with its age, so that an alarm cannot feed on itself.
pub fn spread_alarm(mut enemies: Query<(&mut Senses, &Transform)>, rules: Res<Rules>) {
    let shouting = enemies.iter().filter(|(senses, _)| {
        senses.alerted_for > SECONDS_TO_SHOUT
            && !senses.is_on_the_trail
            && (senses.is_crying || !senses.is_waiting)
    });
    let shouts: Vec<(Vec3, Contact)> =
        shouting.filter_map(|(senses, place)| Some((place.translation, senses.contact?))).collect();
    for (mut senses, place) in &mut enemies {
        for &(from, news) in shouts.iter().filter(|(_, news)| news.age < MEMORY[0] / 2.0) {
            if from.distance(place.translation) < rules.earshot
                && senses.contact.is_none_or(|known| news.age < known.age)
            {
                senses.contact = Some(news);
            }
        }
    }
}
