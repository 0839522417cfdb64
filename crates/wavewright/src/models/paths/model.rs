use super::{Level, PathOptions, PathRun, Sketch};
use crate::base::{Error, InputError};
use crate::solver::Settings;

/// A [`Sketch`] with the options that it is read by. One model starts any number of runs.
///
/// ```
/// # use wavewright::{paths::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let model = PathModel::new(&Sketch::load("sketches/patrol.png")?, &PathOptions::default())?;
/// let drawing = model.start(&Level::load("levels/courtyard.map")?, Settings::seeded(1))?.finish()?;
/// for route in drawing.routes(&RouteOptions::default())? {
///     println!("a route of {} points", route.points.len());
/// }
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathModel {
    sketch: Sketch,
    options: PathOptions,
}

impl PathModel {
    /// Checks that the options suit the sketch.
    ///
    /// # Errors
    /// If obstacles are to be encircled by a sketch without stretch.
    pub fn new(sketch: &Sketch, options: &PathOptions) -> Result<Self, InputError> {
        if options.encircle && !sketch.has_stretch() {
            let cause = "encircling needs a stretch colour, and the sketch has none: fill its \
                         loop with any other colour";
            return Err(InputError::new(cause).in_source(sketch.file.as_deref()));
        }
        Ok(Self { sketch: sketch.clone(), options: options.clone() })
    }

    /// Prepares a run over this level.
    ///
    /// # Errors
    /// If the level has an obstacle shape that the sketch lacks while masks are off, or its paths
    /// to keep cannot be kept.
    pub fn start(&self, level: &Level, settings: Settings) -> Result<PathRun, Error> {
        PathRun::new(&self.sketch, level, &self.options, settings)
    }
}
