//! Learned tiles as they were before they had shapes, for the levels that were saved then.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::{TileModel, Tileset};

/// Learns a tileset's examples again, by their pairs alone.
#[derive(Clone)]
pub(crate) struct ByPairs(Arc<dyn Fn() -> Option<Tileset> + Send + Sync + RefUnwindSafe>);

impl ByPairs {
    pub fn new(
        learn: impl Fn() -> Option<Tileset> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(learn))
    }
}

impl fmt::Debug for ByPairs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("ByPairs")
    }
}

impl TileModel {
    /// With the same switches, weights and constraints. `None` unless it was learned with shapes.
    pub(crate) fn by_pairs(&self) -> Option<Self> {
        let own = self.tileset();
        let mut tileset = own.by_pairs.as_ref()?.0()?;
        for (name, tile) in &mut tileset.tiles {
            if let Some(chosen) = own.tiles.get(name) {
                (tile.is_enabled, tile.is_walkable) = (chosen.is_enabled, chosen.is_walkable);
                tile.weight = if chosen.weight > 0.0 { chosen.weight } else { tile.weight };
            }
        }
        tileset.attachments = own.attachments.clone();
        Self::new(&tileset).ok()
    }
}
