//! Steering cannot undo a start that has fenced off too much of one terrain. So a small level is first
//! drawn a few times unseen, and the draw that comes nearest to the shares is the one that is run.

use super::TileRun;
use crate::{Collapse, InputError, Status};

/// Twice the draws and the work are spent if none comes near.
const DRAWS: u64 = 16;
const WORK: u64 = 1 << 21;
const SLICE: u64 = 4096;
/// As a distance from the shares: at first, and once the usual work is done.
const NEAR_ENOUGH: [f64; 2] = [0.17, 0.19];

pub(super) fn seed_of_draw(seed: u64, draw: u64) -> u64 {
    seed ^ draw.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

pub(super) fn best_seed(
    seed: u64,
    variants: usize,
    start: impl Fn(u64) -> Result<TileRun, InputError>,
) -> Result<u64, InputError> {
    let (mut best, mut nearest, mut work) = (seed, f64::MAX, 0);
    // A unit of work takes longer with more variants.
    let budget = WORK / variants.div_ceil(384) as u64;
    for draw in 0..2 * DRAWS {
        let (mut run, mut status) = (start(seed_of_draw(seed, draw))?, Status::Running);
        if !run.aims_at_shares() {
            break;
        }
        while status == Status::Running && work < 2 * budget {
            (status, work) = (run.advance(SLICE), work + SLICE);
        }
        if status == Status::Solved && run.distance_from_shares() < nearest {
            (best, nearest) = (seed_of_draw(seed, draw), run.distance_from_shares());
        }
        let is_late = work >= budget || draw + 1 >= DRAWS;
        if nearest <= NEAR_ENOUGH[usize::from(is_late)] || work >= 2 * budget {
            break;
        }
    }
    Ok(best)
}
