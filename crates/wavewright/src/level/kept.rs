use std::fmt;
use std::panic::RefUnwindSafe;

use super::Constraints;
use crate::solver::StateId;
use crate::space::Cell;

/// A finished level, of which a part is being solved anew. See [`Setup::kept`](super::Setup::kept).
pub struct KeptLevel<'a> {
    pub(crate) states: &'a [StateId],
    pub(crate) is_free: &'a (dyn Fn(Cell) -> bool + Sync + RefUnwindSafe),
    pub(crate) extra: &'a Constraints,
    pub(crate) changes_little: bool,
    /// Whether the free cells may become other than the level's plan says, as painted ones do.
    pub(crate) overrules_plan: bool,
}

impl KeptLevel<'_> {
    /// The index of the variant that each cell had, in the order of the cells.
    pub fn variants(&self) -> impl Iterator<Item = usize> {
        self.states.iter().map(|state| state.index())
    }

    /// Whether `cell` may change.
    pub fn is_free(&self, cell: Cell) -> bool {
        (self.is_free)(cell)
    }

    /// Whether as much as possible should stay as it is: in an edit, or where a freer try has failed.
    pub fn changes_little(&self) -> bool {
        self.changes_little
    }
}

impl fmt::Debug for KeptLevel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("KeptLevel").finish_non_exhaustive()
    }
}
