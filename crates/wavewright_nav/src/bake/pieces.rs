//! Sorts shapes into the tiles that they reach.

use std::hash::{Hash, Hasher};

use glam::{Vec3, Vec3Swizzles};
use rustc_hash::{FxHashMap, FxHasher};

use super::BakeError;
use super::oxidized::LAYER;
use crate::geometry::bounds;
use crate::shape::Role;
use crate::tile::{RADIUS, TileKey, TileSpan};
use crate::{AgentSize, Shape};

/// Enough for a square of 2,300 m at the default radius.
pub(super) const MAX_TILES: usize = 1 << 17;
/// In voxels. Further out, `f32` no longer tells a voxel's parts apart.
const MAX_REACH: f32 = 131_072.0;
/// In voxels. `oxidized_navigation` counts layers in 16 bits.
const MAX_ALTITUDE: f32 = 30_000.0 * LAYER;
/// In voxels. What is further than this from a tile does not shape it.
pub(super) const MARGIN: f32 = RADIUS as f32 + 1.0;

/// What a tile gets of a shape: all of a convex one, and the near triangles of a surface.
#[derive(Clone)]
pub(super) struct Piece {
    pub shape: Shape,
    /// The ground under the whole shape's bounds, in square voxels.
    pub size: f32,
    /// Equal for equal pieces. Their sum tells whether a tile has changed.
    pub fingerprint: u64,
}

impl Piece {
    fn new(shape: Shape, size: f32) -> Self {
        let mut hasher = FxHasher::default();
        for &coordinate in shape.triangles.as_flattened().as_flattened() {
            coordinate.to_bits().hash(&mut hasher);
        }
        // This one mixes well enough for a sum, but would be slow for the coordinates.
        let mut mixer = std::hash::DefaultHasher::new();
        (hasher.finish(), shape.convex, std::mem::discriminant(&shape.role)).hash(&mut mixer);
        if let Role::Area { cost } = shape.role {
            [cost, size].map(f32::to_bits).hash(&mut mixer);
        }
        Self { shape, size, fingerprint: mixer.finish() }
    }
}

/// `limits` are the bounds of the bake, in voxels.
pub(super) fn sort_into_tiles(
    shapes: &[Shape],
    agent: AgentSize,
    limits: [Vec3; 2],
) -> Result<FxHashMap<TileKey, Vec<Piece>>, BakeError> {
    let in_voxels = |corners: &[[f32; 3]]| {
        bounds(corners.iter().map(|&corner| Vec3::from(corner)))
            .map(|corner| corner / agent.voxel())
    };
    let tiles_under = |[low, high]: [Vec3; 2]| {
        TileSpan::new((low - MARGIN).max(limits[0]).xz(), (high + MARGIN).min(limits[1]).xz())
    };
    let mut tiles: FxHashMap<TileKey, Vec<Piece>> = FxHashMap::default();
    for (index, shape) in shapes.iter().enumerate().filter(|(_, shape)| !shape.triangles.is_empty())
    {
        let corners = shape.triangles.as_flattened();
        let [low, high] = in_voxels(corners);
        let reach = Vec3::new(MAX_REACH, MAX_ALTITUDE, MAX_REACH);
        if corners.as_flattened().iter().any(|value| value.is_nan())
            || (-low).max(high).cmpgt(reach).any()
        {
            return Err(BakeError::OutOfReach(index));
        }
        if matches!(shape.role, Role::Area { cost } if cost.is_nan() || cost <= 0.0) {
            return Err(BakeError::Cost(index));
        }
        let size = (high - low).xz().element_product();
        if shape.convex {
            let (piece, span) = (Piece::new(shape.clone(), size), tiles_under([low, high]));
            check_count(span.count())?;
            span.keys().for_each(|key| tiles.entry(key).or_default().push(piece.clone()));
        } else {
            let mut near: FxHashMap<TileKey, Vec<_>> = FxHashMap::default();
            for triangle in shape.triangles.iter() {
                let span = tiles_under(in_voxels(triangle));
                check_count(span.count().max(near.len() as u64))?;
                span.keys().for_each(|key| near.entry(key).or_default().push(*triangle));
            }
            for (key, triangles) in near {
                let part = Shape { triangles: triangles.into(), ..*shape };
                tiles.entry(key).or_default().push(Piece::new(part, size));
            }
        }
        check_count(tiles.len() as u64)?;
    }
    Ok(tiles)
}

pub(super) fn check_count(tiles: u64) -> Result<(), BakeError> {
    if tiles > MAX_TILES as u64 { Err(BakeError::TooLarge) } else { Ok(()) }
}
