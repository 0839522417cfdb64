//! Meets a count of tiles that form areas, such as water, by saying where the areas go.
//!
//! Pacing such a count swings between too many and too few as the collapse moves on, which draws
//! stripes along its front. Here each cell gets a height from smooth noise instead. The tiles are favoured
//! above a level and kept out below it, and that level is moved only as far as the count needs.

use std::sync::Arc;

use super::affinity::{affinity, have_substitutes, is_plain};
use super::pacing::Membership;
use super::waves::waves;

use crate::level::Cells;
use crate::rules::{Selection, TileModel};
use crate::space::Layout;

/// Tiles form areas if those that can fill a layer alone have this share of their weight.
const PLAIN_WEIGHT: f64 = 0.25;
/// The longest wave is this share of a finite level's side, within these bounds, which are in cells.
const WAVE_SHARE: f64 = 0.9;
const WAVE_LENGTHS: [f64; 2] = [16.0, 56.0];
/// At most, weights are multiplied by e to this power.
const STRENGTH: f64 = 16.0;
/// Steering rises over this much height on either side of the level. The weights shape the coast there.
const COAST: f32 = 0.5;
/// Within an area, how much a tile is held back if all its sides lead out, as a share of the strength.
const LEADING_OUT: f64 = 0.6;
/// Tiles from the other side get up to this share, the more the nearer they are to the wanted ones.
const LEADING_IN: f64 = 0.7;
/// Where other steering decides, noise only breaks its ties.
const NOISE_BESIDE_WISHES: f32 = 0.25;
/// The level for a share is about this many times its distance from a half, by a biome's heights.
const SLOPE_OF_A_BIOME: f64 = 2.6;
/// The count is aimed this far inside a bound, as a share of that bound.
const MARGIN: f64 = 0.15;
/// The yield of the cells above the level counts as 1 until about this share of all cells tells otherwise.
const CELLS_TO_LEARN_FROM: f64 = 0.03;
const YIELDS: [f64; 2] = [0.4, 1.5];
/// Heights are sorted into so many steps, from minus this to plus this.
const STEPS: usize = 256;
const HIGHEST: f32 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct Areas {
    heights: Arc<[f32]>,
    /// What is favoured above the level, and below it.
    pulls: [Arc<[f64]>; 2],
    /// For each step of height, how many of its cells may still get the tiles.
    open: Vec<usize>,
    /// The same before the first choice, and how many cells had the tiles then.
    first_open: Vec<usize>,
    first_certain: usize,
    /// The lowest step above the level.
    level: usize,
    coast: f32,
    /// The count that it aims between. `None` in an endless biome, where the level is the same everywhere.
    aim: Option<[f64; 2]>,
}

pub(super) fn form_areas(model: &TileModel, layout: &Layout, tiles: &Selection) -> bool {
    let counted = || (0..model.variants().len()).filter(|&at| tiles.contains(at));
    let weight = |at: usize| model.variants()[at].weight();
    let plain: f64 = counted().filter(|&at| is_plain(model, at)).map(weight).sum();
    layout.layers() == 1
        && plain > PLAIN_WEIGHT * counted().map(weight).sum::<f64>()
        && !have_substitutes(model, layout, tiles)
}

