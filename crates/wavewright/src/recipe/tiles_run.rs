//! The one way from a level's description to its tiles.

use super::{Amendment, TilesRecipe};
use crate::growing::{GridShape, GrowOptions, GrowingGrid};
use crate::tiles::constraints::{Constraints, Density};
use crate::tiles::{
    EndlessLevel, SavedLevel, TileMap, TileModel, TilePlan, TileRun, level_in_blocks,
};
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
    /// How many threads solve its blocks, if it is made in blocks.
    block_threads: Option<usize>,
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
    /// It was made in blocks, or restored.
    Ready(TileMap),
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
        let (model, mut notes) = self.model()?;
        let (plan, block_threads) = (self.plan(custom)?, self.in_blocks.then_some(self.threads));
        let stage = match (&self.shape, self.endless) {
            (_, Some(corner)) => {
                let level = EndlessLevel::new(&model, &self.endless_plan(custom)?, settings)?;
                notes.extend_from_slice(level.notes());
                Stage::Ready(level.window_on_threads(corner, self.size, self.threads)?)
            }
            (None, None) => Stage::collapse(&model, &plan, settings, block_threads, &mut notes)?,
            (Some(picture), None) => {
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
        Ok(TilesRun { stage, amendments, straightness: self.straightness, notes, block_threads })
    }

    /// The level that was [saved](TileMap::save), with this recipe's tiles, constraints and straightness. Nothing is solved.
    ///
    /// # Errors
    /// As [`TileModel::restore`], or if an option is wrong.
    pub fn restore(&self, custom: &Constraints, saved: &SavedLevel) -> Result<TilesRun, Error> {
        let (model, notes) = self.model()?;
        let stage = Stage::Ready(model.restore(&self.plan(custom)?, saved)?);
        Ok(TilesRun {
            stage,
            amendments: Vec::new(),
            straightness: self.straightness,
            notes,
            block_threads: None,
        })
    }

    /// The endless level of its tiles, layers and constraints, new or as it was `saved`, and what is odd in them.
    ///
    /// # Errors
    /// As [`EndlessLevel::new`] and [`EndlessLevel::restore`], or if an option is wrong.
    pub fn endless_level(
        &self,
        custom: &Constraints,
        settings: Settings,
        saved: Option<&SavedLevel>,
    ) -> Result<(EndlessLevel, Vec<Note>), Error> {
        let ((model, mut notes), plan) = (self.model()?, self.endless_plan(custom)?);
        let level = match saved {
            Some(saved) => EndlessLevel::restore(&model, &plan, saved)?,
            None => EndlessLevel::new(&model, &plan, settings)?,
        };
        notes.extend_from_slice(level.notes());
        Ok((level, notes))
    }

    /// Makes it a window of an endless level, and drops what cannot hold in one.
    pub fn make_endless(&mut self) {
        (self.endless, self.periodic, self.shape) = (self.endless.or(Some([0, 0])), false, None);
        self.densities.clear();
        if let Ok((model, _)) = self.model() {
            let plan = TilePlan::endless().with_layers(self.layers);
            self.constraints.retain(|constraint| {
                let mut alone = plan.clone();
                constraint.add_to(&mut alone.constraints).is_ok()
                    && EndlessLevel::accepts(&model, &alone)
            });
        }
    }

    fn model(&self) -> Result<(TileModel, Vec<Note>), InputError> {
        let tileset = self.choices.apply(&self.tileset)?;
        let model = TileModel::new(&tileset)?;
        let mut notes = tileset.notes().to_vec();
        notes.extend(model.warnings().iter().map(|warning| Note::new(warning, model.file())));
        Ok((model, notes))
    }

    fn endless_plan(&self, custom: &Constraints) -> Result<TilePlan, InputError> {
        match self.shape {
            Some(_) => Err(InputError::new("an endless level cannot have a shape")),
            None => self.plan(custom),
        }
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
        let mut plan = TilePlan::new(self.size);
        (plan.candidates, plan.threads) = (self.candidates, self.threads);
        Ok(plan.with_layers(self.layers).with_periodic(self.periodic).with_constraints(constraints))
    }
}

impl Stage {
    fn collapse(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        block_threads: Option<usize>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        if let Some(threads) = block_threads {
            return Ok(Self::Ready(level_in_blocks(model, plan, settings, threads)?));
        }
        let run = model.start(plan, settings)?;
        notes.extend(run.warnings().iter().map(|warning| Note::new(warning, model.file())));
        Ok(Self::Collapsing { run: run.into(), fallback: None })
    }
}

/// A run of one stage, such as a [re-collapse](TileMap::recollapse).
impl From<TileRun> for TilesRun {
    fn from(run: TileRun) -> Self {
        let stage = Stage::Collapsing { run: run.into(), fallback: None };
        Self {
            stage,
            amendments: Vec::new(),
            straightness: 0.0,
            notes: Vec::new(),
            block_threads: None,
        }
    }
}

impl TilesRun {
    /// Does about `work` units of this stage's work, as [`Collapse::advance`] does.
    pub fn advance(&mut self, work: u64) -> Status {
        match &mut self.stage {
            Stage::Growing { grid, .. } => grid.advance(work.div_ceil(WORK_PER_DRAW)),
            Stage::Collapsing { run, .. } => run.advance(work),
            Stage::Ready(_) => Status::Solved,
        }
    }

    /// Makes one choice, or grows the grid a little.
    pub fn step(&mut self) -> Status {
        match &mut self.stage {
            Stage::Growing { grid, .. } => grid.advance(DRAWS_PER_STEP),
            Stage::Collapsing { run, .. } => run.step(),
            Stage::Ready(_) => Status::Solved,
        }
    }

    /// How much of this stage is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.growing().map_or_else(|| self.stats().fraction(), GrowingGrid::fraction)
    }

    /// The solver's counts in this stage. They are all 0 while the grid grows.
    pub fn stats(&self) -> Stats {
        let cells = self.ready().map_or(0, |map| map.layout().cell_count());
        self.tiles().map_or(Stats { cells, decided: cells, ..Stats::default() }, TileRun::stats)
    }

    /// The grid, while it grows.
    pub fn growing(&self) -> Option<&GrowingGrid> {
        if let Stage::Growing { grid, .. } = &self.stage { Some(grid) } else { None }
    }

    /// The tiles, while they collapse.
    pub fn tiles(&self) -> Option<&TileRun> {
        if let Stage::Collapsing { run, .. } = &self.stage { Some(run) } else { None }
    }

    /// The level, if this stage has nothing to collapse: it was made in blocks, or restored.
    pub fn ready(&self) -> Option<&TileMap> {
        if let Stage::Ready(map) = &self.stage { Some(map) } else { None }
    }

    /// The tiles while they collapse, for [taking their changes](TileRun::take_changes).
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
            Stage::Ready(map) => map,
            Stage::Growing { mut grid, model, mut plan, settings } => {
                plan.grid = Some(grid.finish());
                self.stage =
                    Stage::collapse(&model, &plan, settings, self.block_threads, &mut self.notes)?;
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
