//! The entities of a learned level's objects.

use std::collections::VecDeque;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use wavewright::tiles::{Cell, Layout, LevelObject, ObjectShape};

use super::{TileScene, despawn_all};
use crate::base::{BackgroundTask, EntityUpdate, TileSpace};
use crate::generation::tiles::GeneratedTiles;

const SPAWNED_IN_A_FRAME: usize = 48;

/// An object of the Tiled map, or an entity of the LDtk project, that a [`TileScene`]'s level was learned from. It is a child
/// of the level, with its transform at its middle, and has its sprite if it has one.
///
/// It is there by the time of [`TilesBuilt`](crate::TilesBuilt), and stays through edits that leave the cells around it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// #[derive(Component)]
/// struct Chest { gold: u32 }
///
/// fn dress(added: On<Add, MapObject>, objects: Query<&MapObject>, mut commands: Commands) {
///     if let Ok(object) = objects.get(added.entity) && object.class == "chest" {
///         let gold = object.property("gold").and_then(|text| text.parse().ok()).unwrap_or(1);
///         commands.entity(added.entity).insert(Chest { gold });
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::tile_scene"]
pub struct MapObject {
    /// The entity with the scene. In an endless level that is its chunk.
    #[entities]
    pub level: Entity,
    /// The cell that it stands in.
    pub cell: Cell,
    /// Its name, which may be empty.
    pub name: String,
    /// Its class or type. For an LDtk entity it is the identifier.
    pub class: String,
    /// The name of its layer.
    pub layer: String,
    /// The names and values of its properties.
    pub properties: Vec<(String, String)>,
    /// What it is drawn as.
    pub shape: ObjectShape,
    /// The corners of its shape or its sprite, relative to its entity.
    pub outline: Vec<Vec3>,
    /// Whether it is marked as an obstacle.
    pub is_solid: bool,
}

impl MapObject {
    /// The value of one of its properties.
    pub fn property(&self, name: &str) -> Option<&str> {
        self.properties.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }
}

#[derive(Component)]
pub(super) struct SpawnedObjects {
    layout: Layout,
    space: TileSpace,
    /// By cell. One that the game has despawned stays listed, so that it does not come back.
    spawned: HashMap<Cell, Vec<(LevelObject, Entity)>>,
    waiting: VecDeque<LevelObject>,
}

impl SpawnedObjects {
    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty()
    }

    fn into_entities(self) -> impl Iterator<Item = Entity> {
        self.spawned.into_values().flatten().map(|(_, entity)| entity)
    }
}

pub(super) fn clear_on_removal_of<Source: Component>(
    removed: On<Remove, Source>,
    mut commands: Commands,
) {
    commands.entity(removed.entity).queue_silenced(clear);
}

fn clear(mut level: EntityWorldMut) {
    let known = level.remove::<BackgroundTask<SpawnedObjects>>().take::<SpawnedObjects>();
    despawn_all(level.into_world_mut(), known.into_iter().flat_map(SpawnedObjects::into_entities));
}

pub(super) fn find(
    levels: Query<
        (Entity, &TileScene, &GeneratedTiles, Has<SpawnedObjects>),
        Or<(Changed<TileScene>, Changed<GeneratedTiles>)>,
    >,
    mut commands: Commands,
) {
    for (level, scene, GeneratedTiles(map), had_some) in &levels {
        let (map, space) = (map.clone(), scene.space);
        if map.model().has_objects() {
            commands.entity(level).try_insert(BackgroundTask::<SpawnedObjects>::spawn(move || {
                let (objects, layout) = (map.objects(), map.layout().clone());
                EntityUpdate::new(move |level| take_over(level, objects, layout, space))
            }));
        } else if had_some {
            commands.entity(level).queue_silenced(clear);
        }
    }
}

/// Keeps the entities of the objects that are as they were.
fn take_over(
    mut level: EntityWorldMut,
    objects: Vec<LevelObject>,
    layout: Layout,
    space: TileSpace,
) {
    let mut before = level.take::<SpawnedObjects>();
    let mut now =
        SpawnedObjects { layout, space, spawned: HashMap::new(), waiting: VecDeque::new() };
    for object in objects {
        let alike = before.as_mut().filter(|own| own.space == space && own.layout == now.layout);
        let kept = alike
            .and_then(|own| own.spawned.get_mut(&object.cell()))
            .and_then(|list| list.extract_if(.., |(known, _)| *known == object).next());
        match kept {
            Some(kept) => now.spawned.entry(object.cell()).or_default().push(kept),
            None => now.waiting.push_back(object),
        }
    }
    level.insert(now);
    despawn_all(level.into_world_mut(), before.into_iter().flat_map(SpawnedObjects::into_entities));
}

pub(super) fn spawn_waiting(levels: Query<(Entity, &SpawnedObjects)>, mut commands: Commands) {
    for (level, _) in levels.iter().filter(|(_, own)| !own.is_idle()) {
        commands.queue(move |world: &mut World| {
            _ = (0..SPAWNED_IN_A_FRAME).try_for_each(|_| spawn_next(level, world))
        });
    }
}

/// `None` if none was waiting, or the game's observer has despawned the level.
fn spawn_next(level: Entity, world: &mut World) -> Option<()> {
    let mut own = world.get_mut::<SpawnedObjects>(level)?;
    let (object, space) = (own.waiting.pop_front()?, own.space);
    let middle = space.to_local(object.position());
    let name =
        [object.name(), object.class(), "Object"].into_iter().find(|name| !name.is_empty())?;
    let mut entity = world.spawn((
        Name::new(name.to_owned()),
        Transform::from_translation(middle),
        ChildOf(level),
    ));
    #[cfg(feature = "render")]
    show(&object, level, &mut entity);
    let described = MapObject {
        level,
        cell: object.cell(),
        name: object.name().to_owned(),
        class: object.class().to_owned(),
        layer: object.layer().to_owned(),
        properties: object
            .properties()
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect(),
        shape: object.shape(),
        outline: object
            .outline()
            .into_iter()
            .map(|corner| space.to_local(corner) - middle)
            .collect(),
        is_solid: object.is_solid(),
    };
    let id = entity.id();
    entity.world_scope(|world| {
        let mut own = world.get_mut::<SpawnedObjects>(level)?;
        own.spawned.entry(object.cell()).or_default().push((object, id));
        Some(())
    })?;
    // Last, so that the game's observers find the entity whole.
    entity.insert(described);
    Some(())
}

#[cfg(feature = "render")]
fn show(object: &LevelObject, level: Entity, entity: &mut EntityWorldMut) -> Option<()> {
    entity.insert(Visibility::Inherited);
    let own = entity.world().get::<SpawnedObjects>(level)?;
    let (layout, space) = (own.layout.clone(), own.space);
    let sheet = entity.world().get::<super::SceneCache>(level)?.sheet.clone()?;
    let mut sheet = sheet.lock();
    let quad = sheet.atlas.quad_of(object);
    // What a game adds to an object without a sprite is to be seen above the tiles.
    let layers_below = quad.map_or(sheet.atlas.layers(), |quad| quad.layer);
    let foot = object.outline().into_iter().max_by(|a, b| a[2].total_cmp(&b[2]))?;
    let depth = super::sprites::depth_of_object(&layout, layers_below, foot);
    if quad.is_some() || space == TileSpace::TwoD {
        entity.get_mut::<Transform>()?.translation += space.to_local([0.0, depth, 0.0]);
    }
    sheet.show_one(&quad?, space, entity)
}
