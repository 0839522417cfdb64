//! From a recipe to its result.

use super::{Input, Outcome, PathsRecipe, Recipe, Subject, TilesRecipe};
use crate::behaviours::BehaviourModel;
use crate::growing::{GridShape, GrowOptions, GrowingGrid};
use crate::overlap::OverlapModel;
use crate::paths::{Level, PathModel, Sketch};
use crate::tiles::constraints::{Constraints, Density};
use crate::tiles::{TileMap, TileModel, TilePlan};
use crate::{Collapse, Error, InputError, Picture, Settings};

impl Recipe {
    /// Makes the result, in one go.
    ///
    /// # Errors
    /// If an input or an option is wrong, or there is no result.
    pub fn run(&self) -> Result<Outcome, Error> {
        self.run_with_progress(|_| {})
    }

    /// Like [`run`](Self::run), and now and then reports the share done, from 0 to 1. That starts
    /// again after a grid has grown, and for each redraw.
    ///
    /// # Errors
    /// If an input or an option is wrong, or there is no result.
    pub fn run_with_progress(&self, report: impl FnMut(f32)) -> Result<Outcome, Error> {
        let settings = self.settings;
        Ok(match &self.subject {
            Subject::Overlap(own) => {
                let model = OverlapModel::new(&own.sample, &own.options)
                    .map_err(about(&own.sample, "the sample"))?;
                let mut run = model.start(own.size, settings)?;
                own.pins.iter().try_for_each(|pin| run.pin(pin.at, &pin.colour))?;
                Outcome::Picture(run.finish_with_progress(report)?)
            }
            Subject::Paths(own) => {
                own.routes.check()?;
                let drawing = PathModel::new(&own.read_sketch()?, &own.options)?
                    .start(&own.read_level()?, settings)?
                    .finish_with_progress(report)?;
                let routes = drawing.routes(&own.routes)?;
                Outcome::Paths(Box::new(drawing), routes)
            }
            Subject::Tiles(own) => Outcome::Tiles(own.lay(settings, report)?),
            Subject::Behaviours(own) => Outcome::Tree(
                BehaviourModel::new(&own.chosen_blocks()?, &own.kind)?.start(settings)?.finish()?,
            ),
        })
    }
}

/// Names the picture at fault: by its file, or else by its role.
fn about(picture: &Input<Picture>, role: &str) -> impl Fn(InputError) -> InputError {
    move |error| error.in_file(picture.link().unwrap_or(role.as_ref()))
}

impl PathsRecipe {
    /// The sketch that its picture shows.
    ///
    /// # Errors
    /// If that is no sound sketch.
    pub fn read_sketch(&self) -> Result<Sketch, InputError> {
        Sketch::from_picture(&self.sketch).map_err(about(&self.sketch, "the sketch"))
    }

    /// The level that its picture shows.
    ///
    /// # Errors
    /// If that is no sound level.
    pub fn read_level(&self) -> Result<Level, InputError> {
        Level::from_picture(&self.level).map_err(about(&self.level, "the level"))
    }
}

impl TilesRecipe {
    fn lay(&self, settings: Settings, mut report: impl FnMut(f32)) -> Result<TileMap, Error> {
        let model = TileModel::new(&self.choices.apply(&self.tileset)?)?;
        let mut plan =
            TilePlan::new(self.size).with_layers(self.layers).with_periodic(self.periodic);
        self.constraints
            .iter()
            .try_for_each(|constraint| constraint.add_to(&mut plan.constraints))?;
        for density in &self.densities {
            let make = if density.is_of_floor { Density::of_floor } else { Density::of_tiles };
            plan.constraints.push(make(density.tiles.clone(), density.map.brightness()));
        }
        if let Some(picture) = &self.shape {
            let shape = GridShape::from_brightness(&picture.brightness())
                .map_err(about(picture, "the shape"))?;
            plan.grid = Some(
                GrowingGrid::new(
                    &shape,
                    &GrowOptions::default().with_size(Some(self.size)),
                    settings.seed,
                )?
                .finish_with_progress(&mut report),
            );
        }
        let mut map = model.start(&plan, settings)?.finish_with_progress(&mut report)?;
        for redraw in &self.redraws {
            let run = map.recollapse(redraw.region, &Constraints::default(), redraw.seed);
            map = run
                .ok()
                .and_then(|mut run| run.finish_with_progress(&mut report).ok())
                .unwrap_or(map);
        }
        Ok(map.straightened(self.straightness))
    }
}
