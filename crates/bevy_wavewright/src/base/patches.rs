//! Merges a grid's cells into few rectangles.

use bevy::prelude::*;
use wavewright::{Coord, Grid};

use super::cell_to_local;

/// A rectangle of equal cells. Its corners are at height zero, relative to the grid's entity.
pub(crate) struct Patch<T> {
    pub value: T,
    pub low: Vec3,
    pub high: Vec3,
}

/// Rectangles that cover each cell once. Each is made as wide as it can be, and then as deep.
pub(crate) fn patches<T: Copy + PartialEq>(grid: &Grid<T>) -> Vec<Patch<T>> {
    let size = grid.size();
    let mut uncovered = grid.map(|&value| Some(value));
    let mut patches = Vec::new();
    for first in size.coords() {
        let Some(value) = uncovered[first] else { continue };
        let matches = |x, y| uncovered[Coord::new(x, y)] == Some(value);
        let right = (first.x + 1..size.width).find(|&x| !matches(x, first.y)).unwrap_or(size.width);
        let bottom = (first.y + 1..size.height)
            .find(|&y| !(first.x..right).all(|x| matches(x, y)))
            .unwrap_or(size.height);
        for y in first.y..bottom {
            (first.x..right).for_each(|x| uncovered[Coord::new(x, y)] = None);
        }
        let corner = |x: u32, y: u32| cell_to_local(size, UVec2::new(x, y).as_vec2());
        patches.push(Patch { value, low: corner(first.x, first.y), high: corner(right, bottom) });
    }
    patches
}
