//! Lets later folders keep values with a tileset, which cannot name their types.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

pub(crate) trait Attachment: Any + Send + Sync + RefUnwindSafe {}

impl<T: Any + Send + Sync + RefUnwindSafe> Attachment for T {}

/// At most one value of each type. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Attachments(Vec<Arc<dyn Attachment>>);

impl Attachments {
    pub fn get<T: Attachment>(&self) -> Option<&T> {
        self.0.iter().find_map(|own| (&**own as &dyn Any).downcast_ref())
    }

    pub fn set<T: Attachment>(&mut self, value: T) {
        self.0.retain(|own| !(&**own as &dyn Any).is::<T>());
        self.0.push(Arc::new(value));
    }
}

impl fmt::Debug for Attachments {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Attachments").finish_non_exhaustive()
    }
}
