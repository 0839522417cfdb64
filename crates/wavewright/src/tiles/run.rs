use super::constraints::{Enforcer, KeptLevel};
use super::export::{aerial_view, check_mosaic, mosaic, painting};
use super::{
    Cell, Layout, RuleWarning, Side, TileMap, TileModel, TilePlan, TileVariant, blocks, rehearsal,
};
use crate::collapse::sealed::Sealed;
use crate::solver::{CellId, Solver, StateId};
use crate::{Collapse, InputError, Picture, Settings, Stats, Status, Unsolved};

/// A larger level is drafted in blocks.
const MOST_CELLS_TO_REHEARSE: usize = 100 * 100;

/// One result of a [`TileModel`] in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct TileRun {
    solver: Solver,
    enforcer: Enforcer,
    /// Why the constraints could not even be set up.
    refusal: Option<Unsolved>,
    origin: Origin,
    /// The level that it changes, whose removals stay where the tiles do.
    before: Option<TileMap>,
}

/// What a level was first made from, which a re-collapse obeys again.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub plan: TilePlan,
    pub settings: Settings,
}

/// News of one cell, from [`TileRun::take_changes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TileChange {
    /// Which cell.
    pub cell: Cell,
    /// The index of its variant in the model, if it is now decided.
    pub variant: Option<usize>,
    /// How many variants it can still take.
    pub options: usize,
    /// Whether the solver took back a choice here.
    pub undone: bool,
}

impl TileRun {
    pub(super) fn new(
        model: TileModel,
        plan: &TilePlan,
        settings: Settings,
        kept: Option<KeptLevel>,
    ) -> Result<Self, InputError> {
        let is_small =
            plan.size.area().saturating_mul(plan.layers as usize) <= MOST_CELLS_TO_REHEARSE;
        let is_new = kept.is_none();
        let seed = match &kept {
            Some(kept) => kept.seed,
            None if is_small && model.pair_factors().is_some() => {
                rehearsal::best_seed(settings.seed, model.variants().len(), |seed| {
                    Self::drawn_from(seed, model.clone(), plan, settings, None)
                })?
            }
            None => settings.seed,
        };
        let mut run = Self::drawn_from(seed, model, plan, settings, kept)?;
        if is_new
            && !is_small
            && run.aims_at_shares()
            && plan.layers == 1
            && !plan.periodic
            && let Some(draft) = blocks::draft(run.model(), plan.size, settings)?
        {
            run.solver.follow(draft);
        }
        Ok(run)
    }

    /// A density map comes before the shares.
    pub(super) fn aims_at_shares(&self) -> bool {
        self.model().pair_factors().is_some() && self.refusal.is_none() && !self.solver.is_steered()
    }

    pub(super) fn distance_from_shares(&self) -> f64 {
        self.solver.distance_from_shares().unwrap_or_default()
    }

    fn drawn_from(
        seed: u64,
        model: TileModel,
        plan: &TilePlan,
        settings: Settings,
        kept: Option<KeptLevel>,
    ) -> Result<Self, InputError> {
        let (layout, drawing) = (Layout::new(&model, plan)?, settings.with_seed(seed));
        let mut solver = Solver::new(model.rules().clone(), layout.graph()?, drawing)?;
        if let Some(pairs) = model.pair_factors() {
            solver.match_shares(Some(pairs));
        }
        let mut enforcer = Enforcer::new(model, layout);
        let refusal =
            enforcer.start(&mut solver, &plan.constraints, settings.seed, kept.as_ref())?;
        solver.rank_ahead(&enforcer);
        Ok(Self {
            solver,
            enforcer,
            refusal,
            origin: Origin { plan: plan.clone(), settings },
            before: None,
        })
    }

    /// A part of an endless level, which is drawn once from `seed`.
    pub(super) fn block(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        seed: u64,
        kept: Option<KeptLevel>,
    ) -> Result<Self, InputError> {
        Self::drawn_from(seed, model.clone(), plan, settings, kept)
    }

    pub(super) fn after(self, before: TileMap) -> Self {
        Self { before: Some(before), ..self }
    }

    /// `None` unless all cells are decided.
    pub(super) fn states(&self) -> Option<Vec<StateId>> {
        (0..self.layout().cell_count() as u32).map(|id| self.solver.state(CellId(id))).collect()
    }

    /// The seed of the level.
    pub fn seed(&self) -> u64 {
        self.origin.settings.seed
    }

    /// Chooses these states wherever they are possible.
    pub(super) fn following(mut self, states: &[StateId]) -> Self {
        self.solver.follow(states.into());
        self
    }

    /// The model that it runs.
    pub fn model(&self) -> &TileModel {
        &self.enforcer.model
    }

