use std::fmt;
use std::ops::{Index, IndexMut};

use super::ErrorKind;
use super::InputError;

/// A place in a [`Grid`]. The origin is at the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::grid")]
pub struct Coord {
    /// The column.
    pub x: u32,
    /// The row.
    pub y: u32,
}

impl Coord {
    /// The place in column `x` and row `y`.
    pub const fn new(x: u32, y: u32) -> Self {
        Self { x, y }
    }
}

impl fmt::Display for Coord {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", self.x, self.y)
    }
}

/// The move from one [`Coord`] to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Offset {
    pub x: i32,
    pub y: i32,
}

impl Offset {
    /// The moves to the eight neighbours, the four straight ones first.
    pub const AROUND: [Self; 8] = [
        Self::new(1, 0),
        Self::new(0, 1),
        Self::new(-1, 0),
        Self::new(0, -1),
        Self::new(1, 1),
        Self::new(-1, 1),
        Self::new(-1, -1),
        Self::new(1, -1),
    ];

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub const fn reversed(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl From<Coord> for Offset {
    fn from(at: Coord) -> Self {
        Self::new(at.x as i32, at.y as i32)
    }
}

/// A width and a height, in cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::grid")]
pub struct Size {
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Size {
    /// The longest side that a sample, level or output may have.
    pub const MAX_SIDE: u32 = 4096;

    /// The most cells that the solver takes.
    pub(crate) const MAX_CELLS: usize = 1 << 22;

    /// A size of `width` columns and `height` rows.
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The number of cells.
    pub const fn area(self) -> usize {
        (self.width as usize).saturating_mul(self.height as usize)
    }

    /// Whether `at` lies inside.
    pub const fn contains(self, at: Coord) -> bool {
        at.x < self.width && at.y < self.height
    }

    /// Every place, in reading order.
    pub fn coords(self) -> impl Iterator<Item = Coord> + Clone {
        (0..self.height).flat_map(move |y| (0..self.width).map(move |x| Coord::new(x, y)))
    }

    /// Where `by` leads from `at`: nowhere if it leaves the grid, unless the grid wraps.
    pub(crate) fn shift(self, at: Coord, by: Offset, wrap: bool) -> Option<Coord> {
        let along = |from: u32, step: i32, length: u32| match from.checked_add_signed(step) {
            Some(to) if to < length => Some(to),
            _ => wrap.then(|| (from as i32 + step).rem_euclid(length as i32) as u32),
        };
        Some(Coord::new(along(at.x, by.x, self.width)?, along(at.y, by.y, self.height)?))
    }

    /// The up to eight cells that touch `at`.
    pub(crate) fn around(self, at: Coord, wrap: bool) -> impl Iterator<Item = Coord> {
        Offset::AROUND.into_iter().filter_map(move |by| self.shift(at, by, wrap))
    }

    pub(crate) fn is_edge(self, at: Coord) -> bool {
        at.x == 0 || at.y == 0 || at.x + 1 == self.width || at.y + 1 == self.height
    }

    /// Refuses a size with a side under `least` or over the limit. `what` names its owner.
    pub(crate) fn check(self, what: &str, least: u32) -> Result<(), InputError> {
        let sides = least..=Self::MAX_SIDE;
        if sides.contains(&self.width) && sides.contains(&self.height) {
            return Ok(());
        }
        let is_large = self.width.max(self.height) > Self::MAX_SIDE;
        let kind = if is_large { ErrorKind::TooLarge } else { ErrorKind::Invalid };
        Err(InputError::of(
            kind,
            format!(
                "the {what} is {self}, but each side must be from {least} to {}",
                Self::MAX_SIDE
            ),
        ))
    }

    /// For what is read window by window, and so can be no larger than what the solver takes.
    pub(crate) fn check_area(self, what: &str) -> Result<(), InputError> {
        let most = Self::MAX_CELLS;
        if self.area() > most {
            return Err(InputError::of(
                ErrorKind::TooLarge,
                format!("the {what} is {self}, which is over the limit of {most} cells"),
            ));
        }
        Ok(())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// A rectangle of values, stored row by row.
///
/// Indexing outside it panics, as with a slice; [`get`](Self::get) does not.
///
/// ```
/// # use wavewright::*;
/// let sums = Grid::from_fn(Size::new(3, 2), |at| at.x + at.y);
/// assert_eq!(sums[Coord::new(2, 1)], 3);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grid<T> {
    size: Size,
    values: Vec<T>,
}

impl<T> Grid<T> {
    /// A grid of `values` in reading order.
    ///
    /// # Errors
    /// If their number is not the area of `size`.
    pub fn new(size: Size, values: Vec<T>) -> Result<Self, InputError> {
        if values.len() != size.area() {
            let (needed, given) = (size.area(), values.len());
            return Err(InputError::new(format!(
                "a {size} grid needs {needed} values, not {given}"
            )));
        }
        Ok(Self { size, values })
    }

    /// A grid filled by calling `value` for each place, in reading order.
    pub fn from_fn(size: Size, value: impl FnMut(Coord) -> T) -> Self {
        let mut values = Vec::with_capacity(size.area());
        values.extend(size.coords().map(value));
        Self { size, values }
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The value at `at`, if that is inside.
    pub fn get(&self, at: Coord) -> Option<&T> {
        self.size.contains(at).then(|| &self[at])
    }

    /// The values in reading order.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Each place with its value, in reading order.
    pub fn iter(&self) -> impl Iterator<Item = (Coord, &T)> {
        self.size.coords().zip(&self.values)
    }

    /// A grid of the same size with `convert` applied to each value.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<U> {
        Grid { size: self.size, values: self.values.iter().map(convert).collect() }
    }

    fn position(&self, at: Coord) -> usize {
        assert!(self.size.contains(at), "{at} is outside the {} grid", self.size);
        at.y as usize * self.size.width as usize + at.x as usize
    }
}

impl<T> Index<Coord> for Grid<T> {
    type Output = T;

    fn index(&self, at: Coord) -> &T {
        &self.values[self.position(at)]
    }
}

impl<T> IndexMut<Coord> for Grid<T> {
    fn index_mut(&mut self, at: Coord) -> &mut T {
        let position = self.position(at);
        &mut self.values[position]
    }
}
