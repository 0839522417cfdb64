//! Keeps an entity in each cell up with the wave, a little in each frame.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::platform::time::Instant;
use bevy::prelude::*;
use wavewright::tiles::{Cell, Layout, TileChange, TileModel};

use super::pop_in::PopIn;
use super::{Tile, TileProp, TileScene, UndecidedCell, despawn_all, turned};
use crate::generation::{TileWave, TilesChanged};
use crate::view_children::ViewChildren;

/// Spawning may take this share of the last frame's length, or the least time if that is more.
const SHARE_OF_FRAME: f32 = 0.1;
const LEAST_TIME: Duration = Duration::from_millis(1);

#[derive(Component, Default)]
pub(super) struct SpawnedCells {
    set: Option<RunEntities>,
    /// Whether the wave is another than the one that `set` shows.
    is_outdated: bool,
    /// Rows of earlier sets, hidden and still to be despawned.
    retired: Vec<Entity>,
}

/// Finds the entities of cells.
#[derive(SystemParam)]
pub struct TileEntities<'w, 's> {
    levels: Query<'w, 's, &'static SpawnedCells>,
}

impl TileEntities<'_, '_> {
    /// The entity with the [`Tile`] that covers `cell` of `level`. It is there once [`TilesBuilt`](crate::TilesBuilt) is sent.
    pub fn get(&self, level: Entity, cell: impl Into<Cell>) -> Option<Entity> {
        let (set, cell) = (self.levels.get(level).ok()?.set.as_ref()?, cell.into());
        let variant = &set.model.variants()[set.slots[set.layout.index(cell)?].variant?];
        let [x, y, layer] = variant.part().map_or([0; 3], |part| part.offset);
        let back = |along: u32, by: u32, length: u32| (along + length - by % length) % length;
        let size = set.layout.size();
        let first = Cell::new(
            back(cell.x, x, size.width),
            back(cell.y, y, size.height),
            cell.layer.checked_sub(layer)?,
        );
        set.slots[set.layout.index(first)?].entity
    }
}

/// The entities for one run.
struct RunEntities {
    scene: TileScene,
    model: TileModel,
    layout: Layout,
    seed: u64,
    slots: Vec<Slot>,
    /// Each row has a parent, because leaving a long list of children is slow.
    rows: Vec<Option<Entity>>,
    waiting: VecDeque<Cell>,
    /// Counts the layouts, so that a slot knows whether it fits the latest.
    layout_revision: u32,
    #[cfg(feature = "render")]
    mesh_cache: super::mesh_cache::TileMeshCache,
    #[cfg(feature = "render")]
    sprites: Option<super::sprite_chunks::SpriteChunks>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    entity: Option<Entity>,
    variant: Option<usize>,
    layout_revision: u32,
    is_waiting: bool,
}

impl SpawnedCells {
    pub fn is_idle(&self) -> bool {
        !self.is_outdated
            && self.retired.is_empty()
            && self.set.as_ref().is_none_or(RunEntities::is_idle)
    }

    fn retire(&mut self, world: &mut World) {
        for row in self.set.take().into_iter().flat_map(RunEntities::into_parents) {
            if world.get_entity(row).is_ok() {
                #[cfg(feature = "render")]
                world.entity_mut(row).insert(Visibility::Hidden);
                self.retired.push(row);
            }
        }
    }

    /// Does some work in any case, so that it always gets done.
    fn work(&mut self, level: Entity, world: &mut World, deadline: Instant) {
        loop {
            if let Some(row) = self.retired.pop() {
                despawn_all(world, [row]);
            } else if self.set.as_mut().and_then(|set| set.fill_next(level, world)).is_none() {
                return;
            }
            if Instant::now() >= deadline {
                return;
            }
        }
    }

    /// As `work`, for the chunks of the cells that it has done.
    #[cfg(feature = "render")]
    fn draw(&mut self, level: Entity, world: &mut World, deadline: Instant) {
        let Some(RunEntities { sprites: Some(sprites), layout, slots, .. }) = &mut self.set else {
            return;
        };
        let variant_in = |cell| slots[layout.index(cell)?].variant;
        while sprites.redraw_next(level, layout, variant_in, world).is_some()
            && Instant::now() < deadline
        {}
    }
}

pub(super) fn note_changes(changed: On<TilesChanged>, mut all_spawned: Query<&mut SpawnedCells>) {
    if let Some(set) = all_spawned
        .get_mut(changed.entity)
        .ok()
        .and_then(|spawned| spawned.into_inner().set.as_mut())
    {
        changed.cells.iter().for_each(|news| set.revisit(news.cell));
    }
}

