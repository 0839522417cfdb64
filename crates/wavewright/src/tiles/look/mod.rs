//! What tiles look like, and what is solid in them, as plain arrays.

mod mesh;
mod primitives;
mod scene;
mod sprite;

pub(super) use mesh::Body;
pub use mesh::{Finish, Solid, Solidity, TileMesh};
pub(super) use primitives::{Paint, Rings};
pub(super) use scene::read_scene;
pub(super) use sprite::{SpriteBudget, view_picture};
