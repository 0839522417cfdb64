use bevy::prelude::*;
use wavewright::paths::Level;
use wavewright::{Coord, Grid, Size};

use super::{FLOOR_THICKNESS, LevelScene};
use crate::base::{Patch, cell_to_local, patches};
use crate::scene::meshes::{MeshBuilder, matte, spawn_mesh};

/// The height of what lies behind the walls, beside theirs. The step outlines the rooms.
const FILL_HEIGHT: f32 = 0.85;
/// The floor is a faint chequer of slabs, which shows distance and motion. Their width is in cells,
/// and every other one has this much of the walls' colour.
const SLAB: u32 = 2;
const MOST_SLABS_ACROSS: u32 = 128;
const DARK_SLAB: f32 = 0.07;

/// Marks the child of a [`LevelScene`] that holds its wall mesh. The collider is another child, so
/// this one can be animated or given another material freely.
#[derive(Component, Clone, Copy, Debug, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::level::meshes"]
pub struct LevelWalls;

#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Free,
    Wall,
    Fill,
}

pub(crate) struct LevelMeshes {
    floor: Option<Mesh>,
    walls: Option<Mesh>,
}

impl LevelMeshes {
    pub fn new(level: &Level, scene: &LevelScene) -> Self {
        let size = level.size();
        let [low, high] = [UVec2::ZERO, UVec2::new(size.width, size.height)]
            .map(|corner| cell_to_local(size, corner.as_vec2()));
        let mut floor = MeshBuilder::default();
        floor.sides(low.with_y(-FLOOR_THICKNESS), high, scene.floor_colour);
        let slab = SLAB.max(size.width.max(size.height) / MOST_SLABS_ACROSS);
        for at in Size::new(size.width.div_ceil(slab), size.height.div_ceil(slab)).coords() {
            let corner = low + UVec3::new(at.x * slab, 0, at.y * slab).as_vec3();
            let shade = if (at.x + at.y) % 2 == 0 { 0.0 } else { DARK_SLAB };
            floor.top(
                corner,
                (corner + slab as f32).min(high),
                scene.floor_colour.mix(&scene.wall_colour, shade),
            );
        }

        let mut walls = MeshBuilder::default();
        for Patch { value, low, high } in
            patches(&Grid::from_fn(size, |at| ground(level.obstacles(), at)))
        {
            match value {
                Ground::Free => {}
                Ground::Wall => walls.block(low, high.with_y(scene.wall_height), scene.wall_colour),
                Ground::Fill => walls.block(
                    low,
                    high.with_y(scene.wall_height * FILL_HEIGHT),
                    scene.fill_colour,
                ),
            }
        }
        Self { floor: floor.build(), walls: walls.build() }
    }

    pub fn spawn(self, level: &mut EntityWorldMut) {
        spawn_mesh::<LevelScene>(level, self.floor, matte(), Name::new("Floor"));
        spawn_mesh::<LevelScene>(level, self.walls, matte(), (Name::new("Walls"), LevelWalls));
    }
}

fn ground(obstacles: &Grid<bool>, at: Coord) -> Ground {
    let around = |middle: u32| middle.saturating_sub(1)..=middle + 1;
    let is_free = |x, y| obstacles.get(Coord::new(x, y)) == Some(&false);
    if !obstacles[at] {
        Ground::Free
    } else if around(at.y).any(|y| around(at.x).any(|x| is_free(x, y))) {
        Ground::Wall
    } else {
        Ground::Fill
    }
}
