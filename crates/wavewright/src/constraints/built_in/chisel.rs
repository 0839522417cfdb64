use super::flood::Flood;
use crate::base::InputError;
use crate::level::{Breach, Constraint, Setup};
use crate::rules::Pick;
use crate::solver::{CellId, Graph};
use crate::space::Cell;

/// Pins a winding way of floor between key points, by Boris the Brave's chiselling.
///
/// Every cell that the other constraints let be floor starts open. They are closed in random order,
/// each unless that would part the key points, and what is left is pinned.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// # let model = TileModel::new(&Tileset::load("tilesets/cave.ron")?)?;
/// let plan = TilePlan::new(Size::new(16, 16)).with(Chisel::new("floor", [[3, 3], [12, 12]]));
/// let map = model.start(&plan, Settings::seeded(1))?.finish()?;
/// assert_eq!(map.get([12, 12]).unwrap().tile(), "floor");
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Chisel {
    floor: Pick,
    points: Vec<Cell>,
}

impl Chisel {
    /// Joins `points` with `floor`, which must fit beside itself.
    pub fn new(floor: impl Into<Pick>, points: impl IntoIterator<Item: Into<Cell>>) -> Self {
        Self { floor: floor.into(), points: points.into_iter().map(Into::into).collect() }
    }
}

impl Constraint for Chisel {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        if setup.postpone() || self.points.is_empty() {
            return Ok(());
        }
        let (layout, floor) = (setup.layout(), setup.model().select_some(&self.floor)?);
        let keys: Vec<CellId> =
            self.points.iter().map(|&point| layout.checked_id(point)).collect::<Result<_, _>>()?;
        let mut order: Vec<CellId> = layout.cells().map(|cell| layout.id(cell)).collect();
        let is_open = layout.cells().map(|cell| setup.may_be(cell, &floor)).collect();
        let mut block = Block::new(layout.graph()?, is_open, &keys);
        if let Some(stranded) = block.stranded(&keys) {
            let reason = format!("no way of {} can join the key points", self.floor);
            setup.refuse(Breach::new(layout.cell(stranded), reason));
            return Ok(());
        }
        for last in (1..order.len()).rev() {
            order.swap(last, setup.random_below(last + 1));
        }
        order.iter().for_each(|&cell| block.try_closing(cell));
        let mut left = order.into_iter().filter(|cell| block.is_open[cell.index()]);
        left.try_for_each(|cell| setup.pin(layout.cell(cell), &floor))
    }
}

struct Block {
    graph: Graph,
    is_open: Vec<bool>,
    is_key: Vec<bool>,
    keys: usize,
    flood: Flood,
}

impl Block {
    fn new(graph: Graph, is_open: Vec<bool>, keys: &[CellId]) -> Self {
        let mut is_key = vec![false; is_open.len()];
        keys.iter().for_each(|key| is_key[key.index()] = true);
        let keys = is_key.iter().filter(|&&is_key| is_key).count();
        Self { graph, flood: Flood::new(is_open.len()), is_open, is_key, keys }
    }

    fn pieces(&mut self, seeds: &[CellId]) -> Vec<Vec<CellId>> {
        let Self { graph, is_open, flood, .. } = self;
        let open = |cell: &CellId| is_open[cell.index()];
        flood.pieces(seeds.iter().copied().filter(open), |cell| graph.neighbours(cell).filter(open))
    }

    /// A key point that is cut off from another before anything is closed.
    fn stranded(&mut self, keys: &[CellId]) -> Option<CellId> {
        let shut = keys.iter().copied().find(|key| !self.is_open[key.index()]);
        shut.or_else(|| {
            self.pieces(keys).concat().into_iter().find(|cell| self.is_key[cell.index()])
        })
    }

    fn try_closing(&mut self, cell: CellId) {
        if self.is_key[cell.index()] || !std::mem::take(&mut self.is_open[cell.index()]) {
            return;
        }
        let around: Vec<CellId> = self.graph.neighbours(cell).collect();
        for piece in self.pieces(&around) {
            match piece.iter().filter(|cell| self.is_key[cell.index()]).count() {
                // All of it would be closed in its turn.
                0 => piece.iter().for_each(|cell| self.is_open[cell.index()] = false),
                keys if keys < self.keys => self.is_open[cell.index()] = true,
                _ => {}
            }
        }
    }
}
