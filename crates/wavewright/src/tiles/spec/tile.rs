use serde::Deserialize;

use super::Part;
use crate::Picture;
use crate::tiles::Side;

/// One tile of a [`TilesetSpec`](super::TilesetSpec).
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Tile")]
pub struct TileSpec {
    pub(super) weight: Option<f64>,
    pub(super) tags: Vec<String>,
    pub(super) sides: Vec<String>,
    pub(super) top: Option<String>,
    pub(super) bottom: Option<String>,
    pub(super) corners: Vec<String>,
    pub(super) walk: Option<Vec<Side>>,
    pub(super) turns: Option<bool>,
    pub(super) mirrors: Option<bool>,
    pub(super) keep_alike: bool,
    pub(super) sprite: Option<String>,
    #[serde(skip)]
    pub(super) picture: Option<Picture>,
    pub(super) parts: Vec<Part>,
}

pub(super) fn strings(texts: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
    texts.into_iter().map(Into::into).collect()
}

impl TileSpec {
    /// Sets how likely each of its variants is: 1 by default. At 0 it appears only where it is pinned.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight: Some(weight), ..self }
    }

    /// Sets the tags by which rules, constraints and the game can pick it.
    #[must_use]
    pub fn with_tags(self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { tags: strings(tags), ..self }
    }

    /// Sets the sockets around it, clockwise from the top. A socket fits itself, but `"shore>"`
    /// fits only its mirror image `"shore<"`, and `""` fits nothing.
    #[must_use]
    pub fn with_sides(self, sockets: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { sides: strings(sockets), ..self }
    }

    /// Sets the socket on top. One like `"stair@north"` or `"ridge@east+west"` turns with the tile,
    /// and fits only one that points the same way.
    #[must_use]
    pub fn with_top(self, socket: impl Into<String>) -> Self {
        Self { top: Some(socket.into()), ..self }
    }

    /// Sets the socket below, as for [`with_top`](Self::with_top).
    #[must_use]
    pub fn with_bottom(self, socket: impl Into<String>) -> Self {
        Self { bottom: Some(socket.into()), ..self }
    }

    /// Sets what is at each corner, clockwise from the top left, or from a hexagon's top. Tiles fit
    /// where their corners agree. Twice as many give the lower corners and then the upper.
    #[must_use]
    pub fn with_corners(self, codes: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { corners: strings(codes), ..self }
    }

    /// Sets the sides that one can walk through, in place of those with a walkable socket or corner.
    #[must_use]
    pub fn with_walk(self, sides: impl IntoIterator<Item = Side>) -> Self {
        Self { walk: Some(sides.into_iter().collect()), ..self }
    }

    /// Sets whether it turns, in place of the tileset's choice.
    #[must_use]
    pub fn with_turns(self, turns: bool) -> Self {
        Self { turns: Some(turns), ..self }
    }

    /// Sets whether it mirrors, in place of the tileset's choice.
    #[must_use]
    pub fn with_mirrors(self, mirrors: bool) -> Self {
        Self { mirrors: Some(mirrors), ..self }
    }

    /// Keeps the variants that fit exactly as an earlier one does, for the sake of their look.
    #[must_use]
    pub fn with_keep_alike(self, keep_alike: bool) -> Self {
        Self { keep_alike, ..self }
    }

    /// Sets its square picture.
    #[must_use]
    pub fn with_sprite(self, picture: Picture) -> Self {
        Self { picture: Some(picture), sprite: None, ..self }
    }

    /// Adds a part to its look.
    #[must_use]
    pub fn with_part(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }
}
