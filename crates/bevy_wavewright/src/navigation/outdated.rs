//! Where the navmesh no longer matches the colliders, so that agents keep off until it does.

use bevy::ecs::entity::EntityHashMap;
use bevy::math::bounding::{Aabb3d, BoundingVolume, IntersectsVolume};
use bevy::prelude::*;

use super::sources::Source;

/// A collider that has moved this often without the mesh catching up is in motion. No mesh will
/// ever match it, so nobody waits for one.
const MOVES_OF_A_MOVER: u32 = 2;

#[derive(Resource, Default)]
pub(super) struct OutdatedGround {
    changes: EntityHashMap<Change>,
    /// The colliders of levels that are about to be replaced.
    pub being_replaced: Vec<Aabb3d>,
    /// Whether a goal that cannot be reached on this mesh cannot be reached at all.
    pub is_settled: bool,
}

struct Change {
    /// Around where the collider was, and where it is.
    bounds: Aabb3d,
    moves: u32,
    /// Whether the bake that is running knows of it.
    is_baking: bool,
}

impl Change {
    fn is_mover(&self) -> bool {
        self.moves >= MOVES_OF_A_MOVER
    }
}

impl OutdatedGround {
    /// Says whether anything differs.
    pub fn note_changes(&mut self, before: &[Source], now: &[Source]) -> bool {
        let mut gone: EntityHashMap<&Source> = before.iter().map(|old| (old.entity, old)).collect();
        let mut differs = false;
        for new in now {
            let old = gone.remove(&new.entity);
            let has_moved = old.is_some_and(|old| old.placement != new.placement);
            if has_moved || !old.is_some_and(|old| old.is_alike(new)) {
                old.into_iter().for_each(|old| self.note(old, false));
                self.note(new, has_moved);
                differs = true;
            }
        }
        gone.values().for_each(|old| self.note(old, false));
        differs || !gone.is_empty()
    }

    fn note(&mut self, source: &Source, has_moved: bool) {
        // A mover's bounds are never read, and would be worked out in every frame.
        if let Some(mover) = self.changes.get_mut(&source.entity).filter(|change| change.is_mover())
        {
            mover.is_baking = false;
            return;
        }
        let bounds = source.bounds();
        let change = self.changes.entry(source.entity).or_insert(Change {
            bounds,
            moves: 0,
            is_baking: false,
        });
        change.bounds = change.bounds.merge(&bounds);
        change.moves += u32::from(has_moved);
        change.is_baking = false;
    }

    pub fn begin_bake(&mut self) {
        self.changes.values_mut().for_each(|change| change.is_baking = true);
    }

    pub fn end_bake(&mut self) {
        self.changes.retain(|_, change| !change.is_baking);
    }

    pub fn forget_changes(&mut self) {
        self.changes.clear();
    }

    fn regions(&self) -> impl Iterator<Item = &Aabb3d> {
        let at_rest = self.changes.values().filter(|change| !change.is_mover());
        at_rest.map(|change| &change.bounds).chain(&self.being_replaced)
    }

    pub fn is_empty(&self) -> bool {
        self.regions().next().is_none()
    }

    pub fn touches(&self, space: Aabb3d) -> bool {
        self.regions().any(|region| region.intersects(&space))
    }
}
