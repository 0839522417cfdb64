//! Runs that are watched as a picture.

use bevy::prelude::*;
use wavewright::{Error, Picture, PixelChange, Preview, Stats, Status};

use super::LiveRun;
use crate::errand::Delivery;

/// A generator's picture as it stands: each pixel is the average of the colours that it can still
/// take. It is inserted anew at the start of each run.
#[derive(Component, Clone, Debug)]
pub struct Wave(Picture);

impl Wave {
    /// The picture.
    pub fn picture(&self) -> &Picture {
        &self.0
    }
}

/// Cells of a generator's [`Wave`] were narrowed, decided or undone.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct CellsChanged {
    /// The generator.
    pub entity: Entity,
    /// Each changed cell, once.
    pub cells: Vec<PixelChange>,
}

pub(super) struct PictureRun<Run, Conclude> {
    pub run: Run,
    /// Turns the run's output into the result for the entity.
    pub conclude: Conclude,
}

impl<Run, Conclude> LiveRun for PictureRun<Run, Conclude>
where
    Run: Preview + Send + Sync,
    Conclude: FnOnce(Run::Output) -> Delivery + Send + Sync,
{
    fn advance(&mut self, work: u64) -> Status {
        self.run.advance(work)
    }

    fn step(&mut self) -> Status {
        self.run.step()
    }

    fn stats(&self) -> Stats {
        self.run.stats()
    }

    fn opening(&mut self) -> Delivery {
        // The preview holds these already, and reporting them would cost the first frame dearly.
        self.run.take_changes();
        let wave = Wave(self.run.preview());
        Delivery::new(move |mut generator| {
            generator.insert(wave);
        })
    }

    fn news(&mut self) -> Delivery {
        let cells = self.run.take_changes();
        Delivery::new(move |mut generator| {
            let entity = generator.id();
            if let Some(mut wave) = generator.get_mut::<Wave>().filter(|_| !cells.is_empty()) {
                cells.iter().for_each(|cell| wave.0[cell.at] = cell.colour);
                generator.into_world_mut().trigger(CellsChanged { entity, cells });
            }
        })
    }

    fn conclude(mut self: Box<Self>) -> Result<Delivery, Error> {
        Ok((self.conclude)(self.run.finish()?))
    }
}
