use indexmap::IndexMap;

use crate::base::{Coord, Grid, InputError, Offset, Size};
use crate::solver::{Axis, Rules, StateId};

/// A pixel's value, as a position in its model's palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shade(pub u32);

impl Shade {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Distinct `n`×`n` windows with their frequencies. A pattern's position is its solver state.
#[derive(Clone, Debug)]
pub(crate) struct Patterns {
    n: u32,
    counts: IndexMap<Box<[Shade]>, u64>,
}

impl Patterns {
    pub fn empty(n: u32) -> Self {
        Self { n, counts: IndexMap::new() }
    }

    /// The windows of `sample` in reading order, each followed by its first `symmetry` views.
    ///
    /// `None` as soon as there are more than `limit`.
    pub fn extract(
        sample: &Grid<Shade>,
        n: u32,
        symmetry: u8,
        wrap: bool,
        limit: usize,
    ) -> Option<Self> {
        let (mut upright, mut window) = (Self::empty(n), Vec::new());
        for corner in window_corners(sample.size(), n, wrap).coords() {
            read_window(sample, corner, n, &mut window);
            upright.add(&window, 1);
            (upright.len() <= limit).then_some(())?;
        }
        let mut all = Self::empty(n);
        for (window, &count) in &upright.counts {
            let turns =
                std::iter::successors(Some(window.to_vec()), |view| Some(turned(view, n as usize)));
            let views = turns.flat_map(|view| [view.clone(), mirrored(&view, n as usize)]);
            views.take(symmetry.into()).for_each(|view| all.add(&view, count));
            (all.len() <= limit).then_some(())?;
        }
        Some(all)
    }

    pub fn absorb(&mut self, other: &Self) {
        other.counts.iter().for_each(|(window, &count)| self.add(window, count));
    }

    fn add(&mut self, window: &[Shade], count: u64) {
        match self.counts.get_mut(window) {
            Some(known) => *known += count,
            None => _ = self.counts.insert(window.into(), count),
        }
    }

    /// Adds a window as if it had been seen once, unless it is known already.
    pub fn ensure(&mut self, window: &[Shade]) {
        self.counts.entry(window.into()).or_insert(1);
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&[Shade]) -> bool) {
        self.counts.retain(|window, _| keep(window));
    }

    pub fn n(&self) -> u32 {
        self.n
    }

    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// The pixels of a pattern in reading order.
    pub fn pixels(&self, state: StateId) -> &[Shade] {
        self.counts.get_index(state.index()).map_or(&[], |(pixels, _)| pixels)
    }

    pub fn find(&self, window: &[Shade]) -> Option<StateId> {
        self.counts.get_index_of(window).map(|index| StateId(index as u32))
    }

    pub fn count(&self, state: StateId) -> u64 {
        self.counts[state.index()]
    }

    /// Each pattern's pixel at `within`, with the pattern's count.
    pub fn at(&self, within: usize) -> impl Iterator<Item = (Shade, u64)> {
        self.counts.iter().map(move |(pixels, &count)| (pixels[within], count))
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.len() as u32).map(StateId)
    }

    /// Rules with one axis for each offset: patterns so placed must agree where they overlap.
    pub fn rules(&self, offsets: &[Offset]) -> Result<Rules, InputError> {
        #[derive(Default)]
        struct Sharing {
            first: Vec<StateId>,
            second: Vec<StateId>,
        }

        let mut rules =
            Rules::builder(self.counts.values().map(|&count| count as f64), offsets.len() as u8)?;
        for (axis, &offset) in (0..).map(Axis).zip(offsets) {
            let mut by_overlap: IndexMap<Vec<Shade>, Sharing> = IndexMap::new();
            for state in self.states() {
                by_overlap.entry(self.overlap(state, offset)).or_default().first.push(state);
                by_overlap
                    .entry(self.overlap(state, offset.reversed()))
                    .or_default()
                    .second
                    .push(state);
            }
            for sharing in by_overlap.values() {
                rules.allow(&sharing.first, axis, &sharing.second)?;
            }
        }
        Ok(rules.build())
    }

    /// The pixels that a pattern shares with a window `offset` away.
    fn overlap(&self, state: StateId, offset: Offset) -> Vec<Shade> {
        let square = Size::new(self.n, self.n);
        let placed = square.coords().zip(self.pixels(state));
        placed
            .filter(|(at, _)| square.shift(*at, offset.reversed(), false).is_some())
            .map(|(_, &shade)| shade)
            .collect()
    }
}

/// How many places there are, across and down, for the top left corner of a window.
pub(crate) fn window_corners(size: Size, n: u32, wrap: bool) -> Size {
    if wrap {
        size
    } else {
        Size::new((size.width + 1).saturating_sub(n), (size.height + 1).saturating_sub(n))
    }
}

/// Fills `window` with the `n`×`n` values from `corner` on, wrapping at the edges.
pub(crate) fn read_window<T: Copy>(grid: &Grid<T>, corner: Coord, n: u32, window: &mut Vec<T>) {
    let size = grid.size();
    window.clear();
    for y in corner.y..corner.y + n {
        let row = &grid.values()[(y % size.height * size.width) as usize..][..size.width as usize];
        match row.get(corner.x as usize..(corner.x + n) as usize) {
            Some(inside) => window.extend_from_slice(inside),
            None => window.extend((corner.x..corner.x + n).map(|x| row[(x % size.width) as usize])),
        }
    }
}

/// A quarter turn anticlockwise.
fn turned(window: &[Shade], n: usize) -> Vec<Shade> {
    (0..n * n).map(|at| window[at % n * n + (n - 1 - at / n)]).collect()
}

pub(crate) fn mirrored(window: &[Shade], n: usize) -> Vec<Shade> {
    window.chunks(n).flat_map(|row| row.iter().rev().copied()).collect()
}
