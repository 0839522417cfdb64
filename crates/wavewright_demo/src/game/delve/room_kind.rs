//! What a room can turn out to be, and the charms that decide it.

use bevy_wavewright::plans::PlanRoom;
use serde::{Deserialize, Serialize};

use crate::game::fighter::Kind::{self, Archer, Brute, Champion, Swordsman};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RoomKind {
    Gatehouse,
    Barracks,
    Store,
    Shrine,
    Library,
    Hall,
    Vault,
    Stairhead,
    ThroneRoom,
}

/// Held out at a gate, it makes the room beyond one of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Charm {
    Candle,
    Horn,
    Basket,
    Quill,
    Goblet,
}

pub struct Traits {
    /// Of its tiles.
    pub tag: &'static str,
    pub title: &'static str,
    /// What the player may expect of it.
    pub promise: &'static str,
    /// Than a room of its depth usually has.
    pub more_guards: f32,
    /// In the order that they are posted.
    pub ranks: &'static [Kind],
}

impl RoomKind {
    pub const ALL: [Self; 9] = {
        use RoomKind::*;
        [Gatehouse, Barracks, Store, Shrine, Library, Hall, Vault, Stairhead, ThroneRoom]
    };

    pub fn traits(self) -> Traits {
        let of = |tag, title, promise, more_guards, ranks| Traits {
            tag,
            title,
            promise,
            more_guards,
            ranks,
        };
        match self {
            Self::Gatehouse => of("start", "Gatehouse", "the way in", 0.0, &[]),
            Self::Barracks => of(
                "barracks",
                "Barracks",
                "many guards, and a whetstone",
                1.0,
                &[Swordsman, Swordsman, Archer],
            ),
            Self::Store => of(
                "store",
                "Store",
                "shadows, bread and a charm",
                -0.5,
                &[Swordsman, Brute, Swordsman],
            ),
            Self::Shrine => of(
                "shrine",
                "Shrine",
                "few guards, and a healing spring",
                -1.0,
                &[Swordsman, Archer],
            ),
            Self::Library => of(
                "library",
                "Library",
                "archers, a chart and a charm",
                0.0,
                &[Archer, Swordsman, Archer],
            ),
            Self::Hall => of("hall", "Hall", "a feast, and gold", 0.5, &[Swordsman, Archer, Brute]),
            Self::Vault => {
                of("vault", "Vault", "brutes, and a lasting gift", 0.0, &[Brute, Swordsman, Archer])
            }
            Self::Stairhead => {
                of("stairhead", "Stairhead", "the way down", -1.0, &[Brute, Archer, Swordsman])
            }
            Self::ThroneRoom => of(
                "throne room",
                "Champion's hall",
                "the champion",
                -1.0,
                &[Champion, Swordsman, Archer, Swordsman, Swordsman, Archer, Swordsman],
            ),
        }
    }

    /// The kind that its place in the plan gives a room. No charm changes that.
    pub fn planned(room: &PlanRoom) -> Option<Self> {
        let fixed = [Self::Gatehouse, Self::Vault, Self::Stairhead, Self::ThroneRoom];
        fixed.into_iter().find(|kind| room.has_tag(kind.traits().tag))
    }

    /// The chance of each kind for a room that nothing sways. Those that the floor has already are less likely.
    pub fn odds(decided: impl Iterator<Item = Self> + Clone) -> [(Self, f32); Charm::ALL.len()] {
        let weights = Charm::ALL.map(Charm::room).map(|kind| {
            let count = decided.clone().filter(|&own| own == kind).count();
            (kind, 1.0 / ((1 + count) as f32).powi(3))
        });
        let total: f32 = weights.iter().map(|(_, weight)| weight).sum();
        weights.map(|(kind, weight)| (kind, weight / total))
    }
}

impl Charm {
    pub const ALL: [Self; 5] = [Self::Candle, Self::Horn, Self::Basket, Self::Quill, Self::Goblet];

    pub fn name(self) -> &'static str {
        ["candle", "horn", "basket", "quill", "goblet"][self as usize]
    }

    pub fn room(self) -> RoomKind {
        use RoomKind::*;
        [Shrine, Barracks, Store, Library, Hall][self as usize]
    }
}
