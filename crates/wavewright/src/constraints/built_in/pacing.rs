//! Keeps a count near the part of its bounds that is due so far, by steering the weights.
//!
//! A bound that is only enforced when it is reached puts all the tiles where the collapse began, or
//! where it ended.

use std::sync::Arc;

use super::affinity::{affinity, have_substitutes, implying};
use crate::level::Cells;
use crate::rules::{Selection, TileModel};
use crate::space::Layout;

/// How far inside a bound the count is aimed, as a share of that bound's scale.
const MARGIN: f64 = 0.1;
/// Being this share of the scale off course changes the weights by a factor of e.
const TOLERANCE: f64 = 0.025;
const LEAST_TOLERANCE: f64 = 0.3;
/// Areas come in bursts, so at the start they may lag by this share of the scale unsteered.
const HEAD_START: f64 = 0.15;
const MOST_STRENGTH: f64 = 16.0;
/// Up to this strength, tiles that have substitutes are favoured without their surroundings.
const DIRECT_STRENGTH: f64 = 4.0;

/// Holding back all that is near the tiles favours what is furthest from them, however rare that is
/// meant to be. Up to this strength it does no harm.
const MILD_STRENGTH: f64 = 2.0;

/// A count that is ahead of its lower bound by this share of the level is flooding it.
const FLOOD: f64 = 0.1;

/// How many cells hold the tiles, and how many more still could.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub certain: usize,
    pub open: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Pacing {
    affinity: Arc<[f64]>,
    /// 1 for the tiles and 0 for the rest, if their own weights are enough to steer them.
    direct: Option<Arc<[f64]>>,
    /// What is held back in place of `affinity` when the count is far ahead.
    implying: Arc<[f64]>,
    /// Before the first choice.
    initial: Tally,
    /// What is to be added to that.
    least: f64,
    most: f64,
    has_pushed: bool,
}

impl Pacing {
    pub fn new(
        model: &TileModel,
        layout: &Layout,
        tiles: &Selection,
        initial: Tally,
        [least, most]: [usize; 2],
    ) -> Self {
        let left = |bound: usize| bound.saturating_sub(initial.certain).min(initial.open) as f64;
        let own = (0..model.variants().len()).map(|variant| f64::from(tiles.contains(variant)));
        let weight = |is_counted: &dyn Fn(usize) -> bool| -> f64 {
            let variants = model.variants().iter().enumerate();
            variants.filter(|&(at, _)| is_counted(at)).map(|(_, own)| own.weight()).sum()
        };
        Self {
            affinity: affinity(model, layout, tiles),
            direct: have_substitutes(model, layout, tiles).then(|| own.collect()),
            implying: implying(model, layout, tiles),
            initial,
            least: left(least),
            most: left(most),
            // A level that matches shares is pushed from the start, if it asks for more than its own.
            has_pushed: model.matches_shares()
                && weight(&|at| tiles.contains(at)) * (initial.open as f64)
                    < weight(&|_| true) * left(least),
        }
    }

    /// Above 0 if the count lags, and below if it is ahead.
    fn strength(&self, now: Tally) -> f64 {
        let room = self.initial.open as f64;
        let rest = (now.open as f64 / room.max(1.0)).min(1.0);
        let placed = now.certain as f64 - self.initial.certain as f64;
        // Nearly all of the cells is as hard to meet as nearly none.
        let scale = |bound: f64| bound.min(room - bound);
        let margin = |bound| (MARGIN * scale(bound)).min((self.most - self.least) / 3.0);
        // There is ever less room to make up for a miss.
        let tolerance = |bound| (TOLERANCE * scale(bound) * rest.sqrt()).max(LEAST_TOLERANCE);

        let head_start = if self.direct.is_some() { 0.0 } else { HEAD_START * scale(self.least) };
        let head_start = head_start.min((self.most - self.least) / 3.0) * rest;
        let lag = (self.least + margin(self.least)) * (1.0 - rest) - head_start - placed;
        let lead = placed - (self.most - margin(self.most)) * (1.0 - rest);
        if lag > 0.0 && self.least > 0.0 {
            lag / tolerance(self.least)
        } else if lead > 0.0 && self.most < room {
            -lead / tolerance(self.most)
        } else {
            0.0
        }
    }

    /// Changes no weight while the count is on course. With `is_version_1`, rare tiles may flood the
    /// level, as they did in the endless levels that were saved with it.
    pub fn steer(&self, now: Tally, is_version_1: bool, cells: &mut Cells) {
        let strength = self.strength(now).clamp(-MOST_STRENGTH, MOST_STRENGTH);
        let mut favour = |affinity, strength| {
            if strength != 0.0 {
                cells.favour(affinity, strength);
            }
        };
        if let Some(own) = &self.direct {
            favour(own, strength);
            // Fewer towers must not mean less of the land that they stand on.
            favour(&self.affinity, (strength - DIRECT_STRENGTH).max(0.0));
        } else if strength < -MILD_STRENGTH && !is_version_1 {
            favour(&self.affinity, -MILD_STRENGTH);
            favour(&self.implying, strength + MILD_STRENGTH);
        } else {
            favour(&self.affinity, strength);
        }
    }

    /// Whether it takes more than mild steering to hold the count back, or steering towards more has
    /// started a flood.
    pub fn has_overshot(&mut self, now: Tally) -> bool {
        let (strength, room) = (self.strength(now), self.initial.open as f64);
        self.has_pushed |= strength > MILD_STRENGTH;
        let placed = now.certain as f64 - self.initial.certain as f64;
        let due = self.least * (1.0 - now.open as f64 / room.max(1.0));
        let is_flooding =
            self.has_pushed && self.least > FLOOD * room && placed - due > FLOOD * room;
        strength < -MILD_STRENGTH || is_flooding
    }

    /// Whether the weights alone fail to bring the tiles about.
    pub fn is_far_behind(&self, now: Tally) -> bool {
        self.strength(now) > MOST_STRENGTH
    }
}

/// Whether a cell has the counted tiles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Membership {
    RuledOut,
    Possible,
    Certain,
}
