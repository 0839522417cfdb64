//! What a guard looks like: a few solids in its route's colour, with a walk.

use std::collections::HashMap;
use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::guards::Guard;

/// Larger than life, to be seen from above.
const SCALE: f32 = 1.35;
/// The ground covered by two steps.
const STRIDE: f32 = 2.2;
const SWING: f32 = 0.75;
const BOUNCE: f32 = 0.08;
const GROWTH_PER_SECOND: f32 = 2.5;

#[derive(Resource)]
struct GuardMeshes {
    tunic: Handle<Mesh>,
    head: Handle<Mesh>,
    helmet: Handle<Mesh>,
    plume: Handle<Mesh>,
    leg: Handle<Mesh>,
    shield: Handle<Mesh>,
    shaft: Handle<Mesh>,
    tip: Handle<Mesh>,
    skin: Handle<StandardMaterial>,
    steel: Handle<StandardMaterial>,
    leather: Handle<StandardMaterial>,
    liveries: HashMap<[u8; 4], Handle<StandardMaterial>>,
}

#[derive(Component, Default)]
struct Figure {
    gait: f32,
    /// From 0 when it appears, to 1.
    grown: f32,
}

/// 1 for the right leg, and -1 for the left.
#[derive(Component)]
struct Leg(f32);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, make_kit)
        .add_systems(Update, (spawn_model, animate).chain().after(WavewrightSystems::Walk));
}

fn paint(colour: Color) -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 0.8, ..colour.into() }
}

fn make_kit(
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut commands: Commands,
) {
    let mut at = |mesh: Mesh, x, y, z| meshes.add(mesh.translated_by(Vec3::new(x, y, z)));
    let cone = |radius, height| Cone { radius, height }.mesh().resolution(10).build();
    let rod = |radius, height| Cylinder::new(radius, height).mesh().resolution(10).build();
    let tunic = ConicalFrustum { radius_top: 0.24, radius_bottom: 0.38, height: 0.75 }
        .mesh()
        .resolution(10)
        .build();
    commands.insert_resource(GuardMeshes {
        tunic: at(tunic, 0.0, 0.8, 0.0),
        head: at(Sphere::new(0.24).mesh().uv(10, 6), 0.0, 1.36, -0.02),
        helmet: at(cone(0.31, 0.3), 0.0, 1.58, 0.0),
        plume: at(Cuboid::new(0.1, 0.18, 0.46).into(), 0.0, 1.74, 0.06),
        leg: at(Cuboid::new(0.17, 0.55, 0.2).into(), 0.0, -0.27, 0.0),
        shield: at(
            rod(0.28, 0.07).rotated_by(Quat::from_rotation_z(TAU / 4.0)),
            -0.38,
            0.85,
            -0.05,
        ),
        shaft: at(rod(0.035, 1.7), 0.38, 1.15, -0.15),
        tip: at(cone(0.09, 0.3), 0.38, 2.12, -0.15),
        skin: materials.add(paint(Color::srgb_u8(0xf3, 0xc9, 0xa5))),
        steel: materials.add(paint(Color::srgb_u8(0xdd, 0xe2, 0xec))),
        leather: materials.add(paint(Color::srgb_u8(0x4a, 0x3f, 0x4d))),
        liveries: HashMap::new(),
    });
}

fn spawn_model(
    guards: Query<(Entity, &Guard), Added<Guard>>,
    mut guard_meshes: ResMut<GuardMeshes>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut commands: Commands,
) {
    for (entity, guard) in &guards {
        let colour = RouteLines::default().colour(guard.route_index);
        let livery = guard_meshes
            .liveries
            .entry(colour.to_srgba().to_u8_array())
            .or_insert_with(|| materials.add(paint(colour)))
            .clone();
        let part = |mesh: &Handle<Mesh>, material: &Handle<StandardMaterial>| {
            (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()))
        };
        let leg = |side: f32| {
            (
                Leg(side),
                part(&guard_meshes.leg, &guard_meshes.leather),
                Transform::from_xyz(0.14 * side, 0.55, 0.0),
            )
        };
        commands.entity(entity).insert(Visibility::default()).with_child((
            Figure::default(),
            Transform::from_scale(Vec3::splat(f32::EPSILON)),
            Visibility::default(),
            children![
                part(&guard_meshes.tunic, &livery),
                part(&guard_meshes.plume, &livery),
                part(&guard_meshes.head, &guard_meshes.skin),
                part(&guard_meshes.helmet, &guard_meshes.steel),
                part(&guard_meshes.shield, &guard_meshes.steel),
                part(&guard_meshes.tip, &guard_meshes.steel),
                part(&guard_meshes.shaft, &guard_meshes.leather),
                leg(1.0),
                leg(-1.0),
            ],
        ));
    }
}

fn animate(
    mut figures: Query<(&mut Figure, &mut Transform, &ChildOf, &Children), Without<Leg>>,
    mut legs: Query<(&Leg, &mut Transform)>,
    guards: Query<(&Agent, &AgentMotion)>,
    time: Res<Time>,
) {
    for (mut figure, mut transform, parent, parts) in &mut figures {
        let Ok((agent, motion)) = guards.get(parent.parent()) else { continue };
        let speed = motion.velocity.length();
        figure.gait = (figure.gait + speed * time.delta_secs() * TAU / STRIDE) % TAU;
        figure.grown = (figure.grown + GROWTH_PER_SECOND * time.delta_secs()).min(1.0);
        let swing = figure.gait.sin() * (speed / agent.speed).min(1.0);
        transform.translation.y = swing.abs() * BOUNCE;
        transform.scale = Vec3::splat(
            SCALE * EaseFunction::BackOut.sample_clamped(figure.grown).max(f32::EPSILON),
        );
        let mut own_legs = legs.iter_many_mut(parts);
        while let Some((Leg(side), mut leg)) = own_legs.fetch_next() {
            leg.rotation = Quat::from_rotation_x(swing * SWING * side);
        }
    }
}
