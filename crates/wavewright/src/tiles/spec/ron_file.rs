//! Tilesets in RON.

use std::path::Path;

use serde::Deserialize;

use super::TilesetSpec;
use crate::InputError;
use crate::files::Fault;
use crate::files::parse_ron;
use crate::tiles::constraints::{Border, Connected, Constraints, Count, Spacing};
use crate::tiles::tileset::Reader;
use crate::tiles::{Pick, Side, Tileset};

const VERSION: u32 = 1;

pub(in crate::tiles) fn decode(
    text: &str,
    file: &Path,
    read: Reader,
) -> Result<Tileset, InputError> {
    let spec: TilesetSpec = parse_ron(text, VERSION)?;
    spec.compile(Some(file), read).map_err(|fault| fault.into_error(text))
}

/// The constraints that a tileset can state for levels of any size.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum StatedConstraint {
    Border { of: Option<Pick>, facing: Option<Pick>, sides: Option<Vec<Side>> },
    Count { of: Pick, least: Option<usize>, most: Option<usize> },
    Spacing { of: Pick, from: Option<Pick>, steps: u32 },
    Connected,
}

impl StatedConstraint {
    pub fn picks(&self) -> impl Iterator<Item = &Pick> {
        let picks = match self {
            Self::Border { of, facing, .. } => [of.as_ref(), facing.as_ref()],
            Self::Count { of, .. } => [Some(of), None],
            Self::Spacing { of, from, .. } => [Some(of), from.as_ref()],
            Self::Connected => [None, None],
        };
        picks.into_iter().flatten()
    }

    pub fn add_to(&self, all: &mut Constraints) -> Result<(), Fault> {
        match self.clone() {
            Self::Border { of, facing, sides } => {
                let border = match (of, facing) {
                    (Some(tiles), None) => Border::of(tiles),
                    (None, Some(tiles)) => Border::facing(tiles),
                    _ => return Err(Fault::new("a Border needs either `of` or `facing`")),
                };
                all.push(sides.into_iter().fold(border, Border::on));
            }
            Self::Count { of, least, most } => {
                all.push(Count::between(of, least.unwrap_or(0), most.unwrap_or(usize::MAX)));
            }
            Self::Spacing { of, from, steps } => {
                all.push(Spacing::between(of.clone(), from.unwrap_or(of), steps))
            }
            Self::Connected => all.push(Connected::everywhere()),
        }
        Ok(())
    }
}
