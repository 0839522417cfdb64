//! A town of several storeys, whose people stroll from terrace to terrace, up and down its stairs.

mod common;

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tile;

const PEOPLE: usize = 24;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_plugins(common::view(Vec3::new(50.0, 68.0, 74.0), Color::srgb_u8(0xbf, 0xe0, 0xee)))
        .add_systems(Startup, setup)
        .add_observer(move_in)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        TileGenerator::new(assets.load("tilesets/town.ron"), Size::new(14, 14))
            .with_layers(5)
            .with_seed(19),
        TileScene::default(),
        Budget::Paced(Duration::from_secs(5)),
    ));
}

fn move_in(
    _: On<TilesBuilt>,
    tiles: Query<(&Tile, &Transform)>,
    people: Query<Entity, With<Agent>>,
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    people.iter().for_each(|person| commands.entity(person).despawn());
    let is_public = |tile: &Tile| tile.placed.has_tag("street") || tile.placed.has_tag("terrace");
    let places: Vec<Vec3> = tiles
        .iter()
        .filter(|(tile, _)| is_public(tile))
        .map(|(_, place)| place.translation)
        .collect();
    let body = assets.add(Mesh::from(Capsule3d::new(0.35, 0.9)));
    for (person, pair) in places.chunks_exact((places.len() / PEOPLE).max(2)).enumerate() {
        let Some(errand) = WorldRoute::open([pair[0], pair[pair.len() - 1]]) else { continue };
        commands.spawn((
            Agent::default().with_lift(0.8),
            AgentGoal::Patrol(errand),
            Transform::from_translation(pair[0]),
            Mesh3d(body.clone()),
            MeshMaterial3d::<StandardMaterial>(
                assets.add(Color::hsl(person as f32 * 47.0 % 360.0, 0.7, 0.45).into()),
            ),
        ));
    }
}
