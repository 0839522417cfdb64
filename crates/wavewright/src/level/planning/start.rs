//! Draws plans and fills them unseen, until one is proven. The run that is handed out then makes that level.

use std::sync::Arc;

use super::filling::Freedom;
use super::{Filling, Palette, PlanFault, Random, SharedPlan, Site};
use crate::base::{Activity, Coord, FailureKind, InputError, Stage, Unsolved, Work, hash};
use crate::level::{TileMap, TilePlan, TileRun};
use crate::plan::{Door, LevelPlan, Terrain};
use crate::rules::TileModel;
use crate::solver::{Settings, Status};

/// How often a plan is drawn, and how many of those are filled, before the level is given up.
const MOST_DRAWN: u32 = 200;
const MOST_FILLED: u32 = 24;
pub(super) const WORK_PER_CELL: u64 = 60;
const STREAM: u64 = 0x706c_616e;

pub(in crate::level) async fn start(
    model: &TileModel,
    asked: &TilePlan,
    planner: &SharedPlan,
    settings: Settings,
    work: &Work,
) -> Result<TileRun, InputError> {
    if asked.periodic {
        return Err(InputError::new("a level with a plan cannot wrap"));
    }
    let palette = Palette::of(model, planner.0.terrains().into_iter().collect(), asked.layers)?;
    let layout = asked.layout(&palette.model)?;
    if layout.surface().is_some() {
        if palette.learned.is_some() {
            asked.refuse_a_surface(
                "fill a plan with learned tiles, whose shapes lie in rows and columns",
            )?;
        }
        palette.model.for_layout(&layout)?;
    }
    let refused = |unsolved| {
        let run = TileRun::unconstrained(&palette.model, asked, settings, settings.seed)?;
        Ok(TileRun::refused(run, unsolved))
    };
    let (mut filled, mut last) = (0, None::<Unsolved>);
    for attempt in 0..MOST_DRAWN {
        if filled == MOST_FILLED {
            break;
        }
        work.report(Activity::Planning, filled as f32 / MOST_FILLED as f32);
        let seed = hash([settings.seed, STREAM, attempt.into()]);
        let (random, remarks) = (Random::new(seed), Vec::new());
        let mut site = Site { palette: &palette, layout: &layout, random, attempt, remarks };
        let drawn = planner.0.draw(&mut site);
        let is_whole = drawn.is_ok();
        work.spend(layout.cell_count() as u64).await;
        let filling = match drawn {
            Ok(plan) => {
                plan.check(&layout)?;
                filled += 1;
                Filling::new(&palette, plan, &layout, work).await
            }
            Err(fault) => Err(fault),
        };
        let reason = |kind, text| Unsolved::new(kind, Coord::new(0, 0), text);
        let mut filling = match filling {
            Ok(filling) => filling,
            Err(PlanFault::Input(error)) => return Err(error),
            Err(PlanFault::Impossible(text)) => {
                return refused(reason(FailureKind::Impossible, text));
            }
            Err(PlanFault::TryAgain(text)) => {
                // Why a whole plan failed says more than why one was not finished.
                last = last
                    .filter(|_| filled > 0 && !is_whole)
                    .or(Some(reason(FailureKind::GaveUp, text)));
                continue;
            }
        };
        filling.remarks = site.remarks;
        match fill(&filling, asked, settings, seed, work).await? {
            Ok(run) => return Ok(run),
            Err(unsolved) => last = Some(unsolved),
        }
    }
    refused(last.expect("each attempt leaves its reason"))
}

/// A fresh run whose level is proven, or why there is none.
async fn fill(
    filling: &Filling,
    asked: &TilePlan,
    settings: Settings,
    seed: u64,
    work: &Work,
) -> Result<Result<TileRun, Unsolved>, InputError> {
    let mut last = None;
    for (draw, freedom) in
        (0..).zip([Freedom::Full, Freedom::Full, Freedom::OpenGround, Freedom::None])
    {
        let plan =
            TilePlan { filling: Some(Arc::new(filling.with_freedom(freedom))), ..asked.clone() };
        let mut run = TileRun::new(&filling.model, &plan, settings, hash([seed, draw]), None)?;
        work.spend(run.setup_work()).await;
        if let Some(refusal) = run.refusal {
            // Less freedom cannot help.
            return Ok(Err(last.unwrap_or(refusal)));
        }
        let mut unseen = run.clone();
        let limit = WORK_PER_CELL * run.layout().cell_count() as u64;
        if unseen.search(limit, work).await == Status::Running {
            let text = "the tiles could not be fitted into the plan".to_owned();
            last = last.or(Some(Unsolved::new(FailureKind::GaveUp, Coord::new(0, 0), text)));
            continue;
        }
        work.spend(run.setup_work()).await;
        let proven = unseen.finish_unproven().and_then(|mut map| {
            // A later re-collapse has all the freedom again.
            let mut whole = filling.clone();
            whole.plan.doors.iter_mut().for_each(|door| widen(door, filling, &map));
            whole.plan.clear_the_ways();
            run.origin.plan.filling = Some(Arc::new(whole));
            Arc::make_mut(&mut map.origin).plan.filling.clone_from(&run.origin.plan.filling);
            map.proven()
        });
        match proven {
            Ok(_) => return Ok(Ok(run)),
            Err(unsolved) => last = Some(unsolved),
        }
    }
    Ok(Err(last.expect("each draw leaves its reason")))
}

/// Where half of a wall's tile is floor, a door has to cover that too.
fn widen(door: &mut Door, filling: &Filling, map: &TileMap) {
    let ring = map.layout.tiling().ring().iter().copied();
    let across = ring.filter(|&side| side != door.facing && side != door.facing.opposite());
    let beside = across.flat_map(|side| {
        door.cells.iter().filter_map(move |&cell| map.layout.neighbour(cell, side))
    });
    let is_open = |&cell: &_| {
        filling.plan.terrain(cell) == Some(Terrain::Wall)
            && map.variant(cell).is_some_and(|own| !own.open_sides().is_empty())
    };
    let more: Vec<_> = beside.filter(is_open).collect();
    door.cells.extend(more);
    door.cells.sort_by_key(|&cell| map.layout.id(cell));
}

impl TileMap {
    /// Gives a restored level its plan again. Its tiles are those of `palette`.
    pub(crate) fn with_saved_plan(
        mut self,
        palette: &Arc<Palette>,
        plan: LevelPlan,
    ) -> Result<Self, InputError> {
        plan.check(&self.layout)?;
        let (palette, layout) = (palette.clone(), self.layout.clone());
        let filling =
            Stage::new(|work| async move { Filling::new(&palette, plan, &layout, &work).await });
        let mut filling = filling.finish().map_err(|fault| match fault {
            PlanFault::Input(error) => error,
            PlanFault::Impossible(text) | PlanFault::TryAgain(text) => self
                .model
                .error(format!("the saved level's plan no longer suits these tiles: {text}")),
        })?;
        filling.allow(
            &self.layout,
            &self.states.iter().map(|state| state.index()).collect::<Vec<_>>(),
        )?;
        self.model = filling.model.for_layout(&self.layout)?;
        Arc::make_mut(&mut self.origin).plan.filling = Some(Arc::new(filling));
        Ok(self)
    }
}

impl TileRun {
    fn refused(mut self, unsolved: Unsolved) -> Self {
        self.refusal = Some(unsolved);
        self
    }
}
