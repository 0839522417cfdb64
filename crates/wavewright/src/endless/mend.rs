//! Changes some cells of an endless level, so that all still fits.

use super::area::Area;
use super::{CellEdit, EndlessLevel, Pins, PinsInWindow};
use crate::base::Work;
use crate::base::{Error, InputError, Size};
use crate::constraints::{MARGINS, plain_tiles};
use crate::level::{Constraints, KeptLevel, TileRun};
use crate::rules::Pick;
use crate::solver::{Collapse, StateId};
use crate::space::{Cell, WorldCell};

/// Pins have no better way to go on, so they may change more around them than a brush does.
const MARGINS_OF_PINS: [u32; 6] = [1, 2, 4, 8, 16, 32];

/// A change to an [`EndlessLevel`] that has been worked out, and is still to be [applied](EndlessLevel::apply).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LevelEdit(Vec<(WorldCell, StateId)>);

impl LevelEdit {
    /// The cells that get another tile, or are painted.
    pub fn cells(&self) -> impl Iterator<Item = WorldCell> {
        self.0.iter().map(|&(cell, _)| cell)
    }
}

/// How the free cells are chosen.
#[derive(Clone, Copy, PartialEq)]
enum Drawing {
    AsBefore,
    Anew(u64),
}

impl EndlessLevel {
    /// Works out how to put `tile` in `cells` and mend their neighbours, as [`TileMap::repaint`](crate::tiles::TileMap::repaint) does.
    /// The constraints go on holding, but for shares.
    ///
    /// # Errors
    /// If there is no such tile or layer, or the level cannot be mended within eight cells.
    pub fn repaint(
        &self,
        cells: impl IntoIterator<Item: Into<WorldCell>>,
        tile: Option<&Pick>,
    ) -> Result<LevelEdit, Error> {
        let cells: Vec<WorldCell> = cells.into_iter().map(Into::into).collect();
        let mut outcome = Err(InputError::new("there is no plain tile to erase with").into());
        for tile in tile.map_or_else(|| plain_tiles(self.model()), |tile| vec![tile.clone()]) {
            let tiles = self.model().first_cells(&self.model().select_some(&tile)?);
            outcome = self.mend(
                cells.iter().map(|&cell| (cell, tiles.clone())).collect(),
                &self.shared.origin.plan.constraints,
                &MARGINS,
            );
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    /// Works out how to draw the cells from `corner` on anew from `seed`, in all layers. The level's constraints go on holding,
    /// but for shares, and the `extra` ones hold for this once.
    ///
    /// # Errors
    /// If it is too large or too far out, or nothing fits.
    pub fn recollapse(
        &self,
        corner: impl Into<WorldCell>,
        size: Size,
        extra: &Constraints,
        seed: u64,
    ) -> Result<LevelEdit, Error> {
        let corner = corner.into().check()?;
        size.check("region", 1)?;
        let (area, constraints) =
            (Area::new([corner.x, corner.y], size), &self.shared.origin.plan.constraints);
        self.solve(area, constraints, extra, Drawing::Anew(seed))
    }

    /// Makes a change. No other may have been applied near it since it was worked out.
    pub fn apply(&mut self, edit: &LevelEdit) {
        let variants = self.model().variants().len();
        for &(cell, state) in edit.0.iter().filter(|(_, state)| state.index() < variants) {
            *self.edits.entry(cell) = CellEdit { state: Some(state), removal: None };
        }
    }

    /// Each in turn, with those before it held.
    pub(crate) async fn place_pins(&mut self, work: &Work) -> Result<(), Error> {
        let (shared, mut held) = (self.shared.clone(), Vec::new());
        for pins in &shared.constraints.pins {
            let Some(area) = Area::around(pins.iter().map(|&(cell, _)| cell)) else { continue };
            // The blocks are the slow part, so they are solved first, in slices. Mending tells of any fault.
            let _ = self.read([area.low[0], area.low[1] & !1].into(), area.size(), work).await;
            let constraints = shared.constraints.in_mends.clone().with(PinsInWindow(held.clone()));
            let mut edit = self.mend(pins.clone(), &constraints, &MARGINS_OF_PINS)?;
            // What is in place already keeps its removals.
            let is_new =
                |&(cell, state): &(WorldCell, StateId)| self.edits.get(cell).state != Some(state);
            edit.0.retain(is_new);
            self.apply(&edit);
            held.extend(pins.iter().cloned());
        }
        Ok(())
    }

    fn mend(
        &self,
        pins: Pins,
        constraints: &Constraints,
        margins: &[u32],
    ) -> Result<LevelEdit, Error> {
        for (cell, _) in &pins {
            if cell.check()?.layer >= self.layers() {
                return Err(InputError::new(format!(
                    "the cell {cell} is above the level, which has {} layers",
                    self.layers()
                ))
                .into());
            }
        }
        let area = Area::around(pins.iter().map(|&(cell, _)| cell))
            .ok_or_else(|| InputError::new("there is no cell to paint"))?;
        let extra = Constraints::default().with(PinsInWindow(pins.clone()));
        let solve = |margin: u32| {
            self.solve(area.grown(margin.into()), constraints, &extra, Drawing::AsBefore)
        };
        let mut edit = margins[1..]
            .iter()
            .fold(solve(margins[0]), |outcome, &margin| outcome.or_else(|_| solve(margin)))?;
        for (cell, _) in pins {
            if edit.cells().all(|changed| changed != cell) {
                edit.0.push((cell, self.state(cell)?));
            }
        }
        Ok(edit)
    }

    fn state(&self, cell: WorldCell) -> Result<StateId, InputError> {
        let window = self.window([cell.x, cell.y & !1], Size::new(1, 2))?;
        Ok(window.states[window.layout.id(Cell::new(0, (cell.y & 1) as u32, cell.layer)).index()])
    }

    fn solve(
        &self,
        free: Area,
        constraints: &Constraints,
        extra: &Constraints,
        drawing: Drawing,
    ) -> Result<LevelEdit, Error> {
        let mut area = free.grown(self.shared.constraints.gap.into());
        area.low[1] &= !1;
        let before = self.window(area.low, area.size())?;
        let plan = area.plan(&self.shared.origin.plan).with_constraints(constraints.clone());
        let is_free = &|cell| free.contains(before.layout.world_cell(cell));
        let attempt = |changes_little| -> Result<_, Error> {
            let seed = if let Drawing::Anew(seed) = drawing { seed } else { self.seed() };
            let kept = KeptLevel {
                states: &before.states,
                is_free,
                extra,
                changes_little,
                overrules_plan: false,
            };
            let run = TileRun::new(self.model(), &plan, self.settings(), seed, Some(kept))?;
            Ok(if drawing == Drawing::AsBefore { run.following(&before.states) } else { run }
                .finish()?)
        };
        let is_joined = !self.shared.constraints.openings.is_empty();
        let is_mend = drawing == Drawing::AsBefore;
        let after = attempt(is_mend)
            .or_else(|error| if is_joined { attempt(!is_mend) } else { Err(error) })?;
        let cells = before.layout.cells().zip(before.states.iter().zip(&*after.states));
        Ok(LevelEdit(
            cells
                .filter(|(_, (old, new))| old != new)
                .map(|(cell, (_, &new))| (before.layout.world_cell(cell), new))
                .collect(),
        ))
    }
}
