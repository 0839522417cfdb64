//! The small level that wraps, and stands wherever no block can be solved.

use super::EndlessConstraints;
use super::area::Area;
use crate::base::{Activity, Work};
use crate::base::{Error, FailureKind, Size, Unsolved, hash};
use crate::level::{Effort, TileMap, TilePlan, TileRun, shape_run};
use crate::rules::TileModel;
use crate::solver::{Collapse, Settings, StateId, Status};
use crate::space::{Cell, Sides};

/// Between them they are multiples of every period up to 8. Some tiles only wrap at a small size.
const FLAT_SIDES: [u32; 12] = [32, 28, 30, 24, 20, 16, 14, 12, 10, 8, 6, 4];
const LEARNED_SIDES: [u32; 14] = [40, 32, 44, 40, 32, 44, 28, 30, 20, 16, 14, 12, 10, 6];
const STACKED_SIDES: [u32; 9] = [14, 16, 12, 10, 8, 20, 18, 6, 4];
/// The sides are tried in turn, so many times.
const ROUNDS: usize = 6;
const WORK_PER_CELL: u64 = 300;
/// Every road that crosses a rim has to go on, so the patch sets the look of the whole. The most usual of several is taken.
const FLAT_CANDIDATES: usize = 6;
const LEARNED_CANDIDATES: usize = 16;
/// A patch of learned tiles that scores this is taken at once.
const NEAR_ENOUGH: f64 = 0.22;
const USUAL_SIDE: u32 = 24;
const USUAL_LEVELS: u64 = 6;
/// What a side of 1 would add to a patch's distance from the usual shares.
const COST_OF_REPEATING: f64 = 3.0;

#[derive(Debug)]
pub(super) struct Base {
    side: u32,
    pub states: Vec<StateId>,
}

impl Base {
    pub async fn find(
        model: &TileModel,
        constraints: &EndlessConstraints,
        layers: u32,
        settings: Settings,
        work: &Work,
    ) -> Result<Self, Error> {
        let (sides, wanted) = match (layers, model.pair_factors()) {
            (2.., _) => (&STACKED_SIDES[..], 1),
            (_, Some(_)) => (&LEARNED_SIDES[..], LEARNED_CANDIDATES),
            _ => (&FLAT_SIDES[..], FLAT_CANDIDATES),
        };
        // A constraint must not meet its own tiles again, the other way round.
        let least_side = (constraints.gap + 1).next_multiple_of(2);
        let mut usual = None;
        let (mut found, mut was_parted) = (Vec::new(), false);
        for draw in 0..ROUNDS * sides.len() {
            work.report(Activity::Patch, found.len() as f32 / wanted as f32);
            let (side, draw) = (sides[draw % sides.len()].max(least_side), draw as u64);
            let plan = plan(side, layers, constraints).with_periodic(true);
            let mut run = TileRun::new(
                model,
                &plan,
                settings.with_restarts(2),
                hash([settings.seed, draw]),
                None,
            )?;
            work.spend(run.setup_work()).await;
            if model.shapes().is_some() && run.aims_at_shares() {
                let Some(shaped) =
                    shape_run(&run, hash([settings.seed, draw]), Effort::PATCH, work).await
                else {
                    continue;
                };
                run = shaped;
            }
            let limit = if run.aims_at_shares() {
                super::block_solver::LEARNED_WORK_PER_CELL
            } else {
                WORK_PER_CELL
            };
            if run.search(limit * run.layout().cell_count() as u64, work).await != Status::Solved {
                continue;
            }
            let map = run.finish()?;
            if !constraints.openings.iter().all(|openings| is_joined_when_repeated(&map, openings))
            {
                was_parted = true;
                continue;
            }
            let distance = if let Some(shortfall) = run.shortfall().filter(|_| run.aims_at_shares())
            {
                shortfall.into()
            } else if run.aims_at_shares() || wanted == 1 {
                run.distance_from_shares()
            } else {
                if usual.is_none() {
                    usual =
                        Some(usual_shares(model, settings, constraints.save_version, work).await);
                }
                shares(model, &map.states)
                    .iter()
                    .zip(usual.iter().flatten())
                    .map(|(own, usual)| (own - usual).abs())
                    .sum::<f64>()
                    / 2.0
            };
            found.push((
                distance + COST_OF_REPEATING / f64::from(side),
                Self { side, states: map.states.to_vec() },
            ));
            if found.len() == wanted
                || (run.aims_at_shares() && found.last().is_some_and(|own| own.0 <= NEAR_ENOUGH))
            {
                break;
            }
        }
        let best = found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        match best {
            Some((_, base)) => Ok(base),
            None => Err(refusal(model, constraints, layers, settings, was_parted, work).await),
        }
    }