impl Areas {
    /// `first` is each cell before the first choice, and `now` as it is.
    pub fn new(
        cells: &mut Cells,
        tiles: &Selection,
        [least, most]: [usize; 2],
        first: &[Membership],
        now: &[Membership],
        seed: u64,
    ) -> Self {
        let (model, layout) = (cells.model(), cells.layout());
        let (total, [shortest, longest]) = (layout.cell_count() as f64, WAVE_LENGTHS);
        let side = if layout.is_window() { longest / 2.0 } else { WAVE_SHARE * total.sqrt() };
        let mut heights = waves(layout, side.clamp(shortest, longest), seed);
        let wishes = cells.steering_for(tiles);
        cells.drop_steering_for(tiles);
        for (height, &wish) in heights.iter_mut().zip(wishes.iter().flatten()) {
            *height = wish as f32 + NOISE_BESIDE_WISHES * *height;
        }
        let (least, most) = (least as f64, (most as f64).min(total));
        let margin = |bound: f64| (MARGIN * bound.min(total - bound)).min((most - least) / 2.5);
        let aim = [least + margin(least), most - margin(most)];
        // With one bound, the other is where the weights would go.
        let wanted = match (least > 0.0, most < total) {
            (true, true) => least.midpoint(most),
            (true, false) => aim[0],
            (false, _) => aim[1],
        };
        let mut areas = Self {
            pulls: [tiles, &tiles.complement()].map(|wanted| pulls(model, layout, wanted)),
            heights: heights.into(),
            open: vec![0; STEPS],
            first_open: Vec::new(),
            first_certain: 0,
            level: STEPS,
            coast: if wishes.is_some() { COAST / 2.0 } else { COAST },
            aim: Some(aim),
        };
        for cell in open_cells(first) {
            areas.set_open(cell, true);
        }
        areas.first_open = areas.open.clone();
        areas.first_certain = first.iter().filter(|&&own| own == Membership::Certain).count();
        if wishes.is_some() && layout.is_window() {
            (areas.level, areas.aim) =
                (step_of((SLOPE_OF_A_BIOME * (0.5 - wanted / total)) as f32), None);
        } else {
            areas.move_level(areas.first_certain, [wanted; 2]);
        }
        areas.open.fill(0);
        for cell in open_cells(now) {
            areas.set_open(cell, true);
        }
        areas
    }

    /// For a cell that has become open, or has stopped being so.
    pub fn set_open(&mut self, cell: usize, is_open: bool) {
        let count = &mut self.open[step_of(self.heights[cell])];
        *count = if is_open { *count + 1 } else { *count - 1 };
    }

    fn move_level(&mut self, certain: usize, [least, most]: [f64; 2]) {
        // Not every cell above the level gets the tiles: coasts and other constraints take some.
        let above = |open: &[usize]| open[self.level..].iter().sum::<usize>() as f64;
        let prior = CELLS_TO_LEARN_FROM * self.heights.len() as f64;
        let placed = certain as f64 - self.first_certain as f64;
        let decided = (above(&self.first_open) - above(&self.open)).max(0.0);
        let rate = ((placed + prior) / (decided + prior)).clamp(YIELDS[0], YIELDS[1]);

        let mut expected = certain as f64 + rate * above(&self.open);
        let gain = |step: usize| rate * self.open[step] as f64;
        let mut level = self.level;
        while expected > most && level < STEPS {
            expected -= gain(level);
            level += 1;
        }
        while level > 0 && expected + gain(level - 1) / 2.0 < least {
            level -= 1;
            expected += gain(level);
        }
        self.level = level;
    }

    /// `certain` cells have the tiles so far.
    pub fn steer(&mut self, certain: usize, cells: &mut Cells) {
        if let Some(aim) = self.aim {
            self.move_level(certain, aim);
        }
        let level = (self.level as f32 / STEPS as f32 * 2.0 - 1.0) * HIGHEST;
        let coast = self.coast;
        for (pulls, end) in self.pulls.iter().zip([level + coast, level - coast]) {
            cells.favour_where(pulls, STRENGTH, &self.heights, [level, end]);
        }
    }
}

fn open_cells(cells: &[Membership]) -> impl Iterator<Item = usize> {
    (0..cells.len()).filter(|&cell| cells[cell] == Membership::Possible)
}

fn step_of(height: f32) -> usize {
    (((height / HIGHEST + 1.0) / 2.0 * STEPS as f32) as usize).min(STEPS - 1)
}

/// How much each variant is favoured where `wanted` are. Those well inside are all alike, so that they
/// keep the proportions of their weights.
fn pulls(model: &TileModel, layout: &Layout, wanted: &Selection) -> Arc<[f64]> {
    let (affinity, sides) = (affinity(model, layout, wanted), layout.sides());
    let pull = |at: usize| {
        let leads_out = |&&side: &&_| model.fits(at, side).any(|other| !wanted.contains(other));
        let exits = sides.iter().filter(leads_out).count() as f64 / sides.len() as f64;
        match (wanted.contains(at), is_plain(model, at)) {
            (true, true) => 1.0,
            (true, false) => 1.0 - LEADING_OUT * exits,
            (false, _) => LEADING_IN * affinity[at],
        }
    };
    (0..affinity.len()).map(pull).collect()
}
