use std::collections::{BTreeMap, BTreeSet};

use super::Input;
use crate::base::{InputError, Picture};
use crate::models::behaviours::BlockSet;
use crate::models::paths::{PathOptions, RouteOptions};

/// Routes from a sketch. Both inputs are pictures, so that they can be half painted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathsRecipe {
    /// The example of a route.
    pub sketch: Input<Picture>,
    /// Where the routes go.
    pub level: Input<Picture>,
    /// How the sketch is collapsed over the level.
    pub options: PathOptions,
    /// How the paths are filtered, simplified and smoothed.
    pub routes: RouteOptions,
}

impl PathsRecipe {
    /// With the default options.
    pub fn new(sketch: Input<Picture>, level: Input<Picture>) -> Self {
        Self { sketch, level, options: PathOptions::default(), routes: RouteOptions::default() }
    }
}

/// A behaviour tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BehavioursRecipe {
    /// The blocks.
    pub blocks: Input<BlockSet>,
    /// The kind of NPC.
    pub kind: String,
    /// The blocks that are left out.
    pub switched_off: BTreeSet<String>,
    /// Weights in place of the set's.
    pub weights: BTreeMap<String, f64>,
}

impl BehavioursRecipe {
    /// For the set's first kind, with all its blocks.
    pub fn new(blocks: Input<BlockSet>) -> Self {
        let kind = blocks.kinds().next().unwrap_or_default().to_owned();
        Self { blocks, kind, switched_off: BTreeSet::new(), weights: BTreeMap::new() }
    }

    /// The block set with the switches and weights.
    ///
    /// # Errors
    /// If it lacks a block that is named, or a weight is negative or not a number.
    pub fn chosen_blocks(&self) -> Result<BlockSet, InputError> {
        let mut blocks = BlockSet::clone(&self.blocks);
        self.switched_off.iter().try_for_each(|block| blocks.set_enabled(block, false))?;
        self.weights.iter().try_for_each(|(block, &weight)| blocks.set_weight(block, weight))?;
        Ok(blocks)
    }
}
