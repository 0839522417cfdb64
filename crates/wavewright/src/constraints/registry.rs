//! The kinds of constraint that a program knows by name.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::custom::Unregistered;
use super::{ConstraintSpec, CustomSpec, Field};
use crate::base::{InputError, unknown};
use crate::level::{Constraint, Constraints};
use crate::rules::Pick;

/// A game's own [`Constraint`] that recipes and tilesets can name, and panels can edit, once it is
/// in a [`ConstraintRegistry`].
pub trait ConstraintKind: Constraint + Clone + Default {
    /// What files and panels call it. Saved recipes hold this, so it must not change.
    const NAME: &'static str;
    /// What it does, in a sentence.
    const ABOUT: &'static str;

    /// What a designer can set.
    fn fields(&mut self) -> Vec<Field<'_>>;
}

/// The built-in constraints, and a game's own. Clones share their data.
///
/// ```
/// use wavewright::InputError;
/// use wavewright::tiles::constraints::*;
///
/// #[derive(Clone, Default)]
/// struct Moat {
///     width: u32,
/// }
///
/// impl Constraint for Moat {
///     fn start(&mut self, _: &mut Setup) -> Result<(), InputError> {
///         Ok(())
///     }
/// }
///
/// impl ConstraintKind for Moat {
///     const NAME: &str = "Moat";
///     const ABOUT: &str = "Rings the level with water.";
///
///     fn fields(&mut self) -> Vec<Field<'_>> {
///         vec![Field::new("Width", "In cells.", &mut self.width)]
///     }
/// }
///
/// let (registry, mut all) = (ConstraintRegistry::default().with::<Moat>(), Constraints::default());
/// registry.add_to(&r#"Custom("Moat", {"Width": 2})"#.parse()?, &mut all)?;
/// assert!(all.names().eq(["Moat"]));
/// # Ok::<(), InputError>(())
/// ```
#[derive(Clone, Default)]
pub struct ConstraintRegistry(Vec<Arc<dyn Kind>>);

type Edit<'a> = &'a mut dyn FnMut(Vec<Field>);

/// A [`ConstraintKind`] without its type.
trait Kind: Send + Sync + RefUnwindSafe {
    fn name(&self) -> &'static str;
    fn about(&self) -> &'static str;
    /// The values as `edit` leaves them, if it changes any.
    fn edit(&self, values: &CustomSpec, edit: Edit) -> Result<Option<CustomSpec>, InputError>;
    fn add_to(&self, values: &CustomSpec, all: &mut Constraints) -> Result<(), InputError>;
}

struct KindOf<C>(fn() -> C);

impl<C: ConstraintKind> KindOf<C> {
    fn make(&self, values: &CustomSpec) -> Result<C, InputError> {
        let mut constraint = self.0();
        values.fill(C::NAME, constraint.fields())?;
        Ok(constraint)
    }
}

impl<C: ConstraintKind> Kind for KindOf<C> {
    fn name(&self) -> &'static str {
        C::NAME
    }

    fn about(&self) -> &'static str {
        C::ABOUT
    }

    fn edit(&self, values: &CustomSpec, edit: Edit) -> Result<Option<CustomSpec>, InputError> {
        let mut constraint = self.make(values)?;
        let before = CustomSpec::of(constraint.fields());
        edit(constraint.fields());
        Ok(Some(CustomSpec::of(constraint.fields())).filter(|after| *after != before))
    }

    fn add_to(&self, values: &CustomSpec, all: &mut Constraints) -> Result<(), InputError> {
        self.make(values).map(|constraint| all.push(constraint))
    }
}

impl ConstraintRegistry {
    /// Adds a kind, in place of any with its name.
    #[must_use]
    pub fn with<C: ConstraintKind>(mut self) -> Self {
        self.0.retain(|known| known.name() != C::NAME);
        self.0.push(Arc::new(KindOf(C::default)));
        self
    }

    /// Adds the kinds of `other` that it lacks.
    pub fn extend(&mut self, other: &Self) {
        for kind in &other.0 {
            if self.0.iter().all(|known| known.name() != kind.name()) {
                self.0.push(kind.clone());
            }
        }
    }

    /// Adds the constraint that `spec` describes to a list.
    ///
    /// # Errors
    /// If its kind is not registered, or its fields are wrong.
    pub fn add_to(&self, spec: &ConstraintSpec, all: &mut Constraints) -> Result<(), InputError> {
        match spec {
            ConstraintSpec::Custom(name, values) => self.kind(name)?.add_to(values, all),
            built_in => built_in.add_to(all),
        }
    }

    /// One of each kind, for an editor to start from. Where one needs a tile, it has `tile`.
    pub fn examples(&self, tile: &Pick) -> Vec<ConstraintSpec> {
        let mut all = ConstraintSpec::examples(tile);
        all.retain(|example| !example.is_twin());
        for kind in &self.0 {
            let name_tiles = &mut |fields: Vec<Field>| {
                for field in fields {
                    if let super::FieldValue::Pick(own) = field.value
                        && own.text().is_empty()
                    {
                        own.clone_from(tile);
                    }
                }
            };
            let values = kind.edit(&CustomSpec::default(), name_tiles).ok().flatten();
            all.push(ConstraintSpec::Custom(kind.name().to_owned(), values.unwrap_or_default()));
        }
        all
    }

    /// What a panel calls the kind of `spec`.
    pub fn label<'a>(&self, spec: &'a ConstraintSpec) -> &'a str {
        match spec {
            ConstraintSpec::Custom(name, _) => name,
            built_in => built_in.plain_label(),
        }
    }

    /// What the kind of `spec` does, in a sentence.
    pub fn about(&self, spec: &ConstraintSpec) -> &'static str {
        match spec {
            ConstraintSpec::Custom(name, _) => self.kind(name).map_or(spec.about(), Kind::about),
            built_in => built_in.about(),
        }
    }

    /// Lets `edit` show or change all the fields that the kind of `spec` can have.
    ///
    /// # Errors
    /// If its kind is not registered, or its fields are wrong.
    pub fn edit(
        &self,
        spec: &mut ConstraintSpec,
        mut edit: impl FnMut(Vec<Field>),
    ) -> Result<(), InputError> {
        if let ConstraintSpec::Custom(name, values) = spec {
            if let Some(changed) = self.kind(name)?.edit(values, &mut edit)? {
                *values = changed;
            }
        } else {
            spec.edit_in_full(edit);
        }
        Ok(())
    }

    fn kind(&self, name: &str) -> Result<&(dyn Kind + 'static), InputError> {
        match self.0.iter().find(|kind| kind.name() == name) {
            Some(kind) => Ok(&**kind),
            None if self.0.is_empty() => Err(Unregistered::error(name)),
            None => {
                let known = self.0.iter().map(|kind| kind.name());
                let cause = unknown("registered constraint", name, known);
                Err(cause.into())
            }
        }
    }
}

impl PartialEq for ConstraintRegistry {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().map(|kind| kind.name()).eq(other.0.iter().map(|kind| kind.name()))
    }
}

impl fmt::Debug for ConstraintRegistry {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|kind| kind.name())).finish()
    }
}
