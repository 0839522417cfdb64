//! A level's two colliders. The floor is one piece, because seams would show in the navmesh.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use wavewright::paths::Level;

use super::{FLOOR_THICKNESS, LevelScene};
use crate::base::{ViewChildren, cell_to_local, patches};

pub(super) struct LevelColliders {
    floor: Collider,
    floor_centre: Vec3,
    walls: Option<Collider>,
}

impl LevelColliders {
    pub fn new(level: &Level, wall_height: f32) -> Self {
        let size = level.size();
        let half = UVec2::new(size.width, size.height).as_vec2() / 2.0;
        let blocks: Vec<_> = patches(level.obstacles())
            .into_iter()
            .filter(|patch| patch.value)
            .map(|patch| {
                let half = (patch.high.with_y(wall_height) - patch.low) / 2.0;
                (patch.low + half, Quat::IDENTITY, Collider::cuboid(half.x, half.y, half.z))
            })
            .collect();
        Self {
            floor: Collider::cuboid(half.x, FLOOR_THICKNESS / 2.0, half.y),
            floor_centre: cell_to_local(size, half).with_y(-FLOOR_THICKNESS / 2.0),
            walls: (!blocks.is_empty()).then(|| Collider::compound(blocks)),
        }
    }

    pub fn spawn(self, level: &mut EntityWorldMut) {
        let floor = (
            Name::new("Floor collider"),
            self.floor,
            Transform::from_translation(self.floor_centre),
        );
        ViewChildren::<LevelScene>::spawn(level, floor);
        if let Some(walls) = self.walls {
            let walls = (Name::new("Wall collider"), walls, Transform::IDENTITY);
            #[cfg(feature = "agents")]
            let walls = (walls, crate::scene::ground::NavMeshRole::Obstacle);
            ViewChildren::<LevelScene>::spawn(level, walls);
        }
    }
}
