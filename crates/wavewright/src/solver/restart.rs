//! Gives every cell its options back, a few at a time, so that a restart can be sliced.

use super::{CellId, Solver};

/// Restoring a cell takes a fraction of the time that propagating one does.
const STEPS_PER_UNIT: u64 = 4;

/// It goes over the cells twice: to restore them, and to list them all for ranking.
#[derive(Clone, Copy, Default)]
pub(super) struct Restart {
    steps_done: usize,
}

impl Solver {
    pub(super) fn continue_restart(&mut self, work: &mut u64) {
        let Some(Restart { steps_done }) = self.restart else { return };
        let cells = self.stats.cells;
        let steps = work.saturating_mul(STEPS_PER_UNIT).min((2 * cells - steps_done) as u64);
        let end = steps_done + steps as usize;
        for step in steps_done..end {
            match step.checked_sub(cells) {
                None => self.restore(CellId(step as u32)),
                // The order may be new, and a watcher must draw its conclusions from the pins again.
                Some(cell) => self.journal.unranked.add(CellId(cell as u32)),
            }
        }
        *work -= steps.div_ceil(STEPS_PER_UNIT);
        self.restart = (end < 2 * cells).then_some(Restart { steps_done: end });
    }

    pub(super) fn finish_restart(&mut self) {
        self.continue_restart(&mut { u64::MAX });
    }
}
