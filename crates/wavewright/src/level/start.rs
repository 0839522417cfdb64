//! What is done before a level's first choice.

use super::{TilePlan, TileRun, candidates, draft, planning, rehearsal, shapes};
use crate::base::{Error, InputError, Stage, Work};
use crate::rules::TileModel;
use crate::solver::Settings;

/// A larger level is drafted in blocks.
const MOST_CELLS_TO_REHEARSE: usize = 100 * 100;

impl TileModel {
    /// Prepares a run. If the constraints cannot hold together, it is a run that has failed.
    ///
    /// Any candidates are made here, on every core. [`start_stage`](Self::start_stage) does not block.
    ///
    /// # Errors
    /// If the size is out of range, or a constraint names a tile or a cell that does not exist.
    pub fn start(&self, plan: &TilePlan, settings: Settings) -> Result<TileRun, Error> {
        self.start_stage(plan, settings).with_threads(0).finish()
    }

    /// [`start`](Self::start), a little at a time.
    pub fn start_stage(
        &self,
        plan: &TilePlan,
        settings: Settings,
    ) -> Stage<Result<TileRun, Error>> {
        let (model, plan) = (self.clone(), plan.clone());
        Stage::new(|work| async move { Ok(start(&model, &plan, settings, &work).await?) })
    }
}

pub(crate) async fn start(
    model: &TileModel,
    plan: &TilePlan,
    settings: Settings,
    work: &Work,
) -> Result<TileRun, InputError> {
    let count = candidates::count(plan)?;
    let mut run = set_up(model, plan, settings, work).await?;
    if count > 1 && !run.enforcer.scores.is_empty() {
        drop(run);
        let best = candidates::best_settings(model, plan, settings, count, work).await;
        run = set_up(model, plan, best, work).await?;
    }
    aim_at_shares(run, work).await
}

pub(super) async fn set_up(
    model: &TileModel,
    plan: &TilePlan,
    settings: Settings,
    work: &Work,
) -> Result<TileRun, InputError> {
    if let Some(planner) = &plan.planner {
        return planning::start(model, plan, planner, settings, work).await;
    }
    let run = TileRun::new(model, plan, settings, settings.seed, None)?;
    work.spend(run.setup_work()).await;
    Ok(run)
}

/// Brings a level of learned tiles nearer to its example, before it is run.
pub(super) async fn aim_at_shares(run: TileRun, work: &Work) -> Result<TileRun, InputError> {
    if !run.aims_at_shares() || run.origin.plan.filling.is_some() {
        return Ok(run);
    }
    if run.model().shapes().is_some() {
        return shapes::shape_level(run, work).await;
    }
    let (model, origin) = (run.model().clone(), run.origin.clone());
    let (plan, settings) = (&origin.plan, origin.settings);
    if run.layout().cell_count() <= MOST_CELLS_TO_REHEARSE {
        let seed = rehearsal::best_seed(&run, work).await?;
        let is_same = seed == settings.seed;
        return if is_same { Ok(run) } else { TileRun::new(&model, plan, settings, seed, None) };
    }
    if plan.layers == 1
        && !plan.periodic
        && let Some(draft) = draft::draft(&model, plan.size, settings, work).await?
    {
        return Ok(run.following(&draft));
    }
    Ok(run)
}
