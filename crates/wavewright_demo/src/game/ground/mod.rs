//! The ground that a bout or the tutorial is played on.

pub mod changes;
pub mod places;
pub mod plan;
pub mod rescue;
pub mod spots;

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, TileMap};
use bevy_wavewright::wavewright::tiles::Layout;

use super::Step;
use plan::GroundKind;

/// The navmesh learns of a change at the end of a frame, so it is believed only after this many.
pub const FRAMES_TO_SETTLE: u8 = 3;
pub const KERB_HEIGHT: f32 = 0.8;
pub const KERB_WIDTH: f32 = 0.7;

/// On the tile generator that is played on.
#[derive(Component)]
pub struct Ground {
    pub kind: GroundKind,
    /// A cell that never changes. Everyone must be able to walk there.
    pub camp: [u32; 2],
    pub is_ready: bool,
    /// For how long the navmesh has been up to date.
    settled_frames: u8,
}

impl Ground {
    pub fn new(kind: GroundKind, camp: [u32; 2]) -> Self {
        Self { kind, camp, is_ready: false, settled_frames: 0 }
    }

    fn is_settled(&self) -> bool {
        self.settled_frames >= FRAMES_TO_SETTLE
    }
}

/// The corners along the ground's edge, clockwise from above. It is there from the start of the collapse.
#[derive(Component)]
pub struct Rim(pub Vec<Vec3>);

/// The tiles, the routes if any are wanted, and the navmesh are all there.
#[derive(Event)]
pub struct GroundReady(pub TileMap);

pub fn plugin(app: &mut App) {
    app.init_resource::<places::Places>()
        .init_resource::<spots::Spots>()
        .add_observer(fence_in)
        .add_systems(Update, (await_ready, changes::settle).chain().in_set(Step::Judge))
        .add_plugins(changes::plugin);
}

/// The corners along the edge of the cells from one to another, clockwise from above.
pub fn outline(layout: &Layout, [west, north]: [u32; 2], [east, south]: [u32; 2]) -> Vec<Vec3> {
    let half = layout.cell_width() / 2.0;
    let corner = |x, y, [across, down]: [f32; 2]| {
        let bend = layout.bend(Cell::new(x, y, 0));
        Vec3::from(bend.origin()) + Vec3::from(bend.point([across * half, 0.0, down * half]))
    };
    let top = (west..=east).map(|x| corner(x, north, [-1.0, -1.0]));
    let right = (north..=south).map(|y| corner(east, y, [1.0, -1.0]));
    let bottom = (west..=east).rev().map(|x| corner(x, south, [1.0, 1.0]));
    let left = (north..=south).rev().map(|y| corner(west, y, [-1.0, 1.0]));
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

/// The kerb keeps everyone on the ground.
fn fence_in(
    begun: On<Insert, TileWave>,
    grounds: Query<&TileWave, (With<Ground>, Without<Rim>)>,
    mut commands: Commands,
) {
    let Ok(wave) = grounds.get(begun.entity) else { return };
    let Size { width, height } = wave.layout().size();
    let rim = Rim(outline(wave.layout(), [0, 0], [width - 1, height - 1]));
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
    mut commands: Commands,
) {
    let (mut ground, tiles) = ground.into_inner();
    let has_routes =
        routes.iter().all(|routes| matches!(routes.phase(), Phase::Finished | Phase::Failed));
    ground.settled_frames = if has_routes && navigation.is_current() {
        ground.settled_frames.saturating_add(1)
    } else {
        0
    };
    if !ground.is_ready && ground.is_settled() {
        ground.is_ready = true;
        commands.run_system_cached(places::survey);
        commands.trigger(GroundReady(tiles.map().clone()));
    }
}
