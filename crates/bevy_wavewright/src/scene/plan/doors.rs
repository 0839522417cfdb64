//! What stands in a closed door.

use bevy::prelude::*;

use super::PlanDoor;
use super::entities::SpawnedPlan;
use crate::base::TileSpace;
use crate::generation::tiles::GeneratedTiles;
use crate::scene::tiles::DoorLeaf;

/// The size of the lock on a leaf, as shares of the door's.
#[cfg(feature = "render")]
const LOCK: Vec3 = Vec3::new(0.1, 0.16, 0.7);

/// On a [`PlanDoor`] or a [`DoorLeaf`] that nobody can pass. Remove it to open the door, and insert it to close any door.
///
/// A closed door has a child that is an obstacle to agents, a collider in 3D, and a plain bar in its lock's
/// colour, or only a lock if its tile has a leaf. To give it a look of your own, hide the door's entity and put your model beside it.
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

/// On a closed door: what is in the way.
#[derive(Component)]
pub(super) struct Barrier(Entity);

pub(super) fn close(
    closed: On<Add, Closed>,
    doors: Query<&PlanDoor>,
    leaves: Query<(&DoorLeaf, &ChildOf)>,
    levels: Query<(&SpawnedPlan, &GeneratedTiles)>,
    mut commands: Commands,
) {
    let barrier = if let Ok((leaf, tile)) = leaves.get(closed.entity) {
        spawn_barrier(&mut commands, leaf.shut, leaf.size, false)
            .insert(ChildOf(tile.parent()))
            .id()
    } else if let Ok(door) = doors.get(closed.entity)
        && let Ok((level, GeneratedTiles(map))) = levels.get(door.level)
    {
        let (size, is_flat) = (door.size, level.space == TileSpace::TwoD);
        let place = Transform::from_translation(level.space.to_local([0.0, 0.5, 0.0]) * size);
        let mut barrier = spawn_barrier(&mut commands, place, size, is_flat);
        let planned =
            level.plan.doors.iter().zip(&level.doors).filter(|own| *own.1 == closed.entity);
        let mut props = planned.flat_map(|(own, _)| &own.cells).filter_map(|&cell| map.prop(cell));
        let has_leaf = !is_flat && props.any(|own| own.is_door_leaf());
        #[cfg(feature = "render")]
        if !has_leaf || door.lock.is_some() {
            let lock = door.lock.as_deref().map(|lock| level.plan.colour_of_lock(lock).0);
            let [red, green, blue, _] = lock.unwrap_or([0x8c, 0x96, 0xaa, 0xff]);
            let (colour, size) =
                (Color::srgb_u8(red, green, blue), if has_leaf { size * LOCK } else { size });
            barrier.queue_silenced(move |own: EntityWorldMut| _ = show(own, size, colour, is_flat));
        }
        #[cfg(not(feature = "render"))]
        let _ = has_leaf;
        barrier.insert(ChildOf(closed.entity)).id()
    } else {
        return;
    };
    // The game's own observer of a new door may have opened it meanwhile.
    let door = closed.entity;
    commands.queue(move |world: &mut World| {
        let spare = match world.get_entity_mut(door) {
            Ok(mut door) if door.contains::<Closed>() => {
                let earlier = door.take::<Barrier>();
                door.insert(Barrier(barrier));
                earlier.map(|own| own.0)
            }
            _ => Some(barrier),
        };
        if let Some(spare) = spare {
            _ = world.try_despawn(spare);
        }
    });
}

fn spawn_barrier<'a>(
    commands: &'a mut Commands,
    place: Transform,
    size: Vec3,
    is_flat: bool,
) -> EntityCommands<'a> {
    #[cfg_attr(not(any(feature = "rapier", feature = "agents")), expect(unused_mut))]
    let mut leaf = commands.spawn((Name::new("Leaf"), place));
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
    #[cfg(not(any(feature = "rapier", feature = "agents")))]
    let _ = (size, is_flat);
    leaf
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

pub(super) fn open(opened: On<Remove, Closed>, barriers: Query<&Barrier>, mut commands: Commands) {
    if let Ok(&Barrier(barrier)) = barriers.get(opened.entity) {
        commands.entity(barrier).try_despawn();
    }
}
