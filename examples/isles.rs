//! Islands of hexagons. The lighthouse is a glTF tile, which the tileset names.

mod common;

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Count;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_plugins(common::view(Vec3::new(0.0, 72.0, 84.0), Color::srgb_u8(0x4c, 0x9b, 0xcc)))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        TileGenerator::new(assets.load("tilesets/isles.ron"), Size::new(22, 20))
            .with_tile_density("#land", assets.load("densities/isles.png"))
            .with(Count::at_least("lighthouse", 3))
            .with(Count::at_least("peak", 5))
            .with_seed(1),
        TileScene::default(),
        Budget::Paced(Duration::from_secs(4)),
    ));
}
