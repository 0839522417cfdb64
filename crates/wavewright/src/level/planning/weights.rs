//! How a plan changes the weights of its run.

use indexmap::IndexSet;

use super::Filling;
use crate::plan::Furnishing;
use crate::solver::{Solver, StateId, Steering};

/// How many times as likely furniture is where it is to be dense, and a theme's tiles are in its rooms.
const DENSE: f64 = 3.0;
const THEMED: f64 = 12.0;
/// A rare learned tile is ruled out whenever a neighbour is chosen plain first. Weights are raised to this power
/// to make up for that.
const FLATTENING: f64 = 0.55;

/// All that the weights in one cell depend on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Favours {
    is_dense: bool,
    is_flattened: bool,
    themes: u64,
}

impl Filling {
    /// Favours furniture and themes where the plan has them.
    pub(in crate::level) fn steer(&self, solver: &mut Solver) {
        solver.target_shares().into_iter().for_each(|targets| self.aim_at_possible_shares(targets));
        let (variants, mut kinds) = (self.model.variants(), IndexSet::from([Favours::default()]));
        let level = |cell: usize| {
            let own = Favours {
                is_dense: self.plan.furnishing[cell] == Furnishing::Dense,
                is_flattened: !self.model.matches_shares()
                    && self.is_deep.get(cell) == Some(&false),
                themes: self.themes.of_cell[cell],
            };
            u8::try_from(kinds.insert_full(own).0).unwrap_or(0)
        };
        let levels: Vec<u8> = (0..self.set_of.len()).map(level).collect();
        let flattened: Vec<f64> =
            variants.iter().map(|own| libm::pow(own.weight.max(1e-9), FLATTENING - 1.0)).collect();
        let factor = |level: u8, state: StateId| {
            let (own, variant) =
                (kinds.get_index(level.into()).copied().unwrap_or_default(), state.index());
            let all = [
                (own.is_dense && self.palette.is_furniture[variant], DENSE),
                (own.is_flattened, flattened[variant]),
                (own.themes & self.themes.of_variant[variant] != 0, THEMED),
            ];
            all.into_iter().filter(|(applies, _)| *applies).map(|(_, factor)| factor).product()
        };
        if kinds.len() > 1 {
            solver.steer(Steering::new(levels, variants.len(), factor));
        }
    }

    /// The example's own shares would fight the plan.
    fn aim_at_possible_shares(&self, targets: &mut [f64]) {
        let (variants, mut shares) = (self.model.variants(), vec![0.0; self.sets.len()]);
        self.set_of.iter().for_each(|&set| shares[set as usize] += 1.0 / self.set_of.len() as f64);
        targets.fill(0.0);
        for (set, share) in self.sets.iter().zip(shares).filter(|(_, share)| *share > 0.0) {
            let members = || (0..variants.len()).filter(|&own| set.contains(own));
            let weight = |own: usize| variants[own].weight.max(1e-9);
            let all: f64 = members().map(weight).sum();
            members().for_each(|own| targets[own] += share * weight(own) / all);
        }
    }
}
