//! The models that are not of tiles: pictures, patrol routes and behaviour trees.

#[cfg(feature = "levels")]
pub mod behaviours;
pub mod overlap;
#[cfg(feature = "levels")]
pub mod paths;
pub(crate) mod windows;
