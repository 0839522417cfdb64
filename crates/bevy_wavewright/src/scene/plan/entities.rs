use bevy::ecs::system::SystemParam;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use wavewright::tiles::plans::{Door, LevelPlan, MarkerKind};
use wavewright::tiles::{Cell, Layout};

use super::Closed;
use crate::base::TileSpace;
use crate::generation::tiles::GeneratedTiles;
use crate::scene::tiles::TileScene;

/// A room of a [`TileScene`]'s plan, or a place in an overworld. It is a child of the level, in the middle of its floor.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::plan"]
pub struct PlanRoom {
    /// The entity with the scene.
    #[entities]
    pub level: Entity,
    /// Its place among the [plan's rooms](LevelPlan::rooms), which has its cells.
    pub index: usize,
    /// What it is for, such as `start`, `goal` or `treasure`.
    pub tags: Vec<String>,
    /// From 0 to 1.
    pub difficulty: f32,
}

impl PlanRoom {
    /// Whether `tag` is one of its tags.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }
}

/// A doorway of a [`TileScene`]'s plan. It is a child of the level, on the floor. A locked or one-way door begins [`Closed`].
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::plan"]
pub struct PlanDoor {
    /// The entity with the scene.
    #[entities]
    pub level: Entity,
    /// Its place among the [plan's doors](LevelPlan::doors), which has its cells.
    #[reflect(default)]
    pub index: usize,
    /// The two [`PlanRoom`]s that it joins.
    #[entities]
    pub rooms: [Entity; 2],
    /// The name of its lock, which a key's [`PlanMarker`] has too.
    pub lock: Option<String>,
    /// Whether it opens by itself for a [`Visitor`](crate::plans::Visitor) who comes from the first room, and for no other.
    pub is_one_way: bool,
    /// The box that it fills when it is closed, about its own axes. In 2D, X and Y are on the screen.
    pub size: Vec3,
}

/// A marker of a [`TileScene`]'s plan. It is a child of the level, in the middle of its cell's floor, and has no look.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{plans::*, prelude::*};
/// # #[derive(Component)]
/// # struct Skeleton { health: f32 }
/// fn populate(added: On<Add, PlanMarker>, markers: Query<&PlanMarker>, mut commands: Commands) {
///     if let Ok(marker) = markers.get(added.entity) && marker.kind == MarkerKind::Enemy {
///         commands.entity(added.entity).insert(Skeleton { health: 10.0 + 40.0 * marker.difficulty });
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::plan"]
pub struct PlanMarker {
    /// The entity with the scene.
    #[entities]
    pub level: Entity,
    /// What it stands for.
    pub kind: MarkerKind,
    /// Where it is.
    pub cell: Cell,
    /// For a key, the lock that it opens.
    pub lock: Option<String>,
    /// From 0 to 1.
    pub difficulty: f32,
}

/// On a level with a plan. What the game has despawned stays listed, so that it does not come back.
#[derive(Component)]
pub(super) struct SpawnedPlan {
    pub plan: LevelPlan,
    pub layout: Layout,
    pub space: TileSpace,
    /// In the order of the plan's lists.
    pub rooms: Vec<Entity>,
    pub doors: Vec<Entity>,
    pub markers: Vec<Entity>,
    pub room_of: HashMap<Cell, usize>,
}

impl SpawnedPlan {
    /// In 2D, a point's depth does not count.
    pub fn cell_at(&self, level: &GlobalTransform, point: Vec3) -> Option<Cell> {
        let [east, up, south] =
            self.space.to_layout(level.affine().inverse().transform_point3(point));
        if !self.layout.is_flat() {
            return self.layout.cell_at([east, up, south]);
        }
        let is_flat = self.space == TileSpace::TwoD || self.layout.layers() == 1;
        // Feet may sink into the floor a little.
        let up = if is_flat { 0.0 } else { up.max(0.0) + 0.1 * self.layout.layer_height() };
        self.layout.cell_at([east, up, south])
    }
}

