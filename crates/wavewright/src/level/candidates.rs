//! The best of several levels by a score.

use super::TilePlan;
use super::start::{aim_at_shares, set_up};
use crate::base::{Activity, InputError, SharedStage, Stage, Work, hash};
use crate::rules::TileModel;
use crate::solver::Settings;

const USUAL_CANDIDATES: u32 = 8;
const MOST_CANDIDATES: u32 = 1024;

pub(super) fn count(plan: &TilePlan) -> Result<u32, InputError> {
    let count = plan.candidates.unwrap_or(USUAL_CANDIDATES);
    if !(1..=MOST_CANDIDATES).contains(&count) {
        return Err(InputError::new(format!(
            "{count} candidates are asked for, but there must be from 1 to {MOST_CANDIDATES}"
        )));
    }
    Ok(count)
}

/// Those of the best candidate. The first candidate has the seed itself, and wins a tie or if all fail.
pub(super) async fn best_settings(
    model: &TileModel,
    plan: &TilePlan,
    settings: Settings,
    count: u32,
    work: &Work,
) -> Settings {
    let candidate = |draw| {
        // Short enough to type, as the seed of the level that is made.
        let seed = if draw == 0 { settings.seed } else { hash([settings.seed, draw]) >> 32 };
        let (model, plan, settings) = (model.clone(), plan.clone(), settings.with_seed(seed));
        let stage = Stage::new(|work| async move { score(&model, &plan, settings, &work).await });
        (settings, SharedStage::new(stage))
    };
    let candidates: Vec<_> = (0..u64::from(count)).map(candidate).collect();
    let stages: Vec<_> = candidates.iter().map(|(_, stage)| stage.clone()).collect();
    work.finish_all(stages, Activity::Candidates, [0.0, 1.0]).await;
    let scored =
        candidates.iter().rev().filter_map(|(settings, stage)| Some((*settings, (*stage.get()?)?)));
    scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(settings, |(best, _)| best)
}

/// `None` if there is no level.
async fn score(model: &TileModel, plan: &TilePlan, settings: Settings, work: &Work) -> Option<f64> {
    let run = set_up(model, plan, settings, work).await.ok()?;
    let mut run = aim_at_shares(run, work).await.ok()?;
    let map = run.solve(work).await.ok()?;
    let sum: f64 = run.enforcer.scores.iter().map(|score| score.0(&map)).sum();
    Some(if sum.is_nan() { f64::NEG_INFINITY } else { sum })
}
