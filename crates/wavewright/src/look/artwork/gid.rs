//! Tiled's global tile ids, and stacks of them.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use glam::{Vec2, Vec2Swizzles, Vec3, Vec3Swizzles};

use crate::space::View;

const HORIZONTAL: u32 = 1 << 31;
const VERTICAL: u32 = 1 << 30;
const DIAGONAL: u32 = 1 << 29;
/// With [`DIAGONAL`], it turns a hexagon.
const HEXAGONAL: u32 = 1 << 28;
const LETTERS: [(u32, char); 3] = [(HORIZONTAL, 'h'), (VERTICAL, 'v'), (DIAGONAL, 'd')];

/// A tile among all of a map's sheets, counted from 1, and how it is flipped. 0 is no tile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Gid(pub u32);

impl Gid {
    pub const LAST: u32 = HEXAGONAL - 1;

    pub fn tile(self) -> u32 {
        self.0 & Self::LAST
    }

    pub fn with_tile(self, tile: u32) -> Self {
        Self(self.0 & !Self::LAST | tile)
    }

    /// Flipped left to right, and top to bottom.
    pub fn flipped(self, [across, down]: [bool; 2]) -> Self {
        Self(self.0 ^ (u32::from(across) * HORIZONTAL) ^ (u32::from(down) * VERTICAL))
    }

    /// The inverse of [`flipped`](Self::flipped).
    pub fn flips(self) -> [bool; 2] {
        [self.0 & HORIZONTAL != 0, self.0 & VERTICAL != 0]
    }

    /// With its rows as its columns.
    pub fn transposed(self) -> Self {
        Self(self.0 ^ DIAGONAL)
    }

    pub fn is_diagonal(self) -> bool {
        self.0 & DIAGONAL != 0
    }

    pub fn turns_a_hexagon(self) -> bool {
        self.0 & (DIAGONAL | HEXAGONAL) != 0
    }

    /// Without the flags that mean nothing on a square map, or on no tile.
    pub fn cleaned(self) -> Self {
        Self(if self.tile() == 0 { 0 } else { self.0 & !HEXAGONAL })
    }

    /// Where the flips take a point, about the tile's middle and with Y down.
    pub fn flip(self, point: Vec2) -> Vec2 {
        let point = if self.is_diagonal() { point.yx() } else { point };
        point
            * Vec2::from(
                [HORIZONTAL, VERTICAL].map(|flag| if self.0 & flag == 0 { 1.0 } else { -1.0 }),
            )
    }

    /// The opposite of [`flip`](Self::flip).
    pub fn unflip(self, point: Vec2) -> Vec2 {
        Vec2::new(self.flip(Vec2::X).dot(point), self.flip(Vec2::Y).dot(point))
    }

    /// For a view of a square.
    pub fn seen_in(self, view: View) -> Self {
        let [x, y] = [Vec2::X, Vec2::Y]
            .map(|axis| self.flip(axis))
            .map(|to| view.point(Vec3::new(to.x, 0.0, to.y)).xz());
        let flags =
            [(HORIZONTAL, x.x + y.x < 0.0), (VERTICAL, x.y + y.y < 0.0), (DIAGONAL, x.x == 0.0)];
        Self(
            flags
                .iter()
                .filter(|(_, is_set)| *is_set)
                .fold(self.tile(), |gid, (flag, _)| gid | flag),
        )
        .cleaned()
    }
}

/// A cell's tile in each layer, the lowest first, without empty layers at the top. It is written like
/// `13//50hd`: tiles are counted from 0, as Tiled shows them, and letters are flips.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stack(Arc<[Gid]>);

impl Stack {
    pub fn new(gids: impl IntoIterator<Item = Gid>) -> Self {
        let mut gids: Vec<Gid> = gids.into_iter().collect();
        while gids.pop_if(|gid| gid.0 == 0).is_some() {}
        Self(gids.into())
    }

    pub fn gids(&self) -> &[Gid] {
        &self.0
    }

    pub fn in_layer(&self, layer: usize) -> Gid {
        self.0.get(layer).copied().unwrap_or_default()
    }

    pub fn map(&self, change: impl FnMut(Gid) -> Gid) -> Self {
        Self::new(self.0.iter().copied().map(change))
    }
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let written = |gid: &Gid| match gid.tile() {
            0 => String::new(),
            tile => LETTERS
                .iter()
                .filter(|(flag, _)| gid.0 & flag != 0)
                .fold((tile - 1).to_string(), |text, (_, letter)| format!("{text}{letter}")),
        };
        let text = self.0.iter().map(written).collect::<Vec<_>>().join("/");
        f.write_str(if text.is_empty() { "empty" } else { &text })
    }
}

impl FromStr for Stack {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let gid = |word: &str| {
            if word.is_empty() || word == "empty" {
                return Some(Gid(0));
            }
            let number = word.trim_end_matches(['h', 'v', 'd']);
            let tile = number.parse::<u32>().ok().filter(|&tile| tile < Gid::LAST)? + 1;
            Some(Gid(LETTERS
                .iter()
                .filter(|(_, letter)| word.contains(*letter))
                .fold(tile, |gid, (flag, _)| gid | flag)))
        };
        let gids: Option<Vec<Gid>> = text.split('/').map(gid).collect();
        gids.map(Self::new).ok_or_else(|| {
            format!("the stack \"{text}\" must be written like \"13//50h\": a tile's number for each layer, and h, v or d to flip it")
        })
    }
}
