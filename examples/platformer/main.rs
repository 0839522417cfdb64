//! A planned side view, played with physics. The arrows run and climb, and Space jumps. P has the level's own
//! walkthrough play it, and N makes another level.

mod body;
mod pilot;

use bevy::camera::ScalingMode;
use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;

use body::{Controls, Player};
use pilot::Pilot;

const SIZE: Size = Size::new(96, 20);
const HELP: &str =
    "Arrows: run and climb    Space: jump    P: watch the walkthrough    N: next level";

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, WavewrightPlugin::default(), body::plugin, pilot::plugin))
        .insert_resource(ClearColor(Color::srgb_u8(164, 214, 240)))
        .add_systems(Startup, set_up)
        .add_systems(Update, (read_keys, follow))
        .add_observer(show_player)
        .add_observer(show_marker)
        .add_observer(reach_marker)
        .run();
}

fn set_up(mut commands: Commands, mut window: Single<&mut Window>, assets: Res<AssetServer>) {
    let level = TileGenerator::new(assets.load("maps/ledges.tmx"), SIZE).with_seed(1);
    commands
        .spawn((level.with_plan(SideView::default().with_jump(body::JUMP)), TileScene::two_d()));
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: SIZE.height as f32 };
    commands.spawn((
        Camera2d,
        Projection::from(OrthographicProjection {
            scaling_mode,
            ..OrthographicProjection::default_2d()
        }),
    ));
    window.title = HELP.to_owned();
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    player: Single<(Entity, &mut Controls, Has<Pilot>)>,
    level: Single<(&mut TileGenerator, &GeneratedTiles)>,
    mut commands: Commands,
) {
    let ((player, mut controls, has_pilot), (mut generator, tiles)) =
        (player.into_inner(), level.into_inner());
    let axis = |less, more| f32::from(keys.pressed(more)) - f32::from(keys.pressed(less));
    let (run, climb) =
        (axis(KeyCode::ArrowLeft, KeyCode::ArrowRight), axis(KeyCode::ArrowDown, KeyCode::ArrowUp));
    if keys.just_pressed(KeyCode::KeyN) {
        generator.settings.seed += 1;
    } else if keys.just_pressed(KeyCode::KeyP) {
        commands.entity(player).insert(Pilot::new(tiles.map())).queue(body::back_to_the_start);
    } else if !has_pilot || run != 0.0 {
        *controls = Controls { run, climb, jumps: keys.pressed(KeyCode::Space) };
        commands.entity(player).remove::<Pilot>();
    }
}

fn follow(
    player: Single<&Transform, With<Player>>,
    camera: Single<(&mut Transform, &Projection), Without<Player>>,
) {
    let (mut place, Projection::Orthographic(view)) = camera.into_inner() else { return };
    let most = ((SIZE.width as f32 - view.area.width()) / 2.0).max(0.0);
    place.translation.x = player.translation.x.clamp(-most, most);
}

fn patch(colour: Color, size: [f32; 2], [x, y]: [f32; 2]) -> impl Bundle {
    (Sprite::from_color(colour, size.into()), Transform::from_xyz(x, y, 1.0 + y.abs()))
}

fn show_player(added: On<Add, Player>, mut commands: Commands) {
    let eye = |x| patch(Color::srgb(0.15, 0.1, 0.2), [0.08, 0.16], [x, 0.16]);
    let coat = patch(Color::srgb(0.92, 0.36, 0.32), body::SIZE.into(), [0.0, 0.0]);
    commands.entity(added.entity).insert((
        Visibility::default(),
        Visitor::default(),
        children![coat, eye(-0.08), eye(0.14)],
    ));
}

fn show_marker(added: On<Add, PlanMarker>, markers: Query<&PlanMarker>, mut commands: Commands) {
    let (gold, mut entity) = (Color::srgb(1.0, 0.8, 0.2), commands.entity(added.entity));
    match markers.get(added.entity).map(|marker| &marker.kind) {
        Ok(MarkerKind::Treasure) => _ = entity.with_child(patch(gold, [0.4, 0.4], [0.0, 0.0])),
        Ok(MarkerKind::Goal) => {
            _ = entity.insert(children![
                patch(Color::WHITE, [0.12, 2.0], [0.0, 0.5]),
                patch(gold, [0.8, 0.5], [0.45, 1.2])
            ])
        }
        _ => {}
    }
}

fn reach_marker(
    reached: On<MarkerReached>,
    markers: Query<&PlanMarker>,
    mut generator: Single<&mut TileGenerator>,
    mut commands: Commands,
) {
    match markers.get(reached.entity).map(|marker| &marker.kind) {
        Ok(MarkerKind::Treasure) => commands.entity(reached.entity).despawn(),
        Ok(MarkerKind::Goal) => generator.settings.seed += 1,
        _ => {}
    }
}
