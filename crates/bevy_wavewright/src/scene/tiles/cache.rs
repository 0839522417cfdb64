use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;
use wavewright::tiles::TileModel;

use crate::base::TileSpace;

/// What is made once for a model's tiles. The chunks of an endless level share their level's.
#[derive(Component, Clone)]
pub(crate) struct SceneCache {
    model: TileModel,
    space: TileSpace,
    #[cfg(feature = "render")]
    pub(super) meshes: Shared<super::mesh_cache::TileMeshCache>,
    #[cfg(feature = "render")]
    pub(super) merger: Shared<wavewright::tiles::look::MeshMerger>,
    #[cfg(feature = "render")]
    pub(super) sheet: Option<Shared<super::sprites::Sheet>>,
    #[cfg(feature = "rapier")]
    pub(super) colliders: Shared<super::colliders::StraightParts>,
}

impl SceneCache {
    /// The one on `level` if that suits, or else a new one, which is put there.
    pub fn of(level: &mut EntityWorldMut, model: &TileModel, space: TileSpace) -> Self {
        if let Some(known) =
            level.get::<Self>().filter(|known| known.model.is_same(model) && known.space == space)
        {
            return known.clone();
        }
        let cache = Self {
            model: model.clone(),
            space,
            #[cfg(feature = "render")]
            meshes: Shared::new(super::mesh_cache::TileMeshCache::new(space)),
            #[cfg(feature = "render")]
            merger: Shared::new(wavewright::tiles::look::MeshMerger::new(model)),
            #[cfg(feature = "render")]
            sheet: super::sprites::Sheet::new(model).map(Shared::new),
            #[cfg(feature = "rapier")]
            colliders: Shared::new(default()),
        };
        level.insert(cache.clone());
        cache
    }
}

pub(super) struct Shared<T>(Arc<Mutex<T>>);

#[cfg_attr(not(any(feature = "render", feature = "rapier")), expect(dead_code))]
impl<T> Shared<T> {
    fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
