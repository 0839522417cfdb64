use std::fmt;

use serde::{Deserialize, Serialize};

use super::Placed;
use crate::base::unknown;
use crate::base::{Cause, ErrorKind};
use crate::look::artwork::Stack;

/// Some tiles, by name. Wherever one is asked for, text will do.
///
/// `"wall"` is every variant of a tile, `"wall 1"` is one of them, and `"#cover"` is every tile
/// with that tag. Among tiles that are learned from a map, `"@48"` is every stack that has tile 48 in some
/// layer, however it is flipped, and `"@48-53"` does the same for a range.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// let (tile, one_variant, tag) = (Pick::from("wall"), Pick::from("wall 1"), Pick::from("#cover"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(transparent)]
#[doc(alias("TileFilter", "TileSelector"))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::pick")]
pub struct Pick(String);

impl From<&str> for Pick {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl From<String> for Pick {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<&Placed> for Pick {
    fn from(placed: &Placed) -> Self {
        Self(placed.to_string())
    }
}

impl fmt::Display for Pick {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\"{}\"", self.0)
    }
}

/// What a [`Pick`] means in one tileset.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<'a> {
    Tile(&'a str),
    Variant(&'a str, u8),
    Tag(&'a str),
    /// The first and the last number.
    StacksWith([u32; 2]),
}

impl Meaning<'_> {
    pub fn covers(self, placed: &Placed) -> bool {
        match self {
            Self::Tile(name) => placed.tile() == name,
            Self::Variant(name, variant) => placed.tile() == name && placed.variant() == variant,
            Self::Tag(tag) => placed.has_tag(tag),
            Self::StacksWith([first, last]) => placed.tile().parse().is_ok_and(|stack: Stack| {
                stack.gids().iter().any(|gid| {
                    gid.tile().checked_sub(1).is_some_and(|own| (first..=last).contains(&own))
                })
            }),
        }
    }
}

impl Pick {
    /// As it is written.
    pub fn text(&self) -> &str {
        &self.0
    }

    /// `known` is every variant of the tileset, switched on or not.
    pub(crate) fn meaning<'a>(
        &self,
        known: impl Iterator<Item = &'a Placed> + Clone,
    ) -> Result<Meaning<'_>, Cause> {
        let exists = |meaning: &Meaning| known.clone().any(|placed| meaning.covers(placed));
        let numbered = self.0.rsplit_once(' ').and_then(|(name, number)| {
            Some(Meaning::Variant(name.trim_end(), number.parse().ok()?))
        });
        let tagged = self.0.strip_prefix('#').map(Meaning::Tag);
        let stacks = self.0.strip_prefix('@').and_then(|range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            Some(Meaning::StacksWith([first.parse().ok()?, last.parse().ok()?]))
        });
        let readings = [Some(Meaning::Tile(&self.0)), numbered, tagged, stacks];
        if let Some(meaning) = readings.into_iter().flatten().find(exists) {
            return Ok(meaning);
        }
        let distinct = |names: Vec<&'a str>| names.into_iter().collect::<indexmap::IndexSet<_>>();
        Err(match numbered.or(tagged).or(stacks) {
            Some(Meaning::StacksWith(_)) => {
                Cause::new(ErrorKind::UnknownName, format!("no stack has tile {}", &self.0[1..]))
            }
            Some(Meaning::Variant(name, number)) if exists(&Meaning::Tile(name)) => {
                let own = known.filter(|placed| placed.tile() == name);
                let numbers: Vec<_> = own.map(|placed| placed.variant().to_string()).collect();
                Cause::new(
                    ErrorKind::UnknownName,
                    format!(
                        "tile \"{name}\" has no variant {number}: it has {}",
                        numbers.join(", ")
                    ),
                )
            }
            Some(Meaning::Tag(tag)) => {
                unknown("tag", tag, distinct(known.flat_map(Placed::tags).collect()))
            }
            _ if exists(&Meaning::Tag(&self.0)) => Cause::new(
                ErrorKind::UnknownName,
                format!("there is no tile {self}: write \"#{}\" for the tag", self.0),
            ),
            _ => unknown("tile", &self.0, distinct(known.map(Placed::tile).collect())),
        })
    }
}
