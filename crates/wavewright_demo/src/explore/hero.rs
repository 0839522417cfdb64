//! The one who walks, and the camera over them.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{LoadedChunks, WorldCell};

use super::people::{Gait, figure};
use super::save::Visit;
use crate::look::shape_mesh::MeshSpawner;
use crate::orbit::{self, Orbit, Pose};
use crate::screen::Screen;

const WALKING: f32 = 6.0;
const RUNNING: f32 = 12.0;
const JUMP: f32 = 8.5;
const GRAVITY: f32 = 22.0;
const SIGHT_IN_CELLS: u32 = 12;
/// The town's origin follows the hero once they are this far from it.
const FARTHEST_FROM_ORIGIN: f32 = 1000.0;
const CLOAK: u32 = 0x1fa9b8;

#[derive(Component)]
pub struct Hero {
    /// Whether they are still to be put on the nearest street.
    pub is_lost: bool,
    pub camera_yaw: f32,
    rise: f32,
}

pub fn plugin(app: &mut App) {
    let systems = (find_street, walk, move_origin, follow)
        .chain()
        .after(orbit::follow_wheel_and_keys)
        .before(orbit::place);
    app.add_systems(
        Update,
        systems.before(WavewrightSystems::Build).run_if(in_state(Screen::Explore)),
    );
}

pub fn spawn(
    visit: Option<&Visit>,
    camera: Entity,
    spawner: &mut MeshSpawner,
    commands: &mut Commands,
) {
    let (place, yaw) = visit.map_or((Vec3::ZERO, 0.6), |visit| (visit.offset.into(), visit.yaw));
    let controller = KinematicCharacterController {
        autostep: Some(CharacterAutostep {
            max_height: CharacterLength::Absolute(0.4),
            min_width: CharacterLength::Absolute(0.1),
            ..default()
        }),
        snap_to_ground: Some(CharacterLength::Absolute(0.5)),
        ..default()
    };
    commands.spawn((
        Hero { is_lost: visit.is_none(), camera_yaw: yaw, rise: 0.0 },
        ChunkLoader::new(SIGHT_IN_CELLS),
        (
            controller,
            RigidBody::KinematicPositionBased,
            Collider::capsule(Vec3::Y * 0.42, Vec3::Y * 1.3, 0.4),
        ),
        Transform::from_translation(place),
        Visibility::Inherited,
        DespawnOnExit(Screen::Explore),
        children![(spawner.build(&mut figure(CLOAK, true)), Gait::default())],
    ));
    commands.entity(camera).insert(Orbit::new(Pose {
        focus: place,
        yaw,
        pitch: 0.74,
        distance: 54.0,
    }));
}

fn find_street(
    hero: Single<(&mut Hero, &mut Transform)>,
    town: Single<(&EndlessTiles, &LoadedChunks)>,
    chunks: Query<&GeneratedTiles>,
) {
    let ((mut hero, mut place), (tiles, loaded)) = (hero.into_inner(), *town);
    if !hero.is_lost && place.translation.y > -5.0 {
        return;
    }
    let maps = chunks.iter_many(loaded.iter()).map(GeneratedTiles::map);
    let streets = maps.flat_map(|map| {
        let is_street = |&cell: &_| map.get(cell).is_some_and(|placed| placed.has_tag("street"));
        map.layout()
            .cells()
            .filter(is_street)
            .map(|cell| tiles.centre(map.layout().world_cell(cell)))
    });
    if let Some(street) = streets
        .min_by(|a, b| a.distance(place.translation).total_cmp(&b.distance(place.translation)))
    {
        (place.translation, hero.is_lost, hero.rise) = (street + Vec3::Y * 0.2, false, 0.0);
    }
}

fn walk(
    hero: Single<(
        &mut Hero,
        &mut Transform,
        &mut KinematicCharacterController,
        Option<&KinematicCharacterControllerOutput>,
    )>,
    town: Single<(&EndlessTiles, &LoadedChunks)>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
) {
    let ((mut hero, mut place, mut controller, last), (tiles, loaded)) = (hero.into_inner(), *town);
    let held = |either: [KeyCode; 2]| f32::from(keys.any_pressed(either));
    let push = Vec3::new(
        held([KeyCode::KeyD, KeyCode::ArrowRight]) - held([KeyCode::KeyA, KeyCode::ArrowLeft]),
        0.0,
        held([KeyCode::KeyS, KeyCode::ArrowDown]) - held([KeyCode::KeyW, KeyCode::ArrowUp]),
    );
    let way = Quat::from_rotation_y(hero.camera_yaw) * push.normalize_or_zero();
    let step = way
        * WALKING.lerp(RUNNING, held([KeyCode::ShiftLeft, KeyCode::ShiftRight]))
        * time.delta_secs();
    if hero.is_lost || loaded.get(tiles.cell_at(place.translation + step)).is_none() {
        return;
    }
    hero.rise = match last.is_some_and(|last| last.grounded) && hero.rise <= 0.0 {
        true if keys.just_pressed(KeyCode::Space) => JUMP,
        true => -1.0,
        false => hero.rise - GRAVITY * time.delta_secs(),
    };
    controller.translation = Some(step + Vec3::Y * hero.rise * time.delta_secs());
    if way != Vec3::ZERO {
        let ahead = Transform::IDENTITY.looking_to(way, Vec3::Y).rotation;
        place.rotation.smooth_nudge(&ahead, 14.0, time.delta_secs());
    }
}

/// The townsfolk are children of their chunks, and so move with them.
fn move_origin(
    mut place: Single<&mut Transform, With<Hero>>,
    town: Single<(&mut EndlessGenerator, &EndlessTiles)>,
    mut people: Query<&mut AgentGoal>,
) {
    let (mut generator, tiles) = town.into_inner();
    if place.translation.length() > FARTHEST_FROM_ORIGIN {
        generator.origin = WorldCell { layer: 0, ..tiles.cell_at(place.translation) };
        place.translation -= tiles.centre(generator.origin);
        people.iter_mut().for_each(|mut goal| *goal = AgentGoal::Idle);
    }
}

fn follow(hero: Single<(&mut Hero, &Transform)>, mut orbit: Single<&mut Orbit>) {
    let (mut hero, place) = hero.into_inner();
    orbit.follow(place.translation + Vec3::Y * 1.5);
    hero.camera_yaw = orbit.now.yaw;
}
