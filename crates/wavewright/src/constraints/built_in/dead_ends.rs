use super::links::Links;
use crate::base::InputError;
use crate::level::{Breach, Cells, Constraint, Setup};
use crate::rules::Pick;
use crate::space::Cell;

/// Forbids ways that just end: no cell has only one way out. A way may lead out of the level.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// let plan = TilePlan::new(Size::new(16, 16)).with(NoDeadEnds::of("#road"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct NoDeadEnds {
    of: Option<Pick>,
    links: Links,
}

impl NoDeadEnds {
    /// Among the cells that can be walked on.
    pub fn walking() -> Self {
        Self::default()
    }

    /// Among these tiles, such as roads or pipes.
    pub fn of(tiles: impl Into<Pick>) -> Self {
        Self { of: Some(tiles.into()), ..Self::default() }
    }

    fn check_cell(&self, cells: &mut Cells, cell: Cell) -> Result<(), Breach> {
        let links = &self.links;
        let is_out = |side: usize| {
            links.across(cells, (cell, side)).is_none() && cells.may_be(cell, &links.towards[side])
        };
        let possible: Vec<usize> = (0..links.ring.len())
            .filter(|&side| links.may_link(cells, (cell, side)) || is_out(side))
            .collect();
        let sure = possible.iter().filter(|&&side| links.must_link(cells, (cell, side))).count();
        let breach = || Breach::new(cell, "a way would end here");
        match possible.len() {
            1 if sure == 1 => Err(breach()),
            // The one way that is left has to be there.
            2 if sure == 1 => possible.into_iter().try_for_each(|side| {
                let both = [(cell, side)].into_iter().chain(links.across(cells, (cell, side)));
                both.into_iter().try_for_each(|(cell, side)| {
                    cells.keep(cell, &links.towards[side]).map_err(|_| breach())
                })
            }),
            _ => Ok(()),
        }
    }
}

impl Constraint for NoDeadEnds {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.links = Links::new(setup.model(), self.of.as_ref())?;
        let ways = |own| self.links.towards.iter().filter(|tiles| tiles.contains(own)).count();
        let others = setup.model().select_where(|own| ways(own) != 1);
        setup.layout().cells().try_for_each(|cell| setup.keep(cell, &others))
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(2)
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let layout = cells.layout();
        let mut near =
            cells.changed().iter().flat_map(|&cell| layout.neighbours(cell).chain([cell]));
        near.try_for_each(|cell| self.check_cell(cells, cell))
    }
}
