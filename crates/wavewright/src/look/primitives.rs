//! Every primitive is a skin over a stack of rings.

use std::sync::Arc;

use glam::Vec3;

use super::{Finish, Solid, Solidity, TileMesh};
use crate::base::Rgba;
use crate::space::turn;

/// The cosine of the steepest slope that takes the colour for tops.
const TOP_SLOPE: f32 = 0.6;
const ROUND_SIDES: u16 = 10;

/// Rings with the same number of points, which together make a convex body. Points may coincide.
pub(crate) struct Rings(pub Vec<Vec<Vec3>>);

pub(crate) struct Paint {
    pub sides: Rgba,
    pub top: Rgba,
}

impl Rings {
    pub fn cuboid(from: Vec3, to: Vec3) -> Self {
        let ring = |y| {
            [[from.x, from.z], [from.x, to.z], [to.x, to.z], [to.x, from.z]]
                .map(|[x, z]| Vec3::new(x, y, z))
        };
        Self(vec![ring(from.y).into(), ring(to.y).into()])
    }

    /// Rises along Z, from `from` to `to`.
    pub fn ramp(from: Vec3, to: Vec3) -> Self {
        let mut rings = Self::cuboid(from, to);
        rings.0[1].iter_mut().for_each(|point| point.z = to.z);
        rings
    }

    /// An upright body whose outline is given as a radius and a height for each ring.
    pub fn round(profile: &[[f32; 2]]) -> Self {
        let ring = |&[radius, height]: &[f32; 2]| {
            let degrees = (0..ROUND_SIDES).map(|side| f32::from(side * 360 / ROUND_SIDES));
            degrees.map(|degrees| turn(Vec3::new(radius, height, 0.0), degrees)).collect()
        };
        Self(profile.iter().map(ring).collect())
    }

    pub fn ball(radius: f32) -> Self {
        let ring = |step: u8| {
            let point = turn(Vec3::Z * radius, f32::from(step) * 36.0);
            [point.x.abs(), -point.z]
        };
        Self::round(&[0, 1, 2, 3, 4, 5].map(ring))
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> {
        self.0.iter().flatten().copied()
    }

    /// As places among the [`points`](Self::points), facing outwards, without those that have no area.
    fn triangles(&self) -> Vec<[u32; 3]> {
        let (around, rings) = (self.0[0].len() as u32, self.0.len() as u32);
        let at = |ring: u32, step: u32| ring * around + step % around;
        let mut all = Vec::new();
        for step in 1..around - 1 {
            all.push([at(0, 0), at(0, step + 1), at(0, step)]);
            all.push([at(rings - 1, 0), at(rings - 1, step), at(rings - 1, step + 1)]);
        }
        for (ring, step) in
            (0..rings - 1).flat_map(|ring| (0..around).map(move |step| (ring, step)))
        {
            all.push([at(ring, step), at(ring, step + 1), at(ring + 1, step + 1)]);
            all.push([at(ring, step), at(ring + 1, step + 1), at(ring + 1, step)]);
        }
        let points: Vec<Vec3> = self.points().collect();
        let corners = |triangle: &[u32; 3]| triangle.map(|at| points[at as usize] - points[0]);
        all.retain(|triangle| normal(corners(triangle)).is_some());
        // Rings may be written either way round, and the sign of the volume tells which.
        let volume: f32 = all.iter().map(corners).map(|[a, b, c]| a.dot(b.cross(c))).sum();
        super::mesh::wound(&all, volume < 0.0)
    }

    /// Flat-shaded.
    pub fn mesh(&self, paint: &Paint, finish: Arc<Finish>) -> TileMesh {
        let points: Vec<Vec3> = self.points().collect();
        let mut mesh = TileMesh { finish, ..TileMesh::default() };
        let [sides, top] = [paint.sides, paint.top].map(Rgba::to_linear);
        for triangle in self.triangles() {
            let corners = triangle.map(|at| points[at as usize]);
            let normal = normal(corners).unwrap_or(Vec3::Y);
            let first = mesh.positions.len() as u32;
            mesh.triangles.push([first, first + 1, first + 2]);
            mesh.positions.extend(corners.map(<[f32; 3]>::from));
            mesh.normals.extend([normal.to_array(); 3]);
            mesh.colours.extend([if normal.y > TOP_SLOPE { top } else { sides }; 3]);
            mesh.uvs.extend([[0.0; 2]; 3]);
        }
        mesh
    }

    pub fn solid(&self, solidity: Solidity) -> Solid {
        let points = self.points().map(Into::into).collect();
        Solid { points, triangles: self.triangles(), is_convex: true, solidity, anchor: None }
    }
}

/// `None` for a triangle that is a line or a point, but for rounding.
pub(super) fn normal([a, b, c]: [Vec3; 3]) -> Option<Vec3> {
    let across = (b - a).cross(c - a);
    let longest = a.distance_squared(b).max(a.distance_squared(c));
    across.try_normalize().filter(|_| across.length() > 1e-5 * longest)
}
