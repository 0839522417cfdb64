//! Tilesets from files: RON, XML, Tiled, mock-ups and kits of models.

pub(crate) mod kit;
pub(crate) mod learn;
mod load;
mod ron_file;
mod source;
pub mod spec;
mod symmetry;
pub(crate) mod tiled;
mod xml_file;
