//! From a recipe to its result.

use super::{Input, Outcome, PathsRecipe, Recipe, Subject, TilesRecipe};
use crate::behaviours::BehaviourModel;
use crate::growing::{GridShape, GrowOptions, GrowingGrid};
use crate::overlap::OverlapModel;
use crate::paths::{Level, PathRun, Sketch};
use crate::tiles::constraints::{Constraints, Density};
use crate::tiles::{TileMap, TileModel, TilePlan};
use crate::{Collapse, Error, InputError, Picture, Settings};

impl Recipe {
    /// Makes the result, in one go.
    ///
    /// # Errors
    /// If an input or an option is wrong, or there is no result.
    pub fn run(&self) -> Result<Outcome, Error> {
        let settings = self.settings;
        Ok(match &self.subject {
            Subject::Overlap(own) => {
                let model = OverlapModel::learn(&own.sample, &own.options)
                    .map_err(about(&own.sample, "the sample"))?;
                let mut run = model.start(own.size, settings)?;
                own.pins.iter().try_for_each(|pin| run.pin(pin.at, &pin.colour))?;
                Outcome::Picture(run.finish()?)
            }
            Subject::Paths(own) => {
                own.routes.check()?;
                let drawing =
                    PathRun::new(&own.read_sketch()?, &own.read_level()?, &own.options, settings)?
                        .finish()?;
                let routes = drawing.routes(&own.routes)?;
                Outcome::Paths(Box::new(drawing), routes)
            }
            Subject::Tiles(own) => Outcome::Tiles(own.lay(settings)?),
            Subject::Behaviours(own) => Outcome::Tree(
                BehaviourModel::new(&own.chosen_blocks()?, &own.kind)?.start(settings).finish()?,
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
    fn lay(&self, settings: Settings) -> Result<TileMap, Error> {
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
                .finish(),
            );
        }
        let mut map = model.start(&plan, settings)?.finish()?;
        for redraw in &self.redraws {
            let run = map.recollapse(redraw.region, &Constraints::default(), redraw.seed);
            map = run.ok().and_then(|mut run| run.finish().ok()).unwrap_or(map);
        }
        Ok(map.straightened(self.straightness))
    }
}