/// Says which room of a plan a point is in.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{plans::*, prelude::*};
/// fn tell(camera: Single<&GlobalTransform, With<Camera>>, rooms: Rooms, described: Query<&PlanRoom>) {
///     if let Some(room) = rooms.room_at(camera.translation()).and_then(|room| described.get(room).ok()) {
///         info!("above a room with the tags {:?}", room.tags);
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct Rooms<'w, 's> {
    levels: Query<'w, 's, (&'static SpawnedPlan, &'static GlobalTransform)>,
}

impl Rooms<'_, '_> {
    /// The [`PlanRoom`] whose floor is below this point of the world, in any level. Corridors are in none.
    pub fn room_at(&self, point: Vec3) -> Option<Entity> {
        self.levels.iter().find_map(|(own, place)| {
            Some(own.rooms[*own.room_of.get(&own.cell_at(place, point)?)?])
        })
    }
}

pub(super) fn clear_on_removal_of<Source: Component>(
    removed: On<Remove, Source>,
    mut commands: Commands,
) {
    commands.entity(removed.entity).queue_silenced(clear);
}

fn clear(mut level: EntityWorldMut) {
    let Some(SpawnedPlan { rooms, doors, markers, .. }) = level.take() else { return };
    let world = level.into_world_mut();
    [rooms, doors, markers].concat().into_iter().for_each(|entity| _ = world.try_despawn(entity));
}

/// Whether `after` is `before` with other tags and themes, or with the same.
fn differs_only_in_tags(before: &LevelPlan, after: &LevelPlan) -> bool {
    let mut before = before.clone();
    before.themes.clone_from(&after.themes);
    for (own, other) in before.rooms.iter_mut().zip(&after.rooms) {
        own.tags.clone_from(&other.tags);
    }
    before == *after
}

fn retag(mut level: EntityWorldMut, plan: LevelPlan) {
    let Some(mut spawned) = level.get_mut::<SpawnedPlan>() else { return };
    let tags = plan.rooms.iter().map(|room| room.tags.clone());
    let rooms: Vec<_> = spawned.rooms.iter().copied().zip(tags).collect();
    spawned.plan = plan;
    let world = level.into_world_mut();
    for (entity, tags) in rooms {
        if let Some(room) = world.get_mut::<PlanRoom>(entity) {
            room.map_unchanged(|room| &mut room.tags).set_if_neq(tags);
        }
    }
}

/// They stay through every edit that changes no more of the plan than its rooms' tags.
pub(super) fn spawn(
    levels: Query<
        (Entity, &TileScene, &GeneratedTiles, Option<&SpawnedPlan>),
        Or<(Changed<TileScene>, Changed<GeneratedTiles>)>,
    >,
    mut commands: Commands,
) {
    for (level, scene, GeneratedTiles(map), before) in &levels {
        let (layout, space) = (map.layout(), scene.space);
        if before.map(|own| (&own.plan, &own.layout, own.space))
            == map.plan().map(|plan| (plan, layout, space))
        {
            continue;
        }
        if let Some((before, plan)) = before.zip(map.plan())
            && (&before.layout, before.space) == (layout, space)
            && differs_only_in_tags(&before.plan, plan)
        {
            let plan = plan.clone();
            commands.entity(level).queue_silenced(|level: EntityWorldMut| retag(level, plan));
            continue;
        }
        commands.entity(level).queue_silenced(clear);
        let Some(plan) = map.plan() else { continue };
        let middle = |cells: [Cell; 2]| {
            let [first, last] = cells.map(|cell| space.to_local(layout.centre(cell)));
            let upright = layout.bend(cells[0]).normal([0.0; 3], Vec3::Y.into());
            let up = [Vec3::Y.into(), upright].map(|own| space.to_local(own));
            Transform::from_translation(first.midpoint(last))
                .with_rotation(Quat::from_rotation_arc(up[0], up[1]))
        };
        let mut child = |name: String, place: Transform| {
            let mut entity = commands.spawn((Name::new(name), place));
            #[cfg(feature = "render")]
            entity.insert(Visibility::Inherited);
            entity.insert(ChildOf(level)).id()
        };
        let rooms: Vec<_> = (0..)
            .zip(&plan.rooms)
            .map(|(at, room)| {
                // On a surface, cells have no bounds.
                let any =
                    room.cells.get(room.cells.len() / 2).filter(|_| layout.surface().is_some());
                child(format!("Room {at}"), middle(any.map_or(room.bounds(), |&cell| [cell; 2])))
            })
            .collect();
        let door = |door: &Door| {
            child(
                "Door".to_owned(),
                middle(door.bounds()).with_rotation(turn_of(door, layout, space)),
            )
        };
        let doors: Vec<_> = plan.doors.iter().map(door).collect();
        let markers: Vec<_> = plan
            .markers
            .iter()
            .map(|own| child(format!("{:?}", own.kind), middle([own.cell; 2])))
            .collect();
        let cells = plan
            .rooms
            .iter()
            .enumerate()
            .flat_map(|(at, room)| room.cells.iter().map(move |&cell| (cell, at)));
        let (layout, room_of) = (layout.clone(), cells.collect());
        let spawned =
            SpawnedPlan { plan: plan.clone(), layout, space, rooms, doors, markers, room_of };
        commands.queue(move |world: &mut World| describe(world, level, spawned));
    }
}

