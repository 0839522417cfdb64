//! What pasting lowers: a cost for unknown windows, for wrong shares and for copies.

use super::NO_STATE;
use super::copies::Copies;
use super::likeness::Likeness;
use super::surroundings::Surroundings;
use super::windows::Known;

/// By [`Known`].
const OF_A_WINDOW: [f32; 4] = [0.0, 0.0, 1.0, 4.0];
/// The least and the most that a varied window costs besides. It is a gain while there are fewer than in the
/// example, or plain ground would be best. If there are more, shapes are breaking up into specks.
const OF_VARIETY: [f32; 2] = [-0.7, 1.5];
/// A state costs the square of its surplus, over its due number of cells and this many more.
/// Without them, what is due less than once would never come.
const SPARE_CELLS: f32 = 3.0;
/// The price of shares at first, and the least and the most that it becomes.
const OF_SHARES: [f32; 3] = [1.5, 0.1, 8.0];
/// Breaking a copy gains up to this, for each round in which there were too many.
const OF_A_COPY: f32 = 10.0;
/// A piece of more cells is itself a copy, and each further cell costs this share of that gain.
const CELLS_OF_A_SMALL_PIECE: usize = 24;
const OF_A_FURTHER_CELL: f32 = 0.03;

pub(super) struct Cost {
    /// By state: how many cells more than its share it has, and what the square of that is multiplied by.
    surplus: Vec<f32>,
    scarcity: Vec<f32>,
    of_shares: f32,
    of_copies: f32,
    of_windows: [f32; 4],
    /// By cell: what changing it gains, because it is in a copy.
    copied: Vec<f32>,
    /// By cell: the state that it had in a copy, and what going back to that costs.
    abandoned: Vec<(u32, f32)>,
}

impl Cost {
    /// `shares` are by state. `states` are by cell, and the last is outside.
    pub fn new(shares: &[f64], states: &[u32]) -> Self {
        let cells = states.len() - 1;
        let due = shares.iter().map(|share| *share as f32 * cells as f32);
        let mut surplus: Vec<f32> = due.clone().map(|due| -due).collect();
        for &state in &states[..cells] {
            surplus[state as usize] += 1.0;
        }
        Self {
            surplus,
            scarcity: due.map(|due| 1.0 / (due + SPARE_CELLS)).collect(),
            of_shares: OF_SHARES[0],
            of_copies: 0.0,
            of_windows: OF_A_WINDOW,
            copied: vec![0.0; states.len()],
            abandoned: vec![(NO_STATE, 0.0); states.len()],
        }
    }

    pub fn distance(&self) -> f32 {
        self.surplus.iter().map(|own| own.abs()).sum::<f32>() / 2.0 / (self.copied.len() - 1) as f32
    }

    /// Raises the price of what falls short, and lowers that of what can spare some.
    pub fn adjust(&mut self, now: &Likeness, copies: Copies) {
        let aim = Likeness::AIM;
        let lacks_windows =
            now.large_windows < aim.large_windows || now.small_windows < aim.small_windows;
        let of_variety = (10.0 * (now.variety - 1.0)).clamp(OF_VARIETY[0], OF_VARIETY[1]);
        self.of_windows[Known::ThreeByThree as usize] = of_variety;
        for unknown in [Known::TwoByTwo, Known::Neither] {
            self.of_windows[unknown as usize] = OF_A_WINDOW[unknown as usize] + of_variety.max(0.0);
        }
        if now.distance > aim.distance {
            self.of_shares = (self.of_shares * 1.6).min(OF_SHARES[2]);
        } else if lacks_windows {
            self.of_shares = (self.of_shares / 1.6).max(OF_SHARES[1]);
        }
        self.of_copies =
            if now.copied > aim.copied { self.of_copies + OF_A_COPY } else { self.of_copies / 2.0 };
        let gain = if now.copied > aim.copied { self.of_copies } else { 0.0 };
        self.copied = copies.cover.into_iter().map(|cover| cover * gain).collect();
    }

    /// Above 0 if there is too much of it.
    pub fn excess(&self, state: usize) -> f32 {
        self.surplus[state] * self.scarcity[state]
    }

    pub fn is_copied(&self, cell: u32) -> bool {
        self.copied[cell as usize] > 0.0
    }

    /// Counts a cell's change of state, and gives what that costs.
    #[inline(always)]
    pub fn exchange(&mut self, cell: u32, before: u32, after: u32) -> f32 {
        let mut change = 0.0;
        for (state, step) in [(before as usize, -1.0), (after as usize, 1.0)] {
            change += (2.0 * self.surplus[state] * step + 1.0) * self.scarcity[state];
            self.surplus[state] += step;
        }
        let (abandoned, price) = self.abandoned[cell as usize];
        change * self.of_shares + if after == abandoned { price } else { 0.0 }
    }

    #[inline(always)]
    pub fn of_window(&self, known: Known) -> f32 {
        self.of_windows[known as usize]
    }

    /// Of a piece on these cells.
    pub fn of_copying(&self, cells: impl ExactSizeIterator<Item = u32>) -> f32 {
        let further = cells.len().saturating_sub(CELLS_OF_A_SMALL_PIECE) as f32;
        let gain = cells.map(|cell| self.copied[cell as usize]).fold(0.0, f32::max);
        further * OF_A_FURTHER_CELL * self.of_copies - gain
    }

    /// Notes that cells have left these states. The copy that this has broken gives no further gain.
    pub fn break_copy(
        &mut self,
        left: impl Iterator<Item = (u32, u32)>,
        surroundings: &Surroundings,
    ) {
        let gain = |cell: u32| self.copied[cell as usize];
        let best = left.max_by(|a, b| gain(a.0).total_cmp(&gain(b.0)));
        let Some((cell, state)) = best.filter(|&(cell, _)| gain(cell) > 0.0) else { return };
        self.abandoned[cell as usize] = (state, gain(cell));
        self.copied[cell as usize] = 0.0;
        for outer in surroundings.outer_ring(cell) {
            for &near in surroundings.around(outer) {
                self.copied[near as usize] = 0.0;
            }
        }
    }
}
