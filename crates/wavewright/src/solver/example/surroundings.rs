//! The 3×3 cells around each cell of a plane.

use crate::solver::Graph;

/// The place of the cell itself. The others are in reading order.
pub(super) const MIDDLE: usize = 4;
/// Where each of the solver's directions leads. Hexagons have the last two as well.
pub(super) const PLACE_OF_DIRECTION: [usize; 6] = [5, 3, 7, 1, 6, 2];
/// The 2×2 window of which a cell is the first.
pub(super) const SQUARE: [usize; 4] = [4, 5, 7, 8];

/// One more cell than the graph has stands for all that is outside.
#[derive(Debug)]
pub(super) struct Surroundings(Vec<[u32; 9]>);

impl Surroundings {
    pub fn of(graph: &Graph) -> Self {
        let outside = graph.cell_count() as u32;
        let mut all = vec![[outside; 9]; graph.cell_count() + 1];
        for cell in graph.cells() {
            all[cell.index()][MIDDLE] = cell.0;
            for (direction, neighbour) in graph.arrows(cell) {
                if let Some(&place) = PLACE_OF_DIRECTION.get(direction) {
                    all[cell.index()][place] = neighbour.0;
                }
            }
        }
        for cell in 0..graph.cell_count() {
            for (corner, across, down) in [(0, 3, 1), (2, 5, 1), (6, 3, 7), (8, 5, 7)] {
                // At a jagged edge, one of the two ways there leads outside.
                let by_way_of = |first: usize, then: usize| all[all[cell][first] as usize][then];
                all[cell][corner] =
                    all[cell][corner].min(by_way_of(across, down)).min(by_way_of(down, across));
            }
        }
        Self(all)
    }

    /// Also the number of the cell that is outside.
    pub fn cell_count(&self) -> usize {
        self.0.len() - 1
    }

    #[inline(always)]
    pub fn around(&self, cell: u32) -> &[u32; 9] {
        &self.0[cell as usize]
    }

    /// The 16 cells that are two steps away, always in the same order.
    pub fn outer_ring(&self, cell: u32) -> [u32; 16] {
        const WAYS: [[usize; 2]; 16] = [
            [0, 0],
            [1, 0],
            [1, 1],
            [1, 2],
            [2, 2],
            [3, 0],
            [5, 2],
            [3, 3],
            [5, 5],
            [3, 6],
            [5, 8],
            [6, 6],
            [7, 6],
            [7, 7],
            [7, 8],
            [8, 8],
        ];
        WAYS.map(|[first, then]| self.around(self.around(cell)[first])[then])
    }
}
