//! From a recipe to its result.

use super::{Outcome, PathsRecipe, Recipe, Subject};
use crate::base::NoteKind;
use crate::base::{Error, InputError, Note};
use crate::level::Constraints;
use crate::models::behaviours::BehaviourModel;
use crate::models::paths::{Level, PathModel, Sketch};
use crate::solver::Collapse;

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
        self.run_with_notes(report, |_| {})
    }

    /// Like [`run_with_progress`](Self::run_with_progress), and hands on what is odd in the inputs
    /// or the result.
    ///
    /// # Errors
    /// If an input or an option is wrong, or there is no result.
    pub fn run_with_notes(
        &self,
        report: impl FnMut(f32),
        mut tell: impl FnMut(Note),
    ) -> Result<Outcome, Error> {
        let settings = self.settings;
        Ok(match &self.subject {
            Subject::Overlap(own) => {
                own.notes().into_iter().for_each(tell);
                Outcome::Picture(own.start(settings)?.finish_with_progress(report)?)
            }
            Subject::Paths(own) => {
                own.routes.check()?;
                let (sketch, level) = (own.read_sketch()?, own.read_level()?);
                for (notes, input) in [(sketch.notes(), &own.sketch), (level.notes(), &own.level)] {
                    notes.iter().for_each(|note| {
                        tell(Note::new(NoteKind::FlawedPicture, note, input.link()))
                    });
                }
                let drawing = PathModel::new(&sketch, &own.options)?
                    .start(&level, settings)?
                    .finish_with_progress(report)?;
                let routes = drawing.routes(&own.routes)?;
                drawing.notes(&routes).into_iter().for_each(tell);
                Outcome::Paths(Box::new(drawing), routes)
            }
            Subject::Tiles(own) => Outcome::Tiles(
                own.start(&Constraints::default(), settings)?.finish_with_progress(report, tell)?,
            ),
            Subject::Behaviours(own) => Outcome::Tree(
                BehaviourModel::new(&own.chosen_blocks()?, &own.kind)?.start(settings)?.finish()?,
            ),
        })
    }
}

impl PathsRecipe {
    /// The sketch that its picture shows.
    ///
    /// # Errors
    /// If that is no sound sketch.
    pub fn read_sketch(&self) -> Result<Sketch, InputError> {
        Sketch::from_picture(&self.sketch).map_err(self.sketch.blame("the sketch"))
    }

    /// The level that its picture shows.
    ///
    /// # Errors
    /// If that is no sound level.
    pub fn read_level(&self) -> Result<Level, InputError> {
        Level::from_picture(&self.level).map_err(self.level.blame("the level"))
    }
}
