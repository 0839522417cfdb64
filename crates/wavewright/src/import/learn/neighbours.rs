//! Counts an example's stacks, and their neighbours or windows.

use indexmap::IndexMap;

use super::stack_tile::StackTiles;
use crate::base::ErrorKind;
use crate::base::Remedy;
use crate::base::{Coord, InputError, Size};
use crate::import::spec::{Learning, MAX_VARIANTS, TileSpec, TilesetSpec};

use crate::look::artwork::{Artwork, Example, Stack};

/// An example is thin if fewer than this share of its cells have a tile that is also seen with
/// other neighbours.
const LEAST_SHARE_WITH_A_CHOICE: f64 = 0.3;

pub(super) fn learn(
    artwork: &Artwork,
    examples: &[Example],
    learning: &Learning,
    spec: &mut TilesetSpec,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let (tiling, arrangement) = (artwork.tiling(), artwork.cells.arrangement);
    if arrangement.staggers() != [false; 2] && learning.n > 1 {
        return Err(InputError::new(
            "hexagons and staggered cells are learned without windows, so N must be 1",
        ));
    }
    let tiles = StackTiles::new(artwork);
    let mut counts: IndexMap<&Stack, f64> = IndexMap::new();
    for stack in examples.iter().flat_map(|example| example.values()).flatten() {
        *counts.entry(stack).or_default() += 1.0;
    }
    check_count(counts.len(), "different stacks of tiles")?;
    let names: IndexMap<&Stack, String> =
        counts.keys().map(|&stack| (stack, stack.to_string())).collect();
    spec.tiles.0.extend(
        counts
            .iter()
            .map(|(stack, &count)| (names[stack].clone(), tiles.tile(stack).with_weight(count))),
    );
    (spec.turns, spec.match_shares) = (Some(false), true);

    for example in examples {
        for (at, stack) in example.iter().filter_map(|(at, stack)| Some((at, stack.as_ref()?))) {
            for (_, side) in tiling.axes(false) {
                let other = arrangement.step_to(side, at.x, at.y).and_then(|[x, y, _]| {
                    example
                        .get(Coord::new(at.x.checked_add_signed(x)?, at.y.checked_add_signed(y)?))?
                        .as_ref()
                });
                if let Some(other) = other {
                    *spec.tiles.0[&names[stack]]
                        .beside
                        .entry(side)
                        .or_default()
                        .0
                        .entry(names[other].clone())
                        .or_default() += 1.0;
                }
            }
        }
    }
    notes.extend(thinness(spec));
    spec.mix_layers = !learning.shapes && learning.n == 1 && artwork.layers.len() > 1;
    if learning.n > 1 {
        learn_windows(examples, learning.n, &names, spec)?;
    }
    Ok(())
}

/// For examples whose gaps were left out. It is only where it is pinned or painted, or was in an earlier save.
pub(super) fn add_empty_tile(artwork: &Artwork, spec: &mut TilesetSpec) {
    let empty = Stack::default();
    let tile = StackTiles::new(artwork).tile(&empty).with_weight(0.0);
    spec.tiles.0.entry(empty.to_string()).or_insert(tile);
}

fn check_count(count: usize, what: &str) -> Result<(), InputError> {
    if count > MAX_VARIANTS {
        return Err(InputError::of(ErrorKind::TooLarge, format!(
            "it has {count} {what}, but {MAX_VARIANTS} are the most: use a part of it, fewer layers, a lower N, or no turns. A mock-up must be unscaled, and cut at its own tile size"
        )).with_remedy(Remedy::LowerN));
    }
    Ok(())
}

/// A cell shows the top left of its window, so the tiles that are only ever elsewhere in one go.
fn learn_windows(
    examples: &[Example],
    n: u32,
    names: &IndexMap<&Stack, String>,
    spec: &mut TilesetSpec,
) -> Result<(), InputError> {
    let mut windows: IndexMap<Vec<&String>, f64> = IndexMap::new();
    for example in examples {
        for at in example.size().coords() {
            let name = |within: Coord| {
                Some(&names[example.get(Coord::new(at.x + within.x, at.y + within.y))?.as_ref()?])
            };
            if let Some(window) = Size::new(n, n).coords().map(name).collect() {
                *windows.entry(window).or_default() += 1.0;
            }
        }
    }
    if windows.is_empty() {
        return Err(InputError::new(format!("it is smaller than a window of {n}x{n}")));
    }
    check_count(windows.len(), "different windows")?;
    for tile in spec.tiles.0.values_mut() {
        (tile.weight, tile.beside) = (Some(0.0), Default::default());
    }
    for (window, count) in windows {
        let tile = &mut spec.tiles.0[window[0]];
        tile.weight = Some(tile.weight.unwrap_or_default() + count);
        tile.windows.push((count, window.into_iter().cloned().collect()));
    }
    spec.tiles.0.retain(|_, tile| !tile.windows.is_empty());
    Ok(())
}

fn thinness(spec: &TilesetSpec) -> Option<String> {
    let tiles = || spec.tiles.0.values();
    let cells = |tile: &TileSpec| tile.weight.unwrap_or_default();
    let with_a_choice =
        tiles().filter(|tile| tile.beside.values().any(|others| others.0.len() > 1));
    let share =
        with_a_choice.map(cells).fold(0.0, |sum, own| sum + own) / tiles().map(cells).sum::<f64>();
    let once = tiles().filter(|tile| cells(tile) == 1.0).count();
    (share < LEAST_SHARE_WITH_A_CHOICE).then(|| format!(
        "it is too thin to give much that is new: {once} of its {} tiles are used once, and only {:.0}% of its cells leave a choice of neighbour. Draw each thing twice or more, in different surroundings, with plain ground around it and walls of several lengths",
        spec.tiles.0.len(), share * 100.0
    ))
}
