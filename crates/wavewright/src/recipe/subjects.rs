use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Input;
use crate::behaviours::BlockSet;
use crate::overlap::OverlapOptions;
use crate::paths::{PathOptions, RouteOptions};
use crate::tiles::constraints::ConstraintSpec;
use crate::tiles::{Pick, Region, Tileset};
use crate::{Coord, InputError, Picture, Rgba, Size};

/// More of a sample.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OverlapRecipe {
    /// What to make more of.
    pub sample: Input<Picture>,
    /// The size of the result.
    pub size: Size,
    /// How the sample is read.
    pub options: OverlapOptions,
    /// Pixels of the result that are fixed.
    pub pins: Vec<PixelPin>,
}

/// One pixel whose colour is fixed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PixelPin {
    /// Which pixel.
    pub at: Coord,
    /// Its colour.
    pub colour: Rgba,
}

impl PixelPin {
    /// Fixes the pixel `at` to `colour`.
    pub fn new(at: Coord, colour: Rgba) -> Self {
        Self { at, colour }
    }
}

impl OverlapRecipe {
    /// With the default options.
    pub fn new(sample: Input<Picture>, size: Size) -> Self {
        Self { sample, size, options: OverlapOptions::default(), pins: Vec::new() }
    }
}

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

/// A level of tiles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TilesRecipe {
    /// The tiles.
    pub tileset: Input<Tileset>,
    /// Which of them are used, and how.
    pub choices: TileChoices,
    /// The columns and rows.
    pub size: Size,
    /// The storeys.
    pub layers: u32,
    /// Whether the level tiles seamlessly.
    pub periodic: bool,
    /// What holds besides the tileset's own rules.
    pub constraints: Vec<ConstraintSpec>,
    /// The outline that the grid grows into, if any.
    pub shape: Option<Input<Picture>>,
    /// How far a grown grid is blended back to straight, from 0 to 1.
    pub straightness: f32,
    /// Pictures that steer the weights.
    pub densities: Vec<DensityRecipe>,
    /// Regions that are collapsed anew afterwards, in turn. One that fails changes nothing.
    pub redraws: Vec<Redraw>,
}

/// What is changed in a tileset before it is used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TileChoices {
    /// The subset to use. All by default.
    pub subset: Option<String>,
    /// The look. The first by default.
    pub look: Option<String>,
    /// Tiles that are switched on or off, whatever the subset says.
    pub switches: BTreeMap<String, bool>,
    /// Weights in place of the tileset's.
    pub weights: BTreeMap<String, f64>,
}

impl TileChoices {
    /// The tileset with these changes.
    ///
    /// # Errors
    /// If it lacks something that is named, or a weight is negative or not a number.
    pub fn apply(&self, tileset: &Tileset) -> Result<Tileset, InputError> {
        let mut tileset = tileset.clone();
        self.subset.iter().try_for_each(|subset| tileset.select_subset(subset))?;
        self.look.iter().try_for_each(|look| tileset.select_look(look))?;
        self.switches.iter().try_for_each(|(tile, &is_on)| tileset.set_enabled(tile, is_on))?;
        self.weights.iter().try_for_each(|(tile, &weight)| tileset.set_weight(tile, weight))?;
        Ok(tileset)
    }
}

/// A [`Density`](crate::tiles::constraints::Density).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DensityRecipe {
    /// The floor, or the tiles to gather.
    pub tiles: Pick,
    /// Which of the two they are.
    pub is_of_floor: bool,
    /// Its brightness is what counts.
    pub map: Input<Picture>,
}

impl DensityRecipe {
    /// Opens the level up where `map` is bright.
    pub fn of_floor(floor: impl Into<Pick>, map: Input<Picture>) -> Self {
        Self { tiles: floor.into(), is_of_floor: true, map }
    }

    /// Gathers `tiles` where `map` is bright.
    pub fn of_tiles(tiles: impl Into<Pick>, map: Input<Picture>) -> Self {
        Self { tiles: tiles.into(), is_of_floor: false, map }
    }
}

/// A region of a finished level that is collapsed anew.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Redraw {
    /// Which cells.
    pub region: Region,
    /// What they are drawn from.
    pub seed: u64,
}

impl Redraw {
    /// Draws `region` anew from `seed`.
    pub fn new(region: Region, seed: u64) -> Self {
        Self { region, seed }
    }
}

impl TilesRecipe {
    /// A straight level of one layer, with all the tiles.
    pub fn new(tileset: Input<Tileset>, size: Size) -> Self {
        Self {
            tileset,
            choices: TileChoices::default(),
            size,
            layers: 1,
            periodic: false,
            constraints: Vec::new(),
            shape: None,
            straightness: 0.0,
            densities: Vec::new(),
            redraws: Vec::new(),
        }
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