pub(super) fn note_new_wave(
    inserted: On<Insert, TileWave>,
    mut all_spawned: Query<&mut SpawnedCells>,
) {
    if let Ok(mut spawned) = all_spawned.get_mut(inserted.entity) {
        spawned.is_outdated = true;
    }
}

/// Despawns every cell when the scene is removed.
pub(super) fn despawn_with_scene(removed: On<Remove, TileScene>, mut commands: Commands) {
    commands.entity(removed.entity).queue_silenced(|mut level: EntityWorldMut| {
        if let Some(mut spawned) = level.take::<SpawnedCells>() {
            let world = level.into_world_mut();
            spawned.retire(world);
            despawn_all(world, spawned.retired);
        }
    });
}

/// The spawning is one command, so that it can see what it costs.
pub(super) fn build(
    scenes: Query<(Entity, &TileScene, Option<&TileWave>, Option<&SpawnedCells>)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let has_work = |scene, wave: Option<&TileWave>, spawned: &SpawnedCells| {
        let shown = spawned.set.as_ref().map(|set| (&set.scene, &set.layout));
        !spawned.is_idle() || shown != wave.map(|wave| (scene, wave.layout()))
    };
    let levels: Vec<Entity> = scenes
        .iter()
        .filter(|&(_, scene, wave, spawned)| {
            spawned.is_none_or(|spawned| has_work(scene, wave, spawned))
        })
        .map(|(level, ..)| level)
        .collect();
    if !levels.is_empty() {
        let limit = time.delta().mul_f32(SHARE_OF_FRAME).max(LEAST_TIME);
        commands.queue(move |world: &mut World| spawn_for(limit, levels, world));
    }
}

fn spawn_for(limit: Duration, levels: Vec<Entity>, world: &mut World) {
    let deadline = Instant::now() + limit;
    for level in levels {
        // The game's observers run as tiles come and go, and may despawn any level.
        let Ok(mut entity) = world.get_entity_mut(level) else { continue };
        let mut spawned =
            std::mem::take(&mut *entity.entry::<SpawnedCells>().or_default().get_mut());
        let wanted = entity.get::<TileScene>().zip(entity.get::<TileWave>());
        let fresh = match (&mut spawned.set, wanted) {
            (Some(set), Some((scene, wave))) if !spawned.is_outdated && set.scene == *scene => {
                set.follow_layout(wave.layout());
                None
            }
            (_, wanted) => Some(wanted.map(|(scene, wave)| RunEntities::new(scene, wave))),
        };
        if let Some(fresh) = fresh {
            spawned.retire(world);
            (spawned.set, spawned.is_outdated) = (fresh, false);
        }
        spawned.work(level, world, deadline);
        #[cfg(feature = "render")]
        spawned.draw(level, world, deadline + limit);
        match world.get_mut::<SpawnedCells>(level) {
            Some(mut own) => *own = spawned,
            None => {
                spawned.retire(world);
                despawn_all(world, spawned.retired);
            }
        }
    }
}

impl RunEntities {
    fn new(scene: &TileScene, wave: &TileWave) -> Self {
        let layout = wave.layout().clone();
        Self {
            scene: scene.clone(),
            model: wave.model().clone(),
            seed: wave.seed,
            slots: vec![Slot { is_waiting: true, ..default() }; layout.cell_count()],
            rows: vec![None; (layout.size().height * layout.layers()) as usize],
            waiting: layout.cells().collect(),
            layout_revision: 0,
            #[cfg(feature = "render")]
            mesh_cache: super::mesh_cache::TileMeshCache::new(scene.space),
            #[cfg(feature = "render")]
            sprites: super::sprite_chunks::SpriteChunks::new(wave.model(), scene.space),
            layout,
        }
    }

    fn is_idle(&self) -> bool {
        #[cfg(feature = "render")]
        if self.sprites.as_ref().is_some_and(|sprites| !sprites.is_current()) {
            return false;
        }
        self.waiting.is_empty()
    }

    fn into_parents(self) -> impl Iterator<Item = Entity> {
        let parents = self.rows.into_iter().flatten();
        #[cfg(feature = "render")]
        let parents = parents.chain(self.sprites.and_then(|sprites| sprites.root));
        parents
    }

    fn revisit(&mut self, cell: Cell) {
        let slot = self.layout.index(cell).map(|index| &mut self.slots[index]);
        if slot.is_some_and(|slot| !std::mem::replace(&mut slot.is_waiting, true)) {
            self.waiting.push_back(cell);
        }
    }

    fn follow_layout(&mut self, layout: &Layout) {
        if self.layout != *layout {
            (self.layout, self.layout_revision) =
                (layout.clone(), self.layout_revision.wrapping_add(1));
            layout.cells().for_each(|cell| self.revisit(cell));
        }
    }

