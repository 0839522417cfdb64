use std::fmt;

use super::{Coord, Picture, Remedy};

/// Whether a failure is proven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// No result exists, with any seed.
    Impossible,
    /// The solver ran out of restarts. A result may still exist.
    GaveUp,
}

impl fmt::Display for FailureKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Impossible => "impossible",
            Self::GaveUp => "gave up",
        })
    }
}

/// A solver's failure in a model's own terms: where in the output, and which patterns clashed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}: {explanation}")]
#[non_exhaustive]
#[doc(alias("Contradiction"))]
pub struct Unsolved {
    /// Whether another seed could help.
    pub kind: FailureKind,
    /// The place in the output where nothing fitted.
    pub at: Coord,
    /// What clashed there, and what to try. Any lines after the first draw the patterns as text.
    pub explanation: String,
    /// The same patterns as pictures, if the model's patterns are pictures.
    pub patterns: Vec<PatternsLeft>,
    /// The bytes of `explanation` that come before any drawing.
    summary_length: usize,
}

impl Unsolved {
    pub(crate) fn new(kind: FailureKind, at: Coord, explanation: String) -> Self {
        Self { kind, at, summary_length: explanation.len(), explanation, patterns: Vec::new() }
    }

    /// `drawing` shows the `patterns` as lines of text.
    pub(crate) fn with_patterns(mut self, drawing: &str, patterns: Vec<PatternsLeft>) -> Self {
        self.explanation += drawing;
        Self { patterns, ..self }
    }

    /// The [`explanation`](Self::explanation) without the lines that draw patterns.
    pub fn summary(&self) -> &str {
        self.explanation.get(..self.summary_length).unwrap_or(&self.explanation)
    }

    /// The option that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        (self.kind == FailureKind::GaveUp).then_some(Remedy::OtherSeed)
    }
}

/// Some of the patterns that were left at one side of a clash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternsLeft {
    /// The place in the output.
    pub at: Coord,
    /// The first few.
    pub pictures: Vec<Picture>,
}
