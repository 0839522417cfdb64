//! What tiles look like, and what is solid in them, as plain arrays.

pub use crate::export::MeshMerger;
pub use crate::look::{
    Finish, LiveScene, Map, MapRole, Prop, Sampler, Solid, Solidity, TileMesh, Wrap,
};
