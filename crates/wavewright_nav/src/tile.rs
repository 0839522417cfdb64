//! Bakes one tile, and checks the result against what went in. Lengths here are in voxels.
//!
//! The baker paves over any obstacle or pit that one of its regions surrounds, and now and then
//! drops a region. A tile that fails the check is therefore baked again as four smaller ones, down
//! to a size too small to hold a hole.

use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::AgentSize;
use crate::geometry::{Triangle, bounds, centroid, clip, covers, edges, height_at, normal, side};
use crate::oxidized::{LAYER, RADIUS, Square, bake_square};

pub(crate) const TILE_WIDTH: i32 = 16 * RADIUS;
/// A hole is at least one voxel with the agent's radius on each side.
const SMALLEST_SQUARE: i32 = 2 * RADIUS;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Face {
    pub triangle: Triangle,
    pub walkable: bool,
}

/// Everything that reaches into one tile.
#[derive(Default, PartialEq)]
pub(crate) struct TileInput {
    pub faces: Vec<Face>,
    /// The convex bodies, whose faces are in `faces` too.
    pub solids: Vec<Arc<[Triangle]>>,
}

impl TileInput {
    pub fn bake(&self, tile: IVec2, agent: &AgentSize) -> Vec<Triangle> {
        let mut baked = Vec::new();
        self.bake_checked(tile * TILE_WIDTH, TILE_WIDTH, agent, &mut baked);
        baked
    }

    fn bake_checked(
        &self,
        corner: IVec2,
        width: i32,
        agent: &AgentSize,
        baked: &mut Vec<Triangle>,
    ) {
        let Square { mut triangles, complete } = bake_square(&self.faces, corner, width, agent);
        // The baker sees only surfaces, so it finds floor inside any body that is tall enough.
        triangles.retain(|&triangle| !self.is_inside_solid(triangle, agent));
        let is_sound = |&triangle: &Triangle| {
            self.has_headroom(triangle, agent) && self.has_ground(triangle, agent)
        };
        if width <= SMALLEST_SQUARE || (complete && triangles.iter().all(is_sound)) {
            baked.extend(triangles);
            return;
        }
        for quarter in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
            self.bake_checked(corner + quarter * width / 2, width / 2, agent, baked);
        }
    }

    fn is_inside_solid(&self, triangle: Triangle, agent: &AgentSize) -> bool {
        let waist = centroid(triangle) + Vec3::Y * agent.height / 2.0;
        self.solids
            .iter()
            .any(|solid| solid.iter().all(|&face| normal(face).dot(waist - face[0]) <= 0.0))
    }

    /// Whether nothing stands in the space that an agent on `triangle` takes up.
    fn has_headroom(&self, triangle: Triangle, agent: &AgentSize) -> bool {
        let (knee, head) = (tolerance(agent), agent.height - tolerance(agent));
        let [low, high] = bounds(&triangle);
        let above = |point: Vec3| point.y - height_at(triangle, point.xz());
        self.faces.iter().all(|face| {
            let [face_low, face_high] = bounds(&face.triangle);
            if face_high.cmplt(low + Vec3::Y * knee).any()
                || face_low.cmpgt(high + Vec3::Y * head).any()
            {
                return true;
            }
            let in_band = clip(&clip(&face.triangle, |point| above(point) - knee), |point| {
                head - above(point)
            });
            edges(triangle)
                .iter()
                .fold(in_band, |rest, &edge| clip(&rest, |point| side(edge, point.xz())))
                .is_empty()
        })
    }

    /// Whether there is something to stand on at about the right height, under each voxel.
    fn has_ground(&self, triangle: Triangle, agent: &AgentSize) -> bool {
        let [low, high] = bounds(&triangle).map(|corner| corner.xz().as_ivec2());
        let floors: Vec<Triangle> = self
            .faces
            .iter()
            .filter(|face| face.walkable && normal(face.triangle).y > 0.0)
            .map(|face| face.triangle)
            .collect();
        // Off the centre, so that the samples miss the seams of floors laid out on a grid.
        let sample = |x: i32, z: i32| Vec2::new(x as f32 + 0.43, z as f32 + 0.59);
        let samples = (low.y..high.y).flat_map(|z| (low.x..high.x).map(move |x| sample(x, z)));
        samples.filter(|&point| covers(triangle, point)).all(|point| {
            let height = height_at(triangle, point);
            floors.iter().any(|&floor| {
                covers(floor, point) && (height_at(floor, point) - height).abs() <= tolerance(agent)
            })
        })
    }
}

/// How far the mesh may lie above or below the ground.
fn tolerance(agent: &AgentSize) -> f32 {
    agent.step_height + LAYER
}
