//! What tiles look like, and what is solid in them, as plain arrays.

mod finish;
mod gltf_file;
mod hidden;
mod library;
mod material;
mod merge;
mod mesh;
mod primitives;
mod prop;
mod scene;
mod sprite;

pub use finish::{Finish, Map, MapRole, Sampler, Wrap};
pub(super) use library::Library;
pub use merge::MeshMerger;
pub(super) use mesh::Body;
pub use mesh::{LiveScene, Solid, Solidity, TileMesh};
pub(super) use primitives::{Paint, Rings};
pub use prop::Prop;
pub(super) use prop::{PropRule, scatter};
pub(super) use scene::Scene;
pub(super) use sprite::{SpriteBudget, view_picture};
