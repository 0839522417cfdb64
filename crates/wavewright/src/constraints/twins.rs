//! `Count` and `Border` cannot gain fields without breaking programs that name theirs. So each has a
//! wider twin, which files and editors work with. Only this file converts between the two.

#![allow(deprecated, reason = "it is what keeps the twins out of all other code")]

use super::built_in::Amount;
use super::{ConstraintSpec, Field};
use crate::rules::Pick;
use crate::space::Cell;

impl ConstraintSpec {
    /// A [`Count`](crate::tiles::constraints::Count) whose bounds are numbers or shares.
    pub fn count(of: impl Into<Pick>, least: Option<Amount>, most: Option<Amount>) -> Self {
        Self::Share { of: of.into(), least, most }.narrowed()
    }

    /// Leaves these cells of a border free, as gates. Any other constraint stays as it is.
    #[must_use]
    pub fn except(self, gates: impl IntoIterator<Item: Into<Cell>>) -> Self {
        let mut wide = self.widened();
        if let Self::GatedBorder { except, .. } = &mut wide {
            *except = gates.into_iter().map(Into::into).collect();
        }
        wide.narrowed()
    }

    pub(super) fn is_twin(&self) -> bool {
        matches!(self, Self::Share { .. } | Self::GatedBorder { .. })
    }

    pub(super) fn plain_label(&self) -> &'static str {
        match self {
            Self::Share { .. } => "Count",
            Self::GatedBorder { .. } => "Border",
            other => other.label(),
        }
    }

    pub(super) fn edit_in_full(&mut self, edit: impl FnOnce(Vec<Field>)) {
        let before = self.clone().widened();
        let mut wide = before.clone();
        edit(wide.fields());
        if wide == before {
            return;
        }
        // A border is made of tiles or faces them, so setting one clears the other.
        if let Self::GatedBorder { of, facing, .. } = &mut wide
            && let Self::GatedBorder { of: old_of, facing: old_facing, .. } = before
            && of.is_some() == facing.is_some()
        {
            (*of, *facing) = (old_facing, old_of);
        }
        *self = wide.narrowed();
    }

    fn widened(self) -> Self {
        match self {
            Self::Border { of, facing, sides } => {
                Self::GatedBorder { of, facing, sides, except: Vec::new() }
            }
            Self::Count { of, least, most } => {
                Self::Share { of, least: least.map(Amount::Cells), most: most.map(Amount::Cells) }
            }
            other => other,
        }
    }

    /// The narrow form, where that loses nothing.
    pub(super) fn narrowed(self) -> Self {
        let in_cells = |bound| match bound {
            None => Some(None),
            Some(Amount::Cells(cells)) => Some(Some(cells)),
            Some(Amount::Percent(_)) => None,
        };
        match self {
            Self::GatedBorder { of, facing, sides, except } if except.is_empty() => {
                Self::Border { of, facing, sides }
            }
            Self::Share { of, least, most } => match in_cells(least).zip(in_cells(most)) {
                Some((least, most)) => Self::Count { of, least, most },
                None => Self::Share { of, least, most },
            },
            other => other,
        }
    }
}
