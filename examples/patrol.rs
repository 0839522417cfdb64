//! The smallest app in which agents patrol routes made from a sketch.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default()))
        .add_systems(Startup, setup)
        .add_observer(post_guards)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    let level = assets.load("levels/courtyard.map");
    commands.spawn((
        PathGenerator::new(assets.load("sketches/patrol.png"), level.clone())
            .with_options(PathOptions::default().with_encircle(true).with_clear_boundary(true)),
        LevelScene::new(level),
        RouteLines::default(),
    ));
    let facing_the_level = |x, y, z| Transform::from_xyz(x, y, z).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((Camera3d::default(), facing_the_level(0.0, 75.0, 50.0)));
    commands.spawn((
        DirectionalLight { illuminance: 4000.0, ..default() },
        facing_the_level(-1.0, 3.0, 2.0),
    ));
}

fn post_guards(
    generated: On<PathsGenerated>,
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    for route in &generated.routes {
        commands.spawn((
            Agent::default().with_lift(0.9),
            AgentGoal::Patrol(route.clone()),
            Transform::from_translation(route.start()),
            Mesh3d(meshes.add(Capsule3d::new(0.4, 1.0))),
            MeshMaterial3d(materials.add(Color::BLACK)),
        ));
    }
}
