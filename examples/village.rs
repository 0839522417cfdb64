//! A map that was drawn in Tiled becomes a larger one like it. Save the map there, and it is made again.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_systems(Startup, |mut commands: Commands, assets: Res<AssetServer>| {
            let village = TileGenerator::new(assets.load("maps/village.tmx"), Size::new(40, 24));
            commands.spawn((village, TileScene::two_d(), Transform::from_scale(Vec3::splat(32.0))));
            commands.spawn(Camera2d);
        })
        .run();
}
