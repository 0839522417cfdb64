//! A collapse of tiles, and what it leaves on its entity.

use bevy::prelude::*;
use wavewright::tiles::{
    Cell, Layout, Region, TileChange, TileMap, TileModel, TileRun, TileVariant,
};
use wavewright::{Collapse, Error, Stats, Status};

use super::TileGenerator;
use crate::errand::Delivery;
use crate::generation::progress::{failure, mark_finished};
use crate::generation::{LiveRun, Possibility};

/// The cells of a [`TileGenerator`] as they stand. It is inserted anew at the start of each run.
#[derive(Component, Clone, Debug)]
pub struct TileWave {
    model: TileModel,
    pub(super) layout: Layout,
    /// What `layout` was last straightened by.
    pub(super) straightness: f32,
    cells: Vec<TileChange>,
}

impl TileWave {
    /// The tiles in play, and the warnings about their rules.
    pub fn model(&self) -> &TileModel {
        &self.model
    }

    /// The cells, and where they lie relative to the entity.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The latest news of a cell, if it is inside.
    pub fn get(&self, cell: impl Into<Cell>) -> Option<&TileChange> {
        self.layout.index(cell.into()).map(|index| &self.cells[index])
    }
}

/// Cells of a [`TileWave`] were narrowed, decided or undone.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct TilesChanged {
    /// The generator.
    pub entity: Entity,
    /// Each changed cell, once.
    pub cells: Vec<TileChange>,
}

/// The result of a [`TileGenerator`], on its entity. It stays while a region is collapsed anew.
#[derive(Component, Clone, Debug)]
pub struct GeneratedTiles(pub(super) TileMap);

impl GeneratedTiles {
    /// The tiles.
    pub fn map(&self) -> &TileMap {
        &self.0
    }
}

/// A [`TileGenerator`] has finished a level, or a [`Recollapse`](crate::Recollapse) of it.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct TilesGenerated {
    /// The generator.
    pub entity: Entity,
    /// The result, which also stays on the entity as [`GeneratedTiles`].
    pub map: TileMap,
}

pub(super) struct Laying {
    run: TileRun,
    /// The cells that were decided before the first choice.
    given: usize,
    reworking: Option<Reworking>,
}

/// A re-collapse, and the region's cells as they were, in case it fails.
pub(super) struct Reworking {
    pub region: Region,
    pub before: Vec<TileChange>,
}

impl Laying {
    pub fn new(run: TileRun) -> Self {
        Self { run, given: 0, reworking: None }
    }

    pub fn reworking(run: TileRun, reworking: Reworking) -> Self {
        Self { reworking: Some(reworking), ..Self::new(run) }
    }
}

impl LiveRun for Laying {
    fn advance(&mut self, work: u64) -> Status {
        self.run.advance(work)
    }

    fn step(&mut self) -> Status {
        self.run.step()
    }

    fn stats(&self) -> Stats {
        self.run.stats()
    }

    fn pace(&self) -> f32 {
        let Stats { cells, decided, .. } = self.stats();
        decided.saturating_sub(self.given) as f32 / (cells - self.given).max(1) as f32
    }

    fn probe(&self, cell: Cell) -> Vec<Possibility> {
        let total: f64 = self.run.options(cell).map(|(_, weight)| weight).sum();
        let possibility = |(variant, weight): (&TileVariant, f64)| Possibility {
            name: variant.placed().to_string(),
            colour: None,
            share: if total > 0.0 { (weight / total) as f32 } else { 1.0 },
        };
        self.run.options(cell).map(possibility).collect()
    }

    fn opening(&mut self) -> Delivery {
        // The snapshot holds these already.
        self.run.take_changes();
        let mut cells = self.run.snapshot();
        self.given = cells.iter().filter(|cell| cell.variant.is_some()).count();
        if let Some(Reworking { region, .. }) = &self.reworking {
            cells.retain(|news| region.contains(news.cell));
            return changes(cells);
        }
        let (model, layout) = (self.run.model().clone(), self.run.layout().clone());
        Delivery::new(move |mut generator| {
            generator.insert(TileWave { model, layout, straightness: 0.0, cells });
        })
    }

    fn news(&mut self) -> Delivery {
        changes(self.run.take_changes())
    }

    fn conclude(mut self: Box<Self>) -> Result<Delivery, Error> {
        match (self.run.finish(), self.reworking) {
            (Ok(map), _) => Ok(deliver(map)),
            (Err(unsolved), None) => Err(unsolved.into()),
            (Err(unsolved), Some(Reworking { before, .. })) => {
                Ok(changes(before).then(failure(unsolved.into())))
            }
        }
    }
}

fn changes(cells: Vec<TileChange>) -> Delivery {
    Delivery::new(move |mut generator| {
        let entity = generator.id();
        if let Some(mut wave) = generator.get_mut::<TileWave>().filter(|_| !cells.is_empty()) {
            for news in &cells {
                if let Some(index) = wave.layout.index(news.cell) {
                    wave.cells[index] = *news;
                }
            }
            generator.into_world_mut().trigger(TilesChanged { entity, cells });
        }
    })
}

fn deliver(map: TileMap) -> Delivery {
    Delivery::new(move |mut generator| {
        let map = match generator.get::<TileGenerator>() {
            Some(own) if own.straightness != 0.0 => map.straightened(own.straightness),
            _ => map,
        };
        let entity = generator.id();
        mark_finished(generator.insert(GeneratedTiles(map.clone())));
        generator.into_world_mut().trigger(TilesGenerated { entity, map });
    })
}
