//! Steering cannot undo a start that has fenced off too much of one terrain. So a small level is first
//! drawn a few times unseen, and the draw that comes nearest to the shares is the one that is run.

use super::TileRun;
use crate::base::InputError;
use crate::base::{Activity, Work};
use crate::solver::Status;

/// Twice the draws and the work are spent if none comes near.
const DRAWS: u64 = 16;
const WORK: u64 = 1 << 21;
const SLICE: u64 = 4096;
/// As a distance from the shares: at first, and once the usual work is done.
const NEAR_ENOUGH: [f64; 2] = [0.17, 0.19];

pub(crate) fn seed_of_draw(seed: u64, draw: u64) -> u64 {
    seed ^ draw.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// `first` is the run of the level's own seed, before any choice.
pub(super) async fn best_seed(first: &TileRun, work: &Work) -> Result<u64, InputError> {
    let (model, plan, settings) = (first.model(), &first.origin.plan, first.origin.settings);
    let (mut best, mut nearest, mut spent) = (settings.seed, f64::MAX, 0);
    // A unit of work takes longer with more variants.
    let budget = WORK / model.variants().len().div_ceil(384) as u64;
    for draw in 0..2 * DRAWS {
        let done = (draw as f32 / DRAWS as f32).max(spent as f32 / budget as f32);
        work.report(Activity::UnseenDraws, done / 2.0);
        let seed = seed_of_draw(settings.seed, draw);
        let mut run = TileRun::new(model, plan, settings, seed, None)?;
        if !run.aims_at_shares() {
            break;
        }
        work.spend(run.setup_work()).await;
        let mut status = Status::Running;
        while status == Status::Running && spent < 2 * budget {
            (status, spent) = (run.search(SLICE, work).await, spent + SLICE);
        }
        if status == Status::Solved && run.distance_from_shares() < nearest {
            (best, nearest) = (seed, run.distance_from_shares());
        }
        let is_late = spent >= budget || draw + 1 >= DRAWS;
        if nearest <= NEAR_ENOUGH[usize::from(is_late)] || spent >= 2 * budget {
            break;
        }
    }
    Ok(best)
}