    /// `None` if no cell was waiting, or the level has gone.
    fn fill_next(&mut self, level: Entity, world: &mut World) -> Option<()> {
        let cell = self.waiting.pop_front()?;
        let (index, news) = (self.layout.index(cell)?, *world.get::<TileWave>(level)?.get(cell)?);
        let before = self.slots[index];
        let kept = before.entity.filter(|_| before.variant == news.variant);
        despawn_all(world, before.entity.filter(|_| kept.is_none()));
        let mut entity = kept;
        #[cfg(feature = "render")]
        if let Some(sprites) = &mut self.sprites
            && (before.variant != news.variant || before.layout_revision != self.layout_revision)
        {
            sprites.outdate(cell);
        }
        let has_entity = news.variant.map_or(self.scene.shows_progress, |variant| {
            self.model.variants()[variant].is_first_cell()
        });
        if kept.is_none() && has_entity {
            entity = Some(self.spawn(level, cell, world)?);
        }
        self.slots[index] = Slot {
            entity,
            variant: news.variant,
            layout_revision: self.layout_revision,
            is_waiting: false,
        };
        let is_as_it_was = kept.is_some()
            && news.variant.is_some()
            && before.layout_revision == self.layout_revision;
        // A tile that the game has despawned stays away.
        if let Some(entity) =
            entity.filter(|_| !is_as_it_was).and_then(|entity| world.get_entity_mut(entity).ok())
        {
            self.insert_components(entity, level, news, kept.is_none());
        }
        Some(())
    }

    fn spawn(&mut self, level: Entity, cell: Cell, world: &mut World) -> Option<Entity> {
        world.get_entity(level).ok()?;
        let place = (cell.layer * self.layout.size().height + cell.y) as usize;
        let known = self.rows[place].filter(|&row| world.get_entity(row).is_ok());
        let row = known.unwrap_or_else(|| {
            let name = Name::new(format!("Row {}, layer {}", cell.y, cell.layer));
            world.spawn((name, placeable(), ChildOf(level))).id()
        });
        self.rows[place] = Some(row);
        Some(world.spawn((placeable(), ChildOf(row))).id())
    }

    fn insert_components(
        &mut self,
        mut entity: EntityWorldMut,
        level: Entity,
        news: TileChange,
        is_new: bool,
    ) {
        let (cell, bend) = (news.cell, self.layout.bend(news.cell));
        let place = Transform::from_translation(self.scene.space.to_local(bend.origin()));
        entity.insert(place);
        let Some(variant) = news.variant else {
            #[cfg(feature = "render")]
            self.mesh_cache.insert_chip(&mut entity, &self.model, &self.layout, news.options);
            entity.insert(UndecidedCell { level, cell, options: news.options });
            return;
        };
        #[cfg(feature = "render")]
        if self.sprites.is_none() {
            self.mesh_cache.insert_meshes(
                &mut entity,
                &self.model,
                variant,
                self.layout.grid().map(|_| &bend),
            );
        }
        let (own, space) = (self.model.variants()[variant].clone(), self.scene.space);
        if let Some(prop) = own.prop(cell, self.seed) {
            let (at, turn) = prop.place(&bend);
            let place = turned(space, turn).with_translation(space.to_local(at));
            if is_new {
                let child = ViewChildren::<TileProp>::spawn(&mut entity, placeable());
                entity.world_scope(|world| {
                    let mut child = world.entity_mut(child);
                    #[cfg(feature = "render")]
                    self.mesh_cache.insert_prop(&mut child, &prop);
                    child.insert((place, TileProp { name: prop.name().to_owned() }));
                });
            } else {
                // It stays the same entity, with whatever the game has put on it.
                let children = ViewChildren::<TileProp>::of(&entity);
                entity.world_scope(|world| {
                    for child in children {
                        if let Some(mut known) = world.get_mut::<Transform>(child) {
                            *known = place;
                        }
                    }
                });
            }
        }
        if is_new && !entity.is_despawned() {
            if !self.scene.animation.is_zero() {
                entity.insert(PopIn::new(self.scene.animation));
            }
            // Last, so that the game's observers find the entity whole.
            entity.insert(Tile {
                level,
                cell,
                placed: own.placed().clone(),
                rotation: turned(space, own.turn()).rotation,
                is_mirrored: own.is_mirrored(),
            });
        }
    }
}

fn placeable() -> impl Bundle {
    (
        Transform::IDENTITY,
        #[cfg(feature = "render")]
        Visibility::Inherited,
    )
}
