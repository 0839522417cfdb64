use super::mosaic::mosaic;
use super::{TileMap, TileModel};
use crate::collapse::sealed::Sealed;
use crate::setters::setters;
use crate::solver::{Candidates, CellId, Failure, Lattice, Solver, list_some};
use crate::{
    Collapse, Coord, FailureKind, Grid, InputError, Picture, Settings, Size, Stats, Status,
    Unsolved,
};

/// What is asked of the result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TilePlan {
    /// In tiles.
    pub size: Size,
    /// Whether the result tiles seamlessly. Off by default.
    pub periodic: bool,
}

impl TilePlan {
    /// A plain grid of this size.
    pub fn new(size: Size) -> Self {
        Self { size, periodic: false }
    }
}

setters!(TilePlan { with_periodic => periodic: bool });

/// One result of a [`TileModel`] in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct TileRun {
    model: TileModel,
    solver: Solver,
    size: Size,
    seed: u64,
}

impl TileRun {
    pub(super) fn new(
        model: TileModel,
        plan: &TilePlan,
        settings: Settings,
    ) -> Result<Self, InputError> {
        let size = plan.size;
        size.check("output", 1)?;
        Solver::check_capacity(size.area(), model.variant_count())?;
        let lattice = Lattice::new([size.width, size.height, 1])?.with_wrapping([
            plan.periodic,
            plan.periodic,
            false,
        ]);
        Ok(Self {
            solver: Solver::new(model.rules.clone(), lattice.graph(), settings)?,
            model,
            size,
            seed: settings.seed,
        })
    }

    /// Each cell as the weighted average of the tiles that it can still take.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn picture(&self) -> Result<Picture, InputError> {
        self.picture_where(|_| true)
    }

    /// Leaves black the cells for whose number of options `is_drawn` does not hold.
    pub(crate) fn picture_where(
        &self,
        is_drawn: impl Fn(usize) -> bool,
    ) -> Result<Picture, InputError> {
        mosaic(&self.model, self.size, |at| {
            let options = self.solver.options(self.cell(at));
            Some(options.clone()).filter(|_| is_drawn(options.count())).into_iter().flatten()
        })
    }

    fn cell(&self, at: Coord) -> CellId {
        CellId(at.y * self.size.width + at.x)
    }

    fn place(&self, CellId(cell): CellId) -> Coord {
        Coord::new(cell % self.size.width, cell / self.size.width)
    }

    fn explain(&self, Failure { kind, clash }: &Failure) -> Unsolved {
        let describe = |Candidates { cell, states }: &Candidates| {
            let names =
                states.iter().map(|state| self.model.states[state.index()].placed.to_string());
            format!("{} (only {})", self.place(*cell), list_some(names, 4))
        };
        let beside = clash
            .beside
            .as_ref()
            .map(|beside| format!(" beside what is left at {}", describe(beside)));
        let advice = match (kind, self.model.warnings().first()) {
            (FailureKind::GaveUp, _) => "Try another seed".to_owned(),
            (FailureKind::Impossible, Some(warning)) => format!("Note that {warning}"),
            (FailureKind::Impossible, None) => {
                "Try another size, no wrapping, or more tiles".to_owned()
            }
        };
        let explanation = format!(
            "nothing left at {} fits{}. {advice}.",
            describe(&clash.here),
            beside.unwrap_or_default()
        );
        Unsolved { kind: *kind, at: self.place(clash.here.cell), explanation }
    }
}

impl Sealed for TileRun {}

impl Collapse for TileRun {
    type Output = TileMap;

    fn advance(&mut self, work: u64) -> Status {
        self.solver.advance(work)
    }

    fn step(&mut self) -> Status {
        self.solver.step()
    }

    fn finish(&mut self) -> Result<TileMap, Unsolved> {
        self.solver.run();
        if let Some(failure) = self.solver.failure() {
            return Err(self.explain(failure));
        }
        let states = Grid::from_fn(self.size, |at| {
            self.solver.state(self.cell(at)).expect("a solved run decides every cell")
        });
        Ok(TileMap { model: self.model.clone(), states, seed: self.seed })
    }

    fn stats(&self) -> Stats {
        self.solver.stats()
    }
}
