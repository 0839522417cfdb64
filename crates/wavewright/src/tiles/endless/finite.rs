//! One large level, from the blocks of an endless one, so that it can use every core.

use super::EndlessLevel;
use crate::tiles::constraints::{Edges, KeptLevel};
use crate::tiles::run::Origin;
use crate::tiles::{Cell, Layout, TileMap, TileModel, TilePlan, TileRun};
use crate::{Collapse, Error, Settings};

/// So many cells along the edges are solved again, with the constraints that need an edge.
const BAND: u32 = 12;

pub(crate) fn level_in_blocks(
    model: &TileModel,
    plan: &TilePlan,
    settings: Settings,
    threads: usize,
) -> Result<TileMap, Error> {
    let layout = Layout::new(model, plan)?;
    let endless =
        TilePlan::endless().with_layers(plan.layers).with_constraints(plan.constraints.clone());
    let draft = EndlessLevel::start(model, &endless, settings, Edges::Later)?.window_on_threads(
        [0, 0],
        plan.size,
        threads,
    )?;
    let has_big_tiles = model.variants().iter().any(|variant| variant.part().is_some());
    if !plan.periodic
        && !has_big_tiles
        && model.constraints().are_local()
        && plan.constraints.are_local()
    {
        return Ok(TileMap {
            layout,
            origin: Origin { plan: plan.clone(), settings }.into(),
            ..draft
        });
    }
    let finish = |band: u32| -> Result<TileMap, Error> {
        let is_near = |along: u32, length: u32| along.min(length - 1 - along) < band;
        let is_free =
            &|cell: Cell| is_near(cell.x, plan.size.width) || is_near(cell.y, plan.size.height);
        let kept = KeptLevel {
            states: &draft.states,
            is_free,
            extra: &Default::default(),
            seed: settings.seed,
            keeps_side_ways: false,
        };
        Ok(TileRun::new(model.clone(), plan, settings, Some(kept))?
            .following(&draft.states)
            .finish()?)
    };
    finish(BAND).or_else(|_| finish(u32::MAX))
}