    pub fn copy_to(&self, area: Area, states: &mut [StateId]) {
        let side = i64::from(self.side);
        for square in area.squares(side, 0) {
            let own = Area::new(square.map(|along| along * side), Size::new(self.side, self.side));
            own.copy_to(&self.states, area, states);
        }
    }
}

fn plan(side: u32, layers: u32, constraints: &EndlessConstraints) -> TilePlan {
    Area::new([0, 0], Size::new(side, side))
        .plan(&constraints.plan(layers, constraints.in_base.clone()))
}

/// The share of each variant in some small finite levels, such as its designer has looked at.
async fn usual_shares(
    model: &TileModel,
    settings: Settings,
    save_version: u32,
    work: &Work,
) -> Vec<f64> {
    let plan = TilePlan {
        is_sample: true,
        save_version,
        ..TilePlan::new(Size::new(USUAL_SIDE, USUAL_SIDE))
    };
    let mut states = Vec::new();
    for draw in 0..USUAL_LEVELS {
        let seed = hash([!settings.seed, draw]);
        if let Ok(mut run) = TileRun::new(model, &plan, settings.with_restarts(2), seed, None)
            && run.search(WORK_PER_CELL * plan.size.area() as u64, work).await == Status::Solved
        {
            states.extend(run.states().unwrap_or_default());
        }
    }
    shares(model, &states)
}

fn shares(model: &TileModel, states: &[StateId]) -> Vec<f64> {
    let mut shares = vec![0.0; model.variants().len()];
    states.iter().for_each(|state| shares[state.index()] += 1.0 / states.len() as f64);
    shares
}

async fn refusal(
    model: &TileModel,
    constraints: &EndlessConstraints,
    layers: u32,
    settings: Settings,
    was_parted: bool,
    work: &Work,
) -> Error {
    let plan = plan(if layers > 1 { STACKED_SIDES[0] } else { FLAT_SIDES[0] }, layers, constraints);
    let mut run = match TileRun::new(model, &plan, settings, settings.seed, None) {
        Ok(run) => run,
        Err(error) => return error.into(),
    };
    let reason = match run.solve(work).await {
Err(unsolved) => {
            let explanation = format!("these tiles cannot fill an endless plane, or even {} cells of it: {}", plan.size, unsolved.explanation);
            return Unsolved::new(unsolved.kind, unsolved.at, explanation).into();
        }
        Ok(_) if was_parted => {
            "no patch of these tiles was found whose walkable cells all join up when it is repeated. \
             Give crossings more weight, or leave out Connected.".to_owned()
        }
        Ok(_) => {
            let hint = model.stranded().first().map_or("Add a plain tile that fits itself on all sides.".to_owned(), |warning| format!("Note that {warning}."));
            format!("no patch of these tiles was found that can be repeated, and an endless level needs one. {hint}")
        }
    };
    Unsolved::new(FailureKind::GaveUp, crate::base::Coord::new(0, 0), reason).into()
}

/// For a patch that wraps and is joined: whether its ways lead to every other copy of it.
fn is_joined_when_repeated(map: &TileMap, openings: &[Sides]) -> bool {
    let (layout, arrangement) = (&map.layout, map.layout.shape.arrangement());
    let open = |cell: Cell| openings[map.states[layout.id(cell).index()].index()];
    let Some(first) = layout.cells().find(|&cell| !open(cell).is_empty()) else { return false };
    // Where each cell was first reached in the plane. Reaching it elsewhere closes a loop into another copy.
    let mut places = vec![None; layout.cell_count()];
    places[layout.id(first).index()] = Some([0, 0]);
    let (mut waiting, mut loops) = (vec![(first, [0, 0])], std::collections::BTreeSet::new());
    while let Some((cell, [x, y])) = waiting.pop() {
        for side in open(cell).iter() {
            let next =
                layout.neighbour(cell, side).filter(|&next| open(next).contains(side.opposite()));
            let Some((next, [across, down, _])) =
                next.zip(arrangement.step_to(side, cell.x, cell.y))
            else {
                continue;
            };
            let place = [x + across, y + down];
            match &mut places[layout.id(next).index()] {
                Some(known) => {
                    _ = loops.insert(
                        [0, 1].map(|axis| (place[axis] - known[axis]) / layout.size().width as i32),
                    )
                }
                unknown => {
                    *unknown = Some(place);
                    waiting.push((next, place));
                }
            }
        }
    }
    loops.iter().any(|a| loops.iter().any(|b| a[0] * b[1] - a[1] * b[0] == 1))
}
