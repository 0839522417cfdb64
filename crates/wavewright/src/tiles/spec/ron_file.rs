//! Tilesets in RON.

use std::path::Path;

use super::TilesetSpec;
use crate::InputError;
use crate::files::Reader;
use crate::files::parse_ron;
use crate::tiles::Tileset;

const VERSION: u32 = 1;

pub(in crate::tiles) fn decode(
    text: &str,
    file: &Path,
    read: Reader,
) -> Result<Tileset, InputError> {
    let spec: TilesetSpec = parse_ron(text, VERSION)?;
    spec.open(Some(file), text, read)
}
