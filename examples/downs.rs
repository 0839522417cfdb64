//! An imported kit. Its windmill is a whole glTF scene, with turning sails and a lantern.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Pin;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.16, 0.18, 0.32)))
        .insert_resource(NavMeshSettings::default().with_baking(false))
        .add_systems(Startup, spawn)
        .run();
}

fn spawn(mut commands: Commands, assets: Res<AssetServer>) {
    let downs = TileGenerator::new(assets.load("kits/downs/tileset.ron"), Size::new(18, 18));
    commands
        .spawn((downs.with(Pin::new([9, 11], "windmill 0")).with_seed(11), TileScene::default()));
    let sun = DirectionalLight {
        color: Color::srgb(1.0, 0.92, 0.82),
        illuminance: 6000.0,
        shadow_maps_enabled: true,
        ..default()
    };
    commands.spawn((sun, Transform::from_xyz(-3.0, 2.0, 1.5).looking_at(Vec3::ZERO, Vec3::Y)));
    commands.spawn((
        Camera3d::default(),
        Transform::from_xyz(17.0, 16.0, 27.0).looking_at(Vec3::Z * 3.0, Vec3::Y),
    ));
}
