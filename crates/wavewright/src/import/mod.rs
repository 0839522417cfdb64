//! Tilesets from files: RON, XML, Tiled, LDtk, mock-ups and kits of models.

pub(crate) mod kit;
pub(crate) mod ldtk;
pub(crate) mod learn;
mod load;
mod ron_file;
mod source;
pub mod spec;
mod symmetry;
pub(crate) mod tiled;
mod xml_file;
