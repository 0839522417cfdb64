//! Gives a level of learned tiles the shapes of its example, before it is run.
//!
//! The level is drawn unseen a few times, the best draw is improved by pasting, and the real run then follows
//! that draft. So it still collapses cell by cell, and its constraints have the last word.
//!
//! Saved seeds rely on every number in this folder.

mod blocks;
mod draws;

use super::TileRun;
use crate::base::{InputError, Work};
use crate::solver::{Pasting, StateId, Status, Watcher};
pub(crate) use draws::Effort;

/// A larger level is drafted in blocks.
const MOST_CELLS_AT_ONCE: usize = 80 * 80;
/// For a constrained run that follows a draft.
const WORK_PER_CELL: u64 = 100;

pub(super) async fn shape_level(run: TileRun, work: &Work) -> Result<TileRun, InputError> {
    let (plan, cells) = (&run.origin.plan, run.layout().cell_count());
    let at_once = async || shape_run(&run, run.seed(), Effort::of_level(cells), work).await;
    let is_small = cells <= MOST_CELLS_AT_ONCE || plan.periodic;
    if is_small && let Some(shaped) = at_once().await {
        return Ok(shaped);
    }
    if !plan.periodic
        && let Some(draft) =
            blocks::draft(run.model(), plan.size, run.origin.settings, work).await?
    {
        return Ok(run.following(&draft));
    }
    Ok(if is_small { None } else { at_once().await }.unwrap_or(run))
}
/// A copy of `fresh`, which has made no choice yet, that will give the best level found. `None` if no draw was solved.
pub(crate) async fn shape_run(
    fresh: &TileRun,
    seed: u64,
    effort: Effort,
    work: &Work,
) -> Option<TileRun> {
    let best = draws::best(fresh, seed, effort, work).await?;
    Some(following(fresh, best.states, work).await.unwrap_or(best.draw))
}

/// Like [`shape_run`], by pasting into a level that `fresh` could give. `None` if its constraints refuse the result.
pub(crate) async fn improve_run(
    fresh: &TileRun,
    states: &[StateId],
    seed: u64,
    effort: Effort,
    work: &Work,
) -> Option<TileRun> {
    let (states, _) = draws::paste(fresh, states, seed, effort, work).await?;
    following(fresh, states, work).await
}

/// Pasting knows little of the constraints, so they may refuse what it has made.
async fn following(fresh: &TileRun, draft: Vec<StateId>, work: &Work) -> Option<TileRun> {
    let mut run = fresh.clone();
    run.solver.follow_strictly(draft);
    let limit = WORK_PER_CELL * run.layout().cell_count() as u64;
    (!fresh.enforcer.is_active() || run.clone().search(limit, work).await == Status::Solved)
        .then_some(run)
}

impl TileRun {
    /// How unlike its example a solved run is, if it is to have that one's shapes.
    pub(crate) fn shortfall(&self) -> Option<f32> {
        self.model().shapes()?;
        Some(Pasting::new(&self.solver, &self.states()?, 0)?.likeness().shortfall())
    }
}
