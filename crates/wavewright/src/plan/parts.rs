//! The things that a plan names.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::setters;
use crate::space::{Cell, Region, Side};

/// A room of a [`LevelPlan`](super::LevelPlan).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Room {
    /// What it is for, such as `start`, `goal`, `key` or `treasure`.
    pub tags: Vec<String>,
    /// Its floor.
    pub cells: Vec<Cell>,
    /// From 0, where a level is easiest, to 1.
    pub difficulty: f32,
}

impl Room {
    /// One with no tags.
    pub fn new(cells: impl IntoIterator<Item: Into<Cell>>) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Adds a tag.
    #[must_use]
    pub fn with_tag(mut self, tag: impl Into<String>) -> Self {
        self.tags.push(tag.into());
        self
    }

    /// Whether `tag` is one of its tags.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }

    /// The box around its floor and `margin` more cells, to [collapse it anew](crate::tiles::TileMap::recollapse) by.
    pub fn region(&self, margin: u32) -> Region {
        let [low, high] = bounds(&self.cells);
        Region::new(
            [low.x.saturating_sub(margin), low.y.saturating_sub(margin), low.layer],
            [high.x.saturating_add(margin), high.y.saturating_add(margin), high.layer],
        )
    }

    /// The corners of the box around its floor: the top left, and the bottom right.
    pub fn bounds(&self) -> [Cell; 2] {
        bounds(&self.cells)
    }
}

fn bounds(cells: &[Cell]) -> [Cell; 2] {
    [u32::min, u32::max].map(|pick| {
        let both =
            |a: Cell, b: Cell| Cell::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.layer, b.layer));
        cells.iter().copied().reduce(both).unwrap_or_default()
    })
}

/// A doorway between two rooms. Its cells are walkable, unless its lock shuts them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Door {
    /// A line across the way.
    pub cells: Vec<Cell>,
    /// The rooms that the way joins, as places in the plan's list.
    pub rooms: [usize; 2],
    /// The side to which one leaves it, on the way from the first room to the second.
    pub facing: Side,
    /// The name of its lock, which the key of that name opens.
    pub lock: Option<String>,
    /// Whether it can only be passed the way that it faces.
    pub is_one_way: bool,
}

impl Door {
    /// One that is open both ways.
    pub fn new(
        cells: impl IntoIterator<Item: Into<Cell>>,
        rooms: [usize; 2],
        facing: Side,
    ) -> Self {
        let cells = cells.into_iter().map(Into::into).collect();
        Self { cells, rooms, facing, lock: None, is_one_way: false }
    }

    /// Locks it.
    #[must_use]
    pub fn with_lock(self, lock: impl Into<String>) -> Self {
        Self { lock: Some(lock.into()), ..self }
    }

    /// The corners of the box around its cells: the top left, and the bottom right.
    pub fn bounds(&self) -> [Cell; 2] {
        bounds(&self.cells)
    }
}

setters!(Door { with_one_way => is_one_way: bool });

/// What a [`Marker`] stands for. It prints as its name in a level's JSON.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::plans")]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MarkerKind {
    /// Where the player begins.
    Start,
    /// Where the level is won.
    Goal,
    /// It opens the doors that have its lock.
    Key,
    /// An enemy.
    Enemy,
    /// Something to pick up.
    Treasure,
    /// A village, or anything else that roads lead to.
    Place,
    /// Either end of the stairs between two floors.
    Stairs,
    /// A kind of the game's own.
    #[serde(untagged)]
    Other(String),
}

impl fmt::Display for MarkerKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Other(name) => f.write_str(name),
            known => f.write_str(&format!("{known:?}").to_lowercase()),
        }
    }
}

/// A cell where a game is to put something.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Marker {
    /// What.
    pub kind: MarkerKind,
    /// Where.
    pub cell: Cell,
    /// For a key, the lock that it opens.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lock: Option<String>,
    /// How strong an enemy or how rich a treasure should be, from 0 to 1.
    pub difficulty: f32,
}

impl Marker {
    /// One of difficulty 0.
    pub fn new(kind: MarkerKind, cell: impl Into<Cell>) -> Self {
        Self { kind, cell: cell.into(), lock: None, difficulty: 0.0 }
    }

    /// The key to the doors that have `lock`.
    pub fn key(lock: impl Into<String>, cell: impl Into<Cell>) -> Self {
        Self { lock: Some(lock.into()), ..Self::new(MarkerKind::Key, cell) }
    }
}

setters!(Marker { with_difficulty => difficulty: f32 });

/// What a [`Route`] is. It prints as its name in a level's JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RouteKind {
    /// It ends at a place, at another road or at the level's edge.
    Road,
    /// It begins at its source, and ends in a lake or at the level's edge.
    River,
}

impl fmt::Display for RouteKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Self::Road { "road" } else { "river" })
    }
}

/// The middle line of a road or a river.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// Which of them.
    pub kind: RouteKind,
    /// In order. Each touches the next by a side.
    pub cells: Vec<Cell>,
}

impl Route {
    /// One through these cells.
    pub fn new(kind: RouteKind, cells: impl IntoIterator<Item: Into<Cell>>) -> Self {
        Self { kind, cells: cells.into_iter().map(Into::into).collect() }
    }
}
