//! What the solver does about a contradiction: backtrack, then patch, then restart.

use super::changes::CellList;
use super::restart::Restart;
use super::wave::Conflict;
use super::{CellId, Order, Solver, StateId, Status, bits};
use crate::base::FailureKind;

/// At least this many recent choices can be taken back; older ones are only reopened by patches.
const KEPT_DECISIONS: usize = 64;
/// Backtracks allowed at one spot in the first attempt. Each restart doubles it, which lets later
/// attempts search a small problem in full and so prove it impossible.
const FIRST_PATIENCE: u32 = 8;
const MAX_PATIENCE: u32 = 1024;
/// The radius, in links, of the first patch at a spot. Each further one is half as wide again.
const FIRST_PATCH_RADIUS: usize = 3;
/// Wandering patches stop growing at this heat, a radius of 42, and need a grid with room for that.
const WANDERING_HEAT: u8 = 7;
const WANDERING_LEAST_CELLS: usize = 8_000;
/// An attempt ends once backtracks and patches have reopened each cell this often, on average.
const REOPENINGS_PER_CELL: u64 = 32;
const SPARE_REOPENINGS: u64 = 50_000;

#[derive(Clone)]
struct Decision {
    cell: CellId,
    state: StateId,
    /// The wave's trail just before it.
    mark: usize,
}

#[derive(Clone)]
pub(super) struct Recovery {
    decisions: Vec<Decision>,
    /// Choices in force, those no longer in `decisions` included.
    depth: usize,
    /// The greatest depth at which a conflict was met, and the backtracks made since.
    trouble_depth: usize,
    backtracks_here: u32,
    /// Whether running out of choices to take back would prove that there is no solution.
    exhaustive: bool,
    /// How many patches each cell has been at the heart of.
    heat: Vec<u8>,
    patch: CellList,
    reopened: u64,
    pub failed_attempts: u32,
    /// Where the last attempt failed. Starting there meets the hard part while it is still free.
    first_cell: Option<CellId>,
}

impl Recovery {
    pub fn new(cells: usize) -> Self {
        Self {
            decisions: Vec::new(),
            depth: 0,
            trouble_depth: 0,
            backtracks_here: 0,
            exhaustive: true,
            heat: vec![0; cells],
            patch: CellList::new(cells),
            reopened: 0,
            failed_attempts: 0,
            first_cell: None,
        }
    }

    pub fn take_first_cell(&mut self) -> Option<CellId> {
        self.first_cell.take()
    }

    fn patience(&self) -> u32 {
        FIRST_PATIENCE.saturating_mul(2_u32.saturating_pow(self.failed_attempts)).min(MAX_PATIENCE)
    }
}

impl Solver {
    /// Takes back every choice and keeps the pins and bans. The next result will be a different draw.
    ///
    /// It does nothing once the problem is proven impossible.
    pub fn restart(&mut self) {
        self.failure.take_if(|failure| failure.kind == FailureKind::GaveUp);
        if self.failure.is_none() {
            self.status = Status::Running;
            self.start_over(0, None);
            self.finish_restart();
        }
    }

    /// For a watcher that has learnt something. It costs no attempt.
    pub(super) fn restart_in(&mut self, order: Order) {
        self.start_over(self.recovery.failed_attempts, None);
        self.chooser.sweeps |= order == Order::Sweep;
    }

    pub(super) fn remember(&mut self, cell: CellId, state: StateId, mark: usize) {
        let recovery = &mut self.recovery;
        recovery.decisions.push(Decision { cell, state, mark });
        recovery.depth += 1;
        if recovery.decisions.len() == 2 * KEPT_DECISIONS {
            recovery.decisions.drain(..KEPT_DECISIONS);
            let oldest = recovery.decisions[0].mark;
            recovery.decisions.iter_mut().for_each(|decision| decision.mark -= oldest);
            recovery.exhaustive = false;
            self.wave.forget(oldest);
        }
    }

    /// Gives up the power to take back the choices made so far.
    pub(super) fn commit(&mut self) {
        self.wave.commit(|cell| self.journal.narrowed(cell));
        self.journal.ranked = 0;
        let recovery = &mut self.recovery;
        recovery.exhaustive &= recovery.depth == 0;
        recovery.decisions.clear();
        recovery.trouble_depth = recovery.depth;
        recovery.backtracks_here = 0;
    }

    pub(super) fn recover(&mut self, conflict: Conflict) {
        let recovery = &mut self.recovery;
        if recovery.decisions.is_empty() && recovery.exhaustive {
            return self.fail(FailureKind::Impossible, conflict);
        }
        if recovery.depth > recovery.trouble_depth {
            recovery.trouble_depth = recovery.depth;
            recovery.backtracks_here = 0;
        }
        let affordable =
            recovery.reopened < SPARE_REOPENINGS + REOPENINGS_PER_CELL * self.stats.cells as u64;
        if affordable && (self.backtrack() || self.patch(conflict.cell)) {
            return;
        }
        if self.recovery.failed_attempts >= self.settings.restarts.saturating_add(self.last_resorts)
        {
            return self.fail(FailureKind::GaveUp, conflict);
        }
        self.start_over(self.recovery.failed_attempts + 1, Some(conflict.cell));
    }

