//! Tells the gaps between an example's patches from emptiness that is meant, such as sky or the void around a room.
//!
//! A patch is a rectangle of ground that simply stops: the tiles on its rim are also found inside it. A wall or
//! a platform has tiles that are only drawn beside emptiness.

use std::collections::HashSet;

use crate::base::{Coord, Grid};
use crate::look::artwork::{Example, Stack};

/// Of the box around it, a patch fills at least this.
const LEAST_FILL: f32 = 0.8;
const LEAST_SIDE: u32 = 4;
/// A level of one or two kinds of block has no other tiles to end with.
const LEAST_KINDS: usize = 3;
/// Of the rim's cells, at least these have a tile that is also found inside.
const LEAST_PLAIN_RIM: f32 = 0.8;
/// Of all tiles, at least these lie in patches.
const LEAST_IN_PATCHES: f32 = 0.9;

fn is_empty(example: &Example, at: Coord) -> bool {
    example[at].as_ref().is_some_and(|stack| stack.gids().is_empty())
}

/// The example with its gaps blank, if it is made of patches.
pub(super) fn without_gaps(example: &Example) -> Option<Example> {
    let size = example.size();
    let drawn = example
        .iter()
        .filter_map(|(at, stack)| Some((at, stack.as_ref()?)))
        .filter(|(_, stack)| !stack.gids().is_empty());
    let (rim, inner): (Vec<_>, Vec<_>) =
        drawn.partition(|&(at, _)| size.around(at, false).any(|near| is_empty(example, near)));
    let inside: HashSet<&Stack> = inner.iter().map(|&(_, stack)| stack).collect();
    let plain = rim.iter().filter(|(_, stack)| inside.contains(stack)).count();
    let is_of_patches = !rim.is_empty()
        && inside.len() >= LEAST_KINDS
        && plain as f32 >= LEAST_PLAIN_RIM * rim.len() as f32
        && cells_in_patches(example) as f32 >= LEAST_IN_PATCHES * (rim.len() + inner.len()) as f32;
    is_of_patches.then(|| example.map(|stack| stack.clone().filter(|own| !own.gids().is_empty())))
}

fn cells_in_patches(example: &Example) -> usize {
    let size = example.size();
    let mut is_left = Grid::from_fn(size, |at| example[at].is_some() && !is_empty(example, at));
    let mut total = 0;
    for first in size.coords() {
        let (mut waiting, mut count, mut low, mut high) = (vec![first], 0, first, first);
        while let Some(at) = waiting.pop() {
            if std::mem::take(&mut is_left[at]) {
                count += 1;
                (low, high) = (
                    Coord::new(low.x.min(at.x), low.y.min(at.y)),
                    Coord::new(high.x.max(at.x), high.y.max(at.y)),
                );
                waiting.extend(size.around(at, false));
            }
        }
        let [width, height] = [high.x - low.x + 1, high.y - low.y + 1];
        // Ground along the whole foot of a map, under sky, is a side view.
        let is_ground = width == size.width && high.y + 1 == size.height && low.y > 0 && total == 0;
        if !is_ground
            && width.min(height) >= LEAST_SIDE
            && count as f32 >= LEAST_FILL * (width * height) as f32
        {
            total += count;
        }
    }
    total
}
