//! A flight over a landscape that never ends, with seas where noise puts them. The tiles are merged into few meshes.

mod common;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Biome;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_plugins(common::view(Vec3::new(0.0, 60.0, 64.0), Color::srgb_u8(0xbf, 0xe0, 0xee)))
        .insert_resource(NavMeshSettings::default().with_baking(false))
        .add_systems(Startup, setup)
        .add_systems(Update, fly)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    let world =
        EndlessGenerator::new(assets.load("tilesets/isles.ron")).with(Biome::noise("#water", 14));
    commands.spawn((world, TileScene::default().merged()));
    commands.spawn(ChunkLoader::new(36));
}

fn fly(mut flyers: Query<&mut Transform, Or<(With<ChunkLoader>, With<Camera>)>>, time: Res<Time>) {
    for mut place in &mut flyers {
        place.translation.z -= 6.0 * time.delta_secs();
    }
}
