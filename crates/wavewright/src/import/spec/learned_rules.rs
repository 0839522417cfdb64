//! Which variants fit by what was seen in examples: pairs, and windows.

use std::collections::{HashMap, HashSet};

use super::TilesetSpec;
use super::compile::Turned;
use crate::base::unknown;
use crate::files::Fault;
use crate::rules::{SeenPair, TileVariant};
use crate::space::Side;

/// What the tiles list as `beside` them. It holds for their unturned variants.
pub(super) fn seen_pairs(spec: &TilesetSpec, variants: &[Turned]) -> Result<Vec<SeenPair>, Fault> {
    let first_of: HashMap<&str, usize> =
        variants.iter().enumerate().rev().map(|(index, own)| (own.placed.tile(), index)).collect();
    let mut pairs = Vec::new();
    for (name, tile) in &spec.tiles.0 {
        for (&side, others) in &tile.beside {
            for (other, &count) in &others.0 {
                let cause = match first_of.get(other.as_str()) {
                    None => unknown("tile", other, spec.tiles.0.keys().map(String::as_str)),
                    Some(_) if !spec.tiling.ring().contains(&side) => {
                        format!("it has no side {side:?}").into()
                    }
                    Some(_) if !(0.0..1e12).contains(&count) => format!(
                        "\"{other}\" is beside it {count} times, which must be a number from 0 up"
                    )
                    .into(),
                    Some(&second) => {
                        pairs.push(SeenPair {
                            first: first_of[name.as_str()],
                            side,
                            second,
                            count,
                        });
                        continue;
                    }
                };
                return Err(Fault::about(other, cause).in_field("beside").in_item("tile", name));
            }
        }
    }
    Ok(pairs)
}

/// The stacks of which each layer lies as in some pair that was seen, the second on `side` of the first.
pub(super) fn by_layers(
    pairs: &[SeenPair],
    variants: &[TileVariant],
    side: Side,
) -> Vec<[usize; 2]> {
    let stacks: Vec<_> = variants
        .iter()
        .enumerate()
        .filter_map(|(index, own)| Some((index, own.stack.as_ref()?)))
        .collect();
    let layers = stacks.iter().map(|(_, stack)| stack.gids().len()).max().unwrap_or(0);
    let along = pairs.iter().filter_map(|pair| match pair.side {
        own if own == side => Some([pair.first, pair.second]),
        own => (own == side.opposite()).then_some([pair.second, pair.first]),
    });
    let mut seen = HashSet::new();
    for ends in along {
        if let [Some(first), Some(second)] = ends.map(|end| variants[end].stack.as_ref()) {
            seen.extend(
                (0..layers).map(|layer| (layer, first.in_layer(layer), second.in_layer(layer))),
            );
        }
    }
    let mut fitting = Vec::new();
    for &(first, own) in &stacks {
        let fits = stacks.iter().filter(|(_, other)| {
            (0..layers)
                .all(|layer| seen.contains(&(layer, own.in_layer(layer), other.in_layer(layer))))
        });
        fitting.extend(fits.map(|&(second, _)| [first, second]));
    }
    fitting
}

/// The windows that agree where they overlap, when the second is one cell to the east or south.
pub(super) fn by_windows(variants: &[Turned], side: Side) -> Result<Vec<[usize; 2]>, Fault> {
    let windows: Vec<(usize, &[String])> = variants
        .iter()
        .enumerate()
        .filter_map(|(index, own)| Some((index, &own.window?.1[..])))
        .collect();
    let n = windows.first().map_or(0, |(_, window)| window.len().isqrt());
    if let Some(&(index, _)) = windows.iter().find(|(index, window)| {
        n < 2 || window.len() != n * n || window[0] != variants[*index].placed.tile()
    }) {
        let cause = "each window must begin with this tile, and all must have the same 4 or 9 tiles, row by row";
        return Err(Fault::new(cause)
            .in_field("windows")
            .in_item("tile", variants[index].placed.tile()));
    }
    let without = |window: &'_ [String], line: usize| -> Vec<String> {
        let is_kept = |at: &usize| line != if side == Side::East { at % n } else { at / n };
        (0..n * n).filter(is_kept).map(|at| window[at].clone()).collect()
    };
    let mut beginning_with: HashMap<_, Vec<usize>> = HashMap::new();
    windows.iter().for_each(|&(index, window)| {
        beginning_with.entry(without(window, n - 1)).or_default().push(index)
    });
    let followers =
        windows.iter().map(|&(first, window)| (first, beginning_with.get(&without(window, 0))));
    Ok(followers
        .flat_map(|(first, seconds)| {
            seconds.into_iter().flatten().map(move |&second| [first, second])
        })
        .collect())
}
