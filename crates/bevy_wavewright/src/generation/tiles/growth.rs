//! The grid of a level with a shape, as the game sees it grow.

use bevy::math::DVec3;
use bevy::prelude::*;
use wavewright::growing::QuadGrid;
use wavewright::{Coord, Grid, Size};

/// The grid of a [`TileGenerator`](crate::TileGenerator) with a shape, as far as it has grown.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct GrownGrid {
    pub(super) grid: QuadGrid,
    pub(super) placement: GridPlacement,
}

impl GrownGrid {
    /// In the shape's pixels. It can tell its [distortion](QuadGrid::distortion).
    pub fn grid(&self) -> &QuadGrid {
        &self.grid
    }

    /// About where a pixel of the shape will lie in the level. Once the grid has grown, the
    /// [layout](crate::TileWave::layout) tells exactly.
    pub fn to_local(&self, pixel: [f32; 2]) -> Vec3 {
        let flat = (Vec2::from(pixel) - self.placement.centre) * self.placement.scale;
        Vec3::new(flat.x, 0.0, flat.y)
    }
}

/// From a shape's pixels to the level.
#[derive(Clone, Copy, Debug)]
pub(super) struct GridPlacement {
    centre: Vec2,
    scale: f32,
}

impl GridPlacement {
    pub fn new(shape: &Grid<u8>, cells: Size, cell_width: f32) -> Self {
        // The points will be as dense as the shape is bright, and their mean will be the origin.
        let weighted =
            |(at, &value): (Coord, &u8)| UVec3::new(at.x, at.y, 1).as_dvec3() * f64::from(value);
        let moments: DVec3 = shape.iter().map(weighted).sum();
        let inside = shape.values().iter().filter(|&&value| value > 0).count();
        Self {
            centre: (moments.truncate() / moments.z).as_vec2() + 0.5,
            scale: cell_width * (cells.area() as f32 / inside as f32).sqrt(),
        }
    }
}
