//! The one camera, and the light that all screens but the studio and the paths share.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::CascadeShadowConfigBuilder;
use bevy::prelude::*;

use super::shape_mesh::colour;
use crate::screen::Screen;

const SKY: u32 = 0xbfe3f2;

pub fn plugin(app: &mut App) {
    // The colours are chosen as they should appear.
    app.world_mut().spawn((Camera3d::default(), Tonemapping::None));
    for screen in [Screen::Menu, Screen::Tutorial, Screen::Explore, Screen::Room, Screen::Bout] {
        app.add_systems(OnEnter(screen), light);
    }
}

fn light(
    screen: Res<State<Screen>>,
    camera: Single<Entity, With<Camera3d>>,
    mut commands: Commands,
) {
    commands.insert_resource(ClearColor(colour(SKY)));
    commands.insert_resource(GlobalAmbientLight {
        color: Color::srgb(0.9, 0.92, 1.0),
        brightness: 1150.0,
        ..default()
    });
    commands
        .entity(*camera)
        .insert(Projection::from(PerspectiveProjection { fov: 0.92, ..default() }));
    commands.spawn((
        DirectionalLight {
            color: Color::srgb(1.0, 0.95, 0.84),
            illuminance: 2000.0,
            shadow_maps_enabled: true,
            ..default()
        },
        CascadeShadowConfigBuilder {
            num_cascades: 2,
            first_cascade_far_bound: 22.0,
            maximum_distance: 120.0,
            ..default()
        }
        .build(),
        Transform::from_xyz(-2.0, 3.0, 1.7).looking_at(Vec3::ZERO, Vec3::Y),
        DespawnOnExit(**screen),
    ));
}
