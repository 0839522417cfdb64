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

use bevy::prelude::*;
use wavewright::tiles::Cell;
use wavewright::{Error, Stats, Status};

use crate::WavewrightSystems;
use crate::errand::{Delivery, Errand};
use crate::plugin::Within;
use crate::recipes::FollowRecipes;

pub use controls::{Budget, Playback};
pub use overlap::{GeneratedPicture, OverlapGenerator, PictureGenerated};
pub use paths::{GeneratedPaths, PathGenerator, PathsGenerated};
pub(crate) use probe::{Possibility, Probe};
pub(crate) use progress::failure;
pub use progress::{GenerationFailed, Phase, Progress};
pub(crate) use start::dismiss;
pub(crate) use tiles::DensityMap;
pub use tiles::{
    GeneratedTiles, GrownGrid, Recollapse, TileGenerator, TileWave, TilesChanged, TilesGenerated,
};
pub use wave::{PixelWave, PixelsChanged};

pub(crate) fn add(app: &mut App) {
    app.add_observer(start::stop::<OverlapGenerator>).add_observer(start::stop::<PathGenerator>);
    app.add_observer(start::stop::<TileGenerator>).add_observer(tiles::enqueue);
    let start = (
        start::start::<OverlapGenerator>,
        start::start::<PathGenerator>,
        start::start::<TileGenerator>,
        tiles::start_next,
    );
    let collapse = (
        job::advance,
        paths::retrace,
        Errand::<GeneratedPaths>::collect,
        tiles::straighten,
        tiles::publish_levels,
        Errand::<GeneratedTiles>::collect,
    );
    app.add_systems(Within(WavewrightSystems::Start), start.chain().after(FollowRecipes))
        .add_systems(Within(WavewrightSystems::Collapse), collapse.chain());
}

/// A run of any model, with what it has to tell its entity.
pub(crate) trait LiveRun: Send + Sync {
    fn phase(&self) -> Phase {
        Phase::Collapsing
    }
    fn advance(&mut self, work: u64) -> Status;
    fn step(&mut self) -> Status;
    fn stats(&self) -> Stats;
    /// How much of the show is over, from 0 to 1.
    fn pace(&self) -> f32 {
        self.stats().fraction()
    }
    fn probe(&self, _: Cell) -> Vec<Possibility> {
        Vec::new()
    }
    /// The whole state before the first choice.
    fn opening(&mut self) -> Delivery;
    /// What has changed since the opening or the last news.
    fn news(&mut self) -> Delivery;
    fn conclude(self: Box<Self>) -> Result<Delivery, Error>;
}

/// The slow part of starting a run, which needs nothing more from the world.
type Preparation = Box<dyn FnOnce() -> Result<Box<dyn LiveRun>, Error> + Send>;
