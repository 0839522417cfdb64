//! A collapse of tiles, and what it leaves on its entity.

use std::sync::Arc;

use bevy::prelude::*;
use wavewright::recipe::{Concluded, TilesRun};
use wavewright::tiles::plans::LevelPlan;
use wavewright::tiles::{
    Cell, Layout, Region, TileChange, TileMap, TileModel, TileRun, TileVariant,
};
use wavewright::{Error, Note, Stats, Status};

use super::growth::GridPlacement;
use super::{GrownGrid, TileGenerator};
use crate::base::{BoxedWork, EntityUpdate, StageWatch};
use crate::generation::job::Job;
use crate::generation::progress::mark_finished;
use crate::generation::{LiveRun, Phase, Possibility, Preparation, Progress, failure};

/// The cells of a [`TileGenerator`] as they stand. It is inserted anew at the start of each run.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct TileWave {
    model: TileModel,
    pub(crate) seed: u64,
    pub(crate) plan: Option<Arc<LevelPlan>>,
    pub(super) layout: Layout,
    /// What `layout` was last straightened by.
    pub(super) straightness: f32,
    cells: Vec<TileChange>,
}

impl TileWave {
    pub(crate) fn of(map: &TileMap, cells: Vec<TileChange>) -> Self {
        Self {
            model: map.model().clone(),
            seed: map.seed(),
            plan: map.plan().cloned().map(Arc::new),
            layout: map.layout().clone(),
            straightness: 0.0,
            cells,
        }
    }

    /// Changes some cells of the wave on `generator`, and tells of it.
    pub(crate) fn change(generator: EntityWorldMut, cells: Vec<TileChange>) {
        changes(cells).apply(generator);
    }

    /// The tiles in play, and the warnings about their rules.
    pub fn model(&self) -> &TileModel {
        &self.model
    }

