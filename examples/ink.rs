//! Sprites in 2D: floating islands, seen from the side.

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .insert_resource(ClearColor(Color::srgb_u8(0xf6, 0xef, 0xdf)))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(Camera2d);
    commands.spawn((
        TileGenerator::new(assets.load("tilesets/ink.ron"), Size::new(20, 12)).with_seed(1),
        TileScene::two_d(),
        Budget::Paced(Duration::from_secs(4)),
        Transform::from_scale(Vec3::new(60.0, 60.0, 1.0)),
    ));
}
