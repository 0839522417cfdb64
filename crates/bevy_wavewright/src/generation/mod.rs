//! Generators: components that collapse a model over many frames.

mod controls;
mod job;
mod overlap;
mod paths;
mod probe;
mod progress;
mod start;
mod tiles;
mod wave;
mod worker;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;
use wavewright::tiles::Cell;
use wavewright::{Error, Note, Stats, Status};

use crate::background_task::{BackgroundTask, EntityUpdate};
use crate::schedule::{Step, WavewrightSystems};

pub use controls::{Budget, Playback};
pub use overlap::{GeneratedPicture, OverlapGenerator, PictureGenerated};
pub use paths::{GeneratedPaths, PathGenerator, PathsGenerated};
pub(crate) use probe::{Possibility, Probe};
pub(crate) use progress::failure;
pub use progress::{GenerationFailed, Phase, Progress};
pub(crate) use start::remove_generator;
#[cfg(feature = "egui")]
pub(crate) use tiles::CodeAdditions;
pub use tiles::{EndlessEdited, EndlessGenerated, EndlessGenerator, EndlessTiles, SetTile};
pub use tiles::{
    GeneratedTiles, GrownGrid, Recollapse, TileDescription, TileGenerator, TileWave, TilesChanged,
    TilesGenerated,
};
pub use wave::{PixelWave, PixelsChanged};

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<OverlapGenerator>()
        .register_type::<PathGenerator>()
        .register_type::<TileGenerator>()
        .register_type::<EndlessGenerator>()
        .register_type::<EndlessTiles>()
        .register_type::<Budget>()
        .register_type::<Playback>()
        .register_type::<Progress>()
        .register_type::<PixelWave>()
        .register_type::<TileWave>()
        .register_type::<GrownGrid>()
        .register_type::<GeneratedPicture>()
        .register_type::<GeneratedPaths>()
        .register_type::<GeneratedTiles>();
    app.add_observer(start::stop::<OverlapGenerator>).add_observer(start::stop::<PathGenerator>);
    app.add_observer(start::stop::<TileGenerator>).add_observer(start::stop::<EndlessGenerator>);
    app.add_observer(tiles::enqueue_recollapse).add_observer(tiles::enqueue_tile);
    let start = (
        start::start::<OverlapGenerator>,
        start::start::<PathGenerator>,
        start::start::<TileGenerator>,
        start::start::<EndlessGenerator>,
        tiles::start_next,
        tiles::start_next_edit,
    );
    let collapse = (
        job::advance,
        paths::retrace,
        BackgroundTask::<GeneratedPaths>::collect,
        tiles::straighten,
        tiles::publish_levels,
        BackgroundTask::<GeneratedTiles>::collect,
        BackgroundTask::<EndlessTiles>::collect,
    );
    app.add_systems(schedule, start.chain().in_set(Step::StartGenerators))
        .add_systems(schedule, collapse.chain().in_set(WavewrightSystems::Collapse));
}

/// A run of any model, with what it has to tell its entity.
pub(crate) trait LiveRun: Send + Sync {
    fn phase(&self) -> Phase {
        Phase::Collapsing
    }
    fn advance(&mut self, work: u64) -> Status;
    fn step(&mut self) -> Status;
    fn stats(&self) -> Stats;
    /// The share of this run that is done, from 0 to 1.
    fn pace(&self) -> f32 {
        self.stats().fraction()
    }
    fn probe(&self, _: Cell) -> Vec<Possibility> {
        Vec::new()
    }
    /// The whole state before the first choice.
    fn initial_state(&mut self) -> EntityUpdate;
    /// What has changed since the initial state, or the last call.
    fn news(&mut self) -> EntityUpdate;
    /// What is odd in its inputs.
    fn take_notes(&mut self) -> Vec<Note>;

    fn conclude(self: Box<Self>) -> Result<EntityUpdate, Error>;
}

/// The slow part of starting a run, which needs nothing more from the world.
type Preparation = Box<dyn FnOnce() -> Result<Box<dyn LiveRun>, Error> + Send>;
