//! Tilesets in RON.

use std::path::Path;

use super::spec::TilesetSpec;
use crate::base::InputError;
use crate::files::{Reader, parse_ron};
use crate::rules::Tileset;

const VERSION: u32 = 1;

pub(crate) fn decode(text: &str, file: &Path, read: Reader) -> Result<Tileset, InputError> {
    let spec: TilesetSpec = parse_ron(text, VERSION)?;
    spec.open(Some(file), text, read)
}
