//! The smallest app that collapses a sample picture, live.

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(Camera2d);
    commands.spawn((
        OverlapGenerator::new(assets.load("samples/islands.png"), Size::new(128, 72)),
        Budget::Paced(Duration::from_secs(4)),
        WaveSprite::default(),
        Transform::from_scale(Vec3::splat(10.0)),
    ));
}
