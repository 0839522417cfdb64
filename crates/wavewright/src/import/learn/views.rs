//! Examples, turned and mirrored.

use std::collections::{HashMap, HashSet};

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::base::{Coord, Grid, InputError, Size};
use crate::import::spec::Learning;

use crate::look::artwork::{Artwork, Example, Gid, span};
use crate::space::{Arrangement, Tiling, View};

/// The examples themselves come first.
pub(super) fn of(
    artwork: &Artwork,
    examples: &[Example],
    learning: &Learning,
) -> Result<Vec<Example>, InputError> {
    if artwork.cells.arrangement != Arrangement::Squares && (learning.turns || learning.mirrors) {
        return Err(InputError::new(
            "hexagons and isometric or staggered cells are learned without turns or mirrors",
        ));
    }
    if learning.turns && artwork.cells.size.x != artwork.cells.size.y {
        return Err(InputError::new("the tiles are not square, and so cannot be turned"));
    }
    let numbers = (1..8)
        .filter(|number| (learning.turns || number % 4 == 0) && (learning.mirrors || *number < 4));
    let look = |gid| {
        artwork.stamp(gid).map(|stamp| (stamp.corner, stamp.sprite.pixels(gid).values().to_vec()))
    };
    let mut all = examples.to_vec();
    let (mut by_look, mut same_as) = (HashMap::new(), HashMap::new());
    // A turned tile that looks like one that is known is that one, which is what joins the views.
    let mut known =
        |gid: Gid| *same_as.entry(gid).or_insert_with(|| *by_look.entry(look(gid)).or_insert(gid));
    let fills = fills(examples);
    for view in numbers.map(|number| View::of(Tiling::Square, number)) {
        for example in examples {
            example
                .values()
                .iter()
                .flatten()
                .flat_map(|stack| stack.gids())
                .for_each(|&gid| _ = known(gid));
            let stacks =
                example.map(|stack| {
                    Some(stack.as_ref()?.map(|gid| {
                        if fills.contains(&gid) { gid } else { known(gid.seen_in(view)) }
                    }))
                });
            all.push(seen_in(&stacks, view));
        }
    }
    Ok(all)
}

/// The tiles that cover areas, such as grass. They have no direction, so they are left as they are.
fn fills(examples: &[Example]) -> HashSet<Gid> {
    let mut fills = HashSet::new();
    for example in examples {
        for (at, stack) in example.iter() {
            for (layer, &gid) in stack.iter().flat_map(|stack| stack.gids()).enumerate() {
                let is_same = |[x, y]: [u32; 2]| {
                    example
                        .get(Coord::new(at.x + x, at.y + y))
                        .and_then(Option::as_ref)
                        .is_some_and(|other| other.in_layer(layer) == gid)
                };
                fills.extend([[1, 0], [0, 1], [1, 1]].into_iter().all(is_same).then_some(gid));
            }
        }
    }
    fills
}

fn seen_in<T: Clone>(grid: &Grid<T>, view: View) -> Grid<T> {
    let turned = |point: Vec2, view: View| view.point(Vec3::new(point.x, 0.0, point.y)).xz();
    let own = span(grid.size()).as_vec2();
    let size = turned(own, view).abs();
    Grid::from_fn(Size::new(size.x as u32, size.y as u32), |at| {
        let source = turned(Vec2::new(at.x as f32, at.y as f32) + 0.5 - size / 2.0, view.inverse())
            + own / 2.0;
        grid[Coord::new(source.x as u32, source.y as u32)].clone()
    })
}
