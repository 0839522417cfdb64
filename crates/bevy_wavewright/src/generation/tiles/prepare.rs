//! From a generator and its assets to a run.

use bevy::asset::UntypedAssetId;
use bevy::prelude::*;
use wavewright::tiles::constraints::Density;
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Grid, InputError};

use super::growth::Growth;
use super::recollapse::Redrawn;
use super::run::Laying;
use super::{GeneratedTiles, GrownGrid, TileGenerator, TileWave};
use crate::assets::{Absence, in_file_of};
use crate::errand::Errand;
use crate::generation::Preparation;
use crate::generation::start::{Generator, Input, Touch};
use crate::{GreyMapAsset, TilesetAsset};

type Inputs<'w, 's> = (Input<'w, 's, TilesetAsset>, Input<'w, 's, GreyMapAsset>);

impl Generator for TileGenerator {
    type Inputs = Inputs<'static, 'static>;
    type Results = (GrownGrid, TileWave, GeneratedTiles, Redrawn, Errand<GeneratedTiles>);

    fn touched((tilesets, maps): &mut Inputs) -> Vec<Touch> {
        tilesets.touched().chain(maps.touched()).collect()
    }

    fn reads(&self, asset: UntypedAssetId) -> bool {
        let mut maps = self.densities.iter().map(|density| &density.map).chain(&self.shape);
        asset == self.tileset.id().untyped() || maps.any(|map| asset == map.id().untyped())
    }

    fn same_run(&self, other: &Self) -> bool {
        let Self {
            tileset,
            size,
            layers,
            periodic,
            constraints,
            shape,
            choices,
            settings,
            stated,
            densities,
            outlet,
            straightness: _,
            redraws: _,
        } = self;
        (tileset, size, layers, periodic, constraints) == (&other.tileset, &other.size, &other.layers, &other.periodic, &other.constraints)
            && (shape, settings, stated, densities, outlet) == (&other.shape, &other.settings, &other.stated, &other.densities, &other.outlet)
            // Compared as text, in which a NaN equals itself.
            && format!("{choices:?}") == format!("{:?}", other.choices)
    }

    fn prepare(&self, (tilesets, maps): &Inputs) -> Result<Preparation, Absence> {
        let tileset = tilesets.fetch(&self.tileset)?.0.clone();
        let grey = |map: &Handle<GreyMapAsset>| Ok(maps.fetch(map)?.0.clone());
        let densities: Vec<Grid<u8>> =
            self.densities.iter().map(|density| grey(&density.map)).collect::<Result<_, _>>()?;
        let shape = self.shape.as_ref().map(grey).transpose()?;
        let generator = self.clone();
        Ok(Box::new(move || {
            let (model, plan) = (generator.model(&tileset)?, generator.plan(densities)?);
            let Some((shape, handle)) = shape.zip(generator.shape) else {
                return Ok(Box::new(Laying::new(model.start(&plan, generator.settings)?)));
            };
            let growth = Growth::new(&shape, model, plan, generator.settings);
            Ok(Box::new(growth.map_err(|error| in_file_of(&handle, error))?))
        }))
    }
}

impl TileGenerator {
    fn model(&self, tileset: &Tileset) -> Result<TileModel, InputError> {
        let model = TileModel::new(&self.choices.apply(tileset)?)?;
        for warning in model.warnings() {
            warn!("{}", in_file_of(&self.tileset, InputError::new(warning.to_string())));
        }
        Ok(model)
    }

    fn plan(&self, maps: Vec<Grid<u8>>) -> Result<TilePlan, InputError> {
        let mut plan = TilePlan::new(self.size)
            .with_layers(self.layers)
            .with_periodic(self.periodic)
            .with_constraints(self.constraints.clone());
        self.stated.iter().try_for_each(|stated| stated.add_to(&mut plan.constraints))?;
        Ok(self.densities.iter().zip(maps).fold(plan, |plan, (density, map)| {
            let make = if density.is_of_floor { Density::of_floor } else { Density::of_tiles };
            plan.with(make(density.tiles.clone(), map))
        }))
    }
}
