//! Work that is done off the main thread for an entity, and handed back to it.

use std::marker::PhantomData;

use bevy::prelude::*;

use super::PoolJob;

/// The part of a piece of work that needs the world. An observer may despawn the entity, so any
/// event is sent last.
pub(crate) struct EntityUpdate(Box<dyn FnOnce(EntityWorldMut) + Send + Sync>);

impl EntityUpdate {
    pub fn new(deliver: impl FnOnce(EntityWorldMut) + Send + Sync + 'static) -> Self {
        Self(Box::new(deliver))
    }

    /// Both in turn, if the entity outlives the first.
    pub fn then(self, next: Self) -> Self {
        Self::new(move |entity| {
            let id = entity.id();
            let world = entity.into_world_mut();
            for update in [self, next] {
                if let Ok(entity) = world.get_entity_mut(id) {
                    update.apply(entity);
                }
            }
        })
    }

    pub fn apply(self, entity: EntityWorldMut) {
        self.0(entity);
    }

    pub fn queue(self, entity: Entity, commands: &mut Commands) {
        commands.entity(entity).queue_silenced(self.0);
    }
}

/// Work under way on behalf of the component `Owner`. Replacing or removing this cancels it.
#[derive(Component)]
pub(crate) struct BackgroundTask<Owner: Component> {
    task: PoolJob<EntityUpdate>,
    owner: PhantomData<Owner>,
}

impl<Owner: Component> BackgroundTask<Owner> {
    pub fn spawn(work: impl FnOnce() -> EntityUpdate + Send + 'static) -> Self {
        Self { task: PoolJob::spawn(async move { work() }), owner: PhantomData }
    }

    /// The system that applies the updates of finished tasks.
    pub fn collect(mut tasks: Query<(Entity, &mut Self)>, mut commands: Commands) {
        for (entity, mut background_task) in &mut tasks {
            if let Some(update) = background_task.task.poll() {
                commands.entity(entity).try_remove::<Self>();
                update.queue(entity, &mut commands);
            }
        }
    }
}
