//! Which tiles to favour, to get more or fewer of some.

use std::sync::Arc;

use crate::rules::{Selection, TileModel};
use crate::space::Layout;

/// The share of its best neighbour's affinity that a tile has, and over how many steps that is passed on.
const FALLOFF: f64 = 0.75;
const REACH: usize = 8;

/// Whether each of `tiles` could give way to some other tile, whatever lies around it.
pub(crate) fn have_substitutes(model: &TileModel, layout: &Layout, tiles: &Selection) -> bool {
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
pub(crate) fn affinity(model: &TileModel, layout: &Layout, tiles: &Selection) -> Arc<[f64]> {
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

/// Whether a variant can fill a layer by itself, as water can and a shore cannot.
pub(super) fn is_plain(model: &TileModel, variant: usize) -> bool {
    let ring = model.tileset().tiling().ring();
    ring.iter().all(|&side| model.fits(variant, side).any(|other| other == variant))
}

/// 1 for `tiles` and for the variants that cannot be had without one of them, and 0 for the rest.
pub(super) fn implying(model: &TileModel, layout: &Layout, tiles: &Selection) -> Arc<[f64]> {
    let mut implies: Vec<bool> = (0..model.variants().len()).map(|at| tiles.contains(at)).collect();
    for _ in 0..REACH {
        let needs = |variant, side| {
            let mut beside = model.fits(variant, side).peekable();
            beside.peek().is_some() && beside.all(|other| implies[other])
        };
        implies = (0..implies.len())
            .map(|at| implies[at] || layout.sides().iter().any(|&side| needs(at, side)))
            .collect();
    }
    implies.into_iter().map(f64::from).collect()
}
