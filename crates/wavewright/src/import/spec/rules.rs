//! Works out which variants fit, from their faces and the explicit rules.

use indexmap::IndexMap;

use super::compile::Turned;
use super::faces::Face;
use super::learned_rules::{by_layers, by_windows};
use super::{Rule, TilesetSpec};
use crate::files::Fault;
use crate::rules::{Fits, Meaning, Pick, Placed, SeenPair, TileVariant};
use crate::space::{CellShape, Side, View};

/// For each axis, whether each variant may follow each.
struct Table<'a> {
    shape: CellShape,
    variants: &'a [Turned<'a>],
    pairs: Vec<bool>,
}

pub(super) fn find_fits(
    spec: &TilesetSpec,
    shape: CellShape,
    variants: &[Turned],
    seen: &[SeenPair],
    compiled: &[TileVariant],
) -> Result<Fits, Fault> {
    let axes = || shape.tiling.axes(shape.is_layered).map(|(_, side)| side);
    let mut table =
        Table { shape, variants, pairs: vec![false; axes().count() * variants.len().pow(2)] };
    axes().for_each(|side| table.match_faces(side));
    seen.iter().for_each(|pair| *table.pair(pair.first, pair.side, pair.second) = true);
    for side in axes().filter(|side| side.is_flat()) {
        let mixed = if spec.mix_layers { by_layers(seen, compiled, side) } else { Vec::new() };
        for [first, second] in mixed.into_iter().chain(by_windows(variants, side)?) {
            *table.pair(first, side, second) = true;
        }
    }
    spec.allow
        .iter()
        .try_for_each(|rule| table.apply(rule, true))
        .map_err(|fault| fault.in_field("allow"))?;
    spec.forbid
        .iter()
        .try_for_each(|rule| table.apply(rule, false))
        .map_err(|fault| fault.in_field("forbid"))?;

    let mut fits = Fits::new(shape, variants.len());
    for side in axes() {
        for (first, second) in (0..variants.len())
            .flat_map(|first| (0..variants.len()).map(move |second| (first, second)))
        {
            if within_big_tile(&variants[first], side, &variants[second])
                .unwrap_or(*table.pair(first, side, second))
            {
                fits.add(first, side, second);
            }
        }
    }
    Ok(fits)
}

/// Whether two variants fit, if one is a cell of a big tile that goes on that way. No rule changes that.
fn within_big_tile(first: &Turned, side: Side, second: &Turned) -> Option<bool> {
    let next = first.part.and_then(|part| part.beside(side));
    next.or(second.part.and_then(|part| part.beside(side.opposite())))?;
    Some(next.is_some() && next == second.part && first.placed == second.placed)
}

pub(super) fn meaning<'a>(pick: &'a Pick, variants: &[Turned]) -> Result<Meaning<'a>, Fault> {
    pick.meaning(variants.iter().map(|variant| &variant.placed))
        .map_err(|cause| Fault::about(pick.text(), cause))
}

impl Table<'_> {
    fn pair(&mut self, first: usize, side: Side, second: usize) -> &mut bool {
        let direction = self.shape.sides().iter().position(|&own| own == side).unwrap_or(0);
        let [first, second] = if direction % 2 == 0 { [first, second] } else { [second, first] };
        &mut self.pairs
            [(direction / 2 * self.variants.len() + first) * self.variants.len() + second]
    }

    fn match_faces(&mut self, side: Side) {
        let mut showing: IndexMap<Face, Vec<usize>> = IndexMap::new();
        for (second, variant) in self.variants.iter().enumerate() {
            showing.entry(variant.faces.face(side.opposite())).or_default().push(second);
        }
        showing.retain(|face, _| !face.is_blank());
        for (first, variant) in self.variants.iter().enumerate() {
            for &second in showing.get(&variant.faces.face(side).mate()).into_iter().flatten() {
                *self.pair(first, side, second) = true;
            }
        }
    }

    /// A rule is written for one variant of its tile, and holds in every view of the pair.
    fn apply(&mut self, rule: &Rule, is_allowed: bool) -> Result<(), Fault> {
        let (tiling, variants) = (self.shape.tiling, self.variants);
        // A variant that has come to be the same as another is still a view of its tile.
        let views: Vec<Placed> = variants
            .iter()
            .filter(|own| own.views.len() > 1)
            .flat_map(|own| {
                let numbers = (0..12).filter(|&number| {
                    usize::from(number) < 2 * tiling.ring().len()
                        && own.views.contains(&View::of(tiling, number))
                });
                numbers.map(|number| Placed::new(own.placed.tile().into(), number, [].into()))
            })
            .collect();
        let [tile, beside] = [&rule.tile, &rule.beside].map(|pick| {
            meaning(pick, variants).or_else(|fault| pick.meaning(views.iter()).map_err(|_| fault))
        });
        let [tile, beside] = [tile?, beside?];
        if let Some(side) = rule.sides.iter().find(|side| !self.shape.sides().contains(side)) {
            return Err(Fault::about(
                rule.tile.text(),
                format!("these tiles have no side {side:?}"),
            ));
        }
        let sides = if rule.sides.is_empty() { tiling.ring() } else { &rule.sides };
        let split = |meaning| match meaning {
            Meaning::Variant(name, number) => (Meaning::Tile(name), Some(View::of(tiling, number))),
            whole => (whole, None),
        };
        let ((tile, written), (beside, beside_written)) = (split(tile), split(beside));
        let covered = |meaning: Meaning| -> Vec<_> {
            variants
                .iter()
                .enumerate()
                .filter(|(_, variant)| meaning.covers(&variant.placed))
                .collect()
        };
        let seconds = covered(beside);
        for (first, variant) in covered(tile) {
            for view in
                variant.views.iter().map(|own| own.after(written.unwrap_or_default().inverse()))
            {
                let is_meant = |other: &Turned| {
                    beside_written.is_none_or(|written| other.views.contains(&view.after(written)))
                };
                for &(second, _) in seconds.iter().filter(|(_, other)| is_meant(other)) {
                    sides
                        .iter()
                        .for_each(|&side| *self.pair(first, view.side(side), second) = is_allowed);
                }
            }
        }
        Ok(())
    }
}
