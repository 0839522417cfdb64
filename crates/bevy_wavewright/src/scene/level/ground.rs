//! What the navmesh has of a level where there are no colliders.

use bevy::prelude::*;
use wavewright::paths::Level;
use wavewright_nav::Shape;

use super::FLOOR_THICKNESS;
use crate::base::{TileSpace, cell_to_local, patches};
use crate::scene::ground::SceneShapes;

pub(super) fn shapes(level: &Level, wall_height: f32) -> SceneShapes {
    let size = level.size();
    let [low, high] = [UVec2::ZERO, UVec2::new(size.width, size.height)]
        .map(|at| cell_to_local(size, at.as_vec2()));
    let floor = Shape::cuboid(low.with_y(-FLOOR_THICKNESS).into(), high.into());
    let walls = patches(level.obstacles()).into_iter().filter(|patch| patch.value);
    let walls = walls.map(|patch| {
        Shape::cuboid(patch.low.into(), patch.high.with_y(wall_height).into()).unwalkable()
    });
    SceneShapes { shapes: walls.chain([floor]).collect(), space: TileSpace::ThreeD }
}
