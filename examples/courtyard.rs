//! Agents beside Rapier's physics. The guards keep to the road, take the door and jump the moat. The
//! ogre fits neither, and goes round by the gate and the bridge. Space shuts or opens the door.

mod common;

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

const WEST: Vec3 = Vec3::new(-17.0, 0.0, 6.0);
const EAST: Vec3 = Vec3::new(17.0, 0.0, 6.0);

#[derive(Component)]
struct Door;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            RapierPhysicsPlugin::<NoUserData>::default(),
            WavewrightPlugin::default(),
        ))
        .add_plugins(common::view(Vec3::new(-19.0, 36.0, 42.0), Color::srgb_u8(0x2c, 0x3a, 0x55)))
        .add_systems(Startup, (build, populate))
        .add_systems(Update, work_door)
        .add_observer(|jump: On<AgentEnteredLink>| info!("{} jumps to {}", jump.entity, jump.to))
        .add_observer(
            |arrived: On<AgentArrived>, mut agents: Query<(&Transform, &mut AgentGoal)>| {
                if let Ok((place, mut goal)) = agents.get_mut(arrived.entity) {
                    *goal =
                        AgentGoal::Destination(if place.translation.x < 0.0 { EAST } else { WEST });
                }
            },
        )
        .run();
}

fn look(assets: &AssetServer, mesh: impl Into<Mesh>, colour: u32) -> impl Bundle {
    let [_, red, green, blue] = colour.to_be_bytes();
    let material =
        StandardMaterial { perceptual_roughness: 1.0, ..Color::srgb_u8(red, green, blue).into() };
    (Mesh3d(assets.add(mesh.into())), MeshMaterial3d(assets.add(material)))
}

/// A box with a collider, between its least and greatest corners.
fn block(assets: &AssetServer, low: [f32; 3], high: [f32; 3], colour: u32) -> impl Bundle {
    let (size, middle) =
        (Vec3::from(high) - Vec3::from(low), Vec3::from(low).midpoint(high.into()));
    let collider = Collider::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0);
    (collider, Transform::from_translation(middle), look(assets, Cuboid::from_size(size), colour))
}

fn build(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(block(&assets, [-21.0, -1.5, -12.0], [6.0, 0.0, 10.0], 0x8cc06c));
    commands.spawn(block(&assets, [9.0, -1.5, -12.0], [21.0, 0.0, 10.0], 0x8cc06c));
    commands.spawn(block(&assets, [6.0, -0.3, -10.5], [9.0, 0.05, -6.5], 0xb0805a));
    commands.spawn((
        block(&assets, [6.0, -1.5, -12.0], [9.0, -0.7, 10.0], 0x58a8d8),
        NavMeshRole::Obstacle,
    ));
    commands.spawn(
        NavLink::jump(Vec3::new(5.4, 0.0, 0.0), Vec3::new(9.6, 0.0, 0.0)).with_max_radius(0.5),
    );

    for [north, south] in [[-12.0, -10.5], [-6.5, -0.7], [0.7, 10.0]] {
        commands.spawn(block(&assets, [-4.0, 0.0, north], [-3.0, 2.2, south], 0xc4bfd6));
    }
    commands.spawn(block(&assets, [-4.1, 2.2, -1.2], [-2.9, 2.7, 1.2], 0xa59fc0));
    commands.spawn((Door, block(&assets, [-3.7, -2.1, -0.7], [-3.3, -0.1, 0.7], 0x9a5f3c)));
    for [west, north, east, south] in [
        [-18.0, 1.0, -16.0, 7.0],
        [-18.0, -1.0, 6.0, 1.0],
        [9.0, -1.0, 18.0, 1.0],
        [16.0, 1.0, 18.0, 7.0],
    ] {
        commands.spawn((
            block(&assets, [west, -0.1, north], [east, 0.02, south], 0xead6a6),
            NavCost(0.4),
        ));
    }
    for [x, y, z] in [
        [0.5, 0.0, -8.6],
        [0.7, 0.0, -7.6],
        [0.6, 0.9, -8.1],
        [-10.0, 0.0, -3.0],
        [12.5, 0.0, -4.0],
    ] {
        commands.spawn((
            RigidBody::Dynamic,
            Damping { linear_damping: 4.0, angular_damping: 4.0 },
            block(&assets, [x, y, z], [x + 0.9, y + 0.9, z + 0.9], 0xd9a05b),
        ));
    }
}

fn populate(mut commands: Commands, assets: Res<AssetServer>) {
    let (guard, ogre) = (AgentSize::default(), AgentSize::new(1.0, 3.2));
    for (size, speed, z, colour) in
        [(guard, 4.0, 2.0, 0xe0524d), (guard, 3.4, 4.0, 0x4d7fe0), (ogre, 3.0, 7.0, 0x8a5fc0)]
    {
        let body = Capsule3d::new(size.radius, size.height - 2.0 * size.radius);
        let nose = Transform::from_xyz(0.0, body.half_length, -size.radius);
        commands.spawn((
            Agent::default().with_size(size).with_speed(speed).with_lift(size.height / 2.0),
            AgentGoal::Destination(EAST),
            Transform::from_translation(WEST.with_y(size.height / 2.0).with_z(z)),
            (RigidBody::KinematicPositionBased, Collider::capsule_y(body.half_length, body.radius)),
            look(&assets, body, colour),
            children![(nose, look(&assets, Sphere::new(size.radius / 2.5), 0xffe9c9))],
        ));
    }
}

/// It sinks into the ground.
fn work_door(mut door: Single<&mut Transform, With<Door>>, keys: Res<ButtonInput<KeyCode>>) {
    if keys.just_pressed(KeyCode::Space) {
        door.translation.y *= -1.0;
    }
}
