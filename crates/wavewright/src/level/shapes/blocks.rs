//! Drafts a large level in blocks.
//!
//! An example often shows how a wall or a coast begins, and not how it ends. Over hundreds of cells such
//! lines pile up into bands. So a small level that wraps is repeated everywhere, and then each block is
//! drawn anew within its rim, where every line has to end or join up and the shares have to be right.

use super::draws::{self, Effort};
use crate::base::{Activity, Coord, Grid, InputError, SharedStage, Size, Stage, Work, hash};
use crate::level::{TilePlan, TileRun};
use crate::rules::TileModel;
use crate::solver::{Settings, StateId};
use crate::space::Cell;

/// Some examples only wrap at a small size. All are even, as staggered cells need.
const PATCH_SIDES: [u32; 10] = [40, 32, 44, 36, 40, 32, 24, 20, 12, 6];
/// What a patch of side 1 would add to its shortfall.
const COST_OF_REPEATING: f32 = 6.0;
const GOOD_PATCH: f32 = 0.2;
/// Shares that are further off tell of a terrain that cannot wrap, such as the ground of a side view.
const MOST_DISTANCE: f32 = 0.4;
/// Blocks overlap, so that no rim of the patch is left.
const BLOCK: u32 = 32;
const STRIDE: u32 = 28;

/// In reading order. `None` if no small level of these tiles wraps.
pub(super) async fn draft(
    model: &TileModel,
    size: Size,
    settings: Settings,
    work: &Work,
) -> Result<Option<Vec<StateId>>, InputError> {
    let settings = settings.with_restarts(0);
    work.report(Activity::Draft, 0.0);
    let Some(patch) = patch(model, settings, work).await? else { return Ok(None) };
    let period = patch.size().width;
    let mut level = Grid::from_fn(size, |at| patch[Coord::new(at.x % period, at.y % period)]);
    let count = |length: u32| length.saturating_sub(BLOCK - STRIDE).div_ceil(STRIDE).max(1);
    // The blocks of one phase do not touch, so threads can share them.
    for phase in 0..4 {
        let places = Size::new(count(size.width), count(size.height))
            .coords()
            .filter(|at| at.x % 2 + 2 * (at.y % 2) == phase);
        let block = |at: Coord| {
            let corner = Coord::new(at.x * STRIDE, at.y * STRIDE);
            let own =
                Size::new(BLOCK.min(size.width - corner.x), BLOCK.min(size.height - corner.y));
            let states =
                Grid::from_fn(own, |at| level[Coord::new(corner.x + at.x, corner.y + at.y)]);
            let block = Block { model: model.clone(), settings, level: size, corner, states };
            (
                corner,
                SharedStage::new(Stage::new(
                    |work| async move { Box::pin(block.redraw(&work)).await },
                )),
            )
        };
        let blocks: Vec<_> = places.map(block).collect();
        let stages: Vec<_> = blocks.iter().map(|(_, stage)| stage.clone()).collect();
        work.finish_all(stages, Activity::Draft, [phase, phase + 1].map(|done| done as f32 / 4.0))
            .await;
        for (corner, stage) in &blocks {
            for (at, &state) in stage.get().into_iter().flatten().flat_map(Grid::iter) {
                level[Coord::new(corner.x + at.x, corner.y + at.y)] = state;
            }
        }
    }
    Ok(Some(level.values().to_vec()))
}

async fn patch(
    model: &TileModel,
    settings: Settings,
    work: &Work,
) -> Result<Option<Grid<StateId>>, InputError> {
    let mut best: Option<(f32, Grid<StateId>)> = None;
    for (draw, side) in (0..).zip(PATCH_SIDES) {
        let (plan, seed) =
            (TilePlan::new(Size::new(side, side)).with_periodic(true), hash([settings.seed, draw]));
        let run = TileRun::unconstrained(model, &plan, settings, seed)?;
        let found = draws::best(&run, seed, Effort::PATCH, work).await;
        if let Some(own) = found.filter(|own| own.likeness.distance <= MOST_DISTANCE) {
            let cost = own.likeness.shortfall() + COST_OF_REPEATING / side as f32;
            best = best
                .filter(|best| best.0 <= cost)
                .or(Some((cost, Grid::new(plan.size, own.states)?)));
        }
        if best.as_ref().is_some_and(|best| best.0 <= GOOD_PATCH) {
            break;
        }
    }
    Ok(best.map(|(_, patch)| patch))
}

struct Block {
    model: TileModel,
    settings: Settings,
    level: Size,
    corner: Coord,
    states: Grid<StateId>,
}

impl Block {
    /// If no draw fits the rim, what is there is varied by pasting.
    async fn redraw(self, work: &Work) -> Option<Grid<StateId>> {
        let (model, size) = (&self.model, self.states.size());
        let seed = hash([self.settings.seed, self.corner.x.into(), self.corner.y.into()]);
        let mut run =
            TileRun::unconstrained(model, &TilePlan::new(size), self.settings, seed).ok()?;
        let (layout, whole) = (run.layout().clone(), TilePlan::new(self.level).layout(model).ok()?);
        let in_level = |cell: Cell| Cell::new(self.corner.x + cell.x, self.corner.y + cell.y, 0);
        let is_rim = |&cell: &Cell| {
            layout.neighbours(cell).count() < whole.neighbours(in_level(cell)).count()
        };
        let pin = |cell: Cell| {
            Some((
                layout.id(cell),
                model.singles()[self.states[cell.coord()].index()].states(model.rules())?,
            ))
        };
        run.solver.restrict(layout.cells().filter(is_rim).filter_map(pin)).ok()?;
        let is_edge =
            |cell, side| !is_rim(&cell) && whole.neighbour(in_level(cell), side).is_none();
        let mut best = None;
        for run in draws::within_frame(&run, is_edge).iter().chain([&run]) {
            if best.is_none() {
                best = draws::best(run, seed, Effort::BLOCK, work).await.map(|own| own.states);
            }
        }
        let states = match best {
            Some(states) => states,
            None => draws::paste(&run, self.states.values(), seed, Effort::BLOCK, work).await?.0,
        };
        Grid::new(size, states).ok()
    }
}
