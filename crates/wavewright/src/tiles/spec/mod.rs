//! Tilesets as they are written, in code or in RON. The two have the same fields, which the
//! project's `docs/tiles.md` explains.

mod assemble;
mod compile;
mod faces;
mod misspelling;
mod part;
mod ron_file;
mod rules;
mod tile;
mod tileset;

pub use part::{Part, Shape};
pub(super) use ron_file::decode;
pub use tile::TileSpec;
pub use tileset::TilesetSpec;
