use std::fmt;

use super::{CellId, StateId};
use crate::base::{FailureKind, list_some};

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
