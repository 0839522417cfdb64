//! The sketch is collapsed over each room once that is decided, and gives its guards' routes.

use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, TileMap};
use bevy_wavewright::wavewright::paths::Level;
use bevy_wavewright::wavewright::{Grid, InputError};

use super::Delve;
use super::floor::{FloorLevel, Unpeopled};
use crate::game::game_assets::GameAssets;
use crate::screen::Screen;

/// The sketch's pixels along the side of a cell.
const PIXELS: u32 = 6;
/// And between the walls and the room's middle.
const AISLE: u32 = 10;

/// On a room.
#[derive(Component)]
pub struct Patrols {
    pub generator: Entity,
}

pub fn begin(
    rooms: Query<(Entity, &PlanRoom), (With<Unpeopled>, Without<Patrols>)>,
    tiles: Single<&GeneratedTiles, With<FloorLevel>>,
    (game_assets, delve): (Res<GameAssets>, Res<Delve>),
    mut levels: ResMut<Assets<LevelAsset>>,
    mut commands: Commands,
) -> Result {
    let (map, Some(plan)) = (tiles.map(), tiles.map().plan()) else { return Ok(()) };
    for (entity, room) in &rooms {
        let (level, place) = level_of(map, &plan.rooms[room.index])?;
        let options = PathOptions::default().with_encircle(true).with_clear_boundary(true);
        let routes = PathGenerator::new(game_assets.sketch.clone(), levels.add(LevelAsset(level)))
            .with_options(options)
            .with_seed(delve.choices().seed + room.index as u64);
        let generator =
            commands.spawn((routes, place, Budget::Background, DespawnOnExit(Screen::Delve)));
        let generator = generator.id();
        commands.entity(entity).insert(Patrols { generator });
    }
    Ok(())
}

/// The room with its walls, and where that lies. Its middle is an obstacle too, so that a route leads round the room.
fn level_of(map: &TileMap, room: &Room) -> Result<(Level, Transform), InputError> {
    let [low, high] = room.bounds().map(|cell| UVec2::new(cell.x, cell.y));
    let pixels = (high - low + 3) * PIXELS;
    let cell_at = |at: IVec2| {
        let cell = low.as_ivec2() + at.div_euclid(IVec2::splat(PIXELS as i32)) - 1;
        Cell::new(cell.x as u32, cell.y as u32, 0)
    };
    let floor: HashSet<Cell> = room.cells.iter().copied().collect();
    let is_this_far_in = |at: IVec2, reach: u32| {
        (0..9).all(|near| {
            floor.contains(&cell_at(at + (IVec2::new(near % 3, near / 3) - 1) * reach as i32))
        })
    };
    let is_obstacle = |at: Coord| {
        let (at, within) = (UVec2::new(at.x, at.y).as_ivec2(), UVec2::new(at.x, at.y) % PIXELS);
        // A piece by a wall's corner would leave the route no room. The navmesh leads round that one.
        let is_furniture = map.variant(cell_at(at)).is_some_and(|own| own.open_sides().is_empty())
            && within.min_element() > 0
            && within.max_element() < PIXELS - 1
            && is_this_far_in(at, PIXELS);
        is_furniture || is_this_far_in(at, AISLE) || !floor.contains(&cell_at(at))
    };
    let size = Size::new(pixels.x, pixels.y);
    let (layout, scale) = (map.layout(), map.layout().cell_width() / PIXELS as f32);
    let corner =
        Vec3::from(layout.centre([low.x, low.y])) - Vec3::new(1.5, 0.0, 1.5) * layout.cell_width();
    let place = Transform::from_translation(corner - cell_to_local(size, Vec2::ZERO) * scale);
    Ok((
        Level::from_obstacles(Grid::from_fn(size, is_obstacle))?,
        place.with_scale(Vec3::splat(scale)),
    ))
}
