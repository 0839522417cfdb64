//! The one way from a level's description to its tiles.

use super::{Amendment, TilesRecipe};
use crate::growing::{GridShape, GrowOptions, GrowingGrid};
use crate::tiles::constraints::{Constraints, Density};
use crate::tiles::{TileMap, TileModel, TilePlan, TileRun};
use crate::{Collapse, Error, InputError, Note, Settings, Stats, Status};

/// One draw of a growing grid takes about as long as this many of the solver's units of work.
const WORK_PER_DRAW: u64 = 20;
/// What one step does to a growing grid: about a row or a column.
const DRAWS_PER_STEP: u64 = 2_000;
const WORK_BETWEEN_REPORTS: u64 = 200_000;

/// A [`TilesRecipe`] in the making, in stages: the grid grows if there is a shape, the tiles
/// collapse, and each redraw or stroke follows.
///
/// [`finish`](Self::finish) does it all. To watch, [`advance`](Self::advance) a stage until it
/// stops running, and then [`conclude`](Self::conclude) it. The slicing never changes the result.
#[derive(Debug)]
pub struct TilesRun {
    stage: Stage,
    /// The last one first.
    amendments: Vec<Amendment>,
    straightness: f32,
    notes: Vec<Note>,
}

#[derive(Debug)]
enum Stage {
    Growing {
        grid: Box<GrowingGrid>,
        model: TileModel,
        plan: TilePlan,
        settings: Settings,
    },
    /// `fallback` is the level that stands if a redraw fails.
    Collapsing {
        run: Box<TileRun>,
        fallback: Option<TileMap>,
    },
}

/// What follows a stage of a [`TilesRun`].
#[derive(Debug)]
pub enum Concluded {
    /// Another stage.
    Next(TilesRun),
    /// The level.
    Done(TileMap),
}

impl TilesRecipe {
    /// Prepares its run. The `custom` constraints, which no file can hold, come before its own.
    ///
    /// # Errors
    /// If an option is wrong, or names a tile or a cell that does not exist.
    pub fn start(&self, custom: &Constraints, settings: Settings) -> Result<TilesRun, Error> {
        let tileset = self.choices.apply(&self.tileset)?;
        let model = TileModel::new(&tileset)?;
        let mut notes = tileset.notes().to_vec();
        notes.extend(model.warnings().iter().map(|warning| Note::new(warning, model.file())));
        let plan = self.plan(custom)?;
        let stage = match &self.shape {
            None => Stage::collapse(&model, &plan, settings, &mut notes)?,
            Some(picture) => {
                let shape = GridShape::from_brightness(&picture.brightness())
                    .map_err(picture.blame("the shape"))?;
                notes.extend(shape.notes().iter().map(|note| Note::new(note, picture.link())));
                let options = GrowOptions::default().with_size(Some(self.size));
                Stage::Growing {
                    grid: GrowingGrid::new(&shape, &options, settings.seed)?.into(),
                    model,
                    plan,
                    settings,
                }
            }
        };
        let amendments = self.amendments().into_iter().rev().collect();
        Ok(TilesRun { stage, amendments, straightness: self.straightness, notes })
    }

    fn plan(&self, custom: &Constraints) -> Result<TilePlan, InputError> {
        let mut constraints = custom.clone();
        for constraint in &self.constraints {
            constraint.add_to(&mut constraints)?;
        }
        for density in &self.densities {
            let make = if density.is_of_floor { Density::of_floor } else { Density::of_tiles };
            constraints.push(make(density.tiles.clone(), density.map.brightness()));
        }
        Ok(TilePlan::new(self.size)
            .with_layers(self.layers)
            .with_periodic(self.periodic)
            .with_constraints(constraints))
    }
}

impl Stage {
    fn collapse(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let run = model.start(plan, settings)?;
        notes.extend(run.warnings().iter().map(|warning| Note::new(warning, model.file())));
        Ok(Self::Collapsing { run: run.into(), fallback: None })
    }
}

