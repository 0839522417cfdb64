//! Generators: components that collapse a model over many frames.

mod controls;
mod job;
mod overlap;
mod paths;
mod progress;
mod start;
mod wave;
mod worker;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;
use wavewright::{Error, Stats, Status};

use crate::WavewrightSystems;
use crate::errand::{Delivery, Errand};

pub use controls::{Budget, Playback};
pub use overlap::{GeneratedPicture, OverlapGenerator, PictureGenerated};
pub use paths::{GeneratedPaths, PathGenerator, PathsGenerated};
pub use progress::{GenerationFailed, Phase, Progress};
pub use wave::{CellsChanged, Wave};

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.add_observer(start::stop::<OverlapGenerator>).add_observer(start::stop::<PathGenerator>);
    let start = (start::start::<OverlapGenerator>, start::start::<PathGenerator>);
    let collapse = (job::advance, paths::retrace, Errand::<GeneratedPaths>::collect);
    app.add_systems(
        schedule,
        (
            start.chain().in_set(WavewrightSystems::Start),
            collapse.chain().in_set(WavewrightSystems::Collapse),
        ),
    );
}

/// A run of any model, with what it has to tell its entity.
trait LiveRun: Send + Sync {
    fn advance(&mut self, work: u64) -> Status;
    fn step(&mut self) -> Status;
    fn stats(&self) -> Stats;
    /// The whole state before the first choice.
    fn opening(&mut self) -> Delivery;
    /// What has changed since the opening or the last news.
    fn news(&mut self) -> Delivery;
    fn conclude(self: Box<Self>) -> Result<Delivery, Error>;
}

/// The slow part of starting a run, which needs nothing more from the world.
type Preparation = Box<dyn FnOnce() -> Result<Box<dyn LiveRun>, Error> + Send>;
