use serde::Deserialize;

use super::tile::strings;
use super::{Part, TileSpec};
use crate::files::Named;
use crate::tiles::constraints::ConstraintSpec;
use crate::tiles::{Pick, Side, Tileset, Tiling};
use crate::{InputError, files};

/// A tileset before it is checked.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Tileset")]
pub struct TilesetSpec {
    pub(super) version: Option<files::Version>,
    pub(super) tiling: Tiling,
    pub(super) cell_width: Option<f32>,
    pub(super) layer_height: Option<f32>,
    pub(super) turns: Option<bool>,
    pub(super) mirrors: bool,
    pub(super) walkable: Vec<String>,
    pub(super) colours: Named<String>,
    pub(super) groups: Named<Vec<Part>>,
    pub(super) looks: Named<Look>,
    pub(super) tiles: Named<TileSpec>,
    pub(super) allow: Vec<Rule>,
    pub(super) forbid: Vec<Rule>,
    pub(super) subsets: Named<Vec<Pick>>,
    pub(super) constraints: Vec<ConstraintSpec>,
}

/// Colours and groups that stand in for the tileset's own.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Look {
    pub colours: Named<String>,
    pub groups: Named<Vec<Part>>,
}

/// Concerns `beside` lying on these sides of `tile`, or all around it. The sides turn with the tile.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    pub tile: Pick,
    #[serde(default)]
    pub sides: Vec<Side>,
    pub beside: Pick,
}

impl TilesetSpec {
    /// Sets the shape of the cells. They are square by default.
    #[must_use]
    pub fn with_tiling(self, tiling: Tiling) -> Self {
        Self { tiling, ..self }
    }

    /// Sets the distance between opposite sides of a cell. It is 1 by default.
    #[must_use]
    pub fn with_cell_width(self, width: f32) -> Self {
        Self { cell_width: Some(width), ..self }
    }

    /// Sets the distance from one layer to the next. It is the cell's width by default.
    #[must_use]
    pub fn with_layer_height(self, height: f32) -> Self {
        Self { layer_height: Some(height), ..self }
    }

    /// Sets whether tiles get turned variants, as they do by default.
    #[must_use]
    pub fn with_turns(self, turns: bool) -> Self {
        Self { turns: Some(turns), ..self }
    }

    /// Sets whether tiles get mirrored variants, which they do not by default.
    #[must_use]
    pub fn with_mirrors(self, mirrors: bool) -> Self {
        Self { mirrors, ..self }
    }

    /// Sets the sockets and corner codes that one can walk through.
    #[must_use]
    pub fn with_walkable(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { walkable: strings(names), ..self }
    }

    /// Names a colour, which is written `"#rrggbb"`.
    #[must_use]
    pub fn with_colour(mut self, name: impl Into<String>, colour: impl Into<String>) -> Self {
        self.colours.0.insert(name.into(), colour.into());
        self
    }

    /// Names a group of parts, for tiles to share.
    #[must_use]
    pub fn with_group(
        mut self,
        name: impl Into<String>,
        parts: impl IntoIterator<Item = Part>,
    ) -> Self {
        self.groups.0.insert(name.into(), parts.into_iter().collect());
        self
    }

    /// Adds a tile, or replaces the one with that name.
    #[must_use]
    pub fn with_tile(mut self, name: impl Into<String>, tile: TileSpec) -> Self {
        self.tiles.0.insert(name.into(), tile);
        self
    }

    /// Lets `beside` lie on these `sides` of `tile`, whatever their sockets. The sides turn with
    /// the tile, and none at all means all around.
    #[must_use]
    pub fn with_allow(
        mut self,
        tile: impl Into<Pick>,
        sides: &[Side],
        beside: impl Into<Pick>,
    ) -> Self {
        self.allow.push(Rule { tile: tile.into(), sides: sides.into(), beside: beside.into() });
        self
    }

    /// The opposite of [`with_allow`](Self::with_allow), which it overrules.
    #[must_use]
    pub fn with_forbid(
        mut self,
        tile: impl Into<Pick>,
        sides: &[Side],
        beside: impl Into<Pick>,
    ) -> Self {
        self.forbid.push(Rule { tile: tile.into(), sides: sides.into(), beside: beside.into() });
        self
    }

    /// Names some of the tiles, to be switched on together.
    #[must_use]
    pub fn with_subset(
        mut self,
        name: impl Into<String>,
        tiles: impl IntoIterator<Item: Into<Pick>>,
    ) -> Self {
        self.subsets.0.insert(name.into(), tiles.into_iter().map(Into::into).collect());
        self
    }

    /// Checks it, and reads any scenes that it names from the working folder.
    ///
    /// # Errors
    /// If it is inconsistent, or a scene cannot be read.
    pub fn build(&self) -> Result<Tileset, InputError> {
        self.compile(None, &mut files::read).map_err(|fault| fault.into_error(""))
    }
}
