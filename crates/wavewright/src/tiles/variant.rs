use std::fmt;
use std::sync::Arc;

#[cfg(feature = "reflect")]
use bevy_reflect::{ReflectDeserialize, ReflectSerialize};
use serde::{Deserialize, Serialize};

use super::Side;
use super::look::{Body, Solid, TileMesh};
use super::placement::CellShape;
use super::side::{Sides, View};
use crate::Picture;

/// A tile, turned some way. It prints as in a tileset: "corner 1".
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "StoredPlaced", into = "StoredPlaced")]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(opaque, Clone, Debug, PartialEq, Serialize, Deserialize)
)]
#[doc(alias("TileInstance"))]
pub struct Placed {
    tile: Arc<str>,
    variant: u8,
    tags: Arc<[String]>,
}

impl Placed {
    pub(super) fn new(tile: Arc<str>, variant: u8, tags: Arc<[String]>) -> Self {
        Self { tile, variant, tags }
    }

    /// The tile's name.
    pub fn tile(&self) -> &str {
        &self.tile
    }

    /// Variant k < 4 is k quarter turns anticlockwise, and 4 + k is variant k mirrored left to right.
    /// Hexagons count in sixths, and from 6.
    pub fn variant(&self) -> u8 {
        self.variant
    }

    /// The tile's tags.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.tags.iter().map(String::as_str)
    }

    /// Whether `tag` is one of them.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags().any(|own| own == tag)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredPlaced {
    tile: String,
    variant: u8,
    tags: Vec<String>,
}

impl From<Placed> for StoredPlaced {
    fn from(Placed { tile, variant, tags }: Placed) -> Self {
        Self { tile: tile.to_string(), variant, tags: tags.to_vec() }
    }
}

impl From<StoredPlaced> for Placed {
    fn from(StoredPlaced { tile, variant, tags }: StoredPlaced) -> Self {
        Self::new(tile.into(), variant, tags.into())
    }
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.tile, self.variant)
    }
}

/// One way to place a tile, with its weight and its look. Clones share their data.
#[derive(Clone, Debug)]
pub struct TileVariant {
    pub(super) placed: Placed,
    pub(super) weight: f64,
    pub(super) walk: Sides,
    /// The sides at whose anticlockwise end is a corner that cannot be walked on.
    pub(super) closed_corners: Sides,
    /// A top or bottom without a socket, which is meant to keep the tile in the last or first layer.
    pub(super) rests_on_the_edge: Sides,
    /// Square, and turned already.
    pub(super) sprite: Option<Arc<Picture>>,
    /// Of the tile's variant 0.
    pub(super) body: Arc<Body>,
    pub(super) shape: CellShape,
}

impl TileVariant {
    /// Which tile it is, and how it is turned.
    pub fn placed(&self) -> &Placed {
        &self.placed
    }

    /// How likely it is to be chosen. At 0 it appears only where it is pinned.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether one can walk in and out through `side`.
    pub fn is_open(&self, side: Side) -> bool {
        self.walk.contains(side)
    }

    /// Its square picture, turned as it is, if it has one.
    pub fn sprite(&self) -> Option<&Picture> {
        self.sprite.as_deref()
    }

    /// Its look about the middle of its floor, one mesh for each material. A tile with nothing but
    /// a sprite lies flat on the floor.
    pub fn meshes(&self) -> Vec<TileMesh> {
        match &self.sprite {
            Some(sprite) if self.body.meshes.is_empty() => {
                vec![TileMesh::of_sprite(sprite.clone(), self.shape.sprite_width())]
            }
            _ => self.body.meshes.iter().map(|mesh| mesh.seen_in(self.view())).collect(),
        }
    }

    /// What there is to stand on and to bump into.
    pub fn solids(&self) -> Vec<Solid> {
        self.body.solids.iter().map(|solid| solid.seen_in(self.view())).collect()
    }

    fn view(&self) -> View {
        View::of(self.shape.tiling, self.placed.variant)
    }
}
