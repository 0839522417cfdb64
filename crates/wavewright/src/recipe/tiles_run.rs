//! The one way from a level's description to its tiles.

use super::Amendment;
use crate::base::NoteKind;
use crate::base::{Error, InputError, Note};
use crate::base::{Stage, Work};
use crate::endless::level_in_blocks;
use crate::level::start;
use crate::level::{TileMap, TilePlan, TileRun};
use crate::rules::TileModel;
use crate::solver::{Collapse, Settings, Stats, Status};
use crate::space::growing::GrowingGrid;

/// One draw of a growing grid takes about as long as this many of the solver's units of work.
const WORK_PER_DRAW: u64 = 20;
/// What one step does to a growing grid: about a row or a column.
const DRAWS_PER_STEP: u64 = 2_000;
const WORK_BETWEEN_REPORTS: u64 = 200_000;

/// A [`TilesRecipe`](super::TilesRecipe) in the making, in stages: the grid grows if there is a shape, the tiles
/// collapse, and each redraw or stroke follows.
///
/// [`finish`](Self::finish) does it all. To watch, [`advance`](Self::advance) a stage until it
/// stops running, and then [`conclude`](Self::conclude) it. The slicing never changes the result.
#[derive(Debug)]
pub struct TilesRun {
    pub(super) stage: Step,
    /// The last one first.
    pub(super) amendments: Vec<Amendment>,
    pub(super) straightness: f32,
    pub(super) notes: Vec<Note>,
    pub(super) in_blocks: bool,
    /// For [`conclude`](Self::conclude).
    pub(super) threads: usize,
}

#[derive(Debug)]
pub(super) enum Step {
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

impl Step {
    pub(super) async fn collapse(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        in_blocks: bool,
        notes: &mut Vec<Note>,
        work: &Work,
    ) -> Result<Self, Error> {
        if in_blocks {
            return Ok(Self::Ready(level_in_blocks(model, plan, settings, work).await?));
        }
        let run = start(model, plan, settings, work).await?;
        let warnings = run.warnings();
        notes.extend(
            warnings.iter().map(|warning| Note::new(NoteKind::Rules, warning, model.file())),
        );
        Ok(Self::Collapsing { run: run.into(), fallback: None })
    }
}

/// A run of one stage, such as a [re-collapse](TileMap::recollapse).
impl From<TileRun> for TilesRun {
    fn from(run: TileRun) -> Self {
        let stage = Step::Collapsing { run: run.into(), fallback: None };
        Self {
            stage,
            amendments: Vec::new(),
            straightness: 0.0,
            notes: Vec::new(),
            in_blocks: false,
            threads: 1,
        }
    }
}

impl TilesRun {
    /// Does about `work` units of this stage's work, as [`Collapse::advance`] does.
    pub fn advance(&mut self, work: u64) -> Status {
        match &mut self.stage {
            Step::Growing { grid, .. } => grid.advance(work.div_ceil(WORK_PER_DRAW)),
            Step::Collapsing { run, .. } => run.advance(work),
            Step::Ready(_) => Status::Solved,
        }
    }

    /// Makes one choice, or grows the grid a little.
    pub fn step(&mut self) -> Status {
        match &mut self.stage {
            Step::Growing { grid, .. } => grid.advance(DRAWS_PER_STEP),
            Step::Collapsing { run, .. } => run.step(),
            Step::Ready(_) => Status::Solved,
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
        if let Step::Growing { grid, .. } = &self.stage { Some(grid) } else { None }
    }

    /// The tiles, while they collapse.
    pub fn tiles(&self) -> Option<&TileRun> {
        if let Step::Collapsing { run, .. } = &self.stage { Some(run) } else { None }
    }

    /// The level, if this stage has nothing to collapse: it was made in blocks, or restored.
    pub fn ready(&self) -> Option<&TileMap> {
        if let Step::Ready(map) = &self.stage { Some(map) } else { None }
    }

    /// The tiles while they collapse, for [taking their changes](TileRun::take_changes).
    pub fn tiles_mut(&mut self) -> Option<&mut TileRun> {
        if let Step::Collapsing { run, .. } = &mut self.stage { Some(run) } else { None }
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
    pub fn conclude(self) -> Result<Concluded, Error> {
        let threads = self.threads;
        self.conclude_stage().with_threads(threads).finish()
    }

    /// [`conclude`](Self::conclude), a little at a time.
    pub fn conclude_stage(self) -> Stage<Result<Concluded, Error>> {
        Stage::new(|work| async move { self.go_on(&work).await })
    }

    pub(super) async fn go_on(mut self, work: &Work) -> Result<Concluded, Error> {
        let map = match self.stage {
            Step::Ready(map) => map,
            Step::Growing { mut grid, model, mut plan, settings } => {
                plan.grid = Some(grid.finish());
                self.stage =
                    Step::collapse(&model, &plan, settings, self.in_blocks, &mut self.notes, work)
                        .await?;
                return Ok(Concluded::Next(self));
            }
            Step::Collapsing { mut run, fallback } => {
                run.solve(work).await.or_else(|unsolved| fallback.ok_or(unsolved))?
            }
        };
        while let Some(amendment) = self.amendments.pop() {
            if let Ok((run, _)) = amendment.start(&map) {
                self.stage = Step::Collapsing { run: run.into(), fallback: Some(map) };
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
                Concluded::Done(map) => {
                    map.notes().into_iter().for_each(tell);
                    return Ok(map);
                }
            }
        }
    }
}
