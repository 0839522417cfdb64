//! The sides of a cell, and how they turn.

use std::fmt;

use glam::{Mat3, Mat4, Vec3};
use serde::{Deserialize, Serialize};

use crate::solver::Axis;

/// A side of a cell. North is the top of a picture, and −Z in the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::side")]
pub enum Side {
    /// Towards the next column.
    East,
    /// Towards the last column.
    West,
    /// Towards the next row, on a square grid.
    South,
    /// Towards the last row, on a square grid.
    North,
    /// On a hexagonal grid.
    SouthEast,
    /// On a hexagonal grid.
    NorthWest,
    /// On a hexagonal grid.
    SouthWest,
    /// On a hexagonal grid.
    NorthEast,
    /// Towards the next layer.
    Up,
    /// Towards the last layer.
    Down,
}

use Side::{Down, East, North, NorthEast, NorthWest, South, SouthEast, SouthWest, Up, West};

impl Side {
    /// As they are declared, each beside its opposite.
    const ALL: [Self; 10] =
        [East, West, South, North, SouthEast, NorthWest, SouthWest, NorthEast, Up, Down];

    /// The side that touches this one.
    #[must_use]
    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// In degrees anticlockwise from the east, unless it is the top or the bottom.
    pub(crate) fn angle(self) -> Option<u16> {
        [0, 180, 270, 90, 300, 120, 240, 60].get(self as usize).copied()
    }

    /// Whether it is neither the top nor the bottom.
    pub fn is_flat(self) -> bool {
        self.angle().is_some()
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            East => "right",
            West => "left",
            South => "lower",
            North => "upper",
            SouthEast => "lower right",
            NorthWest => "upper left",
            SouthWest => "lower left",
            NorthEast => "upper right",
            Up => "top",
            Down => "bottom",
        })
    }
}

/// A set of sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sides(u16);

impl Sides {
    /// Whether `side` is in it.
    pub fn contains(self, side: Side) -> bool {
        self.0 >> side as u16 & 1 == 1
    }

    /// Whether no side is.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The sides that are in either.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Its sides that are not in `other`.
    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Its sides, in the order that [`Side`] lists them.
    pub fn iter(self) -> impl Iterator<Item = Side> {
        Side::ALL.into_iter().filter(move |&side| self.contains(side))
    }
}

impl FromIterator<Side> for Sides {
    fn from_iter<I: IntoIterator<Item = Side>>(sides: I) -> Self {
        Self(sides.into_iter().fold(0, |set, side| set | 1 << side as u16))
    }
}

/// The shape of the cells, seen from above. Either can be stacked in layers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Tiling {
    /// Squares.
    #[default]
    Square,
    /// Hexagons with a corner at the top. Odd rows lie half a cell to the right.
    Hex,
}

impl Tiling {
    /// The sides around a cell, clockwise from the top.
    pub fn ring(self) -> &'static [Side] {
        match self {
            Self::Square => &[North, East, South, West],
            Self::Hex => &[NorthEast, East, SouthEast, SouthWest, West, NorthWest],
        }
    }

    /// In the solver's order: the two ends of each axis.
    pub(crate) fn sides(self, is_layered: bool) -> &'static [Side] {
        let all: &[Side] = match self {
            Self::Square => &[East, West, South, North, Up, Down],
            Self::Hex => &[East, West, SouthEast, NorthWest, SouthWest, NorthEast, Up, Down],
        };
        &all[..self.ring().len() + 2 * usize::from(is_layered)]
    }

    /// Each of the solver's axes, with the side that it leaves through.
    pub(crate) fn axes(self, is_layered: bool) -> impl Iterator<Item = (Axis, Side)> + Clone {
        (0..).map(Axis).zip(self.sides(is_layered).iter().copied().step_by(2))
    }

    /// The columns, rows and layers to the cell on `side` of one in `row`.
    pub(crate) fn step_to(self, side: Side, row: u32) -> Option<[i32; 3]> {
        let odd = (row % 2) as i32;
        Some(match (self, side) {
            (_, East) => [1, 0, 0],
            (_, West) => [-1, 0, 0],
            (_, Up) => [0, 0, 1],
            (_, Down) => [0, 0, -1],
            (Self::Square, South) => [0, 1, 0],
            (Self::Square, North) => [0, -1, 0],
            (Self::Hex, SouthEast) => [odd, 1, 0],
            (Self::Hex, NorthEast) => [odd, -1, 0],
            (Self::Hex, SouthWest) => [odd - 1, 1, 0],
            (Self::Hex, NorthWest) => [odd - 1, -1, 0],
            _ => return None,
        })
    }

    /// The degrees from one side to the next.
    pub(crate) fn step(self) -> u16 {
        360 / self.ring().len() as u16
    }
}

/// A way to turn a tile: some steps anticlockwise, and then perhaps mirrored left to right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct View {
    degrees: u16,
    pub is_mirrored: bool,
}

impl View {
    /// The view of the variant with this number.
    pub fn of(tiling: Tiling, variant: u8) -> Self {
        let sides = tiling.ring().len() as u8;
        Self { degrees: u16::from(variant % sides) * tiling.step(), is_mirrored: variant >= sides }
    }

    /// This view of a tile that is in the view `first` already.
    pub fn after(self, first: Self) -> Self {
        let further = if first.is_mirrored { 360 - self.degrees } else { self.degrees };
        Self {
            degrees: (first.degrees + further) % 360,
            is_mirrored: self.is_mirrored != first.is_mirrored,
        }
    }

    pub fn inverse(self) -> Self {
        if self.is_mirrored { self } else { Self { degrees: (360 - self.degrees) % 360, ..self } }
    }

    pub fn angle(self, degrees: u16) -> u16 {
        let turned = (degrees + self.degrees) % 360;
        if self.is_mirrored { (540 - turned) % 360 } else { turned }
    }

    pub fn side(self, side: Side) -> Side {
        let angle = side.angle().map(|angle| self.angle(angle));
        Side::ALL
            .into_iter()
            .find(|other| angle.is_some() && other.angle() == angle)
            .unwrap_or(side)
    }

    pub fn sides(self, sides: Sides) -> Sides {
        sides.iter().map(|side| self.side(side)).collect()
    }

    pub fn matrix(self) -> Mat4 {
        Mat4::from_mat3(Mat3::from_cols(self.point(Vec3::X), Vec3::Y, self.point(Vec3::Z)))
    }

    pub fn point(self, point: Vec3) -> Vec3 {
        let turned = turn(point, f32::from(self.degrees));
        if self.is_mirrored { turned.with_x(-turned.x) } else { turned }
    }
}

/// Anticlockwise as seen from above. Quarter turns are exact, so that tiles meet without cracks.
pub(crate) fn turn(point: Vec3, degrees: f32) -> Vec3 {
    let (mut sin, mut cos) = libm::sincosf(degrees.to_radians());
    if degrees % 90.0 == 0.0 {
        (sin, cos) = (sin.round(), cos.round());
    }
    Vec3::new(point.x * cos + point.z * sin, point.y, point.z * cos - point.x * sin)
}
