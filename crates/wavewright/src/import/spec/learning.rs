use serde::{Deserialize, Serialize};

use crate::base::setters;

/// How a tileset is learned from its examples.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::learn")]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Learning {
    /// At 1, the default, tiles may lie as any two neighbours do in an example. At 2 or 3, each window
    /// of that side must be in one, which keeps closer to it.
    pub n: u32,
    /// Whether, at an N of 1, levels are also made of the examples' shapes: whole houses, closed walls. It is on by
    /// default. In a file it is off unless it is written, because earlier releases did not have it.
    #[serde(default, skip_serializing_if = "crate::files::is_default")]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub shapes: bool,
    /// Whether the examples count turned too.
    pub turns: bool,
    /// Whether they count mirrored too.
    pub mirrors: bool,
    /// The width and height of a mock-up's tiles, in pixels. By default they are guessed.
    pub tile_size: Option<[u32; 2]>,
    /// Which terrain set of a Tiled tileset gives the rules. By default, the one with the most tiles.
    pub terrain: Option<String>,
}

impl Default for Learning {
    fn default() -> Self {
        Self { n: 1, shapes: true, turns: false, mirrors: false, tile_size: None, terrain: None }
    }
}

impl Learning {
    /// What a file means when it does not say.
    pub(crate) fn of_pairs() -> Self {
        Self::default().with_shapes(false)
    }
}

setters!(Learning { with_shapes => shapes: bool,
    with_n => n: u32,
    with_turns => turns: bool,
    with_mirrors => mirrors: bool,
    with_tile_size => tile_size: Option<[u32; 2]>,
    with_terrain => terrain: Option<String>,
});
