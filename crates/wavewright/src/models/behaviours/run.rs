use super::block::Way;
use super::checker::TreeChecker;
use super::model::{Piece, refusal};
use super::{BehaviourModel, Block, Tree};
use crate::base::{Coord, FailureKind, Size, Unsolved, list_some};
use crate::solver::sealed::Sealed;
use crate::solver::{
    CellId, Collapse, Lattice, Refusal, Settings, Solver, StateSet, Stats, Status,
};

/// One tree of a [`BehaviourModel`] in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct BehaviourRun {
    model: BehaviourModel,
    solver: Solver,
    checker: TreeChecker,
    /// Whether the grid's edges and the root alone leave no tree.
    is_refused: bool,
    seed: u64,
}

impl BehaviourRun {
    pub(super) fn new(model: BehaviourModel, settings: Settings) -> Self {
        let (compiled, size) = (&model.compiled, model.compiled.wiring.grid);
        let lattice =
            Lattice::new([size.width, size.height, 1]).expect("the grid's size is checked");
        let mut solver = Solver::new(compiled.rules.clone(), lattice.graph(), settings)
            .expect("so is the number of blocks");
        let fits = |piece: &Piece, at: Coord| {
            let [is_first, is_last] =
                [[at.x == 0, at.y == 0], [at.x + 1 == size.width, at.y + 1 == size.height]];
            (piece.block == Some(0)) == (at == Coord::default())
                && piece.entry.is_none_or(|way| !is_first[way as usize])
                && Way::BOTH
                    .into_iter()
                    .all(|way| !(piece.exits[way as usize] && is_last[way as usize]))
        };
        let limit = |at| {
            StateSet::matching(&compiled.rules, |state| fits(&compiled.pieces[state.index()], at))
        };
        let limits: Vec<StateSet> = size.coords().map(limit).collect();
        let is_refused =
            matches!(solver.restrict((0..).map(CellId).zip(&limits)), Err(Refusal::Clash(_)));
        Self {
            checker: TreeChecker::new(compiled.clone()),
            model,
            solver,
            is_refused,
            seed: settings.seed,
        }
    }

    /// The columns and rows of the grid.
    pub fn size(&self) -> Size {
        self.model.compiled.wiring.grid
    }

    /// What the cell at `at` can still be, each once: a block, or `None` for an empty cell.
    pub fn options(&self, at: Coord) -> Vec<Option<&Block>> {
        let inside = self.size().contains(at).then(|| self.cell(at));
        let states = inside.into_iter().flat_map(|cell| self.solver.options(cell));
        let mut blocks: Vec<_> =
            states.map(|state| self.model.compiled.pieces[state.index()].block).collect();
        blocks.dedup();
        blocks.into_iter().map(|block| Some(&self.model.compiled.wiring.blocks[block?])).collect()
    }

    fn cell(&self, at: Coord) -> CellId {
        CellId(at.y * self.size().width + at.x)
    }

    fn explain(&self) -> Unsolved {
        let wiring = &self.model.compiled.wiring;
        let needed: Vec<String> = [0]
            .into_iter()
            .chain(wiring.needed())
            .map(|block| format!("\"{}\"", wiring.blocks[block].name))
            .collect();
        let reason = format!(
            "the {} grid has no room for a tree with {} in which every exit leads on and every \
             branch can run",
            wiring.grid,
            list_some(needed.into_iter(), 8)
        );
        let limits = if self.model.compiled.limits.is_empty() {
            ""
        } else {
            ", and `most` and `excludes` hold"
        };
        refusal(
            self.solver.failure().map_or(FailureKind::Impossible, |failure| failure.kind),
            &wiring.kind,
            &(reason + limits),
        )
    }
}

impl Sealed for BehaviourRun {}

impl Collapse for BehaviourRun {
    type Output = Tree;

    fn advance(&mut self, work: u64) -> Status {
        if self.is_refused {
            Status::Failed
        } else {
            self.solver.advance_watched(work, &mut self.checker)
        }
    }

    fn step(&mut self) -> Status {
        if self.is_refused { Status::Failed } else { self.solver.step_watched(&mut self.checker) }
    }

    fn finish(&mut self) -> Result<Tree, Unsolved> {
        if self.advance(u64::MAX) != Status::Solved {
            return self
                .model
                .proof
                .clone()
                .map(|proof| proof.with_seed(self.seed))
                .ok_or_else(|| self.explain());
        }
        let piece = |at| {
            self.solver
                .state(self.cell(at))
                .map(|state| self.model.compiled.pieces[state.index()])
                .unwrap_or_default()
        };
        Ok(Tree::trace(self.model.compiled.wiring.clone(), piece).with_seed(self.seed))
    }

    fn stats(&self) -> Stats {
        self.solver.stats()
    }
}
