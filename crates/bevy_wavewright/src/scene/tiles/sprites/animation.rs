//! Plays a sheet's animations by moving UVs. All sprites keep time together, as they do in Tiled.

use std::sync::Arc;
use std::time::Duration;

use bevy::mesh::VertexAttributeValues;
use bevy::prelude::*;
use wavewright::tiles::{SpriteAtlas, SpriteFrame};

use super::quads::AnimatedQuad;

#[derive(Component)]
pub(super) struct AnimatedSprites {
    atlas: Arc<SpriteAtlas>,
    mesh: Handle<Mesh>,
    quads: Vec<AnimatedQuad>,
    /// Each of their animations, in order, with the shift that the mesh has for it.
    shown: Vec<(usize, [f32; 2])>,
}

impl AnimatedSprites {
    pub fn new(atlas: Arc<SpriteAtlas>, mesh: Handle<Mesh>, quads: Vec<AnimatedQuad>) -> Self {
        let animations: std::collections::BTreeSet<usize> =
            quads.iter().map(|quad| quad.animation).collect();
        Self {
            atlas,
            mesh,
            quads,
            shown: animations.into_iter().map(|own| (own, [0.0; 2])).collect(),
        }
    }
}

fn shift_at(frames: &[SpriteFrame], time: Duration) -> [f32; 2] {
    let length: Duration = frames.iter().map(|frame| frame.duration).sum();
    let mut rest = time.as_millis().checked_rem(length.as_millis()).unwrap_or(0);
    for frame in frames {
        match rest.checked_sub(frame.duration.as_millis()) {
            Some(later) => rest = later,
            None => return frame.shift,
        }
    }
    [0.0; 2]
}

pub(super) fn animate(
    mut all: Query<&mut AnimatedSprites>,
    mut meshes: If<ResMut<Assets<Mesh>>>,
    time: Res<Time>,
) {
    for mut sprites in &mut all {
        let AnimatedSprites { atlas, mesh, quads, shown } = sprites.bypass_change_detection();
        let mut has_changed = false;
        for (animation, shift) in shown.iter_mut() {
            let now = shift_at(atlas.frames(*animation), time.elapsed());
            has_changed |= std::mem::replace(shift, now) != now;
        }
        // Asking for the mesh sends it to the graphics card again.
        let Some(mut mesh) = has_changed.then(|| meshes.get_mut(&*mesh)).flatten() else {
            continue;
        };
        let Some(VertexAttributeValues::Float32x2(uvs)) = mesh.attribute_mut(Mesh::ATTRIBUTE_UV_0)
        else {
            continue;
        };
        for quad in quads.iter() {
            let [across, down] = shown[shown.partition_point(|own| own.0 < quad.animation)].1;
            for (uv, [u, v]) in uvs.iter_mut().skip(quad.first_corner).zip(quad.uvs) {
                *uv = [u + across, v + down];
            }
        }
    }
}
