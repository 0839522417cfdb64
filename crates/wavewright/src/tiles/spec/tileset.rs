use serde::{Deserialize, Serialize};

use super::tile::strings;
use super::{Part, SheetSpec, TileSpec};
use crate::files::Named;
use crate::tiles::constraints::ConstraintSpec;
use crate::tiles::{Learning, Pick, Side, Tileset, Tiling};
use crate::{InputError, files};

/// A tileset before it is checked.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Tileset")]
pub struct TilesetSpec {
    pub(in crate::tiles) version: Option<files::Version>,
    pub(in crate::tiles) tiling: Tiling,
    pub(in crate::tiles) cell_width: Option<f32>,
    pub(in crate::tiles) layer_height: Option<f32>,
    pub(in crate::tiles) turns: Option<bool>,
    pub(in crate::tiles) mirrors: bool,
    pub(in crate::tiles) walkable: Vec<String>,
    pub(in crate::tiles) colours: Named<String>,
    pub(in crate::tiles) groups: Named<Vec<Part>>,
    pub(in crate::tiles) looks: Named<Look>,
    pub(in crate::tiles) tiles: Named<TileSpec>,
    pub(in crate::tiles) allow: Vec<Rule>,
    pub(in crate::tiles) forbid: Vec<Rule>,
    pub(in crate::tiles) subsets: Named<Vec<Pick>>,
    pub(in crate::tiles) constraints: Vec<ConstraintSpec>,
    pub(in crate::tiles) sheets: Named<SheetSpec>,
    /// The files that `stack`s are of, and that the tiles are learned from if there are none.
    pub(in crate::tiles) examples: Vec<String>,
    pub(in crate::tiles) learning: Learning,
    pub(in crate::tiles) match_shares: bool,
    /// Whether two stacks also fit if each of their layers does in some pair that is listed.
    pub(in crate::tiles) mix_layers: bool,
}

/// Colours and groups that stand in for the tileset's own.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::tiles) struct Look {
    pub colours: Named<String>,
    pub groups: Named<Vec<Part>>,
}

/// Concerns `beside` lying on these sides of `tile`, or all around it. The sides turn with the tile.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::tiles) struct Rule {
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

    /// Names a sheet, for tiles to take their sprites from.
    #[must_use]
    pub fn with_sheet(mut self, name: impl Into<String>, sheet: SheetSpec) -> Self {
        self.sheets.0.insert(name.into(), sheet);
        self
    }

    /// Has the tiles learned from Tiled's maps, from mock-ups, or from one of its tilesets with terrain.
    #[must_use]
    pub fn with_examples(
        self,
        files: impl IntoIterator<Item: AsRef<std::path::Path>>,
        learning: Learning,
    ) -> Self {
        Self {
            examples: files
                .into_iter()
                .map(|file| file.as_ref().to_string_lossy().into())
                .collect(),
            learning,
            ..self
        }
    }

    /// Sets whether runs are steered so that the tiles' shares follow their weights. Learned tiles always are.
    #[must_use]
    pub fn with_match_shares(self, match_shares: bool) -> Self {
        Self { match_shares, ..self }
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

    /// Checks it, and reads any scenes, sheets and examples that it names from the working folder.
    ///
    /// # Errors
    /// If it is inconsistent, or a scene cannot be read.
    pub fn build(&self) -> Result<Tileset, InputError> {
        self.clone().open(None, "", &mut files::read)
    }
}
