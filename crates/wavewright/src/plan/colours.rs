//! The colours and letters in which pictures and panels show a plan.

use super::{LevelPlan, Marker, MarkerKind, Terrain};
use crate::base::Rgba;

/// A dungeon's locks have these names.
pub(crate) const LOCKS: [(&str, Rgba); 8] = [
    ("red", Rgba::hex(0xf0524f)),
    ("blue", Rgba::hex(0x4f9bf0)),
    ("green", Rgba::hex(0x5fcf6a)),
    ("gold", Rgba::hex(0xf2c14e)),
    ("violet", Rgba::hex(0xb07cf0)),
    ("white", Rgba::hex(0xf4f4f4)),
    ("orange", Rgba::hex(0xf0923c)),
    ("pink", Rgba::hex(0xf58ac8)),
];

impl LevelPlan {
    /// The colour that a lock is named after, or else one by its place among the locks.
    pub fn colour_of_lock(&self, lock: &str) -> Rgba {
        let named = LOCKS.iter().position(|(name, _)| lock.starts_with(name));
        let listed =
            || self.doors.iter().filter_map(|door| door.lock.as_ref()).position(|own| own == lock);
        LOCKS[named.or_else(listed).unwrap_or(0) % LOCKS.len()].1
    }

    /// A key has that of its lock.
    pub fn colour_of(&self, marker: &Marker) -> Rgba {
        match (&marker.lock, &marker.kind) {
            (Some(lock), _) => self.colour_of_lock(lock),
            (_, MarkerKind::Start) => Rgba::hex(0x8cf08c),
            (_, MarkerKind::Goal) => Rgba::hex(0xffe066),
            (_, MarkerKind::Enemy) => Rgba::hex(0xe0405a),
            (_, MarkerKind::Treasure) => Rgba::hex(0xffc83c),
            _ => Rgba::hex(0xe8e4f8),
        }
    }
}

impl MarkerKind {
    /// What stands for it on a map. `None` for those that are too many to label.
    pub fn letter(&self) -> Option<char> {
        match self {
            Self::Enemy | Self::Treasure => None,
            Self::Stairs => Some('^'),
            other => other.to_string().to_uppercase().chars().next(),
        }
    }
}

impl Terrain {
    /// The colour that stands for it.
    pub fn colour(self) -> Rgba {
        Rgba::hex(match self {
            Self::Any => 0x808080,
            Self::Floor => 0xf4efe2,
            Self::Wall => 0x2c2a3a,
            Self::Land => 0x7ebe60,
            Self::Road => 0xd0a060,
            Self::River => 0x5ab4e6,
            Self::Bridge => 0x96643c,
            Self::Water => 0x3c82d2,
            Self::House => 0xd24b46,
            Self::Platform => 0xb4a078,
            Self::Ladder => 0xe6c85a,
            Self::Hazard => 0xf06428,
        })
    }
}
