//! The fields of a constraint, for an editor that knows none of them by name.

use super::built_in::Amount;
use crate::rules::Pick;
use crate::space::{Cell, Side};

/// One field of a game's own [`ConstraintKind`](super::ConstraintKind), or of a [`ConstraintSpec`](crate::tiles::constraints::ConstraintSpec).
#[derive(Debug)]
#[non_exhaustive]
pub struct Field<'a> {
    /// What a panel calls it.
    pub label: &'static str,
    /// What it means.
    pub hint: &'static str,
    /// The value, to be read or changed.
    pub value: FieldValue<'a>,
}

impl<'a> Field<'a> {
    /// `value` is a `&mut` of any type that [`FieldValue`] lists. A recipe keeps it under `label`.
    pub fn new(label: &'static str, hint: &'static str, value: impl Into<FieldValue<'a>>) -> Self {
        Self { label, hint, value: value.into() }
    }
}

macro_rules! field_values {
    ($($(#[$doc:meta])* $variant:ident($kind:ty),)+) => {
        /// The value of a [`Field`].
        #[derive(Debug)]
        #[non_exhaustive]
        pub enum FieldValue<'a> {
            $($(#[$doc])* $variant(&'a mut $kind),)+
        }

        $(impl<'a> From<&'a mut $kind> for FieldValue<'a> {
            fn from(value: &'a mut $kind) -> Self {
                Self::$variant(value)
            }
        })+
    };
}

field_values! {
    /// Some tiles.
    Pick(Pick),
    /// Some tiles, or none.
    OptionalPick(Option<Pick>),
    /// Rows of tiles, in which an empty name stands for any.
    PickRows(Vec<Vec<Pick>>),
    /// A cell.
    Cell(Cell),
    /// Cells, in order.
    Cells(Vec<Cell>),
    /// Sides of the level, or all around it.
    Sides(Option<Vec<Side>>),
    /// Yes or no.
    Flag(bool),
    /// A whole number.
    Number(u32),
    /// A number of cells, or no bound.
    Limit(Option<usize>),
    /// A number or a share of the cells, or no bound.
    Amount(Option<Amount>),
}

/// The tiles that a field's value names.
pub(super) trait Picks {
    fn picks(&self) -> Vec<&Pick> {
        Vec::new()
    }
}

impl Picks for Pick {
    fn picks(&self) -> Vec<&Pick> {
        vec![self]
    }
}

impl Picks for Option<Pick> {
    fn picks(&self) -> Vec<&Pick> {
        self.iter().collect()
    }
}

impl Picks for Vec<Vec<Pick>> {
    fn picks(&self) -> Vec<&Pick> {
        self.iter().flatten().filter(|pick| !pick.text().is_empty()).collect()
    }
}

impl Picks for Cell {}
impl Picks for Vec<Cell> {}
impl Picks for Option<Vec<Side>> {}
impl Picks for bool {}
impl Picks for u32 {}
impl Picks for Option<usize> {}
impl Picks for Option<Amount> {}
