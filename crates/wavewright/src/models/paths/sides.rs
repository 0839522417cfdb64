//! Tells the two sides of a closed path apart, where the sketch's colours do not.
//!
//! Loops cross any cut through a level an even number of times. No window can see that, so a solver
//! left to itself leads one line into a dead-end room, and finds out only when the room is full. If
//! each free pixel knows its side of the path, that mistake is a plain local clash. The two sides
//! are drawn in the same colour and both labellings are learnt, so the same drawings stay possible.

use super::trace::neighbours_on_path;
use crate::base::{Coord, Grid, Offset};
use crate::models::windows::Shade;

/// The sketch with its sides labelled, one way and the other. `None` if its paths are not all
/// closed, or no colour lies on both sides.
pub(super) fn labellings(sketch: &Grid<Shade>) -> Option<[Grid<Shade>; 2]> {
    let inside = inside(sketch)?;
    let has_side = |shade: Shade| shade != Shade::PATH && shade != Shade::OBSTACLE;
    let mut met = [[false; 2]; Shade::COLOURS];
    for (at, &shade) in sketch.iter().filter(|&(_, &shade)| has_side(shade)) {
        met[shade.index()][usize::from(inside[at])] = true;
    }
    let labelled = |side: bool| {
        Grid::from_fn(sketch.size(), |at| {
            let shade = sketch[at];
            if has_side(shade) && inside[at] == side { shade.twin() } else { shade }
        })
    };
    met.contains(&[true, true]).then(|| [true, false].map(labelled))
}

/// Whether a ray from each pixel to the left border crosses an odd number of lines.
fn inside(sketch: &Grid<Shade>) -> Option<Grid<bool>> {
    let is_path = |at: Coord| sketch[at] == Shade::PATH;
    let (mut odd, mut closed) = (false, true);
    let inside = Grid::from_fn(sketch.size(), |at| {
        if is_path(at) {
            let sides = || neighbours_on_path(sketch.size(), at, is_path);
            closed &= sides().count() % 2 == 0;
            // The ray runs just above the pixels' centres, so it meets the lines that go up.
            odd ^= sides().filter(|&side| Offset::AROUND[side].y < 0).count() % 2 == 1;
        }
        odd
    });
    closed.then_some(inside)
}
