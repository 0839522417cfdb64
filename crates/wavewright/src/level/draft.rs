//! Drafts a large level of learned tiles in blocks.
//!
//! An example often shows how a wall or a coast begins, and not how it ends. Over hundreds of cells such
//! lines pile up, until the level is all stripes. So a small level that wraps is repeated everywhere, and
//! then each block is solved anew within its rim, where every line has to end or join up.

use super::TilePlan;
use crate::base::{Activity, Work};
use crate::base::{Coord, Grid, InputError, Size};
use crate::rules::TileModel;
use crate::solver::{Settings, Solver, StateId, StateSet, Status};

/// Some examples only wrap at a small size.
const BASE_SIDES: [u32; 7] = [48, 40, 32, 24, 24, 12, 6];
/// What a base of side 1 would add to its distance from the shares.
const COST_OF_REPEATING: f64 = 3.0;
const GOOD_BASE: f64 = 0.19;
/// The cells that may be solved in search of a base.
const CELLS_FOR_A_BASE: usize = 48_000;
/// Larger blocks fail more often. They overlap, so that no rim of the base is left.
const BLOCK: u32 = 24;
const STRIDE: usize = 20;
/// Where a block fails, four of this side are tried.
const QUARTER: u32 = 14;
const WORK_PER_CELL: u64 = 40;

struct Drafter<'a> {
    model: &'a TileModel,
    settings: Settings,
    /// One for each state.
    singles: Vec<StateSet>,
    draws: u64,
    work: &'a Work,
}

struct Solved {
    states: Grid<StateId>,
    distance: f64,
}

/// In reading order. `None` if no small level of these tiles wraps.
pub(super) async fn draft(
    model: &TileModel,
    size: Size,
    settings: Settings,
    work: &Work,
) -> Result<Option<Vec<StateId>>, InputError> {
    let states = (0..model.variants().len() as u32).map(StateId);
    let singles =
        states.map(|own| StateSet::matching(model.rules(), |state| state == own)).collect();
    let mut drafter =
        Drafter { model, settings: settings.with_restarts(0), singles, draws: 0, work };
    work.report(Activity::Draft, 0.0);
    let Some(base) = drafter.base().await? else { return Ok(None) };
    let period = base.size().width;
    let mut level = Grid::from_fn(size, |at| base[Coord::new(at.x % period, at.y % period)]);
    // All offsets are even, so that a block's rows of hexagons are shifted as the level's are.
    for top in (0..size.height).step_by(STRIDE) {
        work.report(Activity::Draft, top as f32 / size.height as f32);
        for left in (0..size.width).step_by(STRIDE) {
            if !drafter.redraw(&mut level, Coord::new(left, top), BLOCK).await? {
                for at in Size::new(2, 2).coords() {
                    let corner =
                        Coord::new(left + at.x * (BLOCK - QUARTER), top + at.y * (BLOCK - QUARTER));
                    drafter.redraw(&mut level, corner, QUARTER).await?;
                }
            }
        }
    }
    Ok(Some(level.values().to_vec()))
}

impl Drafter<'_> {
    /// The small level that wraps. It sets the shares of the whole, so it is the best of several.
    async fn base(&mut self) -> Result<Option<Grid<StateId>>, InputError> {
        let score =
            |own: &Solved| own.distance + COST_OF_REPEATING / f64::from(own.states.size().width);
        let (mut best, mut spent) = (None::<Solved>, 0);
        for side in BASE_SIDES.into_iter().cycle() {
            let plan = TilePlan::new(Size::new(side, side)).with_periodic(true);
            let solved = self.solve(&plan, |_| None).await?;
            best = best.into_iter().chain(solved).min_by(|a, b| score(a).total_cmp(&score(b)));
            spent += plan.size.area();
            if spent >= CELLS_FOR_A_BASE || best.as_ref().is_some_and(|own| score(own) <= GOOD_BASE)
            {
                break;
            }
        }
        Ok(best.map(|own| own.states))
    }

    /// Says whether it could. If not, the level is as it was.
    async fn redraw(
        &mut self,
        level: &mut Grid<StateId>,
        corner: Coord,
        side: u32,
    ) -> Result<bool, InputError> {
        let whole = level.size();
        if !whole.contains(corner) {
            return Ok(true);
        }
        let size = Size::new(side.min(whole.width - corner.x), side.min(whole.height - corner.y));
        let place = |at: Coord| Coord::new(corner.x + at.x, corner.y + at.y);
        let faces_others = |within: u32, length: u32, own: u32, all: u32| {
            (within == 0 && own > 0) || (within + 1 == length && own + 1 < all)
        };
        let is_rim = |at: Coord| {
            faces_others(at.x, size.width, place(at).x, whole.width)
                || faces_others(at.y, size.height, place(at).y, whole.height)
        };
        let Some(solved) =
            self.solve(&TilePlan::new(size), |at| is_rim(at).then(|| level[place(at)])).await?
        else {
            return Ok(false);
        };
        for (at, &state) in solved.states.iter() {
            level[place(at)] = state;
        }
        Ok(true)
    }

    async fn solve(
        &mut self,
        plan: &TilePlan,
        pinned: impl Fn(Coord) -> Option<StateId>,
    ) -> Result<Option<Solved>, InputError> {
        self.draws += 1;
        let (model, layout) = (self.model, plan.layout(self.model)?);
        let settings =
            self.settings.with_seed(super::rehearsal::seed_of_draw(self.settings.seed, self.draws));
        let mut solver = Solver::new(model.rules().clone(), layout.graph()?, settings)?;
        solver.match_shares(model.pair_factors());
        let pins = plan
            .size
            .coords()
            .filter_map(|at| Some((layout.id(at.into()), &self.singles[pinned(at)?.index()])));
        if solver.restrict(pins).is_err() {
            return Ok(None);
        }
        let limit = WORK_PER_CELL * plan.size.area() as u64;
        self.work.spend(plan.size.area() as u64).await;
        self.work
            .repeat(|left| {
                solver.spend(left, limit, &mut ()) != Status::Running || solver.searched() >= limit
            })
            .await;
        if solver.status() != Status::Solved {
            return Ok(None);
        }
        let states = plan.size.coords().filter_map(|at| solver.state(layout.id(at.into())));
        Ok(Some(Solved {
            states: Grid::new(plan.size, states.collect())?,
            distance: solver.distance_from_shares().unwrap_or_default(),
        }))
    }
}
