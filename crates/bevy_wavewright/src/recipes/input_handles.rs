use std::any::Any;

use bevy::prelude::*;
use wavewright::InputError;
use wavewright::recipe::Input;

/// Which asset stands for which input of a recipe, so that neither is made anew while it is unchanged.
#[derive(Component, Default)]
pub(super) struct InputHandles {
    entries: Vec<Entry>,
}

struct Entry {
    handle: UntypedHandle,
    input: Box<dyn Any + Send + Sync>,
    is_in_use: bool,
}

impl InputHandles {
    /// Lets `work` use the entity's handles, and then forgets what was not asked for.
    pub fn scope<R>(
        entity: &mut EntityWorldMut,
        work: impl FnOnce(&mut Self, &mut EntityWorldMut) -> R,
    ) -> R {
        let mut input_handles = std::mem::take(&mut *entity.entry::<Self>().or_default().get_mut());
        let result = work(&mut input_handles, entity);
        input_handles.entries.retain_mut(|entry| std::mem::take(&mut entry.is_in_use));
        entity.insert(input_handles);
        result
    }

    fn note<T: Clone + Send + Sync + 'static>(&mut self, handle: UntypedHandle, input: &Input<T>) {
        self.entries.push(Entry { handle, input: Box::new(input.clone()), is_in_use: true });
    }

    pub fn handle<T: Clone + Send + Sync + 'static, A: Asset>(
        &mut self,
        input: &Input<T>,
        entity: &mut EntityWorldMut,
        make: impl FnOnce() -> Result<A, InputError>,
    ) -> Result<Handle<A>, InputError> {
        for entry in
            self.entries.iter_mut().filter(|entry| entry.input.downcast_ref() == Some(input))
        {
            if let Ok(handle) = entry.handle.clone().try_typed() {
                entry.is_in_use = true;
                return Ok(handle);
            }
        }
        let handle = entity.resource_mut::<Assets<A>>().add(make()?);
        self.note(handle.clone().untyped(), input);
        Ok(handle)
    }

    /// `None` if `make` has to be asked and gives none.
    #[cfg(feature = "egui")]
    pub fn input<T: Clone + Send + Sync + 'static>(
        &mut self,
        handle: UntypedHandle,
        make: impl FnOnce() -> Option<Input<T>>,
    ) -> Option<Input<T>> {
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.handle == handle) {
            entry.is_in_use = true;
            return entry.input.downcast_ref().cloned();
        }
        make().inspect(|input| self.note(handle, input))
    }

    #[cfg(feature = "egui")]
    pub fn forget(&mut self, asset: bevy::asset::UntypedAssetId) {
        self.entries.retain(|entry| entry.handle.id() != asset);
    }
}
