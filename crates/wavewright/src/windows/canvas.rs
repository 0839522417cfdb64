use std::sync::{Arc, OnceLock};

use super::paint::Tint;
use super::{Layout, Patterns, Shade, write_window};
use crate::solver::{Candidates, Clash, Graph, Refusal, Rules, Solver, StateSet, list_some};
use crate::{Coord, FailureKind, InputError, Settings, Unsolved};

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

/// How a model writes its patterns in a message.
pub(crate) struct Wording {
    pub letter: fn(Shade) -> char,
    pub legend: &'static str,
    /// What to try when the failure is proven.
    pub advice: &'static str,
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

    /// The solver's failure, if it has failed.
    pub fn unsolved(&self, wording: &Wording) -> Option<Unsolved> {
        self.solver.failure().map(|failure| self.explain(failure.kind, &failure.clash, wording))
    }

    pub fn explain_refusal(&self, refusal: Refusal, wording: &Wording) -> crate::Error {
        match refusal {
            Refusal::Unknown(error) => error.into(),
            Refusal::Clash(clash) => self.explain(FailureKind::Impossible, &clash, wording).into(),
            Refusal::Failed(failure) => self.explain(failure.kind, &failure.clash, wording).into(),
        }
    }

    fn explain(&self, kind: FailureKind, clash: &Clash, wording: &Wording) -> Unsolved {
        let describe = |candidates: &Candidates| {
            let windows = candidates.states.iter().map(|&state| {
                write_window(self.patterns.pixels(state), self.patterns.n(), wording.letter)
            });
            format!("{} (only {})", self.layout.middle(candidates.cell), list_some(windows, 3))
        };
        let cause = match &clash.beside {
            Some(beside) => format!(
                "nothing left at {} fits beside what is left at {}",
                describe(&clash.here),
                describe(beside)
            ),
            None => format!("nothing left at {} has what is required there", describe(&clash.here)),
        };
        let advice = match kind {
            FailureKind::Impossible => wording.advice,
            FailureKind::GaveUp => "Try another seed",
        };
        let explanation =
            format!("{cause}. Patterns are written row by row, {}. {advice}.", wording.legend);
        Unsolved { kind, at: self.layout.middle(clash.here.cell), explanation }
    }
}
