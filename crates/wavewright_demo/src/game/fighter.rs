//! What the player and the enemies have in common: health, and one stance at a time.

use bevy::prelude::*;
use bevy_wavewright::wavewright::behaviours::BlockSet;

use super::run::cards::Rules;
use super::{Cue, CueKind};

const RELOAD_SECONDS: f32 = 1.3;
/// The third blow in a row is this many times as slow, and as hard.
const FINISHER: f32 = 1.7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Player,
    Swordsman,
    Archer,
    /// Slow and heavy, with a hammer and no shield.
    Brute,
    /// The last enemy of a run.
    Champion,
}

#[derive(Clone, Copy)]
pub struct FighterStats {
    pub health: f32,
    pub damage: f32,
    /// Seconds of warning before a blow or a shot, and of being open after a blow.
    pub warning: f32,
    pub recovery: f32,
    /// What its speeds are multiplied by.
    pub pace: f32,
}

impl Kind {
    pub const ENEMIES: [Self; 3] = [Self::Swordsman, Self::Archer, Self::Brute];

    /// As the block set has it.
    pub fn name(self) -> &'static str {
        ["player", "swordsman", "archer", "brute", "champion"][self as usize]
    }

    /// Whose trees it gets. The champion thinks as a brute does, and so does a swordsman where the blocks know of none.
    pub fn name_in(self, blocks: &BlockSet) -> &'static str {
        match self {
            Self::Brute | Self::Champion
                if blocks.kinds().any(|known| known == Self::Brute.name()) =>
            {
                Self::Brute.name()
            }
            Self::Brute | Self::Champion => Self::Swordsman.name(),
            _ => self.name(),
        }
    }

    pub fn has_shield(self) -> bool {
        matches!(self, Self::Player | Self::Swordsman | Self::Champion)
    }

    pub fn stats(self, rules: &Rules) -> FighterStats {
        let enemy = |health: f32, damage: f32, warning, recovery, pace: f32| FighterStats {
            health: health * rules.enemy_health,
            damage: damage * rules.enemy_damage,
            warning,
            recovery,
            pace: pace * rules.enemy_pace,
        };
        match self {
            Self::Player => FighterStats {
                health: rules.health,
                damage: 17.0 * rules.damage,
                warning: 0.16 * rules.swing_time,
                recovery: 0.36 * rules.swing_time,
                pace: rules.speed,
            },
            Self::Swordsman => enemy(110.0, 15.0, 0.6, 0.5, 1.0),
            Self::Archer => enemy(55.0, 10.0 * rules.arrows, 1.0, 0.0, 1.0),
            Self::Brute => enemy(190.0, 26.0, 0.95, 0.9, 0.75),
            Self::Champion => enemy(620.0, 22.0, 0.65, 0.45, 1.1),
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
    Dodge,
    Aim,
    Reload,
    Reel,
    Fallen,
}

#[derive(Component)]
#[require(Transform)]
pub struct Fighter {
    pub kind: Kind,
    pub stats: FighterStats,
    pub health: f32,
    /// How many blows in a row came before this one.
    pub combo: u8,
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
    pub fn new(kind: Kind, rules: &Rules) -> Self {
        let stats = kind.stats(rules);
        Self {
            kind,
            stats,
            health: stats.health,
            combo: 0,
            stance: Stance::Ready,
            seconds: 0.0,
            lasts: f32::INFINITY,
        }
    }

    pub fn is_alive(&self) -> bool {
        self.stance != Stance::Fallen
    }

    pub fn health_share(&self) -> f32 {
        self.health / self.stats.health
    }

    pub fn heal(&mut self, health: f32) {
        self.health = (self.health + health).min(self.stats.health);
    }

    /// How far through its stance it is, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.seconds / self.lasts).min(1.0)
    }

    pub fn seconds_left(&self) -> f32 {
        self.lasts - self.seconds
    }

    pub fn is_finishing(&self) -> bool {
        self.combo == 2
    }

    /// What this blow's time and damage are multiplied by.
    pub fn weight_of_blow(&self) -> f32 {
        if self.is_finishing() { FINISHER } else { 1.0 }
    }

    pub fn begin(&mut self, stance: Stance, lasts: f32) {
        (self.stance, self.seconds, self.lasts) = (stance, 0.0, lasts);
    }

    /// Winds up, or takes aim.
    pub fn attack(&mut self) {
        let stance = if self.kind == Kind::Archer { Stance::Aim } else { Stance::WindUp };
        self.begin(stance, self.stats.warning * self.weight_of_blow());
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
                let recovery = fighter.stats.recovery * fighter.weight_of_blow();
                fighter.begin(Stance::Strike, recovery);
                released.write(Released::Sword(entity));
                cue(CueKind::Swing);
            }
            Stance::Aim => {
                fighter.begin(Stance::Reload, RELOAD_SECONDS);
                released.write(Released::Bow(entity));
                cue(CueKind::Twang);
            }
            // The champion's blows come in pairs.
            Stance::Strike if fighter.kind == Kind::Champion && fighter.combo == 0 => {
                fighter.combo = 1;
                fighter.attack();
            }
            Stance::Fallen => {}
            _ => {
                if fighter.kind != Kind::Player {
                    fighter.combo = 0;
                }
                fighter.begin(Stance::Ready, f32::INFINITY);
            }
        }
    }
}