    /// The cells, and where they lie.
    pub fn layout(&self) -> &Layout {
        &self.enforcer.layout
    }

    /// The variants that `cell` can still take, each with its weight there. None if it is outside.
    pub fn options(&self, cell: Cell) -> impl Iterator<Item = (&TileVariant, f64)> {
        let inside = self.layout().checked_id(cell).ok().into_iter();
        inside.flat_map(move |id| {
            self.solver.options(id).map(move |state| {
                let variant = &self.model().variants()[state.index()];
                (variant, variant.weight * self.solver.weight_factor(id, state))
            })
        })
    }

    /// What is probably not meant in this level, besides the [model's warnings](TileModel::warnings).
    /// Ask before the first choice.
    pub fn warnings(&self) -> Vec<RuleWarning> {
        let layout = self.layout();
        let leads_out = |side| {
            let edge = layout.cells().filter(|&cell| layout.neighbour(cell, side).is_none());
            let mut options = edge.flat_map(|cell| self.options(cell).map(|(variant, _)| variant));
            let is_passage = |variant: &&TileVariant| variant.weight > 0.0 && variant.is_open(side);
            options
                .find(is_passage)
                .map(|variant| RuleWarning::open_end(variant.placed().tile(), side))
        };
        let ends = [Side::Up, Side::Down]
            .into_iter()
            .filter(|side| layout.sides().contains(side) && self.refusal.is_none());
        ends.filter_map(leads_out).collect()
    }

    /// Every cell as it stands, in the order of [`Layout::cells`].
    pub fn snapshot(&self) -> Vec<TileChange> {
        self.layout().cells().map(|cell| self.news(self.layout().id(cell), false)).collect()
    }

    /// The cells whose options have changed since the last call, each once.
    pub fn take_changes(&mut self) -> Vec<TileChange> {
        let changes = self.solver.take_changes();
        changes.iter().map(|change| self.news(change.cell, change.undone)).collect()
    }

    /// With square sprites, each cell as the weighted average of the tiles that it can still take.
    /// With other tiles, the decided ones from above.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn picture(&self) -> Result<Picture, InputError> {
        self.picture_where(|_| true)
    }

    /// Finds, before any time is spent on the run, whether a picture of it can be made.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn check_picture(&self) -> Result<(), InputError> {
        check_mosaic(self.model(), self.layout())
    }

    /// Leaves black the cells for whose number of options `is_drawn` does not hold.
    pub(crate) fn picture_where(
        &self,
        is_drawn: impl Fn(usize) -> bool,
    ) -> Result<Picture, InputError> {
        let (model, layout) = (self.model(), self.layout());
        if let Some(painted) = painting(model, layout, |id| self.solver.state(id)) {
            return painted;
        }
        let averaged = mosaic(model, layout, |at| {
            let options = self.solver.options(layout.id(at.into()));
            Some(options.clone()).filter(|_| is_drawn(options.count())).into_iter().flatten()
        });
        averaged
            .unwrap_or_else(|| aerial_view(model, layout, self.seed(), |id| self.solver.state(id)))
    }

    fn news(&self, id: CellId, undone: bool) -> TileChange {
        TileChange {
            cell: self.layout().cell(id),
            variant: self.solver.state(id).map(StateId::index),
            options: self.solver.option_count(id),
            undone,
        }
    }
}

impl Sealed for TileRun {}

impl Collapse for TileRun {
    type Output = TileMap;

    fn advance(&mut self, work: u64) -> Status {
        match self.refusal {
            Some(_) => Status::Failed,
            None => self.solver.advance_watched(work, &mut self.enforcer),
        }
    }

    fn step(&mut self) -> Status {
        match self.refusal {
            Some(_) => Status::Failed,
            None => self.solver.step_watched(&mut self.enforcer),
        }
    }

    fn finish(&mut self) -> Result<TileMap, Unsolved> {
        self.advance(u64::MAX);
        let failure = self.solver.failure().map(|failure| self.enforcer.explain(failure));
        if let Some(unsolved) = self.refusal.clone().or(failure) {
            return Err(unsolved);
        }
        let states = self.states().expect("a solved run decides every cell");
        let removals = self.before.iter().flat_map(|before| {
            before.removals.iter().filter(|(id, _)| before.states[id.index()] == states[id.index()])
        });
        Ok(TileMap {
            model: self.model().clone(),
            layout: self.layout().clone(),
            removals: std::sync::Arc::new(removals.map(|(&id, &removal)| (id, removal)).collect()),
            states: states.into(),
            origin: self.origin.clone().into(),
        })
    }

    fn stats(&self) -> Stats {
        self.solver.stats()
    }
}
