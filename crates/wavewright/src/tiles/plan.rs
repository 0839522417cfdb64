use super::constraints::{Constraint, Constraints};
use crate::Size;
use crate::growing::QuadGrid;
use crate::setters::setters;

/// What is asked of the result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TilePlan {
    /// In tiles.
    pub size: Size,
    /// The storeys, for a tileset with sockets on top and below. 1 by default.
    pub layers: u32,
    /// Whether the result tiles seamlessly. Off by default.
    pub periodic: bool,
    /// What holds besides the tileset's own rules and constraints.
    pub constraints: Constraints,
    /// The grid that the tiles are bent into, which must have `size` cells. None by default.
    pub grid: Option<QuadGrid>,
    /// How many levels are made, of which the best is used, if a [`Prefer`](super::constraints::Prefer) scores them. 8 by default.
    /// The result has the seed of that one.
    pub candidates: Option<u32>,
    /// How many threads make those. 0 is one for each core.
    pub(crate) threads: usize,
    /// Where it begins, if it is a window of an endless level. Its edges then lead on, and its constraints include the tileset's.
    pub(super) corner: Option<[i64; 2]>,
}

impl TilePlan {
    /// A plain grid of this size.
    pub fn new(size: Size) -> Self {
        Self {
            size,
            layers: 1,
            periodic: false,
            constraints: Constraints::default(),
            grid: None,
            candidates: None,
            threads: 0,
            corner: None,
        }
    }

    /// For an [`EndlessLevel`](super::EndlessLevel), which needs no size.
    pub fn endless() -> Self {
        Self::new(Size::new(1, 1))
    }

    /// A level in the cells of a grown grid.
    pub fn twisted(grid: QuadGrid) -> Self {
        Self { size: grid.cells(), grid: Some(grid), ..Self::new(Size::default()) }
    }

    /// Sets the field `candidates`.
    #[must_use]
    pub fn with_candidates(self, candidates: u32) -> Self {
        Self { candidates: Some(candidates), ..self }
    }

    /// Adds a constraint.
    #[must_use]
    pub fn with(mut self, constraint: impl Constraint + Clone) -> Self {
        self.constraints.push(constraint);
        self
    }
}

setters!(TilePlan {
    with_layers => layers: u32,
    with_periodic => periodic: bool,
    with_constraints => constraints: Constraints,
});