    /// The cells, and where they lie relative to the entity.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The plan that is being filled, if any.
    pub fn plan(&self) -> Option<&LevelPlan> {
        self.plan.as_deref()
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
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct GeneratedTiles(pub(crate) TileMap);

impl GeneratedTiles {
    /// The tiles.
    pub fn map(&self) -> &TileMap {
        &self.0
    }
}

/// A [`TileGenerator`] has finished a level, or a [`Recollapse`](crate::Recollapse) of it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn count_floor(level: On<TilesGenerated>) {
///     info!("{} cells of floor", level.map.cells().filter(|cell| cell.tile() == "floor").count());
/// }
/// ```
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct TilesGenerated {
    /// The generator.
    pub entity: Entity,
    /// The result, which also stays on the entity as [`GeneratedTiles`].
    pub map: TileMap,
}

pub(super) struct LiveTiles {
    run: TilesRun,
    /// For its stages. 0 is all.
    threads: usize,
    /// While the grid grows.
    placement: Option<GridPlacement>,
    /// The cells that were decided before the first choice.
    given: usize,
    recollapse: Option<RegionBefore>,
}

/// The cells of a region that is collapsed anew as they were, in case that fails.
pub(super) struct RegionBefore {
    pub region: Region,
    pub cells: Vec<TileChange>,
    pub map: TileMap,
}

impl LiveTiles {
    pub fn new(run: TilesRun, threads: usize) -> Self {
        Self { run, threads, placement: None, given: 0, recollapse: None }
    }

    pub fn with_placement(self, placement: Option<GridPlacement>) -> Self {
        Self { placement, ..self }
    }

    pub fn recollapsing(run: TileRun, before: RegionBefore) -> Self {
        Self { recollapse: Some(before), ..Self::new(run.into(), 1) }
    }
}

impl LiveRun for LiveTiles {
    fn phase(&self) -> Phase {
        if self.run.growing().is_some() { Phase::Growing } else { Phase::Collapsing }
    }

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
        if self.run.growing().is_some() {
            return self.run.fraction();
        }
        let Stats { cells, decided, .. } = self.stats();
        decided.saturating_sub(self.given) as f32 / (cells - self.given).max(1) as f32
    }

    fn probe(&self, cell: Cell) -> Vec<Possibility> {
        let Some(tiles) = self.run.tiles() else { return Vec::new() };
        let total: f64 = tiles.options(cell).map(|(_, weight)| weight).sum();
        let possibility = |(variant, weight): (&TileVariant, f64)| Possibility {
            name: variant.placed().to_string(),
            colour: None,
            share: if total > 0.0 { (weight / total) as f32 } else { 1.0 },
        };
        tiles.options(cell).map(possibility).collect()
    }

    fn initial_state(&mut self) -> EntityUpdate {
        if self.run.ready().is_some() {
            // The wave and the result come together, so that nothing that was removed is spawned.
            return EntityUpdate::new(|_| {});
        }
        let Some(tiles) = self.run.tiles_mut() else { return self.news() };
        // The snapshot holds these already.
        tiles.take_changes();
        let mut cells = tiles.snapshot();
        self.given = cells.iter().filter(|cell| cell.variant.is_some()).count();
        if let Some(RegionBefore { region, .. }) = &self.recollapse {
            let (is_all_given, layout) = (self.given == cells.len(), tiles.layout());
            cells = layout
                .cells_in(*region)
                .into_iter()
                .map(|cell| cells[layout.id(cell).index()])
                .collect();
            if is_all_given && cells.len() > 1 {
                info!(
                    "pins and neighbours leave a region no choice. To bring a level back, restore it instead of pinning it"
                );
            }

            return changes(cells);
        }
        let (model, layout, seed) = (tiles.model().clone(), tiles.layout().clone(), tiles.seed());
        let plan = tiles.plan().cloned().map(Arc::new);
        EntityUpdate::new(move |mut generator| {
            generator.insert(TileWave { model, seed, plan, layout, straightness: 0.0, cells });
        })
    }

    fn news(&mut self) -> EntityUpdate {
        if let Some((growing, placement)) = self.run.growing().zip(self.placement) {
            let grown = GrownGrid { grid: growing.grid().clone(), placement };
            return EntityUpdate::new(move |mut generator| {
                generator.insert(grown);
            });
        }
        changes(self.run.tiles_mut().map(TileRun::take_changes).unwrap_or_default())
    }

    fn take_notes(&mut self) -> Vec<Note> {
        self.run.take_notes()
    }

    fn is_before_long_step(&self) -> bool {
        self.run.tiles().is_some_and(TileRun::is_before_long_step)
    }

    fn conclude(self: Box<Self>, watch: StageWatch) -> BoxedWork<Result<EntityUpdate, Error>> {
        Box::pin(async move {
            let threads = self.threads;
            let wave = self.run.ready().map(|map| TileWave::of(map, map.snapshot()));
            match (watch.run(self.run.conclude_stage(), threads).await, self.recollapse) {
                (Ok(Concluded::Done(map)), before) => {
                    Ok(deliver(map, wave, before.map(|before| before.map)))
                }
                (Ok(Concluded::Next(run)), _) => Ok(EntityUpdate::new(move |mut generator| {
                    generator.insert(Job::new(Preparation::new(|_| async move {
                        Ok(Self::new(run, threads))
                    })));
                })),
                (Err(error), None) => Err(error),
                (Err(error), Some(before)) => Ok(changes(before.cells).then(failure(error))),
            }
        })
    }
}

fn changes(cells: Vec<TileChange>) -> EntityUpdate {
    EntityUpdate::new(move |mut generator| {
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

fn deliver(mut map: TileMap, wave: Option<TileWave>, before: Option<TileMap>) -> EntityUpdate {
    let notes = map.notes();
    EntityUpdate::new(move |mut generator| {
        // The game may have removed more while the run went on.
        if let Some((before, GeneratedTiles(now))) = before.zip(generator.get()) {
            for (cell, removal) in now.removals() {
                if before.removal(cell) != Some(removal)
                    && now.variant_index(cell) == map.variant_index(cell)
                {
                    map.remove(cell, removal);
                }
            }
        }
        if let Some(mut progress) = generator.get_mut::<Progress>() {
            progress.add_notes(notes);
        }
        if let Some(wave) = wave {
            generator.insert(wave);
        } else if let Some(mut wave) = generator.get_mut::<TileWave>()
            && wave.plan() != map.plan()
        {
            // A room has been given other tags.
            wave.plan = map.plan().cloned().map(Arc::new);
        }
        let map = match generator.get::<TileGenerator>() {
            Some(own) if own.recipe().straightness != 0.0 => {
                map.straightened(own.recipe().straightness)
            }
            _ => map,
        };
        let entity = generator.id();
        mark_finished(generator.insert(GeneratedTiles(map.clone())));
        generator.into_world_mut().trigger(TilesGenerated { entity, map });
    })
}
