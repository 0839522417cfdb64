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

/// Where in a voxel it is sampled, so as to miss the seams of floors laid out on a grid.
const OFF_SEAMS: Vec2 = Vec2::new(0.43, 0.59);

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
        let floors = self.floors();
        if !self.has_open_ground(&floors, corner, width, agent) {
            return;
        }
        let Square { mut triangles, complete } = bake_square(&self.faces, corner, width, agent);
        // The baker sees only surfaces, so it finds floor inside any body that is tall enough.
        triangles.retain(|&triangle| !self.is_inside_solid(centroid(triangle), agent));
        let is_sound = |&triangle: &Triangle| {
            self.has_headroom(triangle, agent) && has_ground(&floors, triangle, agent)
        };
        if width <= SMALLEST_SQUARE || (complete && triangles.iter().all(is_sound)) {
            baked.extend(triangles);
            return;
        }
        for quarter in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
            self.bake_checked(corner + quarter * width / 2, width / 2, agent, baked);
        }
    }

    /// Saves baking the solid parts of a level. Wherever an agent fits, it covers one of the samples.
    fn has_open_ground(
        &self,
        floors: &[Triangle],
        corner: IVec2,
        width: i32,
        agent: &AgentSize,
    ) -> bool {
        let steps = || (0..=width).step_by(RADIUS as usize);
        let mut samples = steps()
            .flat_map(|z| steps().map(move |x| (corner + IVec2::new(x, z)).as_vec2() + OFF_SEAMS));
        samples.any(|point| {
            let mut under = floors.iter().filter(|&&floor| covers(floor, point));
            under.any(|&floor| {
                !self.is_inside_solid(Vec3::new(point.x, height_at(floor, point), point.y), agent)
            })
        })
    }

    fn floors(&self) -> Vec<Triangle> {
        let floors =
            self.faces.iter().filter(|face| face.walkable && normal(face.triangle).y > 0.0);
        floors.map(|face| face.triangle).collect()
    }

    fn is_inside_solid(&self, feet: Vec3, agent: &AgentSize) -> bool {
        let waist = feet + Vec3::Y * agent.step_height.midpoint(agent.height);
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
}

/// Whether there is something to stand on at about the right height, under each voxel.
fn has_ground(floors: &[Triangle], triangle: Triangle, agent: &AgentSize) -> bool {
    let [low, high] = bounds(&triangle).map(|corner| corner.xz().as_ivec2());
    let sample = |x: i32, z: i32| IVec2::new(x, z).as_vec2() + OFF_SEAMS;
    let samples = (low.y..high.y).flat_map(|z| (low.x..high.x).map(move |x| sample(x, z)));
    samples.filter(|&point| covers(triangle, point)).all(|point| {
        let height = height_at(triangle, point);
        floors.iter().any(|&floor| {
            covers(floor, point) && (height_at(floor, point) - height).abs() <= tolerance(agent)
        })
    })
}

/// How far the mesh may lie above or below the ground.
fn tolerance(agent: &AgentSize) -> f32 {
    agent.step_height + LAYER
}
