//! What one tile is baked from. Lengths here are in voxels, from the tile's corner.

use std::ops::Range;

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::pieces::{MARGIN, Piece};
use crate::AgentSize;
use crate::geometry::{Triangle, bounds, clip};
use crate::region::Contour;
use crate::shape::Role;
use crate::tile::{TILE_WIDTH, TileKey};

/// Corners are rounded to this share of a voxel, so that equal tiles come out equal wherever they are.
const PRECISION: f64 = 256.0;

pub(super) struct Body {
    pub triangles: Vec<Triangle>,
    pub is_convex: bool,
    pub role: Role,
    /// As in [`Piece`].
    pub size: f32,
}

impl Body {
    pub fn new(piece: &Piece, key: TileKey, agent: AgentSize) -> Self {
        let scale = PRECISION / f64::from(agent.voxel());
        let place = |corner: [f32; 3]| {
            let steps = (DVec3::from(corner.map(f64::from)) * scale).round();
            (steps / PRECISION - key.corner().as_dvec3()).as_vec3()
        };
        Self {
            triangles: piece.shape.triangles.iter().map(|corners| corners.map(place)).collect(),
            is_convex: piece.shape.convex,
            role: piece.shape.role,
            size: piece.size,
        }
    }

    /// Its convex parts: itself, or each of its triangles.
    pub fn parts(&self) -> impl Iterator<Item = &[Triangle]> {
        self.triangles.chunks(if self.is_convex { usize::MAX } else { 1 })
    }
}

pub(super) fn bounds_of(triangles: &[Triangle]) -> [Vec3; 2] {
    bounds(triangles.as_flattened().iter().copied())
}

/// Whether anything within these bounds can shape the tile.
pub(super) fn is_near([low, high]: [Vec3; 2]) -> bool {
    high.xz().cmpge(Vec2::splat(-MARGIN)).all()
        && low.xz().cmple(Vec2::splat(TILE_WIDTH as f32 + MARGIN)).all()
}

/// The outline from above of what a convex part has between two heights. `None` if that is nothing.
pub(super) fn section(part: &[Triangle], heights: &Range<f32>) -> Option<Contour> {
    let [low, high] = bounds_of(part);
    if high.y <= heights.start || low.y >= heights.end {
        return None;
    }
    let mut points = Vec::new();
    for triangle in part {
        points.extend(clip(&clip(triangle, |at| at.y - heights.start), |at| heights.end - at.y));
    }
    is_near(bounds(points.iter().copied())).then(|| Contour::hull(points.iter().map(|at| at.xz())))
}

/// The polygon at a height that has a convex contour, facing up.
pub(super) fn corners_at(contour: &Contour, height: f32) -> Vec<Vec3> {
    contour.points().rev().map(|point| Vec3::new(point.x, height, point.y)).collect()
}
