//! A model's examples, as the solver takes them.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Fits, TileVariant};
use crate::base::{Coord, InputError};
use crate::look::artwork::{Example, Stack};
use crate::solver::{self, CellId, Graph, Link, StateId};
use crate::space::CellShape;

/// An example's edge is a frame, such as sea or a wall, if so few tiles make up this share of it.
const TILES_OF_A_FRAME: usize = 4;
const SHARE_OF_A_FRAME: f32 = 0.8;

#[derive(Clone, Debug)]
pub(crate) struct Shapes {
    pub example: Arc<solver::Example>,
    /// If all the examples' edges are frames: for each side, the variants that lie on such an edge.
    pub frame: Option<Vec<Vec<usize>>>,
}

impl Shapes {
    pub fn new(
        examples: &[Example],
        variants: &[TileVariant],
        fits: &Fits,
        shape: CellShape,
    ) -> Result<Self, InputError> {
        let weighted = variants.iter().enumerate().rev().filter(|(_, own)| own.weight > 0.0);
        let variant_of: HashMap<&Stack, usize> =
            weighted.filter_map(|(index, own)| Some((own.stack.as_ref()?, index))).collect();
        let sides = shape.tiling.sides(false);
        let (mut states, mut links, mut edges) =
            (Vec::new(), Vec::new(), vec![HashMap::new(); sides.len()]);
        // More would not fit into a graph, and would teach little more.
        let mut room = Graph::MAX_CELLS;
        for example in examples
            .iter()
            .take_while(|own| room.checked_sub(own.size().area()).map(|left| room = left).is_some())
        {
            let first = states.len() as u32;
            let id = |at: Coord| CellId(first + at.y * example.size().width + at.x);
            for (at, stack) in example.iter() {
                let variant = stack.as_ref().and_then(|stack| variant_of.get(stack).copied());
                states.push(variant.map(|own| StateId(own as u32)));
                for (direction, &side) in sides.iter().enumerate() {
                    let [x, y, _] =
                        shape.arrangement().step_to(side, at.x, at.y).unwrap_or_default();
                    let next = Coord::new(at.x.wrapping_add_signed(x), at.y.wrapping_add_signed(y));
                    if example.get(next).is_none_or(Option::is_none) {
                        variant
                            .into_iter()
                            .for_each(|own| *edges[direction].entry(own).or_insert(0_usize) += 1);
                    } else if direction % 2 == 0 {
                        links.push(Link {
                            from: id(at),
                            axis: solver::Axis(direction as u8 / 2),
                            to: id(next),
                        });
                    }
                }
            }
        }
        let beside = |variant, direction: usize| fits.beside(variant, sides[direction]);
        let example = solver::Example::new(
            &Graph::new(states.len(), links)?,
            states.into_iter(),
            variants.len(),
            sides.len(),
            beside,
        );
        Ok(Self { example: example.into(), frame: edges.into_iter().map(frame_of).collect() })
    }
}

/// `counts` are by variant.
fn frame_of(counts: HashMap<usize, usize>) -> Option<Vec<usize>> {
    let mut sorted: Vec<usize> = counts.values().copied().collect();
    sorted.sort_unstable();
    let commonest: usize = sorted.iter().rev().take(TILES_OF_A_FRAME).sum();
    (commonest as f32 >= SHARE_OF_A_FRAME * sorted.iter().sum::<usize>() as f32)
        .then(|| counts.into_keys().collect())
}
