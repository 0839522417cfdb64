//! From path pixels to lines of cells.

use crate::base::{Coord, Grid, Offset, Size};

/// A position in [`Offset::AROUND`].
type Side = usize;

/// Cells in the order walked. A closed trace does not repeat its first.
#[derive(Debug, PartialEq)]
pub(super) struct Trace {
    pub cells: Vec<Coord>,
    pub closed: bool,
}

impl Trace {
    /// How often the direction changes.
    pub fn turns(&self) -> usize {
        let wrapped = if self.closed { 2 } else { 0 };
        let cells: Vec<_> = self.cells.iter().chain(self.cells.iter().take(wrapped)).collect();
        cells
            .array_windows()
            .filter(|[a, b, c]| a.x + c.x != 2 * b.x || a.y + c.y != 2 * b.y)
            .count()
    }
}

/// The sides on which a path continues from `at`. A diagonal only counts where no straight
/// neighbour leads there, so that corners are not cut.
pub(super) fn neighbours_on_path(
    size: Size,
    at: Coord,
    is_path: impl Fn(Coord) -> bool,
) -> impl Iterator<Item = Side> {
    let path_at = move |by: Offset| size.shift(at, by, false).is_some_and(&is_path);
    (0..Offset::AROUND.len()).filter(move |&side| {
        let by = Offset::AROUND[side];
        let straight = by.x == 0 || by.y == 0;
        path_at(by)
            && (straight || !(path_at(Offset::new(by.x, 0)) || path_at(Offset::new(0, by.y))))
    })
}

/// Every line in `pixels`, the open ones first. Lone pixels are left out.
pub(super) fn trace(pixels: &Grid<bool>) -> Vec<Trace> {
    let mut tracer = Tracer { pixels, walked: pixels.map(|_| 0) };
    let on_path: Vec<Coord> = pixels.iter().filter(|(_, on)| **on).map(|(at, _)| at).collect();
    let mut traces = Vec::new();
    for closed in [false, true] {
        for &start in &on_path {
            for side in tracer.sides(start) {
                let is_end = tracer.onward(start, side).is_none();
                if tracer.walked[start] & 1 << side == 0 && (closed || is_end) {
                    traces.push(Trace { cells: tracer.walk(start, side, closed), closed });
                }
            }
        }
    }
    traces
}

struct Tracer<'a> {
    pixels: &'a Grid<bool>,
    /// One bit for each side of a pixel that a trace has passed through.
    walked: Grid<u8>,
}

impl Tracer<'_> {
    fn sides(&self, at: Coord) -> Vec<Side> {
        neighbours_on_path(self.pixels.size(), at, |other| self.pixels[other]).collect()
    }

    /// Where a line that enters `at` by `entry` leaves. Sides are paired straightest first, so a
    /// crossing is gone straight over, and the stem of a T ends at it.
    fn onward(&self, at: Coord, entry: Side) -> Option<Side> {
        let mut unpaired = self.sides(at);
        loop {
            let pairs = unpaired.iter().flat_map(|&a| unpaired.iter().map(move |&b| [a, b]));
            let pair = pairs.filter(|[a, b]| a < b).max_by_key(|&[a, b]| eighths_between(a, b))?;
            if pair.contains(&entry) {
                return pair.into_iter().find(|&side| side != entry);
            }
            unpaired.retain(|side| !pair.contains(side));
        }
    }

    fn walk(&mut self, start: Coord, first: Side, closed: bool) -> Vec<Coord> {
        let (mut cells, mut at, mut exit) = (vec![start], start, Some(first));
        while let Some(side) = exit.filter(|side| self.walked[at] & 1 << side == 0)
            && let Some(next) = self.pixels.size().shift(at, Offset::AROUND[side], false)
        {
            let entry = opposite(side);
            self.walked[at] |= 1 << side;
            self.walked[next] |= 1 << entry;
            cells.push(next);
            (at, exit) = (next, self.onward(next, entry));
        }
        if closed {
            cells.pop();
        }
        cells
    }
}

/// [`Offset::AROUND`] lists each four sides clockwise, so the opposite is two further on.
fn opposite(side: Side) -> Side {
    side ^ 2
}

/// The angle between two sides in eighths of a turn: 4 is straight on.
fn eighths_between(a: Side, b: Side) -> usize {
    let bearing = |side: Side| side % 4 * 2 + side / 4;
    let apart = bearing(a).abs_diff(bearing(b));
    apart.min(8 - apart)
}
