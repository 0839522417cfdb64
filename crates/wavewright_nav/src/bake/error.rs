use super::pieces::MAX_TILES;
use crate::AgentSize;

/// Why no navmesh was baked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BakeError {
    /// The agent's measures make no sense.
    #[error(
        "{0:?} cannot be baked for: the radius must be from 0.001 to 1000, the height from half \
         of it to 200 times it, the step under the height, and the slope between flat and upright"
    )]
    AgentSize(AgentSize),
    /// The shape with this index has a corner that is not a number, or is too far away.
    #[error(
        "shape {0} has a corner that is not a number, or is too far from the origin for this \
         agent radius"
    )]
    OutOfReach(usize),
    /// The shapes cover too much ground.
    #[error(
        "the shapes cover over {MAX_TILES} tiles of 16 agent radii: give the bake bounds, leave out \
         the largest, or use a larger radius"
    )]
    TooLarge,
    /// The shape with this index is an area whose cost is not above zero.
    #[error("shape {0} has a cost that is not a number above zero")]
    Cost(usize),
    /// A shape has no end, as a half-space has none, and the bake has no bounds.
    #[error("the shape has no end: give the bake bounds, or use a cuboid")]
    Unbounded,
    /// A shape has no triangles that could be read.
    #[error(
        "the shape has no triangles that can be read: use a solid shape, or a mesh that is a triangle list and is kept in the main world"
    )]
    NoTriangles,
    /// The bounds of the bake make no sense.
    #[error("the bounds of the bake must be finite, with their least corner first")]
    Bounds,
}
