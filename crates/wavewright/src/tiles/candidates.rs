//! The best of several levels by a score.

use std::sync::OnceLock;

use super::constraints::Prefer;
use super::{TileModel, TilePlan, TileRun};
use crate::hash::hash;
use crate::{Collapse, InputError, Settings};

const USUAL_CANDIDATES: u32 = 8;
const MOST_CANDIDATES: u32 = 1024;

/// Those of the best candidate. The first candidate has the seed itself, and wins a tie or if all fail.
pub(super) fn best_settings(
    model: &TileModel,
    plan: &TilePlan,
    settings: Settings,
) -> Result<Settings, InputError> {
    let wishes: Vec<&Prefer> =
        model.constraints().of_type().chain(plan.constraints.of_type()).collect();
    let count = plan.candidates.unwrap_or(USUAL_CANDIDATES);
    if !(1..=MOST_CANDIDATES).contains(&count) {
        return Err(InputError::new(format!(
            "{count} candidates are asked for, but there must be from 1 to {MOST_CANDIDATES}"
        )));
    }
    if wishes.is_empty() || count == 1 {
        return Ok(settings);
    }
    // Short enough to type, as the seed of the level that is made.
    let seeds = (0..u64::from(count))
        .map(|draw| if draw == 0 { settings.seed } else { hash([settings.seed, draw]) >> 32 });
    let candidates: Vec<_> =
        seeds.map(|seed| (settings.with_seed(seed), OnceLock::new())).collect();
    crate::parallel::for_each(&candidates, plan.threads, |(settings, score)| {
        let map = TileRun::new(model.clone(), plan, *settings, None)
            .ok()
            .and_then(|mut run| run.finish().ok());
        if let Some(Ok(sum)) =
            map.map(|map| wishes.iter().map(|wish| wish.score(&map)).sum::<Result<f64, _>>())
        {
            score.get_or_init(|| if sum.is_nan() { f64::NEG_INFINITY } else { sum });
        }
    });
    let scored =
        candidates.iter().rev().filter_map(|(settings, score)| Some((*settings, *score.get()?)));
    Ok(scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(settings, |(best, _)| best))
}