    /// Takes back the last choice and bans it, unless this spot has had its share of that.
    fn backtrack(&mut self) -> bool {
        // A long search would spend the budget that wandering patches need.
        let patience = if self.wanders() { FIRST_PATIENCE } else { self.recovery.patience() };
        if self.recovery.backtracks_here >= patience {
            return false;
        }
        let Some(decision) = self.undo_decision() else {
            return false;
        };
        self.recovery.backtracks_here += 1;
        self.stats.backtracks += 1;
        // A cell is only chosen while it has two options or more, so one remains.
        self.wave.edit(decision.cell, |set| bits::remove(set, decision.state));
        true
    }

    fn undo_decision(&mut self) -> Option<Decision> {
        let decision = self.recovery.decisions.pop()?;
        self.recovery.depth -= 1;
        self.wave.undo(decision.mark, |cell| {
            self.journal.undone(cell);
            self.recovery.reopened += 1;
        });
        Some(decision)
    }

    /// Reopens the cells around `centre`, unless the patch has grown so far that a restart is as good.
    fn patch(&mut self, centre: CellId) -> bool {
        let heat = self.recovery.heat[centre.index()];
        let heat = if self.wanders() { heat.min(WANDERING_HEAT) } else { heat };
        let radius =
            (0..heat).fold(FIRST_PATCH_RADIUS, |radius, _| radius.saturating_add(radius / 2));
        let Some(patch) =
            self.ball(centre, radius).filter(|patch| patch.len() <= self.stats.cells / 2)
        else {
            return false;
        };
        // Trouble that comes back lands near here, seldom on the very same cell.
        for &cell in &patch[..patch.len().div_ceil(2)] {
            let known = &mut self.recovery.heat[cell.index()];
            *known = (*known).max(heat.saturating_add(1));
        }

        self.undo_decision();
        self.commit();
        self.recovery.reopened += patch.len() as u64;
        self.stats.patches += 1;
        patch.into_iter().for_each(|cell| self.reopen(cell));
        true
    }

    /// On a grid that wraps, even a sweep can leave two loose ends of a line far apart. Patches of a
    /// steady size move them about until they meet, where wider ones only make more. That is slow, so
    /// it waits until a sweep has failed, and gets half of an attempt's budget.
    fn wanders(&self) -> bool {
        self.recovery.failed_attempts > 2
            && !self.chooser.sweeps
            && self.stats.cells >= WANDERING_LEAST_CELLS
            && self.recovery.reopened < REOPENINGS_PER_CELL / 2 * self.stats.cells as u64
    }

    /// The cells within `radius` links of `centre`, nearest first. `None` if a smaller radius would
    /// already reach all that can be reached, twice over: growing further is then no use.
    fn ball(&mut self, centre: CellId, radius: usize) -> Option<Vec<CellId>> {
        let found = &mut self.recovery.patch;
        found.add(centre);
        let (mut ring, mut rings) = (0..1, 0);
        while rings < radius && !ring.is_empty() {
            for index in ring.clone() {
                self.graph
                    .neighbours(found.as_slice()[index])
                    .for_each(|neighbour| found.add(neighbour));
            }
            ring = ring.end..found.as_slice().len();
            rings += 1;
        }
        let mut cells = Vec::with_capacity(ring.end);
        found.drain(|cell| cells.push(cell));
        (radius <= 2 * rings + FIRST_PATCH_RADIUS).then_some(cells)
    }

    /// Gives a cell all its base options back, and has its neighbours narrow it afresh.
    pub(super) fn reopen(&mut self, cell: CellId) {
        // Its neighbours keep what they lost to it, so the search no longer covers everything.
        self.recovery.exhaustive = false;
        self.restore(cell);
        self.wave.revisit(cell);
        self.graph.neighbours(cell).for_each(|neighbour| self.wave.revisit(neighbour));
    }

    pub(super) fn restore(&mut self, cell: CellId) {
        if self.wave.set(cell) != self.base.set(cell) {
            self.wave.overwrite(cell, self.base.set(cell));
            self.journal.undone(cell);
        }
    }

    fn start_over(&mut self, failed_attempts: u32, first_cell: Option<CellId>) {
        self.commit();
        self.wave.clear_queue();
        self.restart = Some(Restart::default());
        // A front that closes around undecided cells can trap there what no patch can mend, such as
        // one end of a contour line. A sweep never does, so every second attempt is one.
        let sweeps = failed_attempts > 0 && failed_attempts.is_multiple_of(2);
        self.chooser.sweeps = sweeps;

        let first_cell = first_cell.filter(|_| !sweeps);
        self.recovery = Recovery { failed_attempts, first_cell, ..Recovery::new(self.stats.cells) };
        self.stats.restarts += 1;
    }
}
