//! What stops a walker in a tile, for games that see a level from above.

use glam::{Vec3, Vec3Swizzles};
use i_triangle::float::triangulatable::Triangulatable;

use super::{TileModel, TileVariant};
use crate::look::{Solid, Solidity};
use crate::space::{Side, turn};

/// A solid that one may stand on is in the way if it reaches past this height.
const WAIST: f32 = 1.1;
/// An obstacle is in the way unless it is all above this height.
const HEAD: f32 = 1.8;
/// The thickness of the wall along a closed side, as a share of the way to the cell's middle.
const WALL: f32 = 0.1;

impl TileModel {
    /// What stops a walker in a variant, about the middle of its floor. Only what they cover from above
    /// counts. There is none for a number that is no variant's.
    ///
    /// Those are its solids that are obstacles, or reach a walker's waist. A tile without solids goes
    /// by what the tileset calls walkable, if it calls anything so: it is blocked wholly, or around its
    /// other corners and along its closed sides.
    pub fn barriers(&self, variant: usize) -> Vec<Solid> {
        let Some(own) = self.variants().get(variant) else { return Vec::new() };
        let ring = own.shape.tiling.ring();
        let is_walkable = |variant: &TileVariant| ring.iter().any(|&side| variant.is_open(side));
        if !own.barriers.is_empty() {
            own.barriers.iter().flat_map(|outline| convex_parts(outline)).collect()
        } else if !own.body.solids.is_empty() {
            own.solids().into_iter().filter(is_in_the_way).collect()
        } else if is_walkable(own) {
            ring.iter().flat_map(|&side| closed_at(own, side)).collect()
        } else if self.variants().iter().any(is_walkable) {
            vec![flat(&own.shape.outline())]
        } else {
            Vec::new()
        }
    }
}

fn is_in_the_way(solid: &Solid) -> bool {
    let heights = || solid.points.iter().map(|point| point[1]);
    heights().any(|height| height < HEAD)
        && (solid.solidity == Solidity::Obstacle || heights().any(|height| height > WAIST))
}

/// The part around the corner at a side's anticlockwise end, or else the wall along that side.
fn closed_at(variant: &TileVariant, side: Side) -> Option<Solid> {
    let (step, angle) = (f32::from(variant.shape.tiling.step()), f32::from(side.angle()?));
    let middle = |angle: f32| turn(Vec3::X * variant.shape.width / 2.0, angle);
    // Where the lines of two sides meet.
    let corner = |angle: f32| {
        let [a, b] = [middle(angle), middle(angle + step)];
        (a + b) / (1.0 + a.dot(b) / a.length_squared())
    };
    if variant.closed_corners.contains(side) {
        return Some(flat(&[Vec3::ZERO, middle(angle), corner(angle), middle(angle + step)]));
    }
    let ([from, to], inwards) = ([corner(angle - step), corner(angle)], middle(angle) * WALL);
    (!variant.is_open(side)).then(|| flat(&[from, to, to - inwards, from - inwards]))
}

fn flat(corners: &[Vec3]) -> Solid {
    Solid {
        points: corners.iter().map(Vec3::to_array).collect(),
        triangles: (2..corners.len() as u32).map(|last| [0, last - 1, last]).collect(),
        is_convex: true,
        solidity: Solidity::Obstacle,
        anchor: None,
    }
}

/// An outline that is concave or crosses itself is cut into triangles.
pub(crate) fn convex_parts(outline: &[Vec3]) -> Vec<Solid> {
    let corner = |index: usize| outline[index % outline.len()].xz();
    let turns = || {
        (0..outline.len())
            .map(|at| (corner(at + 1) - corner(at)).perp_dot(corner(at + 2) - corner(at + 1)))
    };
    if turns().all(|turn| turn >= 0.0)
        || turns().all(|turn| turn <= 0.0)
        || !outline.iter().all(|point| point.is_finite())
    {
        return vec![flat(outline)];
    }
    let contour: Vec<[f64; 2]> = outline.iter().map(|point| point.xz().as_dvec2().into()).collect();
    let cut = contour.triangulate().to_triangulation::<u32>();
    let point = |index: u32| {
        let [x, z] = cut.points[index as usize];
        Vec3::new(x as f32, 0.0, z as f32)
    };
    cut.indices.as_chunks::<3>().0.iter().map(|triangle| flat(&triangle.map(point))).collect()
}
