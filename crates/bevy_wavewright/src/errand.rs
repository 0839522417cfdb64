//! Work that is done off the main thread for an entity, and handed back to it.

use std::marker::PhantomData;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};

/// The part of a piece of work that needs the world. An observer may despawn the entity, so any
/// event is sent last.
pub(crate) struct Delivery(Box<dyn FnOnce(EntityWorldMut) + Send + Sync>);

impl Delivery {
    pub fn new(deliver: impl FnOnce(EntityWorldMut) + Send + Sync + 'static) -> Self {
        Self(Box::new(deliver))
    }

    /// Both in turn, if the entity outlives the first.
    pub fn then(self, next: Self) -> Self {
        Self::new(move |entity| {
            let id = entity.id();
            let world = entity.into_world_mut();
            for delivery in [self, next] {
                if let Ok(entity) = world.get_entity_mut(id) {
                    delivery.apply(entity);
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
pub(crate) struct Errand<Owner: Component> {
    task: Task<Delivery>,
    owner: PhantomData<Owner>,
}

impl<Owner: Component> Errand<Owner> {
    pub fn spawn(work: impl FnOnce() -> Delivery + Send + 'static) -> Self {
        Self { task: AsyncComputeTaskPool::get().spawn(async move { work() }), owner: PhantomData }
    }

    /// The system that delivers finished errands.
    pub fn collect(mut errands: Query<(Entity, &mut Self)>, mut commands: Commands) {
        for (entity, mut errand) in &mut errands {
            if let Some(delivery) = check_ready(&mut errand.task) {
                commands.entity(entity).try_remove::<Self>();
                delivery.queue(entity, &mut commands);
            }
        }
    }
}
