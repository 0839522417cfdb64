//! Flat-shaded meshes with a colour at each vertex.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

/// How bright the foot of a block is beside its top. It stands in for ambient occlusion.
const FOOT_BRIGHTNESS: f32 = 0.62;

#[derive(Default)]
pub(crate) struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl MeshBuilder {
    /// A convex polygon, anticlockwise from the side that `normal` points to.
    pub fn polygon<const N: usize>(
        &mut self,
        corners: [Vec3; N],
        normal: Vec3,
        colours: [LinearRgba; N],
    ) {
        let first = self.positions.len() as u32;
        self.positions.extend(corners);
        self.normals.extend([normal; N]);
        self.colours.extend(colours.map(LinearRgba::to_f32_array));
        self.indices
            .extend((2..N as u32).flat_map(|corner| [first, first + corner - 1, first + corner]));
    }

    /// A box without a bottom.
    pub fn block(&mut self, low: Vec3, high: Vec3, colour: Color) {
        self.top(low, high, colour);
        self.sides(low, high, colour);
    }

    pub fn top(&mut self, low: Vec3, high: Vec3, colour: Color) {
        self.polygon(top_corners(low, high), Vec3::Y, [colour.to_linear(); 4]);
    }

    pub fn sides(&mut self, low: Vec3, high: Vec3, colour: Color) {
        let (top, colour) = (top_corners(low, high), colour.to_linear());
        let foot = (colour * FOOT_BRIGHTNESS).with_alpha(colour.alpha);
        for (side, normal) in [Vec3::NEG_X, Vec3::Z, Vec3::X, Vec3::NEG_Z].into_iter().enumerate() {
            let [from, to] = [top[side], top[(side + 1) % 4]];
            self.polygon(
                [from, from.with_y(low.y), to.with_y(low.y), to],
                normal,
                [colour, foot, foot, colour],
            );
        }
    }

    /// A strip along `points` that faces up.
    pub fn ribbon(&mut self, points: &[Vec3], closed: bool, width: f32, colour: Color) {
        let count = points.len();
        let across = |index: usize| {
            let (before, after) = match closed {
                true => ((index + count - 1) % count, (index + 1) % count),
                false => (index.saturating_sub(1), (index + 1).min(count - 1)),
            };
            let [into, onwards] = [points[index] - points[before], points[after] - points[index]]
                .map(Vec3::normalize_or_zero);
            let along = (into + onwards).normalize_or(into);
            // A corner is widened to keep the strip's width, but only so far.
            along.cross(Vec3::Y) * width / 2.0 / along.dot(into).max(along.dot(onwards)).max(0.5)
        };
        for from in 0..count.saturating_sub(usize::from(!closed)) {
            let to = (from + 1) % count;
            let corners = [
                points[from] - across(from),
                points[from] + across(from),
                points[to] + across(to),
                points[to] - across(to),
            ];
            self.polygon(corners, Vec3::Y, [colour.to_linear(); 4]);
        }
    }

    /// `None` if nothing was added.
    pub fn build(self) -> Option<Mesh> {
        (!self.indices.is_empty()).then(|| {
            Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
                .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
                .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
                .with_inserted_indices(Indices::U32(self.indices))
        })
    }
}

fn top_corners(low: Vec3, high: Vec3) -> [Vec3; 4] {
    [[low.x, low.z], [low.x, high.z], [high.x, high.z], [high.x, low.z]]
        .map(|[x, z]| Vec3::new(x, high.y, z))
}
