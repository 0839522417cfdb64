//! Solves one block anew within its rim. Saved levels rely on every number here.

use std::sync::atomic::{AtomicU64, Ordering};

use super::area::Area;
use crate::base::{Work, hash};
use crate::level::{Effort, KeptLevel, TilePlan, TileRun, improve_run, shape_run};
use crate::rules::TileModel;
use crate::solver::{Settings, StateId, Status};
use crate::space::Cell;

const WORK_PER_CELL: u64 = 150;
pub(super) const LEARNED_WORK_PER_CELL: u64 = 50;

/// How the blocks of an [`EndlessLevel`](crate::tiles::EndlessLevel) have fared. One that is needed again after a long time counts again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockCounts {
    /// Those that were solved whole.
    pub solved: u64,
    /// Those that were not. They are tried in quarters, and where that fails the cells stay as they were.
    pub failed: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    FirstPass,
    LaterPass,
    /// A part of a block that has failed.
    Quarter,
}

#[derive(Debug)]
pub(super) struct BlockSolver {
    pub model: TileModel,
    pub plan: TilePlan,
    pub settings: Settings,
    /// Without the rim.
    pub side: u32,
    /// The thickness of the rim.
    pub gap: u32,
    pub solved: AtomicU64,
    pub failed: AtomicU64,
}

impl BlockSolver {
    pub fn counts(&self) -> BlockCounts {
        BlockCounts {
            solved: self.solved.load(Ordering::Relaxed),
            failed: self.failed.load(Ordering::Relaxed),
        }
    }

    /// `place` tells the block from all others.
    pub async fn solve(
        &self,
        area: Area,
        place: [u64; 3],
        mut states: Vec<StateId>,
        work: &Work,
    ) -> Vec<StateId> {
        let seed = |draw| hash([self.settings.seed, place[0], place[1], place[2], draw]);
        let task = if place[0] == 0 { Task::FirstPass } else { Task::LaterPass };
        if let Some(solved) = self.solve_within_rim(area, &states, seed(0), task, work).await {
            self.solved.fetch_add(1, Ordering::Relaxed);
            return solved;
        }
        self.failed.fetch_add(1, Ordering::Relaxed);
        let middle = area.low.map(|along| along + i64::from((self.side / 2).next_multiple_of(2)));
        for (draw, at) in (1..).zip([[0, 0], [1, 0], [0, 1], [1, 1]]) {
            let quarter = Area {
                low: [0, 1].map(|axis| [area.low, middle][at[axis]][axis]),
                high: [0, 1]
                    .map(|axis| [middle[axis] + i64::from(self.gap), area.high[axis]][at[axis]]),
            };
            let mut before = vec![StateId(0); quarter.size().area() * self.plan.layers as usize];
            area.copy_to(&states, quarter, &mut before);
            if let Some(solved) =
                self.solve_within_rim(quarter, &before, seed(draw), Task::Quarter, work).await
            {
                quarter.copy_to(&solved, area, &mut states);
            }
        }
        states
    }

    async fn solve_within_rim(
        &self,
        area: Area,
        states: &[StateId],
        seed: u64,
        task: Task,
        work: &Work,
    ) -> Option<Vec<StateId>> {
        let (size, gap) = (area.size(), self.gap);
        let is_free = &|cell: Cell| {
            (gap..size.width - gap).contains(&cell.x) && (gap..size.height - gap).contains(&cell.y)
        };
        let kept = KeptLevel {
            states,
            is_free,
            overrules_plan: false,
            extra: &Default::default(),
            changes_little: task == Task::Quarter,
        };
        let mut run =
            TileRun::new(&self.model, &area.plan(&self.plan), self.settings, seed, Some(kept))
                .ok()?;
        work.spend(run.setup_work()).await;
        if self.model.shapes().is_some() && run.aims_at_shares() {
            // Each draw has to close up within its rim, which costs likeness. So later passes build on the first.
            let improved = if task == Task::LaterPass {
                improve_run(&run, states, seed, Effort::PASS, work).await
            } else {
                None
            };
            run = match improved {
                Some(run) => run,
                None => shape_run(&run, seed, Effort::PASS, work).await?,
            };
        }
        let limit = if self.model.matches_shares() { LEARNED_WORK_PER_CELL } else { WORK_PER_CELL };
        (run.search(limit * states.len() as u64, work).await == Status::Solved)
            .then(|| run.states())?
    }
}
