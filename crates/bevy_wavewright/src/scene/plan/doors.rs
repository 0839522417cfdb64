//! What stands in a closed door.

use bevy::prelude::*;

use super::PlanDoor;
use super::entities::SpawnedPlan;
use crate::base::TileSpace;

/// On a [`PlanDoor`] that nobody can pass. Remove it to open the door, and insert it to close any door.
///
/// A closed door has a child that is an obstacle to agents, a collider in 3D, and a plain bar in its lock's
/// colour. To give it a look of your own, hide the door's entity and put your model beside it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{plans::*, prelude::*};
/// # #[derive(Resource)]
/// # struct Keys(Vec<String>);
/// fn unlock(reached: On<DoorReached>, doors: Query<&PlanDoor>, keys: Res<Keys>, mut commands: Commands) {
///     if doors.get(reached.entity).is_ok_and(|door| door.lock.iter().any(|lock| keys.0.contains(lock))) {
///         commands.entity(reached.entity).remove::<Closed>();
///     }
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[type_path = "bevy_wavewright::plan"]
pub struct Closed;

#[derive(Component)]
pub(super) struct Leaf;

pub(super) fn close(
    closed: On<Add, Closed>,
    doors: Query<&PlanDoor>,
    levels: Query<&SpawnedPlan>,
    mut commands: Commands,
) {
    let Some((door, level)) =
        doors.get(closed.entity).ok().and_then(|door| Some((door, levels.get(door.level).ok()?)))
    else {
        return;
    };
    let (size, is_flat) = (door.size, level.space == TileSpace::TwoD);
    let place = Transform::from_translation(level.space.to_local([0.0, 0.5, 0.0]) * size);
    let mut leaf = commands.spawn((Name::new("Leaf"), Leaf, place));
    #[cfg(feature = "rapier")]
    leaf.insert_if(
        bevy_rapier3d::prelude::Collider::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0),
        || !is_flat,
    );
    #[cfg(feature = "agents")]
    {
        use crate::scene::ground::{NavMeshRole, NavShape};
        let shape = if is_flat {
            NavShape::from(Rectangle::from_size(size.xy()))
        } else {
            Cuboid::from_size(size).into()
        };
        leaf.insert((shape, NavMeshRole::Obstacle));
    }
    #[cfg(feature = "render")]
    {
        let own = door
            .lock
            .as_deref()
            .map_or([0x8c, 0x96, 0xaa, 0xff], |lock| level.plan.colour_of_lock(lock).0);
        let colour = Color::srgb_u8(own[0], own[1], own[2]);
        leaf.queue_silenced(move |leaf: EntityWorldMut| _ = show(leaf, size, colour, is_flat));
    }
    #[cfg(not(any(feature = "render", feature = "rapier", feature = "agents")))]
    let _ = is_flat;
    leaf.insert(ChildOf(closed.entity));
}

/// `None` in an app that draws nothing.
#[cfg(feature = "render")]
fn show(mut leaf: EntityWorldMut, size: Vec3, colour: Color, is_flat: bool) -> Option<()> {
    if is_flat {
        leaf.insert(Sprite::from_color(colour, size.xy()));
        return Some(());
    }
    let mesh = leaf.get_resource_mut::<Assets<Mesh>>()?.add(Cuboid::from_size(size));
    let material = leaf.get_resource_mut::<Assets<StandardMaterial>>()?.add(colour);
    leaf.insert((Mesh3d(mesh), MeshMaterial3d(material)));
    Some(())
}

pub(super) fn open(
    opened: On<Remove, Closed>,
    children: Query<&Children>,
    leaves: Query<Entity, With<Leaf>>,
    mut commands: Commands,
) {
    for leaf in leaves.iter_many(children.get(opened.entity).into_iter().flatten()) {
        commands.entity(leaf).try_despawn();
    }
}
