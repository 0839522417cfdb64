//! Which cells a level has, and which are neighbours.

use super::placement::{CellShape, Twist};
use super::{Cell, Side, TileModel, TilePlan, Tiling, WorldCell};
use crate::solver::{CellId, Graph, Link, Solver};
use crate::{InputError, Place, Size};

/// The cells of a level: which are neighbours, and where each lies in the world. Clones share their data.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    size: Size,
    layers: u32,
    is_periodic: bool,
    pub(super) shape: CellShape,
    pub(super) twist: Option<Twist>,
    /// Where it begins, if it is a window of an endless level.
    pub(super) corner: Option<[i64; 2]>,
}

impl Layout {
    pub(super) fn new(model: &TileModel, plan: &TilePlan) -> Result<Self, InputError> {
        let (size, layers, shape) = (plan.size, plan.layers, model.shape());
        size.check("output", 1)?;
        let grid_cells = plan.grid.as_ref().map(|grid| grid.cells());
        let fault = if !(1..=Size::MAX_SIDE).contains(&layers) {
            format!("{layers} layers are asked for, but there must be from 1 to {}", Size::MAX_SIDE)
        } else if layers > 1 && !shape.is_layered {
            format!("{layers} layers are asked for, but no tile has a socket on its top or bottom")
        } else if shape.tiling == Tiling::Hex && plan.periodic && size.height % 2 == 1 {
            format!("hexagons only wrap with an even number of rows, not {}", size.height)
        } else if shape.tiling == Tiling::Hex && grid_cells.is_some() {
            "hexagonal tiles cannot be bent into a grid of quads".to_owned()
        } else if let Some(cells) = grid_cells.filter(|&cells| cells != size) {
            format!("the size is {size}, but the grown grid has {cells} cells")
        } else {
            let cells = size.area().saturating_mul(layers as usize);
            Solver::check_capacity(cells, model.variants().len())?;
            let twist = plan.grid.clone().map(|grid| Twist::new(grid, shape.width));
            return Ok(Self {
                size,
                layers,
                is_periodic: plan.periodic,
                shape,
                twist,
                corner: plan.corner,
            });
        };
        Err(model.error(fault))
    }

    /// The columns and rows.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The storeys.
    pub fn layers(&self) -> u32 {
        self.layers
    }

    /// The shape of the cells.
    pub fn tiling(&self) -> Tiling {
        self.shape.tiling
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.size.area() * self.layers as usize
    }

    /// Every cell, in reading order and then by layer.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + Clone + use<> {
        let size = self.size;
        (0..self.layers)
            .flat_map(move |layer| size.coords().map(move |at| Cell::new(at.x, at.y, layer)))
    }

    /// The place of `cell` among the [`cells`](Self::cells), if it is inside.
    pub fn index(&self, cell: Cell) -> Option<usize> {
        (self.size.contains(cell.coord()) && cell.layer < self.layers)
            .then(|| self.id(cell).index())
    }

    /// Where `cell` is in the endless level that this is a window of. In other levels that is the cell itself.
    pub fn world_cell(&self, cell: Cell) -> WorldCell {
        let [x, y] = self.corner.unwrap_or_default();
        WorldCell::from(cell).offset(x, y)
    }

    /// The inverse of [`world_cell`](Self::world_cell), if that is inside.
    pub fn local_cell(&self, cell: WorldCell) -> Option<Cell> {
        let [x, y] = self.corner.unwrap_or_default();
        let within = cell.offset(-x, -y);
        let cell = Cell::new(within.x.try_into().ok()?, within.y.try_into().ok()?, cell.layer);
        self.index(cell).map(|_| cell)
    }

    /// Itself, but for the patch that an endless level repeats: that has to be joined without its wrapping.
    pub(super) fn for_walking(&self) -> Self {
        Self { is_periodic: self.is_periodic && self.corner.is_none(), ..self.clone() }
    }

    /// Whether the level ends on this side, and does not lead on into an endless one.
    pub(super) fn ends_at(&self, side: Side) -> bool {
        self.corner.is_none() || !side.is_flat()
    }

    /// The sides that the cells have.
    pub fn sides(&self) -> &'static [Side] {
        self.shape.sides()
    }

    /// The cell that touches `cell` on `side`, if there is one.
    pub fn neighbour(&self, cell: Cell, side: Side) -> Option<Cell> {
        let [across, down, up] = self.shape.tiling.step_to(side, cell.y)?;
        self.index(cell)?;
        let by = crate::grid::Offset::new(across, down);
        let at = self.size.shift(cell.coord(), by, self.is_periodic)?;
        let layer = cell.layer.checked_add_signed(up).filter(|&layer| layer < self.layers)?;
        Some(Cell::new(at.x, at.y, layer))
    }

    /// The cells that touch `cell`.
    pub fn neighbours(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        self.sides().iter().filter_map(move |&side| self.neighbour(cell, side))
    }

    /// The fewest steps from one cell inside to another, without wrapping.
    pub(super) fn steps(&self, from: Cell, to: Cell) -> u32 {
        let rows = from.y.abs_diff(to.y);
        let columns = match self.shape.tiling {
            Tiling::Square => from.x.abs_diff(to.x),
            // Each step to another row also goes half a cell sideways.
            Tiling::Hex => {
                let halves = |cell: Cell| 2 * cell.x + cell.y % 2;
                halves(from).abs_diff(halves(to)).saturating_sub(rows) / 2
            }
        };
        rows + columns + from.layer.abs_diff(to.layer)
    }

    /// For a cell that is known to be inside.
    pub(super) fn id(&self, cell: Cell) -> CellId {
        CellId((cell.layer * self.size.height + cell.y) * self.size.width + cell.x)
    }

    pub(super) fn checked_id(&self, cell: Cell) -> Result<CellId, InputError> {
        self.index(cell).map(|_| self.id(cell)).ok_or_else(|| {
            let layers = if self.layers > 1 { format!("x{}", self.layers) } else { String::new() };
            InputError::new(format!("the cell {cell} is outside the {}{layers} level", self.size))
                .at(Place::Cell(cell.coord()))
        })
    }

    pub(super) fn cell(&self, CellId(id): CellId) -> Cell {
        let Size { width, height } = self.size;
        Cell::new(id % width, id / width % height, id / width / height)
    }

    pub(super) fn graph(&self) -> Result<Graph, InputError> {
        let axes = self.shape.tiling.axes(self.shape.is_layered);
        let links = self.cells().flat_map(|cell| {
            axes.clone().filter_map(move |(axis, side)| {
                Some(Link { from: self.id(cell), axis, to: self.id(self.neighbour(cell, side)?) })
            })
        });
        Graph::new(self.cell_count(), links)
    }
}
