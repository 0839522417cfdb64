//! A top-down 2D level. Click to send the fox, who takes the roads where they pay. N shows the navmesh.

use bevy::camera::ScalingMode;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, Pin};

const SIZE: Size = Size::new(32, 18);
const DEN: [u32; 2] = [3, 14];

#[derive(Component)]
struct Dot;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins.set(ImagePlugin::default_nearest()),
            WavewrightPlugin::default(),
        ))
        .add_systems(Startup, setup)
        .add_systems(Update, (send_fox, draw_path, toggle_navmesh))
        .add_observer(release_fox)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    let scaling_mode = ScalingMode::AutoMin { min_width: 64.0, min_height: 36.0 };
    commands.spawn((
        Camera2d,
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_2d()
        }),
    ));
    commands.spawn((
        TileGenerator::new(assets.load("tilesets/meadow.ron"), SIZE)
            .with(Pin::new(DEN, "flowers"))
            .with(Connected::points([DEN]).and_everywhere())
            .with_seed(1),
        TileScene::two_d(),
        TileCosts::default().with("#road", 0.4),
    ));
}

fn release_fox(
    _: On<TilesBuilt>,
    level: Single<&GeneratedTiles>,
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    let den = TileSpace::TwoD.to_local(level.map().layout().centre(DEN));
    commands.spawn((
        Agent::default().with_speed(7.0),
        Transform::from_translation(den.with_z(1.0)),
        Sprite {
            custom_size: Some(Vec2::splat(2.4)),
            ..assets.load("tilesets/meadow/fox.png").into()
        },
    ));
}

fn send_fox(
    mut goal: Single<&mut AgentGoal>,
    mouse: Res<ButtonInput<MouseButton>>,
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
) {
    if mouse.just_pressed(MouseButton::Left)
        && let Some(cursor) = window.cursor_position()
        && let Ok(point) = camera.0.viewport_to_world_2d(camera.1, cursor)
    {
        **goal = AgentGoal::Destination(point.extend(0.0));
    }
}

/// Marks the way with dots.
fn draw_path(
    path: Single<&AgentPath, Changed<AgentPath>>,
    dots: Query<Entity, With<Dot>>,
    mut commands: Commands,
) {
    dots.iter().for_each(|dot| commands.entity(dot).despawn());
    let Some(way) = WorldRoute::open(path.corners().iter().copied()) else { return };
    for step in 0..way.length() as u32 {
        let place = way.point_at(way.length() - step as f32).with_z(0.9);
        let size = Vec2::splat(if step == 0 { 0.6 } else { 0.25 });
        commands.spawn((
            Dot,
            Sprite::from_color(Color::WHITE, size),
            Transform::from_translation(place),
        ));
    }
}

fn toggle_navmesh(
    keys: Res<ButtonInput<KeyCode>>,
    view: Option<Single<Entity, With<NavMeshView>>>,
    mut commands: Commands,
) {
    match view {
        _ if !keys.just_pressed(KeyCode::KeyN) => {}
        Some(view) => commands.entity(*view).despawn(),
        None => _ = commands.spawn(NavMeshView::default()),
    }
}
