use serde::{Deserialize, Serialize};

use super::{Border, Chisel, Connected, Constraints, Count, Pin, Road, Spacing};
use crate::InputError;
use crate::tiles::{Cell, Pick, Side};

/// A built-in constraint as plain data, which a tileset or a recipe can hold and a panel can edit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum ConstraintSpec {
    /// A [`Pin`].
    Pin(Cell, Pick),
    /// A [`Road`] of these tiles through these waypoints.
    Road(Pick, Vec<Cell>),
    /// A [`Border`], either made of tiles or facing them.
    Border {
        /// For [`Border::of`].
        of: Option<Pick>,
        /// For [`Border::facing`].
        facing: Option<Pick>,
        /// All around, if there are none.
        sides: Option<Vec<Side>>,
    },
    /// A [`Count`].
    Count {
        /// What is counted.
        of: Pick,
        /// The fewest.
        least: Option<usize>,
        /// The most.
        most: Option<usize>,
    },
    /// A [`Spacing`].
    Spacing {
        /// What is kept apart.
        of: Pick,
        /// From what: from its own kind, if nothing.
        from: Option<Pick>,
        /// By how far.
        steps: u32,
    },
    /// [`Connected::everywhere`].
    Connected,
    /// [`Connected::points`].
    Join(Vec<Cell>),
    /// A [`Chisel`] of this floor between these points.
    Chisel(Pick, Vec<Cell>),
}

impl ConstraintSpec {
    /// The tiles that it names.
    pub fn picks(&self) -> impl Iterator<Item = &Pick> {
        let picks = match self {
            Self::Pin(_, tiles)
            | Self::Road(tiles, _)
            | Self::Chisel(tiles, _)
            | Self::Count { of: tiles, .. } => [Some(tiles), None],
            Self::Border { of, facing, .. } => [of.as_ref(), facing.as_ref()],
            Self::Spacing { of, from, .. } => [Some(of), from.as_ref()],
            Self::Connected | Self::Join(_) => [None, None],
        };
        picks.into_iter().flatten()
    }

    /// Adds the constraint to a list.
    ///
    /// # Errors
    /// If it is a border with both `of` and `facing`, or neither.
    pub fn add_to(&self, all: &mut Constraints) -> Result<(), InputError> {
        match self.clone() {
            Self::Pin(cell, tiles) => all.push(Pin::new(cell, tiles)),
            Self::Road(tiles, waypoints) => all.push(Road::new(tiles, waypoints)),
            Self::Border { of, facing, sides } => {
                let border = match (of, facing) {
                    (Some(tiles), None) => Border::of(tiles),
                    (None, Some(tiles)) => Border::facing(tiles),
                    _ => return Err(InputError::new("a Border needs either `of` or `facing`")),
                };
                all.push(sides.into_iter().fold(border, Border::on));
            }
            Self::Count { of, least, most } => {
                all.push(Count::between(of, least.unwrap_or(0), most.unwrap_or(usize::MAX)))
            }
            Self::Spacing { of, from, steps } => {
                all.push(Spacing::between(of.clone(), from.unwrap_or(of), steps))
            }
            Self::Connected => all.push(Connected::everywhere()),
            Self::Join(points) => all.push(Connected::points(points)),
            Self::Chisel(floor, points) => all.push(Chisel::new(floor, points)),
        }
        Ok(())
    }
}
