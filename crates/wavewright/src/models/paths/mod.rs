//! Routes through a level, in the style of one sketched example.
//!
//! The method is Hugo Scurti and Clark Verbrugge's ("Generating Paths with WFC", 2018). A
//! [`PathModel`] collapses a [`Sketch`] over a [`Level`] into a [`Drawing`], and the drawing is traced
//! into [`Route`]s, as often as you like and without solving again.
//!
//! ```
//! use wavewright::paths::{Level, PathModel, PathOptions, RouteOptions, Sketch};
//! use wavewright::{Collapse, Grid, Settings, Size};
//!
//! // A square loop, filled with a stretch colour. `Sketch::load` reads one from a file.
//! let sketch = Sketch::from_picture(&Grid::from_fn(Size::new(13, 13), |at| {
//!     match at.x.abs_diff(6).max(at.y.abs_diff(6)) {
//!         0..4 => wavewright::Rgba::hex(0x80c0ff),
//!         4 => wavewright::paths::PATH,
//!         _ => wavewright::paths::FREE,
//!     }
//! }))?;
//! let pillar = Grid::from_fn(Size::new(40, 30), |at| at.x / 4 == 5 && at.y / 4 == 3);
//! let level = Level::from_obstacles(pillar)?;
//!
//! let model = PathModel::new(&sketch, &PathOptions::default().with_encircle(true))?;
//! let drawing = model.start(&level, Settings::seeded(3))?.finish()?;
//! let routes = drawing.routes(&RouteOptions::default().with_min_enclosed(1))?;
//! assert!(routes[0].closed);
//! # Ok::<(), wavewright::Error>(())
//! ```

mod clearance;
mod drawing;
mod encircle;
mod export;
mod flaws;
mod ink;
mod level;
mod map_file;
mod model;
mod obstacles;
mod options;
mod path_patterns;
mod route;
mod run;
mod setup;
mod sides;
mod simplify;
mod sketch;
mod smooth;
mod trace;

pub use drawing::Drawing;
pub use ink::{FREE, OBSTACLE, PATH};
pub use level::Level;
pub use model::PathModel;
pub use options::{PathOptions, RouteOptions};
pub use route::Route;
pub use run::PathRun;
pub use sketch::Sketch;
