use std::fmt;

use serde::{Deserialize, Serialize};

/// What a plan wants in a cell. The tiles are sorted into these by their [roles](crate::tiles::plans::Role).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::plans")]
#[non_exhaustive]
pub enum Terrain {
    /// Whatever fits.
    #[default]
    Any,
    /// Where one walks. In a side view it is air.
    Floor,
    /// Walls, and the rock behind them.
    Wall,
    /// Open country, with its trees and fields.
    Land,
    /// A road.
    Road,
    /// A river.
    River,
    /// A road across a river.
    Bridge,
    /// A lake with its shore.
    Water,
    /// A house.
    House,
    /// A platform that one can jump up through.
    Platform,
    /// A ladder.
    Ladder,
    /// Lava, spikes or whatever kills.
    Hazard,
}

impl Terrain {
    pub(crate) const ALL: [Self; 12] = [
        Self::Any,
        Self::Floor,
        Self::Wall,
        Self::Land,
        Self::Road,
        Self::River,
        Self::Bridge,
        Self::Water,
        Self::House,
        Self::Platform,
        Self::Ladder,
        Self::Hazard,
    ];
    /// In the order of [`ALL`](Self::ALL).
    const LETTERS: [char; 12] = ['?', '.', '#', ',', '=', '~', '+', 'w', 'h', '-', 'H', '^'];

    /// Whether furniture or trees may stand on it.
    pub(crate) fn is_open_ground(self) -> bool {
        matches!(self, Self::Floor | Self::Land)
    }

    /// What stands for it in a sketch or a saved level.
    pub fn letter(self) -> char {
        Self::LETTERS[self as usize]
    }

    /// The inverse of [`letter`](Self::letter).
    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|own| own.letter() == letter)
    }
}

impl fmt::Display for Terrain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The terrains that one kind of plan tells apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Terrains(u16);

impl Terrains {
    pub fn contains(self, terrain: Terrain) -> bool {
        self.0 >> terrain as u16 & 1 == 1
    }

    pub fn bits(self) -> u16 {
        self.0
    }

    pub fn is_side_view(self) -> bool {
        self.contains(Terrain::Ladder) || self.contains(Terrain::Platform)
    }
}

impl FromIterator<Terrain> for Terrains {
    fn from_iter<I: IntoIterator<Item = Terrain>>(terrains: I) -> Self {
        Self(terrains.into_iter().fold(0, |set, terrain| set | 1 << terrain as u16))
    }
}

/// How much may stand in a cell: furniture, trees, and whatever else is in a walker's way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Furnishing {
    /// As much as the tileset's weights give.
    #[default]
    Usual,
    /// Nothing, because a way leads through.
    Clear,
    /// Something, if it fits.
    Dense,
}

impl Furnishing {
    pub(crate) const ALL: [Self; 3] = [Self::Usual, Self::Clear, Self::Dense];

    pub(crate) fn letter(self) -> char {
        ['.', '_', '*'][self as usize]
    }
}
