//! Bakes a tile whose floors are all level, without voxels: each storey is its floor, drawn in by the
//! agent's radius, less whatever stands on it, grown by that radius. Lengths here are in voxels.

use glam::{Vec2, Vec3Swizzles};

use super::input::{Body, bounds_of, corners_at, is_near, section};
use super::oxidized::LAYER;
use super::pieces::MARGIN;
use crate::AgentSize;
use crate::geometry::normal;
use crate::patch::Polygon;
use crate::region::{Contour, Corners, Region};
use crate::shape::Role;
use crate::tile::TILE_WIDTH;

/// A floor is level if its corners are within this in height.
const LEVEL: f32 = LAYER / 4.0;
/// Cracks between floors of up to twice this are walked over, as they are in voxels.
const CRACK: f32 = 0.5;
/// Closes a passage that is exactly as wide as the agent, which rounding would open here and there.
const CLEARANCE: f32 = 1.0 / 64.0;
/// Beyond this many floors or obstacles, voxels are quicker.
const MAX_CONTOURS: usize = 400;

struct Floor {
    height: f32,
    contour: Contour,
}

/// `None` if the tile has slopes or steps.
pub(super) fn bake(bodies: &[Body], agent: &AgentSize) -> Option<Vec<Polygon>> {
    let mut floors = level_floors(bodies, agent)?;
    floors.sort_by(|a, b| a.height.total_cmp(&b.height));
    let mut polygons = Vec::new();
    for storey in floors.chunk_by(|low, high| high.height - low.height <= agent.step_height + LAYER)
    {
        let top = storey.last()?.height;
        if top - storey[0].height > LAYER.min(agent.step_height).max(LEVEL) {
            return None;
        }
        let height =
            storey.iter().max_by(|a, b| a.contour.area().total_cmp(&b.contour.area()))?.height;
        let in_the_way = (top + LEVEL).max(height + LAYER - LEVEL)..height + agent.height - LEVEL;
        let parts = bodies.iter().flat_map(Body::parts);
        let obstacles: Vec<_> =
            parts.filter_map(|part| section(part, &in_the_way)).take(MAX_CONTOURS + 1).collect();
        if obstacles.len() > MAX_CONTOURS {
            return None;
        }
        let pieces = free_ground(storey, &obstacles, agent.radius + CLEARANCE);
        polygons.extend(pieces.iter().map(|piece| Polygon {
            corners: corners_at(piece, height),
            slope: Vec2::ZERO,
            cost: 1.0,
        }));
    }
    Some(polygons)
}

fn level_floors(bodies: &[Body], agent: &AgentSize) -> Option<Vec<Floor>> {
    let (mut floors, least_upright) = (Vec::new(), agent.max_slope.cos());
    for part in bodies.iter().filter(|body| body.role == Role::Walkable).flat_map(Body::parts) {
        // A convex part's level faces are all at its top, where they make one convex floor.
        let top: Vec<_> = part
            .iter()
            .copied()
            .filter(|&face| normal(face).normalize_or_zero().y > least_upright)
            .collect();
        let [low, high] = bounds_of(&top);
        if top.is_empty() || !is_near([low, high]) {
            continue;
        }
        if high.y - low.y > LEVEL || floors.len() == MAX_CONTOURS {
            return None;
        }
        let contour = Contour::hull(top.as_flattened().iter().map(|corner| corner.xz()));
        floors.push(Floor { height: high.y, contour });
    }
    Some(floors)
}

/// In convex pieces.
fn free_ground(floors: &[Floor], obstacles: &[Contour], radius: f32) -> Vec<Contour> {
    let square = |margin: f32| {
        Contour::rectangle(Vec2::splat(-margin), Vec2::splat(TILE_WIDTH as f32 + margin))
    };
    let (tile, surroundings) = (square(0.0), square(MARGIN));
    let mut blocked: Vec<_> =
        obstacles.iter().map(|own| own.offset(radius, Corners::Round)).collect();
    if floors.iter().any(|floor| floor.contour.surrounds(&surroundings)) {
        if blocked.is_empty() {
            return vec![tile];
        }
    } else {
        let floors: Vec<_> = floors.iter().map(|floor| floor.contour.clone()).collect();
        let standing = Region::sealed(&floors, CRACK).offset(-radius - CRACK, Corners::Round);
        blocked.extend(Region::difference(&[surroundings], &standing).parts().flatten());
    }
    Region::difference(&[tile], &blocked).convex_pieces()
}
