//! A grid grows into a shape, a cave collapses in it, and an explorer walks from end to end.
//! Space collapses the middle anew, and holding S blends the grid back to straight.

mod common;

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, Pin, Region};

const ENTRANCE: [u32; 2] = [2, 2];
const EXIT: [u32; 2] = [27, 27];

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_plugins(common::view(Vec3::new(0.0, 122.0, 100.0), Color::srgb_u8(0x23, 0x21, 0x3a)))
        .add_systems(Startup, setup)
        .add_systems(Update, reshape)
        .add_observer(send_explorer)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        TileGenerator::new(assets.load("tilesets/cave.ron"), Size::new(30, 30))
            .with_shape(assets.load("shapes/pebble.png"))
            .with_floor_density("floor", assets.load("densities/halls.png"))
            .with(Pin::new(ENTRANCE, "floor"))
            .with(Pin::new(EXIT, "floor"))
            .with(Connected::points([ENTRANCE, EXIT]).and_everywhere())
            .with_seed(3),
        TileScene::default(),
        Budget::Paced(Duration::from_secs(4)),
    ));
}

fn send_explorer(
    _: On<TilesBuilt>,
    cave: Single<&GeneratedTiles>,
    explorers: Query<(), With<Agent>>,
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    let [entrance, exit] =
        [ENTRANCE, EXIT].map(|cell| Vec3::from(cave.map().layout().centre(cell)));
    if explorers.is_empty() {
        commands.spawn((
            Agent::default().with_speed(8.0).with_lift(1.3),
            AgentGoal::Destination(exit),
            Transform::from_translation(entrance),
            Mesh3d(assets.add(Capsule3d::new(0.6, 1.4).into())),
            MeshMaterial3d::<StandardMaterial>(assets.add(Color::srgb(0.9, 0.2, 0.2).into())),
        ));
    }
}

fn reshape(
    cave: Single<(Entity, &mut TileGenerator)>,
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let (entity, mut generator) = cave.into_inner();
    if keys.just_pressed(KeyCode::Space) {
        let seed = time.elapsed().as_millis() as u64;
        commands.trigger(Recollapse::new(entity, Region::around([15, 15], 7), seed));
    }
    let change = if keys.pressed(KeyCode::KeyS) { time.delta_secs() } else { -time.delta_secs() };
    generator.recipe_mut().straightness =
        (generator.recipe().straightness + change).clamp(0.0, 1.0);
}
