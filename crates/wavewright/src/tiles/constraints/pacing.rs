//! Keeps a count near the part of its bounds that is due so far, by steering the weights.
//!
//! A bound that is only enforced when it is reached puts all the tiles where the collapse began, or
//! where it ended.

use std::sync::Arc;

use super::Selection;
use crate::solver::Bias;
use crate::tiles::{Layout, TileModel};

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
/// The share of its best neighbour's affinity that a tile has, and over how many steps that is passed on.
const FALLOFF: f64 = 0.75;
const REACH: usize = 8;

/// How many cells hold the tiles, and how many more still could.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub certain: usize,
    pub open: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Pacing {
    affinity: Arc<[f64]>,
    /// 1 for the tiles and 0 for the rest, if their own weights are enough to steer them.
    direct: Option<Arc<[f64]>>,
    /// Before the first choice.
    initial: Tally,
    /// What is to be added to that.
    least: f64,
    most: f64,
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
        Self {
            affinity: affinity(model, layout, tiles),
            direct: have_substitutes(model, layout, tiles).then(|| own.collect()),
            initial,
            least: left(least),
            most: left(most),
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

    /// None while the count is on course.
    pub fn biases(&self, now: Tally) -> impl Iterator<Item = Bias> {
        let strength = self.strength(now).clamp(-MOST_STRENGTH, MOST_STRENGTH);
        // Fewer towers must not mean less of the land that they stand on.
        let wide =
            if self.direct.is_some() { (strength - DIRECT_STRENGTH).max(0.0) } else { strength };
        let direct = self.direct.iter().map(move |own| (own, strength));
        direct
            .chain([(&self.affinity, wide)])
            .filter(|&(_, strength)| strength != 0.0)
            .map(|(affinity, strength)| Bias { affinity: affinity.clone(), strength })
    }

    /// Whether the weights alone fail to bring the tiles about.
    pub fn is_far_behind(&self, now: Tally) -> bool {
        self.strength(now) > MOST_STRENGTH
    }
}

/// Whether each of `tiles` could give way to some other tile, whatever lies around it.
pub(super) fn have_substitutes(model: &TileModel, layout: &Layout, tiles: &Selection) -> bool {
    let (counted, others): (Vec<usize>, Vec<usize>) =
        (0..model.variant_count()).partition(|&variant| tiles.contains(variant));
    let replaces = |other: usize, own: usize| {
        layout.sides().iter().all(|&side| {
            // Both come in the same order.
            let mut allowed = model.fits(other, side);
            model.fits(own, side).all(|needed| allowed.any(|fitting| fitting == needed))
        })
    };
    counted.iter().all(|&own| others.iter().any(|&other| replaces(other, own)))
}

/// How near each variant is to `tiles`. Water cannot be favoured in the middle of a forest, but
/// what leads towards water can.
pub(super) fn affinity(model: &TileModel, layout: &Layout, tiles: &Selection) -> Arc<[f64]> {
    let variants = 0..model.variants().len();
    let mut affinity: Vec<f64> =
        variants.clone().map(|variant| f64::from(tiles.contains(variant))).collect();
    for _ in 0..REACH {
        let passed_on = |variant| {
            let best =
                |&side| model.fits(variant, side).map(|other| affinity[other]).fold(0.0, f64::max);
            FALLOFF * layout.sides().iter().map(best).sum::<f64>() / layout.sides().len() as f64
        };
        affinity = variants
            .clone()
            .map(|variant| if tiles.contains(variant) { 1.0 } else { passed_on(variant) })
            .collect();
    }
    // The logarithm makes each step count alike, so that there is a pull from afar as well.
    let least = affinity.iter().copied().filter(|&own| own > 0.0).fold(FALLOFF, f64::min);
    affinity.iter().map(|own| 1.0 - libm::log(own.max(least)) / libm::log(least)).collect()
}
