use std::sync::{Arc, OnceLock};

use super::paint::Tint;
use super::{Layout, Patterns, Shade};
use crate::base::{Coord, InputError};
use crate::solver::{Graph, Refusal, Rules, Settings, Solver, StateSet};

/// A solver whose cells are windows, seen pixel by pixel.
#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    pub layout: Arc<Layout>,
    pub patterns: Arc<Patterns>,
    pub rules: Rules,
    pub solver: Solver,
    /// By position in a window, then by state. A canvas is always painted with the same palette.
    pub(super) tints: Arc<[OnceLock<Vec<Tint>>]>,
}

impl Canvas {
    pub fn new(
        layout: Layout,
        patterns: Arc<Patterns>,
        rules: Rules,
        graph: Graph,
        settings: Settings,
    ) -> Result<Self, InputError> {
        let solver = Solver::new(rules.clone(), graph, settings)?;
        let tints = (0..patterns.n().pow(2)).map(|_| OnceLock::new()).collect();
        Ok(Self { layout: Arc::new(layout), patterns, rules, solver, tints })
    }

    /// The shade of a pixel, if a window covers it and is decided.
    pub fn shade(&self, pixel: Coord) -> Option<Shade> {
        let owner = self.layout.owner(pixel)?;
        Some(self.patterns.pixels(self.solver.state(owner.cell)?)[owner.within])
    }

    /// The patterns for which `keep` holds.
    pub fn states_where(&self, keep: impl Fn(&[Shade]) -> bool) -> StateSet {
        StateSet::matching(&self.rules, |state| keep(self.patterns.pixels(state)))
    }

    /// Limits all of `pixels` to the `allowed` shades, or none of them. Uncovered pixels are passed over.
    pub fn limit(
        &mut self,
        pixels: impl IntoIterator<Item = Coord>,
        allowed: impl Fn(Shade) -> bool,
    ) -> Result<(), Refusal> {
        let area = self.patterns.n().pow(2) as usize;
        let by_position: Vec<_> =
            (0..area).map(|within| self.states_where(|pattern| allowed(pattern[within]))).collect();
        let owners = pixels.into_iter().filter_map(|pixel| self.layout.owner(pixel));
        self.solver.restrict(owners.map(|owner| (owner.cell, &by_position[owner.within])))
    }
}
