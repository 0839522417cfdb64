use bevy::prelude::*;
use wavewright::recipe::{Redraw, TileChoices};
use wavewright::tiles::Pick;
use wavewright::tiles::constraints::{Constraint, ConstraintSpec, Constraints};
use wavewright::{Settings, Size};

use crate::{Budget, GreyMapAsset, LevelAsset, Playback, Progress, TilesetAsset};

/// Makes a level of tiles. Add a [`TileScene`](crate::TileScene) to see it and walk in it.
///
/// It ends with [`TilesGenerated`](crate::TilesGenerated) or
/// [`GenerationFailed`](crate::GenerationFailed). Changing [`straightness`](Self::straightness)
/// keeps the tiles; any other change, or one to its files, starts it over.
#[derive(Component, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform)]
#[non_exhaustive]
pub struct TileGenerator {
    /// The tiles.
    pub tileset: Handle<TilesetAsset>,
    /// The columns and rows.
    pub size: Size,
    /// The storeys, for tiles that stack. 1 by default.
    pub layers: u32,
    /// Whether the level tiles seamlessly.
    pub periodic: bool,
    /// What holds besides the tileset's own rules.
    pub constraints: Constraints,
    /// The outline that the grid grows into before the collapse: black is outside, and brighter
    /// means smaller cells. Without one the grid is straight.
    pub shape: Option<Handle<GreyMapAsset>>,
    /// How far a grown grid is blended back to straight, from 0 to 1.
    pub straightness: f32,
    /// The subset, the look, and the tiles that are switched or reweighted.
    pub choices: TileChoices,
    /// The seed, and how the solver searches.
    pub settings: Settings,
    /// What a recipe brings: constraints as plain data, and regions to collapse anew.
    pub(crate) stated: Vec<ConstraintSpec>,
    pub(crate) redraws: Vec<Redraw>,
    pub(crate) densities: Vec<DensityMap>,
    pub(super) outlet: Option<LevelOutlet>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DensityMap {
    pub tiles: Pick,
    pub map: Handle<GreyMapAsset>,
    pub is_of_floor: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct LevelOutlet {
    pub level: Handle<LevelAsset>,
    pub blocking: Option<Pick>,
}

impl TileGenerator {
    /// A generator of a flat, straight level, with seed 0.
    pub fn new(tileset: Handle<TilesetAsset>, size: Size) -> Self {
        Self {
            tileset,
            size,
            layers: 1,
            periodic: false,
            constraints: default(),
            shape: None,
            straightness: 0.0,
            choices: default(),
            settings: default(),
            stated: Vec::new(),
            redraws: Vec::new(),
            densities: Vec::new(),
            outlet: None,
        }
    }

    /// Adds a constraint.
    #[must_use]
    pub fn with(self, constraint: impl Constraint + Clone) -> Self {
        Self { constraints: self.constraints.with(constraint), ..self }
    }

    /// Sets the number of storeys.
    #[must_use]
    pub fn with_layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// Sets whether the level tiles seamlessly.
    #[must_use]
    pub fn with_periodic(self, periodic: bool) -> Self {
        Self { periodic, ..self }
    }

    /// Grows the grid into a shape.
    #[must_use]
    pub fn with_shape(self, shape: Handle<GreyMapAsset>) -> Self {
        Self { shape: Some(shape), ..self }
    }

    /// Uses only the tiles of a subset.
    #[must_use]
    pub fn with_subset(mut self, subset: impl Into<String>) -> Self {
        self.choices.subset = Some(subset.into());
        self
    }

    /// Dresses the tiles in another look.
    #[must_use]
    pub fn with_look(mut self, look: impl Into<String>) -> Self {
        self.choices.look = Some(look.into());
        self
    }

    /// Sets the seed, and how the solver searches.
    #[must_use]
    pub fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { settings: self.settings.with_seed(seed), ..self }
    }

    /// Opens the level up where `map` is bright, as
    /// [`Density::of_floor`](wavewright::tiles::constraints::Density::of_floor) does.
    #[must_use]
    pub fn with_floor_density(mut self, floor: impl Into<Pick>, map: Handle<GreyMapAsset>) -> Self {
        self.densities.push(DensityMap { tiles: floor.into(), map, is_of_floor: true });
        self
    }

    /// Gathers `tiles` where `map` is bright, as
    /// [`Density::of_tiles`](wavewright::tiles::constraints::Density::of_tiles) does.
    #[must_use]
    pub fn with_tile_density(mut self, tiles: impl Into<Pick>, map: Handle<GreyMapAsset>) -> Self {
        self.densities.push(DensityMap { tiles: tiles.into(), map, is_of_floor: false });
        self
    }

    /// Writes each result into `level`, as [`TileMap::to_level`](wavewright::tiles::TileMap::to_level)
    /// makes it. Get the handle from `Assets::reserve_handle`, and give it to a
    /// [`PathGenerator`](crate::PathGenerator) on another entity with the same transform.
    #[must_use]
    pub fn with_level(self, level: Handle<LevelAsset>) -> Self {
        Self { outlet: Some(LevelOutlet { level, blocking: None }), ..self }
    }

    /// Like [`with_level`](Self::with_level), for tiles that do not say which are obstacles.
    #[must_use]
    pub fn with_level_blocking(self, level: Handle<LevelAsset>, tiles: impl Into<Pick>) -> Self {
        Self { outlet: Some(LevelOutlet { level, blocking: Some(tiles.into()) }), ..self }
    }

    /// Switches a tile on or off, whatever the subset says.
    pub fn set_enabled(&mut self, tile: impl Into<String>, is_enabled: bool) {
        self.choices.switches.insert(tile.into(), is_enabled);
    }

    /// Sets a tile's weight. At 0 it appears only where it is pinned.
    pub fn set_weight(&mut self, tile: impl Into<String>, weight: f64) {
        self.choices.weights.insert(tile.into(), weight);
    }
}
