//! Notices a level that is nearly all one tile, and tells why.

use super::TileMap;
use crate::base::{Note, NoteKind, Remedy};
use crate::rules::{Selection, TileVariant};

/// In a smaller level that may well be chance.
const LEAST_CELLS: usize = 100;
/// A tile fills a level if it has this share of the cells, and under half of that by the weights.
const NEARLY_ALL: f64 = 0.85;
/// Or if it has half of the cells, while tiles with this share of the weight have next to none.
const MISSING_WEIGHT: f64 = 0.55;
/// Next to none is a tenth of what the weights give.
const NEXT_TO_NONE: f64 = 0.1;
/// A few pins fill no level.
const LEAST_CELLS_TO_SPREAD_FROM: usize = 8;
const SCATTERED_CHOICES: u32 = 24;

/// What the constraints of a run did that can fill a level with one tile.
#[derive(Clone, Debug, Default)]
pub(crate) struct Influences {
    /// Those that limited cells of the lowest layer before the first choice.
    starts: Vec<Influence>,
    /// The last that limited much of the level in one check.
    sweeping: Option<Influence>,
    /// Tiles that were meant to fill it.
    pub(super) asked_for: Vec<Selection>,
}

#[derive(Clone, Debug)]
struct Influence {
    constraint: &'static str,
    cells: usize,
    tiles: Selection,
}

impl Influences {
    pub(super) fn add_start(&mut self, constraint: &'static str, cells: usize, tiles: &Selection) {
        if cells >= LEAST_CELLS_TO_SPREAD_FROM {
            self.starts.push(Influence { constraint, cells, tiles: tiles.clone() });
        }
    }

    pub(super) fn set_sweeping_limit(&mut self, constraint: &'static str, tiles: Selection) {
        self.sweeping = Some(Influence { constraint, cells: 0, tiles });
    }
}

/// A tile's share of the lowest layer, and of the weight.
struct Share {
    first_variant: usize,
    cells: f64,
    weight: f64,
}

impl TileMap {
    /// What is odd in it: that it is nearly all one tile, against the weights.
    pub fn notes(&self) -> Vec<Note> {
        // A window may lie in the middle of a sea.
        let is_judged = self.size().area() >= LEAST_CELLS && !self.layout.is_window();
        if let Some(filling) = &self.origin.plan.filling {
            return filling.notes(self);
        }
        is_judged.then(|| self.one_tile_note()).flatten().into_iter().collect()
    }

    fn shares(&self) -> Vec<Share> {
        let (variants, area) = (self.model.variants(), self.size().area());
        let mut counts = vec![0_usize; variants.len()];
        for state in &self.states[..area] {
            counts[state.index()] += 1;
        }
        let all: f64 = variants.iter().map(TileVariant::weight).sum();
        let mut shares = Vec::new();
        let mut first_variant = 0;
        for tile in variants.chunk_by(|a, b| a.placed().tile() == b.placed().tile()) {
            let cells = counts[first_variant..][..tile.len()].iter().sum::<usize>();
            let weight = tile.iter().map(TileVariant::weight).sum::<f64>() / all;
            shares.push(Share { first_variant, cells: cells as f64 / area as f64, weight });
            first_variant += tile.len();
        }
        shares
    }

    fn one_tile_note(&self) -> Option<Note> {
        let (shares, influences) = (self.shares(), &self.origin.influences);
        let top = shares.iter().max_by(|a, b| a.cells.total_cmp(&b.cells))?;
        let missing = shares.iter().filter(|own| own.cells < NEXT_TO_NONE * own.weight);
        // In a level with storeys, many tiles cannot be on the ground at all.
        let lacks_most = self.layout.layers() == 1
            && missing.map(|own| own.weight).sum::<f64>() >= MISSING_WEIGHT;
        let is_filled = top.cells >= if lacks_most { 0.5 } else { NEARLY_ALL };
        let has_top = |tiles: &Selection| tiles.contains(top.first_variant);
        if !is_filled || top.weight > top.cells / 2.0 || influences.asked_for.iter().any(has_top) {
            return None;
        }
        let start =
            influences.starts.iter().filter(|own| has_top(&own.tiles)).max_by_key(|own| own.cells);
        let sweeping = influences.sweeping.as_ref().filter(|own| has_top(&own.tiles));
        let scatter = Some(Remedy::Scatter(SCATTERED_CHOICES));
        let (cause, remedy) = match (sweeping, start) {
            (Some(Influence { constraint, .. }), _) => (
                format!("The constraint {constraint} left room for little else. Loosen it, or try another seed"),
                None,
            ),
            (_, Some(Influence { constraint, .. })) => (
                format!("It spread from the cells that the constraint {constraint} set. Add a Scatter, to give other tiles a start"),
                scatter,
            ),
            (None, None) => (
                "It spread from the first choice. Add a Scatter, or give more weight to the tiles that lead away from it".to_owned(),
                scatter,
            ),
        };
        let text = format!(
            "{:.0}% of the level is \"{}\", which has only {:.0}% of the weight. {cause}",
            100.0 * top.cells,
            self.model.variants()[top.first_variant].placed().tile(),
            100.0 * top.weight
        );
        Some(Note::new(NoteKind::OneTile, text, self.model.file()).with_remedy(remedy))
    }
}
