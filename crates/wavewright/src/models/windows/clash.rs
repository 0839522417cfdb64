//! Patterns that clash, drawn as text.

use indexmap::IndexSet;

use super::{Canvas, Shade};
use crate::base::{Coord, FailureKind, Grid, PatternsLeft, Rgba, Size, Unsolved};
use crate::solver::{Candidates, Clash, Refusal};

const MOST_DRAWN: usize = 4;
/// They differ in weight, so that shapes show.
const SYMBOLS: &str = ".#o+x*=@%&abcdefghijklmnpqrstuvwyz";

/// How a model speaks of its patterns in a message.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    /// By shade. Empty if the patterns are not pictures.
    pub palette: &'a [Rgba],
    /// What a shade stands for.
    pub name: fn(Shade, &[Rgba]) -> String,
    /// A clash in the rows that a ground hides below it is told at its edge.
    pub output: Size,
    /// What to try when the failure is proven.
    pub advice: &'a str,
}

impl Canvas {
    /// The solver's failure, if it has failed.
    pub fn unsolved(&self, wording: Wording) -> Option<Unsolved> {
        self.solver.failure().map(|failure| self.explain(failure.kind, &failure.clash, wording))
    }

    pub fn explain_refusal(&self, refusal: Refusal, wording: Wording) -> crate::base::Error {
        match refusal {
            Refusal::Unknown(error) => error.into(),
            Refusal::Clash(clash) => self.explain(FailureKind::Impossible, &clash, wording).into(),
            Refusal::Failed(failure) => self.explain(failure.kind, &failure.clash, wording).into(),
        }
    }

    fn explain(&self, kind: FailureKind, clash: &Clash, wording: Wording) -> Unsolved {
        let place = |side: &Candidates| {
            let Coord { x, y } = self.layout.middle(side.cell);
            Coord::new(x, y.min(wording.output.height - 1))
        };
        let at = place(&clash.here);
        let cause = match &clash.beside {
            Some(beside) => {
                format!("nothing left at {at} fits beside what is left at {}", place(beside))
            }
            None => format!("nothing left at {at} has what is required there"),
        };
        let advice = match kind {
            FailureKind::Impossible => wording.advice,
            FailureKind::GaveUp => "Try another seed",
        };

        let n = self.patterns.n();
        let (mut text, mut legend, mut patterns) = (String::new(), IndexSet::new(), Vec::new());
        for side in std::iter::once(&clash.here).chain(&clash.beside) {
            let drawn: Vec<&[Shade]> = side
                .states
                .iter()
                .take(MOST_DRAWN)
                .map(|&state| self.patterns.pixels(state))
                .collect();
            text +=
                &format!("\n  Left at {} ({} of {}):", place(side), drawn.len(), side.states.len());
            text += &draw(&drawn, n, |shade| {
                symbol(legend.insert_full((wording.name)(shade, wording.palette)).0)
            });
            if !wording.palette.is_empty() {
                let picture = |pixels: &&[Shade]| {
                    Grid::from_fn(Size::new(n, n), |at| {
                        wording.palette[pixels[(at.y * n + at.x) as usize].index()]
                    })
                };
                patterns.push(PatternsLeft {
                    at: place(side),
                    pictures: drawn.iter().map(picture).collect(),
                });
            }
        }
        for (index, name) in legend.iter().enumerate().take(SYMBOLS.len()) {
            text += &format!("\n  {} is {name}", symbol(index));
        }
        Unsolved::new(kind, at, format!("{cause}. {advice}.")).with_patterns(&text, patterns)
    }
}

fn symbol(index: usize) -> char {
    SYMBOLS.chars().nth(index).unwrap_or('?')
}

/// Windows side by side. Each of their rows starts a new line.
pub(crate) fn draw(windows: &[&[Shade]], n: u32, mut symbol: impl FnMut(Shade) -> char) -> String {
    let mut text = String::new();
    for row in 0..n as usize {
        text.push('\n');
        for window in windows {
            text += "   ";
            for &shade in &window[row * n as usize..][..n as usize] {
                text.extend([' ', symbol(shade)]);
            }
        }
    }
    text
}
