//! Explains a tileset's rules before any run.

use std::fmt;
use std::sync::Arc;

use super::model::State;
use crate::solver::{Axis, StateId};

const SIDES: [&str; 4] = ["right", "left", "lower", "upper"];

/// Says that `second` may follow `first`.
pub(super) struct Fit {
    pub first: StateId,
    pub axis: Axis,
    pub second: StateId,
}

/// Something in the rules that keeps a tile out of the results. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleWarning {
    tile: Arc<str>,
    cause: String,
}

impl RuleWarning {
    /// The tile that it concerns.
    pub fn tile(&self) -> &str {
        &self.tile
    }
}

impl fmt::Display for RuleWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "tile \"{}\" can never appear away from the edge: {}", self.tile, self.cause)
    }
}

/// Strikes out each state with a side that nothing fits, and then those that depended on it. The
/// first state of each tile to go gives that tile's warning.
pub(super) fn find_warnings(states: &[State], fits: &[Fit]) -> Vec<RuleWarning> {
    let mut neighbours: Vec<[Vec<usize>; 4]> = vec![Default::default(); states.len()];
    for Fit { first, axis, second } in fits {
        let forward = usize::from(axis.0) * 2;
        neighbours[first.index()][forward].push(second.index());
        neighbours[second.index()][forward + 1].push(first.index());
    }
    let mut support: Vec<[usize; 4]> =
        neighbours.iter().map(|sides| sides.each_ref().map(Vec::len)).collect();
    let mut struck: Vec<usize> =
        (0..states.len()).filter(|&state| support[state].contains(&0)).collect();
    let mut warnings: Vec<RuleWarning> = Vec::new();
    let mut next = 0;
    while let Some(&state) = struck.get(next) {
        next += 1;
        let placed = &states[state].placed;
        if warnings.iter().all(|warning| warning.tile() != placed.tile()) {
            let bare = (0..4)
                .filter(|&side| support[state][side] == 0)
                .min_by_key(|&side| neighbours[state][side].len())
                .unwrap_or(0);
            let side = format!("the {} side of its variant {}", SIDES[bare], placed.variant());
            let cause = match neighbours[state][bare].first() {
                None => format!("nothing fits {side}"),
                Some(&other) => format!(
                    "{side} fits only tiles that cannot either, such as \"{}\"",
                    states[other].placed.tile()
                ),
            };
            warnings.push(RuleWarning { tile: placed.tile().into(), cause });
        }
        for (side, others) in neighbours[state].iter().enumerate() {
            for &other in others {
                let was_sound = !support[other].contains(&0);
                support[other][side ^ 1] -= 1;
                struck.extend((was_sound && support[other][side ^ 1] == 0).then_some(other));
            }
        }
    }
    warnings
}
