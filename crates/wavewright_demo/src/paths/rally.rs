//! A click on the floor calls the nearest guards over the navmesh. They look around, and go back.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::guards::Guard;
use crate::orbit::GroundClicked;
use crate::screen::Screen;

const SQUAD: usize = 5;
const RUNNING_SPEED: f32 = 6.0;
const SECONDS_LOOKING: f32 = 3.0;

#[derive(Component)]
struct Flag;

/// Counts down once the guard has got there, or has found that it cannot.
#[derive(Component)]
struct Called(Timer);

pub fn plugin(app: &mut App) {
    app.add_observer(call)
        .add_systems(OnEnter(Screen::Paths), make_flag)
        .add_systems(Update, send_back);
}

fn make_flag(
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
    mut commands: Commands,
) {
    let mut part = |mesh: Mesh, colour: Color| {
        (Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(colour)))
    };
    let red = Color::srgb_u8(0xe8, 0x3f, 0x4e);
    let pole = part(
        Mesh::from(Cylinder::new(0.07, 4.0)).translated_by(Vec3::Y * 2.0),
        Color::srgb_u8(0x4a, 0x3f, 0x4d),
    );
    let cloth =
        part(Mesh::from(Cuboid::new(1.5, 0.9, 0.06)).translated_by(Vec3::new(0.8, 3.5, 0.0)), red);
    let ring = part(Torus::new(1.7, 2.0).into(), red);
    commands.spawn((
        Flag,
        Transform::IDENTITY,
        Visibility::Hidden,
        DespawnOnExit(Screen::Paths),
        children![pole, cloth, ring],
    ));
}

fn call(
    clicked: On<GroundClicked>,
    navigation: Res<Navigation>,
    guards: Query<(Entity, &Transform), With<Guard>>,
    mut flag: Single<&mut Transform, (With<Flag>, Without<Guard>)>,
    mut commands: Commands,
) {
    let Some(mesh) = navigation.mesh() else { return };
    let Some(spot) = mesh.nearest(clicked.0.into(), 2.0) else { return };
    let point = Vec3::from(spot.point());
    let can_come = |guard: &Transform| {
        mesh.nearest(guard.translation.into(), 1.0).is_some_and(|from| mesh.connects(from, spot))
    };
    let mut nearest: Vec<_> = guards.iter().filter(|(_, guard)| can_come(guard)).collect();
    nearest.sort_by(|(_, a), (_, b)| {
        a.translation.distance(point).total_cmp(&b.translation.distance(point))
    });
    for &(guard, _) in nearest.iter().take(SQUAD) {
        let called = Called(Timer::from_seconds(SECONDS_LOOKING, TimerMode::Once));
        commands.entity(guard).try_insert((
            called,
            AgentGoal::Destination(point),
            Agent::default().with_speed(RUNNING_SPEED),
        ));
        flag.translation = point;
    }
}

fn send_back(
    mut called: Query<(Entity, &Guard, &AgentMotion, &mut Called)>,
    mut flag: Single<&mut Visibility, With<Flag>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    flag.set_if_neq(if called.is_empty() { Visibility::Hidden } else { Visibility::Inherited });
    for (entity, guard, motion, mut called) in &mut called {
        if matches!(motion.status, AgentStatus::Arrived | AgentStatus::Unreachable(_))
            && called.0.tick(time.delta()).is_finished()
        {
            commands
                .entity(entity)
                .try_remove::<Called>()
                .try_insert((AgentGoal::Patrol(guard.route.clone()), Agent::default()));
        }
    }
}