/// Last, so that the game's observers find each entity whole, and can ask for rooms.
fn describe(world: &mut World, level: Entity, spawned: SpawnedPlan) {
    let SpawnedPlan { plan, layout, space, .. } = &spawned;
    let rooms = plan.rooms.iter().enumerate().map(|(index, room)| {
        (
            spawned.rooms[index],
            PlanRoom { level, index, tags: room.tags.clone(), difficulty: room.difficulty },
        )
    });
    let doors =
        spawned.doors.iter().zip(&plan.doors).enumerate().map(|(index, (&entity, door))| {
            let (rooms, size) =
                (door.rooms.map(|room| spawned.rooms[room]), size_of(door, layout, *space));
            (
                entity,
                PlanDoor {
                    level,
                    index,
                    rooms,
                    lock: door.lock.clone(),
                    is_one_way: door.is_one_way,
                    size,
                },
            )
        });
    let markers = spawned.markers.iter().zip(&plan.markers).map(|(&entity, own)| {
        let (kind, lock) = (own.kind.clone(), own.lock.clone());
        (entity, PlanMarker { level, kind, cell: own.cell, lock, difficulty: own.difficulty })
    });
    let (rooms, doors, markers): (Vec<_>, Vec<_>, Vec<_>) =
        (rooms.collect(), doors.collect(), markers.collect());
    fn insert(world: &mut World, entity: Entity, bundle: impl Bundle) {
        _ = world.get_entity_mut(entity).map(|mut own| _ = own.insert(bundle));
    }
    insert(world, level, spawned);
    rooms.into_iter().for_each(|(entity, room)| insert(world, entity, room));
    for (entity, door) in doors {
        if door.lock.is_some() || door.is_one_way {
            insert(world, entity, (door, Closed))
        } else {
            insert(world, entity, door)
        }
    }
    markers.into_iter().for_each(|(entity, marker)| insert(world, entity, marker));
}

/// Its own X runs across the way.
fn turn_of(door: &Door, layout: &Layout, space: TileSpace) -> Quat {
    let [from, _] = door.bounds();
    let to = layout.neighbour(from, door.facing).unwrap_or(from);
    let way = Vec3::from(layout.centre(to)) - Vec3::from(layout.centre(from));
    Quat::from_axis_angle(space.to_local([0.0, 1.0, 0.0]), way.x.atan2(way.z))
}

fn size_of(door: &Door, layout: &Layout, space: TileSpace) -> Vec3 {
    let [first, last] = door.bounds().map(|cell| Vec3::from(layout.centre(cell)));
    let cell = layout.cell_width();
    space.to_local([first.distance(last) + cell, (0.7 * cell).max(1.0), 0.3 * cell]).abs()
}