/// A run of one stage, such as a [re-collapse](TileMap::recollapse).
impl From<TileRun> for TilesRun {
    fn from(run: TileRun) -> Self {
        let stage = Stage::Collapsing { run: run.into(), fallback: None };
        Self { stage, amendments: Vec::new(), straightness: 0.0, notes: Vec::new() }
    }
}

impl TilesRun {
    /// Does about `work` units of this stage's work, as [`Collapse::advance`] does.
    pub fn advance(&mut self, work: u64) -> Status {
        match &mut self.stage {
            Stage::Growing { grid, .. } => grid.advance(work.div_ceil(WORK_PER_DRAW)),
            Stage::Collapsing { run, .. } => run.advance(work),
        }
    }

    /// Makes one choice, or grows the grid a little.
    pub fn step(&mut self) -> Status {
        match &mut self.stage {
            Stage::Growing { grid, .. } => grid.advance(DRAWS_PER_STEP),
            Stage::Collapsing { run, .. } => run.step(),
        }
    }

    /// How much of this stage is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.growing().map_or_else(|| self.stats().fraction(), GrowingGrid::fraction)
    }

    /// The solver's counts in this stage. They are all 0 while the grid grows.
    pub fn stats(&self) -> Stats {
        self.tiles().map(TileRun::stats).unwrap_or_default()
    }

    /// The grid, while it grows.
    pub fn growing(&self) -> Option<&GrowingGrid> {
        if let Stage::Growing { grid, .. } = &self.stage { Some(grid) } else { None }
    }

    /// The tiles, while they collapse.
    pub fn tiles(&self) -> Option<&TileRun> {
        if let Stage::Collapsing { run, .. } = &self.stage { Some(run) } else { None }
    }

    /// The same, for [taking their changes](TileRun::take_changes).
    pub fn tiles_mut(&mut self) -> Option<&mut TileRun> {
        if let Stage::Collapsing { run, .. } = &mut self.stage { Some(run) } else { None }
    }

    /// What has been found odd since the last call. Each stage may add some.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// Finds, before any time is spent on the run, whether a picture of the level can be made.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn check_picture(&self) -> Result<(), InputError> {
        self.tiles().map_or(Ok(()), TileRun::check_picture)
    }

    /// Finishes this stage and sets the next one up, which takes a while on a large level.
    ///
    /// # Errors
    /// If there is no level, or a constraint names a tile or a cell that does not exist.
    pub fn conclude(mut self) -> Result<Concluded, Error> {
        let map = match self.stage {
            Stage::Growing { mut grid, model, mut plan, settings } => {
                plan.grid = Some(grid.finish());
                self.stage = Stage::collapse(&model, &plan, settings, &mut self.notes)?;
                return Ok(Concluded::Next(self));
            }
            Stage::Collapsing { mut run, fallback } => {
                run.finish().or_else(|unsolved| fallback.ok_or(unsolved))?
            }
        };
        while let Some(amendment) = self.amendments.pop() {
            if let Ok((run, _)) = amendment.start(&map) {
                self.stage = Stage::Collapsing { run: run.into(), fallback: Some(map) };
                return Ok(Concluded::Next(self));
            }
        }
        Ok(Concluded::Done(if self.straightness == 0.0 {
            map
        } else {
            map.straightened(self.straightness)
        }))
    }

    /// Runs every stage to its end.
    ///
    /// # Errors
    /// As [`conclude`](Self::conclude).
    pub fn finish(self) -> Result<TileMap, Error> {
        self.finish_with_progress(|_| {}, |_| {})
    }

    /// Like [`finish`](Self::finish). It hands on each note, and now and then reports the share of
    /// the stage that is done.
    ///
    /// # Errors
    /// As [`conclude`](Self::conclude).
    pub fn finish_with_progress(
        mut self,
        mut report: impl FnMut(f32),
        mut tell: impl FnMut(Note),
    ) -> Result<TileMap, Error> {
        loop {
            self.take_notes().into_iter().for_each(&mut tell);
            while self.advance(WORK_BETWEEN_REPORTS) == Status::Running {
                report(self.fraction());
            }
            match self.conclude()? {
                Concluded::Next(next) => self = next,
                Concluded::Done(map) => return Ok(map),
            }
        }
    }
}
