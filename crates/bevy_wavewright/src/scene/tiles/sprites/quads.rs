//! Sprites as one mesh.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use wavewright::tiles::SpriteQuad;

use crate::base::TileSpace;

#[derive(Default)]
pub(super) struct Quads {
    positions: Vec<Vec3>,
    uvs: Vec<[f32; 2]>,
    colours: Vec<[f32; 4]>,
    pub animated: Vec<AnimatedQuad>,
}

pub(super) struct AnimatedQuad {
    pub first_corner: usize,
    /// Of its first frame.
    pub uvs: [[f32; 2]; 4],
    pub animation: usize,
}

impl Quads {
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// Later ones are drawn over earlier ones.
    pub fn push(&mut self, quad: &SpriteQuad, place: impl Fn([f32; 3]) -> Vec3) {
        let first_corner = self.positions.len();
        self.animated.extend(quad.animation.map(|animation| AnimatedQuad {
            first_corner,
            uvs: quad.uvs,
            animation,
        }));
        self.push_plain(quad.corners.map(place), quad.uvs, quad.tint);
    }

    /// `tint` is in sRGB.
    pub fn push_plain(&mut self, corners: [Vec3; 4], uvs: [[f32; 2]; 4], tint: [f32; 4]) {
        self.positions.extend(corners);
        self.uvs.extend(uvs);
        self.colours.extend([LinearRgba::from(Srgba::from_f32_array(tint)).to_f32_array(); 4]);
    }

    pub fn into_mesh(self, space: TileSpace) -> Mesh {
        let count = self.positions.len();
        let indices = (0..count as u32)
            .step_by(4)
            .flat_map(|first| [0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_indices(Indices::U32(indices.collect()))
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_NORMAL,
                vec![space.to_local([0.0, 1.0, 0.0]); count],
            )
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
    }
}
