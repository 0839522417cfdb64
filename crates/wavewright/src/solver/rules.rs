use std::fmt;
use std::sync::Arc;

use super::kernel::{Compatibility, Tables};
use super::weights::Weights;
use super::{Axis, StateId, bits};
use crate::base::InputError;

/// Checked rules: the states' weights, and which may follow which along each axis.
///
/// Clones share their data, so one set serves any number of solvers.
#[derive(Clone)]
pub struct Rules(Arc<Compiled>);

struct Compiled {
    weights: Weights,
    axes: usize,
    tables: Tables,
    full_set_is_stable: bool,
}

impl Rules {
    /// The most states that rules may have.
    pub const MAX_STATES: usize = 16_384;

    /// The most memory that the matrices of allowed pairs may take.
    const MAX_MATRIX_BYTES: usize = 256 << 20;

    /// Starts rules with one state for each weight and `axes` axes, in which nothing is allowed yet.
    ///
    /// # Errors
    /// If there are no states or too many, or a weight is not a positive number.
    pub fn builder(
        weights: impl IntoIterator<Item = f64>,
        axes: u8,
    ) -> Result<RulesBuilder, InputError> {
        let weights: Vec<f64> = weights.into_iter().take(Self::MAX_STATES + 1).collect();
        let states = weights.len();
        if !(1..=Self::MAX_STATES).contains(&states) {
            return Err(InputError::new(format!(
                "rules need from 1 to {} states",
                Self::MAX_STATES
            )));
        }
        let directions = usize::from(axes) * 2;
        if directions.saturating_mul(states * bits::words_for(states) * 8) > Self::MAX_MATRIX_BYTES
        {
            return Err(InputError::new(format!(
                "{states} states on {axes} axes need too much memory"
            )));
        }
        Ok(RulesBuilder {
            weights: Weights::new(&weights)?,
            pairs: Compatibility::new(states, directions),
            axes: axes.into(),
        })
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.0.weights.len()
    }

    pub(super) fn axes(&self) -> usize {
        self.0.axes
    }

    pub(super) fn weights(&self) -> &Weights {
        &self.0.weights
    }

    pub(super) fn tables(&self) -> &Tables {
        &self.0.tables
    }

    /// Whether every state has a neighbour in every direction, so a new wave needs no propagation.
    pub(super) fn full_set_is_stable(&self) -> bool {
        self.0.full_set_is_stable
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Rules({} states, {} axes)", self.state_count(), self.axes())
    }
}

/// [`Rules`] in the making.
pub struct RulesBuilder {
    weights: Weights,
    axes: usize,
    pairs: Compatibility,
}

impl RulesBuilder {
    /// Lets any of `second` follow any of `first` along `axis`.
    ///
    /// # Errors
    /// If the axis or a state does not exist.
    pub fn allow(
        &mut self,
        first: &[StateId],
        axis: Axis,
        second: &[StateId],
    ) -> Result<(), InputError> {
        if usize::from(axis.0) >= self.axes {
            return Err(InputError::new(format!(
                "there is no axis {}: the rules have {}",
                axis.0, self.axes
            )));
        }
        for &state in first.iter().chain(second) {
            check_state(state, self.weights.len())?;
        }
        self.pairs.allow(axis.forward(), first, second);
        self.pairs.allow(axis.backward(), second, first);
        Ok(())
    }

    /// Compiles the rules into the solver's tables.
    pub fn build(self) -> Rules {
        Rules(Arc::new(Compiled {
            weights: self.weights,
            axes: self.axes,
            full_set_is_stable: self.pairs.every_state_has_neighbours(),
            tables: Tables::new(&self.pairs),
        }))
    }
}

pub(super) fn check_state(state: StateId, states: usize) -> Result<(), InputError> {
    if state.index() >= states {
        return Err(InputError::new(format!(
            "there is no state {}: the rules have {states}",
            state.0
        )));
    }
    Ok(())
}

impl fmt::Debug for RulesBuilder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("RulesBuilder").finish_non_exhaustive()
    }
}
