//! The light of the studio and the paths scene.

use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder};
use bevy::prelude::*;

use crate::orbit::Orbit;
use crate::screen::Screen;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Paths), light)
        .add_systems(OnEnter(Screen::Studio), light)
        .add_systems(Update, fit_shadows);
}

fn light(screen: Res<State<Screen>>, mut commands: Commands) {
    commands.insert_resource(ClearColor(Color::srgb_u8(0x27, 0x2c, 0x42)));
    commands.insert_resource(GlobalAmbientLight {
        color: Color::srgb(0.82, 0.87, 1.0),
        brightness: 800.0,
        ..default()
    });
    commands.spawn((
        DirectionalLight {
            color: Color::srgb(1.0, 0.95, 0.86),
            illuminance: 2950.0,
            shadow_maps_enabled: true,
            ..default()
        },
        Transform::from_xyz(-0.9, 1.15, 0.45).looking_at(Vec3::ZERO, Vec3::Y),
        DespawnOnExit(**screen),
    ));
}

/// One shadow map that spans what the camera sees is sharper and cheaper than a fixed cascade.
fn fit_shadows(orbit: Single<&Orbit>, mut shadows: Single<&mut CascadeShadowConfig>) {
    let distance = orbit.now.distance;
    **shadows = CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: distance * 0.3,
        maximum_distance: distance * 1.9,
        ..default()
    }
    .build();
}
