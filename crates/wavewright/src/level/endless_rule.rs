use crate::rules::Selection;
use crate::space::{Sides, WorldCell};

/// How a [`Constraint`](super::Constraint) holds in an endless level.
///
/// Such a level starts as one small patch, repeated everywhere. Blocks of it are then solved anew,
/// and a game's edits solve small parts once more. A constraint sees one of those at a time.
///
/// ```
/// use wavewright::tiles::constraints::EndlessRule;
///
/// // "No trees in the far north" compares no cells, and cannot hold in a patch that is everywhere.
/// let rule = EndlessRule::within(0).except_in_patch();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct EndlessRule {
    pub(crate) holding: Holding,
    pub(crate) in_patch: bool,
    pub(crate) in_edits: bool,
    pub(crate) openings: Option<Vec<Sides>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Holding {
    Within(u32),
    AsPins(Vec<(WorldCell, Selection)>),
    AtEdges,
    PassedOver,
    Refused(String),
}

impl EndlessRule {
    fn new(holding: Holding) -> Self {
        Self { holding, in_patch: true, in_edits: true, openings: None }
    }

    /// It holds everywhere, and compares no cells that are over `reach` apart. That is at most 64.
    pub fn within(reach: u32) -> Self {
        Self::new(Holding::Within(reach))
    }

    /// It comes down to these tiles in these cells, which are put in place before anything is shown.
    pub fn pins(pins: impl IntoIterator<Item = (WorldCell, Selection)>) -> Self {
        Self::new(Holding::AsPins(pins.into_iter().collect()))
    }

    /// It is about the level's edges. So it holds in a finite level that is made in blocks, and an
    /// endless one refuses it.
    pub fn at_edges() -> Self {
        Self::new(Holding::AtEdges)
    }

    /// It is only a hint for finite levels. An endless level is the same with it as without.
    pub fn passed_over() -> Self {
        Self::new(Holding::PassedOver)
    }

    /// It cannot hold. `reason` should read like "it looks at the whole level".
    pub fn refused(reason: impl Into<String>) -> Self {
        Self::new(Holding::Refused(reason.into()))
    }

    /// Leaves it out of the repeated patch, because it depends on where a cell is.
    pub fn except_in_patch(self) -> Self {
        Self { in_patch: false, ..self }
    }

    /// Leaves it out of edits, because it is about the level at large, as a share is.
    pub fn except_in_edits(self) -> Self {
        Self { in_edits: false, ..self }
    }

    /// Takes only a patch whose ways lead into all its copies. `openings` has each variant's open sides.
    pub fn joining(self, openings: Vec<Sides>) -> Self {
        Self { openings: Some(openings), ..self }
    }
}
