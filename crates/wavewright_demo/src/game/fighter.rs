//! What the player and the enemies have in common: health, and one stance at a time.

use bevy::prelude::*;
use bevy_wavewright::wavewright::behaviours::BlockSet;

use super::{Cue, CueKind};

const RELOAD_SECONDS: f32 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Player,
    Swordsman,
    Archer,
    /// Slow and heavy, with a hammer and no shield.
    Brute,
}

pub struct FighterStats {
    pub health: f32,
    pub damage: f32,
    /// Seconds of warning before a blow or a shot, and of being open after a blow.
    pub warning: f32,
    pub recovery: f32,
    /// What an enemy's speeds are multiplied by.
    pub pace: f32,
}

impl Kind {
    pub const ENEMIES: [Self; 3] = [Self::Swordsman, Self::Archer, Self::Brute];

    /// As the block set has it.
    pub fn name(self) -> &'static str {
        ["player", "swordsman", "archer", "brute"][self as usize]
    }

    /// Whose trees it gets. Blocks that know of no brute give it a swordsman's.
    pub fn name_in(self, blocks: &BlockSet) -> &'static str {
        let is_unknown = self == Self::Brute && blocks.kinds().all(|known| known != self.name());
        if is_unknown { Self::Swordsman.name() } else { self.name() }
    }

    pub fn stats(self) -> FighterStats {
        match self {
            Self::Player => FighterStats {
                health: 100.0,
                damage: 25.0,
                warning: 0.15,
                recovery: 0.36,
                pace: 1.0,
            },
            Self::Swordsman => {
                FighterStats { health: 100.0, damage: 18.0, warning: 0.6, recovery: 0.5, pace: 1.0 }
            }
            Self::Brute => FighterStats {
                health: 175.0,
                damage: 28.0,
                warning: 0.95,
                recovery: 0.9,
                pace: 0.75,
            },
            Self::Archer => {
                FighterStats { health: 50.0, damage: 11.0, warning: 1.0, recovery: 0.0, pace: 1.0 }
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stance {
    Ready,
    WindUp,
    /// It looks like a wind-up, and no blow comes of it.
    Feint,
    Strike,
    Block,
    Aim,
    Reload,
    Reel,
    Fallen,
}

#[derive(Component)]
#[require(Transform)]
pub struct Fighter {
    pub kind: Kind,
    pub health: f32,
    pub stance: Stance,
    /// In this stance so far, and in all.
    pub seconds: f32,
    lasts: f32,
}

/// A wind-up or an aim has run its course.
#[derive(Message, Clone, Copy)]
pub enum Released {
    Sword(Entity),
    Bow(Entity),
}

impl Fighter {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            health: kind.stats().health,
            stance: Stance::Ready,
            seconds: 0.0,
            lasts: f32::INFINITY,
        }
    }

    pub fn is_alive(&self) -> bool {
        self.stance != Stance::Fallen
    }

    pub fn health_share(&self) -> f32 {
        self.health / self.kind.stats().health
    }

    pub fn heal(&mut self, health: f32) {
        self.health = (self.health + health).min(self.kind.stats().health);
    }

    /// How far through its stance it is, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.seconds / self.lasts).min(1.0)
    }

    pub fn begin(&mut self, stance: Stance, lasts: f32) {
        (self.stance, self.seconds, self.lasts) = (stance, 0.0, lasts);
    }

    /// Winds up, or takes aim.
    pub fn attack(&mut self) {
        let stance = if self.kind == Kind::Archer { Stance::Aim } else { Stance::WindUp };
        self.begin(stance, self.kind.stats().warning);
    }
}

pub fn advance(
    mut fighters: Query<(Entity, &mut Fighter, &Transform)>,
    time: Res<Time>,
    mut released: MessageWriter<Released>,
    mut cues: MessageWriter<Cue>,
) {
    for (entity, mut fighter, place) in &mut fighters {
        let mut cue = |kind| cues.write(Cue { kind, at: place.translation });
        if fighter.stance == Stance::Aim && fighter.seconds == 0.0 {
            cue(CueKind::Draw);
        }
        fighter.seconds += time.delta_secs();
        match fighter.stance {
            _ if fighter.seconds < fighter.lasts => {}
            Stance::WindUp => {
                let recovery = fighter.kind.stats().recovery;
                fighter.begin(Stance::Strike, recovery);
                released.write(Released::Sword(entity));
                cue(CueKind::Swing);
            }
            Stance::Aim => {
                fighter.begin(Stance::Reload, RELOAD_SECONDS);
                released.write(Released::Bow(entity));
                cue(CueKind::Twang);
            }
            Stance::Fallen => {}
            _ => fighter.begin(Stance::Ready, f32::INFINITY),
        }
    }
}
