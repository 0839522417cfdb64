use std::collections::HashMap;
use std::sync::Arc;

use super::tileset::{Pair, Variant};
use super::warnings::{Fit, find_warnings};
use super::{Placed, RuleWarning, TilePlan, TileRun, Tileset};
use crate::solver::{Rules, StateId};
use crate::{Error, InputError, Picture, Settings};

/// A checked [`Tileset`]. One model starts any number of runs, and clones share its data.
#[derive(Clone, Debug)]
pub struct TileModel {
    pub(super) states: Arc<[State]>,
    pub(super) rules: Rules,
    warnings: Arc<[RuleWarning]>,
}

/// One variant of a tile that is in play.
#[derive(Debug)]
pub(super) struct State {
    pub placed: Placed,
    pub weight: f64,
    pictures: Arc<[Picture]>,
}

impl State {
    pub fn picture(&self) -> &Picture {
        &self.pictures[usize::from(self.placed.variant())]
    }
}

impl TileModel {
    /// Takes the tiles that are switched on.
    ///
    /// # Errors
    /// If there is none with a weight.
    pub fn new(tileset: &Tileset) -> Result<Self, InputError> {
        let (mut states, mut state_of) = (Vec::new(), HashMap::new());
        for (index, (name, tile)) in tileset
            .tiles
            .iter()
            .enumerate()
            .filter(|(_, (_, tile))| tile.is_enabled && tile.weight > 0.0)
        {
            for variant in 0..tile.pictures.len() as u8 {
                state_of.insert(Variant { tile: index, variant }, StateId(states.len() as u32));
                states.push(State {
                    placed: Placed::new(name.clone(), variant),
                    weight: tile.weight,
                    pictures: tile.pictures.clone(),
                });
            }
        }
        if states.is_empty() {
            return Err(tileset.error("every tile is switched off or has weight 0"));
        }
        let fit = |&Pair { first, axis, second }: &Pair| {
            Some(Fit { first: *state_of.get(&first)?, axis, second: *state_of.get(&second)? })
        };
        let fits: Vec<Fit> = tileset.pairs.iter().filter_map(fit).collect();
        let mut rules = Rules::builder(states.iter().map(|state| state.weight), 2)?;
        fits.iter().try_for_each(|fit| rules.allow(&[fit.first], fit.axis, &[fit.second]))?;
        Ok(Self {
            warnings: find_warnings(&states, &fits).into(),
            states: states.into(),
            rules: rules.build(),
        })
    }

    /// The number of variants in play.
    pub fn variant_count(&self) -> usize {
        self.states.len()
    }

    /// What is probably not meant in the rules. None of it stops a run.
    pub fn warnings(&self) -> &[RuleWarning] {
        &self.warnings
    }

    /// Prepares a run.
    ///
    /// # Errors
    /// If the size is out of range.
    pub fn start(&self, plan: &TilePlan, settings: Settings) -> Result<TileRun, Error> {
        Ok(TileRun::new(self.clone(), plan, settings)?)
    }
}
