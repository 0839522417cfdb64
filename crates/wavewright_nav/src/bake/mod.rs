//! From shapes to the polygons of tiles.

mod areas;
mod baker;
mod error;
mod flat;
mod input;
mod oxidized;
mod pieces;
mod relief;
mod shared_baker;

pub use baker::Baker;
pub use error::BakeError;
pub use shared_baker::SharedBaker;
