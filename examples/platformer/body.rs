//! The level's colliders, and a player who is a rigid body among them. A unit is a cell.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, TileMap};

pub const JUMP: Jump = Jump::new(3, 4);
pub const SIZE: Vec2 = Vec2::new(0.6, 0.8);
pub const GRAVITY: f32 = 42.0;
pub const RUNNING: f32 = 7.5;
const CLIMBING: f32 = 5.0;
/// How much higher than its highest ledge the player can jump.
const SPARE_HEIGHT: f32 = 0.45;
const STEPS_PER_SECOND: f32 = 64.0;

#[derive(Component, Clone, Copy, Default)]
pub struct Controls {
    /// From -1 to 1.
    pub run: f32,
    pub climb: f32,
    /// Letting go ends the rise.
    pub jumps: bool,
}

#[derive(Component, Default)]
#[require(Controls, Velocity)]
pub struct Player {
    start: Vec3,
    pub deaths: u32,
    pub is_standing: bool,
    is_climbing: bool,
    was_jumping: bool,
}

/// It is solid only below the player.
#[derive(Component)]
pub struct OneWay;

#[derive(Component)]
struct OfThisLevel;

pub fn plugin(app: &mut App) {
    app.insert_resource(TimestepMode::Fixed { dt: 1.0 / STEPS_PER_SECOND, substeps: 1 })
        .add_plugins(RapierPhysicsPlugin::<NoUserData>::default().in_fixed_schedule())
        .add_systems(FixedUpdate, steer.before(PhysicsSet::SyncBackend))
        .add_observer(build);
}

pub fn middle_of(map: &TileMap, cell: Cell) -> Vec3 {
    TileSpace::TwoD.to_local(map.layout().centre(cell))
}

pub fn cell_at(map: &TileMap, point: Vec3) -> Option<Cell> {
    map.layout().cell_at([point.x, 0.0, -point.y])
}

fn build(level: On<TilesGenerated>, old: Query<Entity, With<OfThisLevel>>, mut commands: Commands) {
    old.iter().for_each(|entity| commands.entity(entity).despawn());
    let (map, cells) = (&level.map, level.map.layout().cells().collect::<Vec<_>>());
    // Whether it is solid, and whether it is a platform. A row of such cells is one box, which has no seams to catch on.
    let kind = |cell: &Cell| {
        map.variant(*cell).map(|own| (own.open_sides().is_empty(), own.has_role(Role::Platform)))
    };
    for row in cells.chunk_by(|a, b| a.y == b.y && kind(a) == kind(b)) {
        let middle = middle_of(map, row[0]).midpoint(middle_of(map, row[row.len() - 1]));
        let boxed = |height: f32| {
            let place = Transform::from_translation(middle + Vec3::Y * (1.0 - height) / 2.0);
            (
                Collider::cuboid(row.len() as f32 / 2.0, height / 2.0, 1.0),
                Friction::coefficient(0.0),
                place,
                OfThisLevel,
            )
        };
        match kind(&row[0]) {
            Some((true, _)) => _ = commands.spawn(boxed(1.0)),
            Some((_, true)) => _ = commands.spawn((boxed(0.3), OneWay)),
            _ => {}
        }
    }
    for start in map.plan().into_iter().flat_map(|plan| plan.markers_of(MarkerKind::Start)) {
        let start = middle_of(map, start.cell);
        commands.spawn((
            (Player { start, ..default() }, Transform::from_translation(start), OfThisLevel),
            (
                RigidBody::Dynamic,
                Collider::capsule_y((SIZE.y - SIZE.x) / 2.0, SIZE.x / 2.0),
                Friction::coefficient(0.0),
            ),
            (
                LockedAxes::ROTATION_LOCKED | LockedAxes::TRANSLATION_LOCKED_Z,
                GravityScale(GRAVITY / 9.81),
                Sleeping::disabled(),
            ),
        ));
    }
}

pub fn back_to_the_start(mut player: EntityWorldMut) {
    let start = player.get::<Player>().map(|own| own.start).unwrap_or_default();
    player.insert((Transform::from_translation(start), Velocity::zero()));
}

pub fn steer(
    player: Single<(Entity, &mut Player, &Controls, &Transform, &mut Velocity, &mut GravityScale)>,
    platforms: Query<(Entity, &Transform, Has<ColliderDisabled>), With<OneWay>>,
    level: Single<&GeneratedTiles>,
    physics: ReadRapierContext,
    mut commands: Commands,
) {
    let (entity, mut player, controls, place, mut velocity, mut gravity) = player.into_inner();
    let (map, feet) = (level.map(), place.translation - Vec3::Y * SIZE.y / 2.0);
    let is = |point: Vec3, role| {
        cell_at(map, point).and_then(|cell| map.variant(cell)).is_some_and(|own| own.has_role(role))
    };
    let is_below_the_level = feet.y < -(map.size().height as f32);
    if is(feet + Vec3::Y * 0.35, Role::Hazard) || is_below_the_level {
        player.deaths += 1;
        commands.entity(entity).queue(back_to_the_start);
    }
    for (platform, at, is_off) in &platforms {
        match (feet.y > at.translation.y - 0.05, is_off) {
            (true, true) => _ = commands.entity(platform).remove::<ColliderDisabled>(),
            (false, false) => _ = commands.entity(platform).insert(ColliderDisabled),
            _ => {}
        }
    }
    let others = QueryFilter::default().exclude_rigid_body(entity);
    let hits = |from: Vec2, way: Vec3, reach: f32| {
        physics.single().is_ok_and(|own| {
            own.cast_ray(feet + from.extend(0.0), way, reach, true, others).is_some()
        })
    };
    let touches = |x: f32| hits(Vec2::new(x, 0.05), Vec3::NEG_Y, 0.15);
    // A body that is pressed against a wall catches on the seams between its rows.
    let is_at_a_wall = [0.1, SIZE.y - 0.1]
        .into_iter()
        .any(|y| hits(Vec2::Y * y, Vec3::X * controls.run.signum(), SIZE.x / 2.0 + 0.13));
    let is_at_a_ladder = is(feet + Vec3::Y * 0.05, Role::Ladder);
    player.is_climbing = is_at_a_ladder && (player.is_climbing || controls.climb != 0.0);
    player.is_standing =
        player.is_climbing || (velocity.linear.y < 0.5 && [-0.2, 0.2].into_iter().any(touches));

    let speed = &mut velocity.linear;
    speed.x = if is_at_a_wall { 0.0 } else { controls.run * RUNNING };
    if controls.jumps && !player.was_jumping && player.is_standing {
        (speed.y, player.is_climbing) =
            ((2.0 * GRAVITY * (JUMP.up as f32 + SPARE_HEIGHT)).sqrt(), false);
    } else if player.is_climbing {
        speed.y = controls.climb * CLIMBING;
    } else if !controls.jumps && speed.y > 0.0 {
        speed.y *= 0.6;
    }
    (player.was_jumping, gravity.0) =
        (controls.jumps, if player.is_climbing { 0.0 } else { GRAVITY / 9.81 });
}
