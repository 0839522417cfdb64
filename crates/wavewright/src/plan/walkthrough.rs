use serde::Serialize;

use crate::space::Cell;

/// One step of a level's [walkthrough](crate::tiles::TileMap::walkthrough).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Where it ends.
    pub cell: Cell,
    /// How one gets there.
    pub action: Action,
}

/// How one gets to the cell of a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// One begins there.
    Start,
    /// From the cell beside it.
    Walk,
    /// By walking, and a key lies there.
    TakeKey,
    /// By walking through a locked door.
    Unlock,
    /// Up or down a ladder or stairs.
    Climb,
    /// By a jump.
    Jump,
    /// By stepping off a ledge.
    Fall,
}
