//! An unfinished canvas as averaged colours.

use super::layout::Owner;
use super::{Canvas, Shade};
use crate::base::{Coord, Grid, Picture, Rgba, Size};
use crate::solver::PixelChange;

/// What one pattern adds to the average of a pixel.
#[derive(Debug)]
pub(super) struct Tint {
    /// Already multiplied by the count.
    channels: [u64; 4],
    count: u64,
}

impl Canvas {
    /// The top left `size` pixels. Those that no window covers come from `uncovered`.
    pub fn paint(
        &self,
        size: Size,
        palette: &[Rgba],
        uncovered: impl Fn(Coord) -> Rgba,
    ) -> Picture {
        // Long runs of pixels have the same options, above all before the first choice.
        let mut last: Option<(Owner, Rgba)> = None;
        Grid::from_fn(size, |pixel| {
            let Some(owner) = self.layout.owner(pixel) else {
                return uncovered(pixel);
            };
            let alike = |other: Owner| {
                other.within == owner.within
                    && self.solver.option_bits(other.cell) == self.solver.option_bits(owner.cell)
            };
            let colour = match last {
                Some((other, colour)) if alike(other) => colour,
                _ => self.average(owner, palette),
            };
            last = Some((owner, colour));
            colour
        })
    }

    /// The changes since the last call among the top left `size` pixels.
    pub fn repaint(&mut self, size: Size, palette: &[Rgba]) -> Vec<PixelChange> {
        let mut pixels = Vec::new();
        for change in self.solver.take_changes() {
            self.layout.for_each_owned(change.cell, |at, owner| {
                if size.contains(at) {
                    pixels.push(PixelChange {
                        at,
                        colour: self.average(owner, palette),
                        decided: change.state.is_some(),
                        options: self.solver.option_count(change.cell),
                        undone: change.undone,
                    });
                }
            });
        }
        pixels
    }

    pub fn option_count(&self, pixel: Coord) -> usize {
        self.layout.owner(pixel).map_or(0, |owner| self.solver.option_count(owner.cell))
    }

    /// The colours that a pixel can still take, each with its share of the weight.
    pub fn colours(&self, pixel: Coord, palette: &[Rgba]) -> Vec<(Rgba, f32)> {
        let mut counts = indexmap::IndexMap::<Rgba, f32>::new();
        if let Some(owner) = self.layout.owner(pixel) {
            for state in self.solver.options(owner.cell) {
                let colour = palette[self.patterns.pixels(state)[owner.within].index()];
                *counts.entry(colour).or_default() += self.patterns.count(state) as f32;
            }
        }
        let total: f32 = counts.values().sum();
        counts.into_iter().map(|(colour, count)| (colour, count / total)).collect()
    }

    fn average(&self, owner: Owner, palette: &[Rgba]) -> Rgba {
        let tints = self.tints[owner.within].get_or_init(|| {
            let tint = |(shade, count): (Shade, u64)| Tint {
                channels: palette[shade.index()].0.map(|channel| count * u64::from(channel)),
                count,
            };
            self.patterns.at(owner.within).map(tint).collect()
        });
        let (mut sums, mut total) = ([0; 4], 0);
        self.solver.options(owner.cell).for_each(|state| {
            let tint = &tints[state.index()];
            total += tint.count;
            sums = std::array::from_fn(|channel| sums[channel] + tint.channels[channel]);
        });
        Rgba(sums.map(|sum| ((sum + total / 2) / total) as u8))
    }
}
