use std::any::Any;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Constraint;

/// A list of constraints. Two lists are equal if one is a clone of the other, or both are empty.
#[derive(Clone, Debug, Default)]
pub struct Constraints(Vec<Arc<Boxed>>);

impl Constraints {
    /// Adds a constraint.
    #[must_use]
    pub fn with(mut self, constraint: impl Constraint + Clone) -> Self {
        self.push(constraint);
        self
    }

    /// Adds a constraint in place.
    pub fn push(&mut self, constraint: impl Constraint + Clone) {
        self.0.push(Arc::new(Boxed(Box::new(constraint))));
    }

    pub(super) fn push_boxed(&mut self, constraint: Boxed) {
        self.0.push(Arc::new(constraint));
    }

    /// Whether each looks only at cells that are near each other.
    pub(in crate::tiles) fn are_local(&self) -> bool {
        self.0.iter().all(|boxed| boxed.0.endless_reach().is_some())
    }

    pub(in crate::tiles) fn of_type<C: Constraint>(&self) -> impl Iterator<Item = &C> {
        self.0.iter().filter_map(|boxed| boxed.as_any().downcast_ref())
    }

    /// Copies for one run.
    pub(super) fn copies(&self) -> impl Iterator<Item = Boxed> {
        self.0.iter().map(|boxed| Boxed::clone(boxed))
    }
}

impl PartialEq for Constraints {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().map(Arc::as_ptr).eq(other.0.iter().map(Arc::as_ptr))
    }
}

pub(super) trait Cloneable: Constraint + Any {
    fn copy(&self) -> Boxed;
    fn type_name(&self) -> &'static str;
}

impl<C: Constraint + Clone> Cloneable for C {
    fn copy(&self) -> Boxed {
        Boxed(Box::new(self.clone()))
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<C>()
    }
}

pub(super) struct Boxed(pub Box<dyn Cloneable>);

// A plan only ever hands out copies, so a panic in a run leaves it as it was.
impl UnwindSafe for Boxed {}
impl RefUnwindSafe for Boxed {}

impl Boxed {
    pub fn as_any(&self) -> &dyn Any {
        &*self.0
    }

    /// The name of its type, without the path.
    pub fn name(&self) -> &'static str {
        let plain = self.0.type_name().split('<').next().unwrap_or_default();
        if self.as_any().is::<super::PinsInWindow>() {
            "Pin"
        } else {
            plain.rsplit("::").next().unwrap_or(plain)
        }
    }
}

impl Clone for Boxed {
    fn clone(&self) -> Self {
        self.0.copy()
    }
}

impl fmt::Debug for Boxed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
