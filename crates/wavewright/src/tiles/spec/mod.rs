//! Tilesets as they are written, in code or in RON. The two have the same fields, which the
//! project's `docs/tiles.md` explains.

mod assemble;
mod compile;
mod edit;
mod faces;
mod learned_rules;
mod misspelling;
mod part;
mod prop;
mod ron_file;
mod rules;
mod save;
mod sheets;
mod source;
mod sprites;
mod tile;
mod tileset;
mod variants;

pub(super) use compile::MAX_VARIANTS;
pub(super) use edit::mate;
pub use part::{Part, Shape};
pub use prop::PropSpec;
pub(super) use ron_file::decode;
pub use sheets::SheetSpec;
pub(super) use source::Source;
pub use tile::TileSpec;
pub(super) use tileset::Imported;
pub use tileset::{Look, Rule, TilesetSpec};
