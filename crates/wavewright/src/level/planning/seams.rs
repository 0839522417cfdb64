//! How two variants look side by side, if the example never has them so.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::base::{Coord, Picture, Rgba};
use crate::rules::TileModel;
use crate::space::Side;

/// The pixels that are compared along an edge.
const SAMPLES: u32 = 16;
/// Two pixels that differ by so much have nothing in common.
const FULL_DIFFERENCE: u32 = 48;
/// What an unseen pair costs if it joins as well as a seen one, and what it costs more if nothing matches.
const UNSEEN: f32 = 2.5;
const MISMATCHED: f32 = 24.0;
/// In the table: not worked out yet, and seen. Anything more is how badly the pair joins.
const UNKNOWN: u8 = 0;
const SEEN: u8 = 1;
const SIDES: [Side; 4] = [Side::East, Side::West, Side::South, Side::North];

#[derive(Debug)]
pub(super) struct Seams {
    model: TileModel,
    /// By variant, in the order of `SIDES`.
    edges: Vec<[Vec<Rgba>; 4]>,
    /// By the first variant, east or south, and the second.
    table: Vec<AtomicU8>,
}

impl Seams {
    pub fn new(model: &TileModel) -> Self {
        let count = model.variants().len();
        let edges = model.variants().iter().map(|own| SIDES.map(|side| edge(own.sprite(), side)));
        let table = (0..2 * count * count).map(|_| AtomicU8::new(UNKNOWN)).collect();
        let seams = Self { model: model.clone(), edges: edges.collect(), table };
        for first in 0..count {
            for side in [Side::East, Side::South] {
                let seen = model.fits(first, side);
                seen.for_each(|second| seams.entry(first, side, second).store(SEEN, Relaxed));
            }
        }
        seams
    }

    fn entry(&self, first: usize, side: Side, second: usize) -> &AtomicU8 {
        &self.table[(2 * first + usize::from(side == Side::South)) * self.edges.len() + second]
    }

    /// `side` is east or south. It is 0 for a pair that fits.
    pub fn cost(&self, first: usize, side: Side, second: usize) -> f32 {
        let entry = self.entry(first, side, second);
        let mut known = entry.load(Relaxed);
        if known == UNKNOWN {
            let both = [(first, side, second), (second, side.opposite(), first)];
            let [one, other] = both.map(|(own, side, next)| self.unlikeness(own, side, next));
            known = SEEN + 1 + (one.min(other) * 250.0) as u8;
            entry.store(known, Relaxed);
        }
        if known == SEEN { 0.0 } else { UNSEEN + MISMATCHED * f32::from(known - SEEN - 1) / 250.0 }
    }

    /// Whether `ground` fits on all sides of `variant`.
    pub fn stands_alone_in(&self, variant: usize, ground: usize) -> bool {
        let is_seen = |first, side, second| self.entry(first, side, second).load(Relaxed) == SEEN;
        [Side::East, Side::South]
            .into_iter()
            .all(|side| is_seen(variant, side, ground) && is_seen(ground, side, variant))
    }

    /// From 0 to 1: how far the edge of `next` is from that of the most similar variant that is seen there.
    fn unlikeness(&self, own: usize, side: Side, next: usize) -> f32 {
        let facing = |variant: usize| &self.edges[variant][side.opposite() as usize];
        let difference = |seen: usize| -> u32 {
            let pixels = facing(seen).iter().zip(facing(next));
            pixels.map(|(a, b)| u32::from(a.distance(*b)).min(FULL_DIFFERENCE)).sum()
        };
        let most = SAMPLES * FULL_DIFFERENCE;
        self.model.fits(own, side).map(difference).min().unwrap_or(most / 2) as f32 / most as f32
    }
}

fn edge(sprite: Option<&Picture>, side: Side) -> Vec<Rgba> {
    let pixel = |sample: u32| {
        let size = sprite?.size();
        let [x, y] = [size.width, size.height].map(|length| sample * length / SAMPLES);
        let at = match side {
            Side::East => Coord::new(size.width.saturating_sub(1), y),
            Side::West => Coord::new(0, y),
            Side::South => Coord::new(x, size.height.saturating_sub(1)),
            _ => Coord::new(x, 0),
        };
        sprite?.get(at).copied().filter(|colour| colour.0[3] > 0)
    };
    (0..SAMPLES).map(|sample| pixel(sample).unwrap_or(Rgba([0; 4]))).collect()
}
