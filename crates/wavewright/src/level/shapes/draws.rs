//! The best of several draws of one level, improved by pasting.

use crate::base::{Activity, Work, hash};
use crate::level::TileRun;
use crate::solver::{Closeness, Likeness, Pasting, StateId, StateSet, Status};

/// A level without the example's frame counts as falling short by this much more.
const SHORTFALL_WITHOUT_FRAME: f32 = 0.2;
/// After so many draws in the frame, every second one is without it.
const FRAMED_DRAWS: u64 = 4;
/// A draw that falls short by no more than this ends the search. Each further attempt asks that much less.
const NEAR_ENOUGH: f32 = 0.03;
/// A small level that is not yet good enough gets this many times its attempts.
const PATIENCE: u64 = 5;
/// Close draws give way to loose ones when they copy this much, until those know too few windows.
const MOST_COPIED: f32 = 0.25;
const LEAST_KNOWN: f32 = 0.5;

/// In the solver's units of work for each cell.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// After this no further draw is begun, if one has been solved. If none has, the limit is `one_draw` more.
    drawing: u64,
    one_draw: u64,
    pasting: u64,
    /// How often all is done, unless the result is near enough sooner.
    attempts: u64,
    pub(super) has_frame: bool,
    reports: bool,
}

impl Effort {
    /// For one block of a large level.
    pub(super) const BLOCK: Self = Self {
        drawing: 30,
        one_draw: 50,
        pasting: 90,
        attempts: 1,
        has_frame: false,
        reports: false,
    };

    /// For one of an endless level, where three passes cover each cell.
    pub const PASS: Self = Self { drawing: 45, pasting: 60, ..Self::BLOCK };
    /// For the patch that a large or an endless level repeats.
    pub const PATCH: Self = Self { drawing: 20, pasting: 60, ..Self::BLOCK };
    /// A small level can afford more for each cell.
    pub(super) fn of_level(cells: usize) -> Self {
        let share = |all: u64, least: u64, most: u64| (all / cells as u64).clamp(least, most);
        Self {
            drawing: share(330_000, 20, 300),
            one_draw: 150,
            pasting: 130,
            attempts: (share(6500, 1, 3) * share(8000, 1, 3)).min(8),
            has_frame: true,
            reports: true,
        }
    }
}

#[derive(Clone)]
pub(super) struct Best {
    pub states: Vec<StateId>,
    pub likeness: Likeness,
    /// The run that gives the level as it was before pasting.
    pub draw: TileRun,
    shortfall: f32,
}

struct Drawer<'a> {
    plain: &'a TileRun,
    framed: Option<TileRun>,
    closeness: Closeness,
    seed: u64,
    draws: u64,
    effort: Effort,
    work: &'a Work,
}

/// `None` if no draw was solved.
pub(super) async fn best(fresh: &TileRun, seed: u64, effort: Effort, work: &Work) -> Option<Best> {
    let framed = effort.has_frame.then(|| in_frame(fresh)).flatten();
    let mut drawer =
        Drawer { plain: fresh, framed, closeness: Closeness::Close, seed, draws: 0, effort, work };
    let mut best: Option<Best> = None;
    let most = effort.attempts * if effort.attempts > 1 { PATIENCE } else { 1 };
    for attempt in 0..most {
        let is_good_enough = best.as_ref().is_none_or(|best| best.likeness.is_good_enough());
        if attempt >= effort.attempts && is_good_enough {
            break;
        }
        if effort.reports {
            work.report(Activity::UnseenDraws, (attempt as f32 / effort.attempts as f32).min(1.0));
        }
        // Two in three of the further attempts go on pasting into the best so far.
        let goes_on = attempt >= effort.attempts && attempt % 3 > 0;
        let own = if goes_on { best.clone() } else { drawer.best_draw().await };
        let Some(mut own) = own else { continue };
        let handicap = own.shortfall - own.likeness.shortfall();
        (own.states, own.likeness) =
            paste(&own.draw, &own.states, hash([seed, attempt]), effort, work).await?;
        own.shortfall = own.likeness.shortfall() + handicap;
        best = best.filter(|best| best.shortfall <= own.shortfall).or(Some(own));
        let near_enough = NEAR_ENOUGH * (attempt + 1).min(effort.attempts) as f32;
        if best.as_ref().is_some_and(|best| best.shortfall <= near_enough) {
            break;
        }
    }
    best
}

