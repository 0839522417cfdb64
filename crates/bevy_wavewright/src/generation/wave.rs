//! Runs that are watched as a picture.

use bevy::prelude::*;
use wavewright::tiles::Cell;
use wavewright::{Coord, Error, Grid, Note, Picture, PixelChange, Preview, Rgba, Stats, Status};

use super::{LiveRun, Possibility};
use crate::base::{BoxedWork, EntityUpdate, StageWatch};

/// A generator's picture as it stands: each pixel is the average of the colours that it can still
/// take. It is inserted anew at the start of each run.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct PixelWave {
    picture: Picture,
    /// How many patterns each pixel can still take. 0 where that was never in doubt.
    options: Grid<u16>,
}

impl PixelWave {
    /// The picture.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// How many patterns a pixel can still take, if it is inside. 1 once it is decided.
    pub fn options(&self, at: Coord) -> Option<usize> {
        self.options.get(at).map(|&options| usize::from(options.max(1)))
    }
}

/// Cells of a generator's [`PixelWave`] were narrowed, decided or undone.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct PixelsChanged {
    /// The generator.
    pub entity: Entity,
    /// Each changed cell, once.
    pub cells: Vec<PixelChange>,
}

pub(super) struct PictureRun<Run, Conclude> {
    pub run: Run,
    pub notes: Vec<Note>,
    /// Turns the run's output into the result for the entity.
    pub conclude: Conclude,
}

impl<Run, Conclude> LiveRun for PictureRun<Run, Conclude>
where
    Run: Preview + Send + Sync + 'static,
    Conclude: FnOnce(Run::Output) -> EntityUpdate + Send + Sync + 'static,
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

    fn probe(&self, cell: Cell) -> Vec<Possibility> {
        let possibility = |(colour, share): (Rgba, f32)| Possibility {
            name: colour.to_string(),
            colour: Some(colour),
            share,
        };
        self.run.options(cell.coord()).into_iter().map(possibility).collect()
    }

    fn initial_state(&mut self) -> EntityUpdate {
        // The preview holds these already, and reporting them would cost the first frame dearly.
        self.run.take_changes();
        let picture = self.run.preview();
        let wave = PixelWave {
            options: Grid::from_fn(picture.size(), |at| self.run.option_count(at) as u16),
            picture,
        };
        EntityUpdate::new(move |mut generator| {
            generator.insert(wave);
        })
    }

    fn news(&mut self) -> EntityUpdate {
        let cells = self.run.take_changes();
        EntityUpdate::new(move |mut generator| {
            let entity = generator.id();
            if let Some(mut wave) = generator.get_mut::<PixelWave>().filter(|_| !cells.is_empty()) {
                for cell in &cells {
                    wave.picture[cell.at] = cell.colour;
                    wave.options[cell.at] = cell.options as u16;
                }
                generator.into_world_mut().trigger(PixelsChanged { entity, cells });
            }
        })
    }

    fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    fn conclude(mut self: Box<Self>, _: StageWatch) -> BoxedWork<Result<EntityUpdate, Error>> {
        Box::pin(async move { Ok((self.conclude)(self.run.finish()?)) })
    }
}
