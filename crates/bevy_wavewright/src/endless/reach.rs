//! Which chunks the loaders want.

use bevy::math::I64Vec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use wavewright::tiles::{EndlessLevel, WorldCell};

/// So many cells beyond a loader's radius are loaded too, so that they are ready in time.
pub(super) const MARGIN: f32 = 6.0;
/// A chunk stays for so many cells more, so that pacing to and fro loads nothing.
pub(super) const SLACK: f32 = 3.0;
pub(super) const MOST_RADIUS: u32 = 512;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Loader {
    pub cell: I64Vec2,
    pub radius: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Reach {
    pub loaders: Vec<Loader>,
    /// The cells along a chunk's side.
    pub side: i64,
    /// From one row to the next, in cell widths.
    row_pitch: f32,
}

impl Reach {
    pub fn new(level: &EndlessLevel, loaders: Vec<Loader>) -> Self {
        let row_pitch =
            level.centre([0, 1].into(), WorldCell::default())[2] / level.model().cell_width();
        Self { loaders, side: if level.layers() > 1 { 8 } else { 16 }, row_pitch }
    }

    /// By how many cells the box between two lies beyond the radius of the nearest loader. Under 0, it lies within.
    pub fn excess(&self, low: I64Vec2, high: I64Vec2) -> f32 {
        let excess = |own: &Loader| {
            ((own.cell.clamp(low, high) - own.cell).as_vec2() * Vec2::new(1.0, self.row_pitch))
                .length()
                - own.radius
        };
        self.loaders.iter().map(excess).fold(f32::INFINITY, f32::min)
    }

    pub fn excess_of_chunk(&self, chunk: I64Vec2) -> f32 {
        self.excess(chunk * self.side, (chunk + 1) * self.side - 1)
    }

    /// Those for which `is_missing` holds, the nearest last.
    pub fn wanted(&self, is_missing: impl Fn(I64Vec2) -> bool) -> Vec<I64Vec2> {
        let mut distances = HashMap::new();
        for own in &self.loaders {
            let reach =
                (Vec2::new(1.0, 1.0 / self.row_pitch) * (own.radius + MARGIN)).ceil().as_i64vec2();
            let [low, high] = [own.cell - reach, own.cell + reach]
                .map(|corner| corner.div_euclid(I64Vec2::splat(self.side)));
            for chunk in
                (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| I64Vec2::new(x, y)))
            {
                if is_missing(chunk) && self.excess_of_chunk(chunk) <= MARGIN {
                    let distance =
                        (2 * (own.cell - chunk * self.side) - self.side + 1).length_squared();
                    distances
                        .entry(chunk)
                        .and_modify(|known: &mut i64| *known = distance.min(*known))
                        .or_insert(distance);
                }
            }
        }
        let mut chunks: Vec<_> = distances.into_iter().collect();
        chunks.sort_unstable_by_key(|&(chunk, distance)| (-distance, chunk.to_array()));
        chunks.into_iter().map(|(chunk, _)| chunk).collect()
    }
}
