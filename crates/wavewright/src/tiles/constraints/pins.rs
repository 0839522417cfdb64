use super::{Constraint, Setup};
use crate::InputError;
use crate::tiles::{Cell, Pick};

/// Puts a tile in a cell, even one whose weight is 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    cell: Cell,
    tiles: Pick,
}

impl Pin {
    /// Makes `cell` one of `tiles`. A big tile has its top left there.
    pub fn new(cell: impl Into<Cell>, tiles: impl Into<Pick>) -> Self {
        Self { cell: cell.into(), tiles: tiles.into() }
    }
}

impl Constraint for Pin {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        setup.pin(self.cell, &setup.model().first_cells(&setup.select_some(&self.tiles)?))
    }
}

/// Puts a ready-made arrangement of tiles in a level.
#[derive(Clone, Debug, PartialEq)]
pub struct SetPiece(Vec<Pin>);

impl SetPiece {
    /// Pins `rows` of tiles with their top left at `corner`. An empty name leaves its cell free.
    /// A piece of several storeys is one of these for each.
    pub fn new<Row: IntoIterator<Item: Into<Pick>>>(
        corner: impl Into<Cell>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let Cell { x, y, layer } = corner.into();
        let pins = (0..).zip(rows).flat_map(|(down, row)| {
            (0..).zip(row).map(move |(across, tiles)| {
                Pin::new([x.saturating_add(across), y.saturating_add(down), layer], tiles)
            })
        });
        Self(pins.filter(|pin| !pin.tiles.text().is_empty()).collect())
    }
}

impl Constraint for SetPiece {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.0.iter_mut().try_for_each(|pin| pin.start(setup))
    }
}