/// `states` must be a level that `fresh` could give.
pub(super) async fn paste(
    fresh: &TileRun,
    states: &[StateId],
    seed: u64,
    effort: Effort,
    work: &Work,
) -> Option<(Vec<StateId>, Likeness)> {
    let mut pasting = Pasting::new(&fresh.solver, states, seed)?;
    pasting.keep_classes(fresh.enforcer.walking_classes());
    work.repeat(|left| pasting.advance(left, effort.pasting)).await;
    Some((pasting.states(), pasting.likeness()))
}

impl Drawer<'_> {
    async fn best_draw(&mut self) -> Option<Best> {
        let cells = self.plain.layout().cell_count() as u64;
        // A unit of work takes longer with more variants.
        let slowness = 2 + self.plain.model().variants().len() as u64 / 100;
        let (mut best, mut spent) = (None::<Best>, 0);
        while spent
            < cells * (self.effort.drawing + if best.is_none() { self.effort.one_draw } else { 0 })
        {
            self.draws += 1;
            let is_framed = self.draws <= FRAMED_DRAWS || self.draws % 2 == 1;
            let mut draw = self.framed.as_ref().filter(|_| is_framed).unwrap_or(self.plain).clone();
            draw.solver.reseed(hash([self.seed, self.draws]));
            draw.solver.set_closeness(self.closeness);
            let mut run = draw.clone();
            self.work.spend(run.setup_work()).await;
            let status = run.search(cells * self.effort.one_draw, self.work).await;
            spent += 2 * cells + run.solver.searched() * slowness / 2;
            let Some(states) = run.states().filter(|_| status == Status::Solved) else { continue };
            let likeness = Pasting::new(&run.solver, &states, 0)?.likeness();
            let is_loose = match self.closeness {
                Closeness::Close => likeness.copied > MOST_COPIED,
                Closeness::Loose => likeness.large_windows > LEAST_KNOWN,
            };
            self.closeness = if is_loose { Closeness::Loose } else { Closeness::Close };
            let lacks_frame = self.framed.is_some() && !is_framed;
            let shortfall =
                likeness.shortfall() + if lacks_frame { SHORTFALL_WITHOUT_FRAME } else { 0.0 };
            best = best.filter(|best| best.shortfall <= shortfall).or(Some(Best {
                states,
                likeness,
                draw,
                shortfall,
            }));
            if shortfall <= NEAR_ENOUGH {
                break;
            }
        }
        best
    }
}

/// The run with its edges kept to the tiles of the example's edges, if those are a frame and it can have that.
fn in_frame(fresh: &TileRun) -> Option<TileRun> {
    within_frame(fresh, |cell, side| {
        fresh.layout().ends_at(side) && fresh.layout().neighbour(cell, side).is_none()
    })
}

/// The same, for the cells and sides of which `is_edge` holds.
pub(super) fn within_frame(
    fresh: &TileRun,
    is_edge: impl Fn(crate::space::Cell, crate::space::Side) -> bool,
) -> Option<TileRun> {
    let (model, layout) = (fresh.model(), fresh.layout());
    let of_side = |variants: &Vec<usize>| {
        StateSet::matching(model.rules(), |state| variants.contains(&state.index()))
    };
    let frame: Vec<StateSet> = model.shapes()?.frame.as_ref()?.iter().map(of_side).collect();
    let mut limits = Vec::new();
    for (&side, tiles) in layout.sides().iter().zip(&frame) {
        limits.extend(
            layout.cells().filter(|&cell| is_edge(cell, side)).map(|cell| (layout.id(cell), tiles)),
        );
    }
    let mut run = (!limits.is_empty()).then(|| fresh.clone())?;
    run.solver.restrict(limits).ok().map(|()| run)
}
