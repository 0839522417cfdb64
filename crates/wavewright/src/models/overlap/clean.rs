//! Undoes what was done to a sample by accident: noise and enlarging.

use std::cmp::Reverse;
use std::collections::HashMap;

use indexmap::IndexMap;

use crate::base::{Coord, Grid, Picture, Rgba, Size};

/// What each colour becomes. The commonest take in all those within `tolerance` in every channel.
pub(super) fn merge_table(picture: &Picture, tolerance: u8) -> IndexMap<Rgba, Rgba> {
    let mut counts = IndexMap::<Rgba, u32>::new();
    for &colour in picture.values() {
        *counts.entry(colour).or_default() += 1;
    }
    counts.sort_by_cached_key(|_, &count| Reverse(count));
    // Two colours in one box are near, so each box holds at most one that is kept.
    let box_of =
        |colour: Rgba| colour.0.map(|channel| i16::from(channel) / (i16::from(tolerance) + 1));
    let mut kept: HashMap<[i16; 4], Rgba> = HashMap::new();
    let merge = |colour: Rgba| {
        let own = box_of(colour);
        let around = (0..81).map(|index: i16| {
            std::array::from_fn(|axis| own[axis] + index / 3_i16.pow(axis as u32) % 3 - 1)
        });
        let near = around
            .filter_map(|place| kept.get(&place).copied())
            .filter(|other| other.distance(colour) <= tolerance);
        let nearest = near.min_by_key(|other| other.distance(colour));
        (colour, nearest.unwrap_or_else(|| *kept.entry(own).or_insert(colour)))
    };
    counts.into_keys().map(merge).collect()
}

pub(super) fn merged(picture: &Picture, tolerance: u8) -> Picture {
    if tolerance == 0 {
        return picture.clone();
    }
    let table = merge_table(picture, tolerance);
    picture.map(|colour| table[colour])
}

/// The middle of each block of `scale` × `scale`, where smooth enlarging has blurred least.
pub(super) fn shrunk<T: Clone>(sample: &Grid<T>, scale: u32) -> Grid<T> {
    let (Size { width, height }, scale) = (sample.size(), scale.max(1));
    let blocks = |length: u32| length.saturating_sub(scale / 2).div_ceil(scale);
    Grid::from_fn(Size::new(blocks(width), blocks(height)), |at| {
        sample[Coord::new(at.x * scale + scale / 2, at.y * scale + scale / 2)].clone()
    })
}
