//! Keeps the bottom of a sample at the bottom of the output.

use std::collections::{BTreeSet, HashSet};

use super::OverlapOptions;
use crate::base::{Coord, Grid};
use crate::models::windows::{Canvas, Patterns, Shade, mirrored, read_window, window_corners};
use crate::solver::{Refusal, StateId, StateSet};

/// The patterns that show a sample's bottom. If it wraps, those are its bottom row above its top rows.
#[derive(Debug)]
pub(super) struct Ground {
    bottom: BTreeSet<StateId>,
    /// Those that also occur higher up.
    higher: BTreeSet<StateId>,
    /// The shades of the bottom row, and which row of a pattern that is.
    shades: HashSet<Shade>,
    row: usize,
    /// Whether the top row is all of other shades.
    has_sky: bool,
}

impl Ground {
    pub fn new(sample: &Grid<Shade>, patterns: &Patterns, options: &OverlapOptions) -> Self {
        let (n, corners) =
            (options.n, window_corners(sample.size(), options.n, options.periodic_input));
        let (mut bottom, mut higher, mut window) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        for corner in corners.coords() {
            read_window(sample, corner, n, &mut window);
            let found = if corner.y + 1 == corners.height { &mut bottom } else { &mut higher };
            found.extend(patterns.find(&window));
            if options.symmetry > 1 {
                found.extend(patterns.find(&mirrored(&window, n as usize)));
            }
        }
        let row_of = |y| (0..sample.size().width).map(move |x| sample[Coord::new(x, y)]);
        let shades: HashSet<Shade> = row_of(sample.size().height - 1).collect();
        let has_sky = row_of(0).all(|shade| !shades.contains(&shade));
        Self {
            bottom,
            higher,
            shades,
            row: if options.periodic_input { 0 } else { n as usize - 1 },
            has_sky,
        }
    }

    /// Limits the windows in `row` to the ground, in the strictest way that can hold.
    pub fn lay(&self, canvas: &mut Canvas, row: u32) -> Result<(), Refusal> {
        let states = |keep: &dyn Fn(StateId) -> bool| StateSet::matching(&canvas.rules, keep);
        // Gumin's rule comes first: the last pattern alone. Saved seeds depend on it where it works,
        // which is not where it would keep out things that are rooted in the ground.
        let last = StateId(canvas.patterns.len() as u32 - 1);
        let is_plain = self.bottom.len() == 1 || (self.row == 0 && self.shades.len() == 1);
        if is_plain && self.bottom.contains(&last) {
            let (ground, above) = (states(&|state| state == last), states(&|state| state != last));
            let limits = canvas
                .layout
                .windows()
                .map(|(cell, corner)| (cell, if corner.y == row { &ground } else { &above }));
            if canvas.solver.restrict(limits).is_ok() {
                return Ok(());
            }
        }

        let n = canvas.patterns.n() as usize;
        let is_ground_in = |state, row: usize| {
            canvas.patterns.pixels(state)[row * n..][..n]
                .iter()
                .all(|shade| self.shades.contains(shade))
        };
        let is_free = |state| !self.bottom.contains(&state) || self.higher.contains(&state);
        let (exact, alike) = (
            states(&|state| self.bottom.contains(&state)),
            states(&|state| is_ground_in(state, self.row)),
        );
        let (above, any) = (states(&is_free), states(&|_| true));
        // A thick ground could otherwise fill the picture.
        let top = states(&|state| is_free(state) && !(self.has_sky && is_ground_in(state, 0)));
        let mut restrict = |[top, above, ground]: [&StateSet; 3]| {
            let allowed = |y| match y {
                _ if y == row => ground,
                0 => top,
                _ => above,
            };
            canvas
                .solver
                .restrict(canvas.layout.windows().map(|(cell, corner)| (cell, allowed(corner.y))))
        };
        restrict([&top, &above, &exact])
            .or_else(|_| restrict([&above, &above, &exact]))
            .or_else(|_| restrict([&any, &any, &alike]))
    }
}
