//! A camera and daylight for the 3D examples.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::CascadeShadowConfigBuilder;
use bevy::prelude::*;

/// Looks at the origin from `eye`.
pub fn view(eye: Vec3, backdrop: Color) -> impl Fn(&mut App) {
    move |app| {
        let (far, sky) = (eye.length(), Color::srgb(0.85, 0.9, 1.0));
        app.insert_resource(ClearColor(backdrop)).insert_resource(GlobalAmbientLight {
            color: sky,
            brightness: 950.0,
            ..default()
        });
        let lens = PerspectiveProjection { fov: 0.55, ..default() };
        let aim = Transform::from_translation(eye).looking_at(Vec3::NEG_Y * far * 0.03, Vec3::Y);
        app.world_mut().spawn((
            Camera3d::default(),
            Projection::from(lens),
            Tonemapping::None,
            aim,
        ));
        app.world_mut().spawn((
            DirectionalLight {
                illuminance: 2300.0,
                color: Color::srgb(1.0, 0.95, 0.85),
                shadow_maps_enabled: true,
                ..default()
            },
            CascadeShadowConfigBuilder {
                num_cascades: 1,
                minimum_distance: far * 0.5,
                maximum_distance: far * 1.6,
                ..default()
            }
            .build(),
            Transform::from_xyz(-2.0, 3.0, 1.6).looking_at(Vec3::ZERO, Vec3::Y),
        ));
    }
}
