//! The children that a view has spawned, which go when it is rebuilt or removed.

use std::marker::PhantomData;

use bevy::prelude::*;

use super::BackgroundTask;

#[derive(Component)]
pub(crate) struct ViewChildren<View: Component> {
    children: Vec<Entity>,
    view: PhantomData<View>,
}

#[cfg_attr(not(any(feature = "render", feature = "rapier", feature = "agents")), expect(dead_code))]
impl<View: Component> ViewChildren<View> {
    pub fn despawn_with_view(app: &mut App) {
        app.add_observer(Self::clear_on_removal_of::<View>);
    }

    /// The observer that drops the parts, and any work on new ones, once `Source` has gone.
    pub fn clear_on_removal_of<Source: Component>(
        removed: On<Remove, Source>,
        mut commands: Commands,
    ) {
        commands.entity(removed.entity).queue_silenced(|mut owner: EntityWorldMut| {
            Self::clear(owner.remove::<BackgroundTask<View>>());
        });
    }

    pub fn of(owner: &EntityWorldMut) -> Vec<Entity> {
        owner.get::<Self>().map(|own| own.children.clone()).unwrap_or_default()
    }

    pub fn clear(owner: &mut EntityWorldMut) {
        let old =
            owner.take::<Self>().map(|view_children| view_children.children).unwrap_or_default();
        owner.world_scope(|world| {
            for child in old {
                // The game may have despawned it already.
                let _ = world.try_despawn(child);
            }
        });
    }

    pub fn spawn(owner: &mut EntityWorldMut, part: impl Bundle) -> Entity {
        let parent = owner.id();
        let child = owner.world_scope(|world| world.spawn((part, ChildOf(parent))).id());
        let none_yet = || Self { children: Vec::new(), view: PhantomData };
        owner.entry::<Self>().or_insert_with(none_yet).get_mut().children.push(child);
        child
    }
}
