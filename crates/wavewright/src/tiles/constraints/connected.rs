use super::ports::{self, Ports};
use super::reachability::{Disconnection, Reachability};
use super::reconnection::Reconnection;
use super::{Breach, Cells, Constraint, Selection, Setup};
use crate::InputError;
use crate::solver::CellId;
use crate::tiles::side::Sides;
use crate::tiles::{Cell, Layout, Pick, TileModel};

/// Without points to join, this many first choices are scattered over the level. The first small
/// room to be walled in would otherwise be the only one.
const SCATTERED_CHOICES: u32 = 24;

/// Keeps a level walkable. One can step between two tiles where both are open, as the tileset says.
#[derive(Clone, Debug)]
pub struct Connected {
    points: Vec<Cell>,
    is_everywhere: bool,
    through: Option<Pick>,
    /// The open sides of each variant, and the variants that have any.
    openings: Vec<Sides>,
    walkable: Selection,
    scattered: u32,
    /// In a window of an endless level, the cells that are joined to the rest of it already.
    is_kept: Vec<bool>,
    reachability: Reachability,
    reconnection: Option<Reconnection>,
}

impl Connected {
    /// One can walk between all of `points`.
    pub fn points(points: impl IntoIterator<Item: Into<Cell>>) -> Self {
        Self {
            points: points.into_iter().map(Into::into).collect(),
            is_everywhere: false,
            through: None,
            openings: Vec::new(),
            walkable: Selection::default(),
            scattered: 0,
            is_kept: Vec::new(),
            reachability: Reachability::default(),
            reconnection: None,
        }
    }

    /// One can walk between all walkable cells.
    pub fn everywhere() -> Self {
        Self::points([[0; 2]; 0]).and_everywhere()
    }

    /// Every other walkable cell is joined to the points as well.
    #[must_use]
    pub fn and_everywhere(self) -> Self {
        Self { is_everywhere: true, ..self }
    }

    /// Counts `tiles` as open on all sides and the rest as shut, whatever the tileset says.
    #[must_use]
    pub fn through(self, tiles: impl Into<Pick>) -> Self {
        Self { through: Some(tiles.into()), ..self }
    }

    pub(super) fn stated(points: Vec<Cell>, is_everywhere: bool, through: Option<Pick>) -> Self {
        Self { is_everywhere, through, ..Self::points(points) }
    }

    pub(super) fn is_only_everywhere(&self) -> bool {
        self.is_everywhere && self.points.is_empty()
    }

    /// The open sides of each variant.
    pub(super) fn openings(&self, model: &TileModel) -> Result<Vec<Sides>, InputError> {
        let Some(pick) = &self.through else {
            return Ok(model.variants().iter().map(|variant| variant.walk).collect());
        };
        let (tiles, sides) = (model.select_some(pick)?, model.shape().sides());
        Ok((0..model.variants().len())
            .map(|variant| sides.iter().copied().filter(|_| tiles.contains(variant)).collect())
            .collect())
    }

    fn is_kept(&self, cell: CellId) -> bool {
        self.is_kept.get(cell.index()) == Some(&true)
    }

    fn note(&mut self, cell: Cell, cells: &Cells, layout: &Layout) {
        let union = |open: Sides, variant: usize| open.union(self.openings[variant]);
        let open = cells.options(cell).fold(Sides::default(), union);
        self.reachability.set_open(layout, cell, open);
        if self.is_everywhere && !self.is_kept(cells.layout().id(cell)) {
            self.reachability
                .set_needed(cells.layout().id(cell), cells.must_be(cell, &self.walkable));
        }
    }
}

impl Constraint for Connected {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let (model, layout) = (setup.model(), setup.layout());
        self.openings = self.openings(model)?;
        self.walkable = model.select_where(|variant| !self.openings[variant].is_empty());
        if self.walkable.is_empty() {
            return Err(model.error(
                "cells are to be connected, but no tile that is switched on is walkable: list the \
                 sockets under `walkable`, or name the tiles to go through",
            ));
        }
        self.reachability = Reachability::new(layout.cell_count());
        if let Some(kept) =
            setup.kept.filter(|_| layout.corner.is_some() && self.is_only_everywhere())
        {
            Ports { cells: self.points, is_kept: self.is_kept } =
                ports::find(kept, &self.openings, setup)?;
            if self.points.is_empty() {
                // Nothing leads here, so nothing here could be reached.
                let shut = self.walkable.complement();
                layout
                    .cells()
                    .filter(|&cell| (kept.is_free)(cell))
                    .try_for_each(|cell| setup.keep(cell, &shut))?;
            }
        }
        for &point in &self.points {
            setup.keep(point, &self.walkable)?;
            self.reachability.set_needed(layout.id(point), true);
        }
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let layout = &cells.layout().for_walking();
        cells.changed().iter().for_each(|&cell| self.note(cell, cells, layout));
        let cut_off = self.reachability.update(layout, cells.changed()).map_err(
            |Disconnection { at, stranded }| {
                let reason = format!(
                    "the last way between {} and the rest is shut",
                    layout.world_cell(layout.cell(stranded))
                );
                let hint = if cells.model().tileset().has_sheets() {
                    ", which is likelier if only some of the floor is marked as walkable"
                } else {
                    ""
                };
                let reason = reason + hint;
                self.reconnection = Some(Reconnection::new(layout.cell(stranded)));
                Breach::new(layout.cell(at), reason)
            },
        )?;
        self.reconnection = self
            .reconnection
            .and_then(|reconnection| reconnection.lead(&self.reachability, &self.openings, cells));
        if !self.is_everywhere {
            return Ok(());
        }
        let shut = self.walkable.complement();
        cut_off
            .into_iter()
            .filter(|&cell| !self.is_kept(cell))
            .try_for_each(|cell| cells.keep(layout.cell(cell), &shut))?;
        self.scattered =
            if self.reachability.needs_no_cell() { 0 } else { self.scattered.saturating_add(1) };
        if self.points.len() < 2 && self.scattered < SCATTERED_CHOICES {
            let anywhere = cells.random_cell();
            cells.suggest(anywhere, &cells.model().select_where(|_| true));
        }
        Ok(())
    }
}
