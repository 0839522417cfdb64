//! The one camera, and the light of each ground. The studio and the paths have their own.

use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::{CascadeShadowConfigBuilder, NotShadowCaster};
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tile;

use super::shape_mesh::colour;
use crate::game::choices::Choices;
use crate::game::delve::Delve;
use crate::game::delve::plan::FLOORS;
use crate::game::ground::Ground;
use crate::game::ground::plan::GroundKind;
use crate::game::player::Player;
use crate::preferences::{Graphics, Preferences};
use crate::screen::Screen;

/// Colours are RGB, with a brightness where they are lights.
#[derive(Clone, Copy)]
struct Mood {
    sky: u32,
    ambient: (u32, f32),
    sun: (u32, f32),
    sun_at: Vec3,
    /// Where the haze begins and ends, for a camera on the ground.
    haze: Option<[f32; 2]>,
}

const NOON: Mood = Mood {
    sky: 0xbfe3f2,
    ambient: (0xe5ebff, 1150.0),
    sun: (0xfff2d6, 2000.0),
    sun_at: Vec3::new(-2.0, 3.0, 1.7),
    haze: None,
};
const EVENING: Mood = Mood {
    sky: 0xf9c9a2,
    ambient: (0xf0e0f4, 1300.0),
    sun: (0xffc888, 2300.0),
    sun_at: Vec3::new(-3.0, 2.4, 1.9),
    haze: Some([25.0, 150.0]),
};
const HARBOUR: Mood = Mood {
    sky: HARBOUR_HAZE,
    ambient: (0xe6e6ff, 1620.0),
    sun: (0xffe9c0, 2000.0),
    sun_at: Vec3::new(-2.4, 2.5, 1.7),
    haze: Some([50.0, 330.0]),
};
pub const HARBOUR_HAZE: u32 = 0xdff0ea;
const UNDERGROUND: Mood = Mood {
    sky: 0x0b0c1c,
    ambient: (0xa4b0ff, 380.0),
    sun: (0xa9c4ff, 520.0),
    sun_at: Vec3::new(1.0, 2.0, 0.8),
    haze: Some([9.0, 42.0]),
};

/// A delve's floors, from the top.
const DEPTHS: [Mood; FLOORS.len()] = [
    Mood { sky: 0x0d0c1a, ambient: (0xd8ccff, 520.0), sun: (0xffe2c0, 620.0), ..DEPTH },
    Mood { sky: 0x061218, ambient: (0xa8dcf0, 500.0), sun: (0xbaffe4, 560.0), ..DEPTH },
    Mood { sky: 0x1a080c, ambient: (0xf0c0d0, 540.0), sun: (0xffb48a, 700.0), ..DEPTH },
];
const DEPTH: Mood =
    Mood { sun_at: Vec3::new(1.0, 3.2, 0.7), haze: Some([14.0, 50.0]), ..UNDERGROUND };

#[derive(Component)]
struct Sun {
    casts_shadows: bool,
    haze: Option<[f32; 2]>,
}

#[derive(Resource)]
struct Flame(Handle<Mesh>, Handle<StandardMaterial>);

pub fn plugin(app: &mut App) {
    // The colours are chosen as they should appear. With the depth drawn first, no pixel is shaded twice.
    let world = app.world_mut();
    let mut camera = world.spawn((Camera3d::default(), Tonemapping::None));
    // WebGL2 cannot read a depth that has several samples.
    if cfg!(not(target_arch = "wasm32")) {
        camera.insert(DepthPrepass);
    }
    let flame = Flame(
        world.add_asset(Cuboid::new(0.24, 0.34, 0.24)),
        world.add_asset(StandardMaterial { unlit: true, ..colour(0xffe9a8).into() }),
    );
    for screen in [
        Screen::Menu,
        Screen::Tutorial,
        Screen::Explore,
        Screen::Build,
        Screen::Room,
        Screen::Bout,
        Screen::Cards,
        Screen::Results,
        Screen::Delve,
        Screen::Landing,
    ] {
        app.add_systems(OnEnter(screen), light);
    }
    let clear_haze = |camera: Single<Entity, With<Camera3d>>, mut commands: Commands| {
        commands.entity(*camera).remove::<DistanceFog>();
    };
    for screen in [Screen::Bout, Screen::Delve, Screen::Landing] {
        app.add_systems(OnExit(screen), clear_haze);
    }
    app.insert_resource(flame)
        .add_systems(Update, (follow_graphics, thin_haze))
        .add_observer(light_lamp)
        .add_observer(light_player);
}

