//! The ground that a bout or the tutorial is played on.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Count, Road, SetPiece, TileMap};
use bevy_wavewright::wavewright::tiles::Layout;

use super::Step;
use super::choices::Choices;
use super::game_assets::GameAssets;

pub const SIDE: u32 = 13;
pub const START: [u32; 2] = [SIDE / 2, SIDE - 1];
/// The fort's top left. It is three cells each way, with its gate at the head of the road.
pub const FORT: [u32; 2] = [SIDE / 2 - 1, 0];
const LEAST_COVER: usize = 14;
pub const KERB_HEIGHT: f32 = 0.8;
pub const KERB_WIDTH: f32 = 0.7;

/// On the tile generator that is played on.
#[derive(Component, Default)]
pub struct Ground {
    pub is_ready: bool,
}

/// The corners along the ground's edge, clockwise from above. It is there from the start of the collapse.
#[derive(Component)]
pub struct Rim(pub Vec<Vec3>);

/// The tiles, the routes if any are wanted, and the navmesh are all there.
#[derive(Event)]
pub struct GroundReady(pub TileMap);

pub fn plugin(app: &mut App) {
    app.add_observer(fence_in).add_systems(Update, await_ready.in_set(Step::Judge));
}

pub fn arena(game_assets: &GameAssets, choices: &Choices) -> TileGenerator {
    let fort = [
        ["fort corner 0", "fort wall 0", "fort corner 3"],
        ["fort wall 1", "fort yard", "fort wall 3"],
        ["fort corner 1", "fort gate 0", "fort corner 2"],
    ];
    let mut arena = TileGenerator::new(game_assets.arena.clone(), Size::new(SIDE, SIDE))
        .with(SetPiece::new(FORT, fort))
        .with(Road::new("#road", [[START[0], FORT[1] + 3], START]))
        .with(Count::at_least(
            "#cover",
            if game_assets.has_cover_without(&choices.tiles_off) { LEAST_COVER } else { 0 },
        ))
        .with_seed(choices.seed);
    arena.choices.look = Some(choices.look.clone()).filter(|look| !look.is_empty());
    arena.shape = choices.is_twisted.then(|| game_assets.outline.clone());
    choices.tiles_off.iter().for_each(|tile| arena.set_enabled(tile, false));
    arena
}

fn rim(layout: &Layout) -> Vec<Vec3> {
    let (Size { width, height }, half) = (layout.size(), layout.cell_width() / 2.0);
    let corner = |x, y, [east, south]: [f32; 2]| {
        let bend = layout.bend(Cell::new(x, y, 0));
        Vec3::from(bend.origin()) + Vec3::from(bend.point([east * half, 0.0, south * half]))
    };
    let top = (0..width).map(|x| corner(x, 0, [-1.0, -1.0]));
    let right = (0..height).map(|y| corner(width - 1, y, [1.0, -1.0]));
    let bottom = (0..width).rev().map(|x| corner(x, height - 1, [1.0, 1.0]));
    let left = (0..height).rev().map(|y| corner(0, y, [-1.0, 1.0]));
    top.chain(right).chain(bottom).chain(left).collect()
}

impl Rim {
    /// Each stretch of the kerb, as a unit cube's placement.
    pub fn kerb(&self) -> impl Iterator<Item = Transform> {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&from, &to)| {
            let stone = Transform::from_translation(from.midpoint(to)).looking_at(to, Vec3::Y);
            let outside = stone.translation + stone.left() * KERB_WIDTH * 0.4;
            stone.with_translation(outside).with_scale(Vec3::new(
                KERB_WIDTH,
                2.0 * KERB_HEIGHT,
                from.distance(to) + KERB_WIDTH,
            ))
        })
    }
}

/// The kerb keeps everyone out of the moat.
fn fence_in(
    begun: On<Insert, TileWave>,
    grounds: Query<&TileWave, With<Ground>>,
    mut commands: Commands,
) {
    let Ok(wave) = grounds.get(begun.entity) else { return };
    let rim = Rim(rim(wave.layout()));
    let stone = |stone: Transform| {
        let half = stone.scale / 2.0;
        (stone.translation, stone.rotation, Collider::cuboid(half.x, half.y, half.z))
    };
    commands.spawn((
        Name::new("Kerb"),
        Collider::compound(rim.kerb().map(stone).collect()),
        NavMeshRole::Obstacle,
        Transform::IDENTITY,
        ChildOf(begun.entity),
    ));
    commands.entity(begun.entity).insert(rim);
}

fn await_ready(
    ground: Single<(&mut Ground, &GeneratedTiles)>,
    routes: Query<&Progress, With<PathGenerator>>,
    navigation: Res<Navigation>,
    mut was_there: Local<bool>,
    mut commands: Commands,
) {
    let (mut ground, tiles) = ground.into_inner();
    let has_routes =
        routes.iter().all(|routes| matches!(routes.phase(), Phase::Finished | Phase::Failed));
    let is_there = !ground.is_ready && has_routes && navigation.is_current();
    // The navmesh learns of a change at the end of the frame, so it is believed in the second.
    if std::mem::replace(&mut *was_there, is_there) && is_there {
        ground.is_ready = true;
        commands.trigger(GroundReady(tiles.map().clone()));
    }
}
