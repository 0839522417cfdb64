use std::fmt;

use super::{CellId, StateId};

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

/// Why a run ended without a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}: {clash}")]
#[non_exhaustive]
pub struct Failure {
    /// Whether it is proven.
    pub kind: FailureKind,
    /// The last contradiction met.
    pub clash: Clash,
}

/// A cell with the options that it had left.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidates {
    /// The cell.
    pub cell: CellId,
    /// Its options, in order.
    pub states: Vec<StateId>,
}

/// A cell none of whose options can stay.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Clash {
    /// The cell that ran out.
    pub here: Candidates,
    /// The neighbour that none of its options fits, or `None` if a pin or ban ruled them all out.
    pub beside: Option<Candidates>,
}

impl fmt::Display for Candidates {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let listed = list_some(self.states.iter().map(|state| state.0.to_string()), 8);
        write!(f, "cell {} (options {listed})", self.cell.0)
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.beside {
            Some(beside) => write!(f, "nothing left in {} fits beside {beside}", self.here),
            None => write!(f, "everything left in {} is ruled out by a pin or ban", self.here),
        }
    }
}

/// Lists the first `most` items and counts the rest.
pub(crate) fn list_some(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let rest = items.len().saturating_sub(most);
    let listed = items.take(most).collect::<Vec<_>>().join(", ");
    if rest == 0 { listed } else { format!("{listed} and {rest} more") }
}