fn light(
    screen: Res<State<Screen>>,
    (choices, delve): (Res<Choices>, Option<Res<Delve>>),
    camera: Single<Entity, With<Camera3d>>,
    mut commands: Commands,
) {
    let ground = if **screen == Screen::Bout { choices.ground } else { GroundKind::Colosseum };
    let depth = match **screen {
        Screen::Delve => delve.map(|delve| delve.floor()),
        Screen::Landing => delve.map(|delve| delve.played.len().clamp(1, FLOORS.len()) - 1),
        _ => None,
    };
    let Mood { sky, ambient, sun, sun_at, haze } = match ground {
        _ if let Some(floor) = depth => DEPTHS[floor],
        _ if **screen == Screen::Build => HARBOUR,
        GroundKind::Colosseum => NOON,
        GroundKind::Town => EVENING,
        GroundKind::Mine => UNDERGROUND,
    };
    commands.insert_resource(ClearColor(colour(sky)));
    commands.insert_resource(GlobalAmbientLight {
        color: colour(ambient.0),
        brightness: ambient.1,
        ..default()
    });
    let is_near_and_on_a_page =
        cfg!(target_arch = "wasm32") && (screen.is_played() || **screen == Screen::Explore);
    // A long lens makes the town look like a model.
    let fov = if **screen == Screen::Build { 0.5 } else { 0.92 };
    commands
        .entity(*camera)
        .insert(Projection::from(PerspectiveProjection { fov, ..default() }))
        .insert_if(DistanceFog { color: colour(sky), ..default() }, || haze.is_some());
    commands.spawn((
        Sun { casts_shadows: ground != GroundKind::Mine, haze },
        DirectionalLight { color: colour(sun.0), illuminance: sun.1, ..default() },
        CascadeShadowConfigBuilder {
            // WebGL2 has one, so it cannot reach as far without blurring what is near.
            num_cascades: if cfg!(target_arch = "wasm32") { 1 } else { 2 },
            first_cascade_far_bound: 22.0,
            maximum_distance: if is_near_and_on_a_page { 40.0 } else { 120.0 },
            ..default()
        }
        .build(),
        Transform::from_translation(sun_at).looking_at(Vec3::ZERO, Vec3::Y),
        DespawnOnExit(**screen),
    ));
}

fn follow_graphics(
    preferences: Res<Preferences>,
    mut suns: Query<(&Sun, &mut DirectionalLight)>,
    mut smoothing: Single<&mut Msaa, With<Camera3d>>,
) {
    let is_high = preferences.graphics == Graphics::High;
    smoothing.set_if_neq(if is_high { Msaa::Sample4 } else { Msaa::Off });
    for (sun, light) in &mut suns {
        light
            .map_unchanged(|light| &mut light.shadow_maps_enabled)
            .set_if_neq(is_high && sun.casts_shadows);
    }
}

/// From above, the whole ground is to be seen.
fn thin_haze(sun: Single<&Sun>, camera: Single<(&mut DistanceFog, &Transform)>) {
    let (mut fog, eye) = camera.into_inner();
    if let Some([start, end]) = sun
        .haze
        .map(|haze| haze.map(|distance| distance + 2.0 * (eye.translation.y - 6.0).max(0.0)))
    {
        fog.falloff = FogFalloff::Linear { start, end };
    }
}

/// So that a duel in the dark can be read. The enemies do not see it.
fn light_player(added: On<Add, Player>, ground: Single<&Ground>, mut commands: Commands) {
    if ground.kind == GroundKind::Mine {
        let light =
            PointLight { color: colour(0xdfe6ff), intensity: 130_000.0, range: 9.0, ..default() };
        commands.spawn((light, Transform::from_xyz(0.0, 3.9, 0.6), ChildOf(added.entity)));
    }
}

fn light_lamp(
    added: On<Add, Tile>,
    tiles: Query<&Tile>,
    grounds: Query<&TileWave, With<Ground>>,
    flame: Res<Flame>,
    mut commands: Commands,
) {
    let Some((tile, wave)) =
        tiles.get(added.entity).ok().and_then(|tile| Some((tile, grounds.get(tile.level).ok()?)))
    else {
        return;
    };
    let within = |x, y, z| {
        let bent = wave.layout().bend(tile.cell).point((tile.rotation * Vec3::new(x, y, z)).into());
        (Transform::from_translation(bent.into()), ChildOf(added.entity))
    };
    let lamp =
        |rgb, intensity, range| PointLight { color: colour(rgb), intensity, range, ..default() };
    if tile.placed.has_tag("lamp") {
        commands.spawn((
            Mesh3d(flame.0.clone()),
            MeshMaterial3d(flame.1.clone()),
            NotShadowCaster,
            within(0.0, 2.38, 0.9),
        ));
        commands.spawn((lamp(0xffb866, 260_000.0, 9.0), within(0.0, 2.6, 2.0)));
    } else if tile.placed.has_tag("glow") {
        commands.spawn((lamp(0x4fe8e0, 50_000.0, 5.0), within(1.9, 1.5, 1.9)));
    }
}
