//! A finished level's colliders, in chunks, so that a re-collapse replaces only a few.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use wavewright::tiles::look::{Solid, Solidity};
use wavewright::tiles::{Cell, TileMap, TileVariant};
use wavewright::{Coord, Size};

use super::{TileScene, TileSpace, despawn_all};
use crate::background_task::{BackgroundTask, EntityUpdate};
use crate::generation::GeneratedTiles;

/// The cells along a chunk's side.
const CHUNK: u32 = 8;
/// Floors are this much wider than they look, because a seam between two would show in the navmesh.
const FLOOR_OVERLAP: f32 = 1.01;

#[derive(Component)]
pub(super) struct Chunks {
    /// What they were made from.
    map: TileMap,
    entities: HashMap<Coord, Vec<Entity>>,
}

struct Piece {
    collider: Collider,
    #[cfg_attr(not(feature = "navigation"), expect(dead_code))]
    is_walkable: bool,
}

pub(super) fn clear_on_removal_of<Source: Component>(
    removed: On<Remove, Source>,
    mut commands: Commands,
) {
    commands.entity(removed.entity).queue_silenced(clear);
}

fn clear(mut level: EntityWorldMut) {
    let chunks = level.remove::<BackgroundTask<Chunks>>().take::<Chunks>();
    let world = level.into_world_mut();
    let entities = chunks.into_iter().flat_map(|chunks| chunks.entities.into_values()).flatten();
    despawn_all(world, entities);
}

pub(super) fn build(
    levels: Query<
        (Entity, &TileScene, &GeneratedTiles, Option<&Chunks>),
        Or<(Changed<GeneratedTiles>, Changed<TileScene>)>,
    >,
    mut commands: Commands,
) {
    for (entity, scene, tiles, chunks) in &levels {
        if scene.space != TileSpace::ThreeD {
            commands.entity(entity).queue_silenced(clear);
            continue;
        }
        let (map, before) = (tiles.map().clone(), chunks.map(|chunks| chunks.map.clone()));
        commands
            .entity(entity)
            .try_insert(BackgroundTask::<Chunks>::spawn(move || rebuild(map, before)));
    }
}

fn rebuild(map: TileMap, before: Option<TileMap>) -> EntityUpdate {
    let layout = map.layout();
    let before = before.filter(|before| before.layout() == layout);
    let solids: Vec<Vec<Solid>> = map.model().variants().iter().map(TileVariant::solids).collect();
    let mut rebuilt = Vec::new();
    for chunk in
        Size::new(map.size().width.div_ceil(CHUNK), map.size().height.div_ceil(CHUNK)).coords()
    {
        let columns = Size::new(CHUNK, CHUNK)
            .coords()
            .map(|at| [chunk.x * CHUNK + at.x, chunk.y * CHUNK + at.y]);
        let cells = columns
            .flat_map(|[x, y]| (0..layout.layers()).map(move |layer| Cell::new(x, y, layer)));
        let is_kept = |before: &TileMap| {
            cells.clone().all(|cell| before.variant_index(cell) == map.variant_index(cell))
        };
        if !before.as_ref().is_some_and(is_kept) {
            let placed = cells.flat_map(|cell| {
                let (own, bend) = (
                    map.variant_index(cell).map_or(&[][..], |variant| &solids[variant]),
                    layout.bend(cell),
                );
                own.iter().map(move |solid| (Vec3::from(bend.origin()), solid.bent(&bend)))
            });
            rebuilt.push((chunk, pieces(placed)));
        }
    }
    EntityUpdate::new(move |mut level| {
        let mut entities = level.take::<Chunks>().map(|chunks| chunks.entities).unwrap_or_default();
        let parent = level.id();
        let world = level.into_world_mut();
        for (chunk, pieces) in rebuilt {
            let spawned = pieces.into_iter().map(|piece| piece.spawn(parent, world)).collect();
            despawn_all(world, entities.insert(chunk, spawned).unwrap_or_default());
        }
        if let Ok(mut level) = world.get_entity_mut(parent) {
            level.insert(Chunks { map, entities });
        }
    })
}

/// For each role, a compound of the convex solids, and one surface of the rest.
fn pieces(solids: impl Iterator<Item = (Vec3, Solid)>) -> Vec<Piece> {
    #[derive(Default)]
    struct ColliderParts {
        hulls: Vec<(Vec3, Quat, Collider)>,
        points: Vec<Vec3>,
        triangles: Vec<[u32; 3]>,
    }
    let mut by_role: [ColliderParts; 2] = default();
    for (origin, solid) in solids {
        let is_walkable = solid.solidity == Solidity::Walkable;
        let stretch = if is_walkable { Vec3::splat(FLOOR_OVERLAP).with_y(1.0) } else { Vec3::ONE };
        let points: Vec<Vec3> =
            solid.points.iter().map(|&point| Vec3::from(point) * stretch).collect();
        let parts = &mut by_role[usize::from(is_walkable)];
        match solid.is_convex.then(|| Collider::convex_hull(&points)).flatten() {
            Some(hull) => parts.hulls.push((origin, Quat::IDENTITY, hull)),
            None => {
                let first = parts.points.len() as u32;
                parts
                    .triangles
                    .extend(solid.triangles.iter().map(|corners| corners.map(|at| first + at)));
                parts.points.extend(points.iter().map(|&point| origin + point));
            }
        }
    }
    let to_pieces = |(ColliderParts { hulls, points, triangles }, is_walkable)| {
        let compound = (!hulls.is_empty()).then(|| Collider::compound(hulls));
        let colliders = compound.into_iter().chain(Collider::trimesh(points, triangles).ok());
        colliders.map(move |collider| Piece { collider, is_walkable })
    };
    by_role.into_iter().zip([false, true]).flat_map(to_pieces).collect()
}

impl Piece {
    fn spawn(self, level: Entity, world: &mut World) -> Entity {
        let piece =
            (Name::new("Tile colliders"), self.collider, Transform::IDENTITY, ChildOf(level));
        let piece = world.spawn(piece).id();
        #[cfg(feature = "navigation")]
        if !self.is_walkable {
            world.entity_mut(piece).insert(crate::ground::NavMeshRole::Obstacle);
        }
        piece
    }
}
