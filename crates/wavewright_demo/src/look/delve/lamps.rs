//! The flames and lights of a delve's tiles.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::tiles::Tile;

use super::cutaway::KeepsHeight;
use crate::game::delve::floor::{FloorLevel, LAMPS};
use crate::game::player::Player;
use crate::look::shape_mesh::{ShapeMesh, at, colour};
use crate::screen::Screen;

struct Lamp {
    /// In its tile: the foot of each flame, and the light.
    flames: &'static [[f32; 3]],
    light: [f32; 3],
    flame_size: f32,
    tint: u32,
    lumens: f32,
    /// Whether its flames are on furniture that stays when the wall is lowered.
    is_free_standing: bool,
}

const TORCH: Lamp = Lamp {
    flames: &[[0.0, 1.86, 1.0]],
    light: [0.0, 2.3, 1.9],
    flame_size: 1.0,
    tint: 0xffb866,
    lumens: 110_000.0,
    is_free_standing: false,
};

/// In the order of [`LAMPS`].
const KINDS: [Lamp; LAMPS.len()] = [
    TORCH,
    Lamp {
        flames: &[[0.0, 1.55, 1.1]],
        flame_size: 0.85,
        tint: 0xf4f0b0,
        lumens: 80_000.0,
        ..TORCH
    },
    Lamp {
        flames: &[[-0.55, 1.18, 1.2], [0.0, 1.18, 1.2], [0.55, 1.18, 1.2]],
        flame_size: 0.45,
        tint: 0x8fe4ff,
        is_free_standing: true,
        ..TORCH
    },
    Lamp {
        flames: &[[-0.25, 0.12, 1.15], [0.02, 0.2, 1.2], [0.28, 0.1, 1.15]],
        light: [0.0, 1.2, 2.3],
        flame_size: 1.7,
        tint: 0xff9a4a,
        ..TORCH
    },
    Lamp {
        flames: &[[0.0, 1.0, 0.0]],
        light: [0.0, 2.5, 0.0],
        flame_size: 2.2,
        tint: 0xff9440,
        lumens: 170_000.0,
        ..TORCH
    },
];

#[derive(Resource)]
struct FlameLook(Handle<Mesh>, [Handle<StandardMaterial>; LAMPS.len()]);

/// With its size.
#[derive(Component)]
struct Flame(f32);

pub fn plugin(app: &mut App) {
    let (world, mut flame) = (app.world_mut(), ShapeMesh::default());
    flame.drum([0.06, 0.14], 0.14, at(0.0, 0.07, 0.0), 0xffffff).drum(
        [0.14, 0.0],
        0.32,
        at(0.0, 0.3, 0.0),
        0xffffff,
    );
    let tints = KINDS.map(|lamp| {
        let tint = colour(lamp.tint).mix(&colour(0xfff6d0), 0.35);
        world.add_asset(StandardMaterial { unlit: true, fog_enabled: false, ..tint.into() })
    });
    let look = FlameLook(world.add_asset(flame.build()), tints);
    app.insert_resource(look)
        .add_observer(light_tile)
        .add_observer(light_hero.run_if(in_state(Screen::Delve)))
        .add_systems(Update, flicker);
}

fn light_tile(
    added: On<Add, Tile>,
    tiles: Query<&Tile>,
    levels: Query<(), With<FloorLevel>>,
    look: Res<FlameLook>,
    mut commands: Commands,
) {
    let Some(tile) = tiles.get(added.entity).ok().filter(|tile| levels.contains(tile.level)) else {
        return;
    };
    let Some(kind) = LAMPS.iter().position(|tag| tile.placed.has_tag(tag)) else { return };
    let lamp = &KINDS[kind];
    let within = |point: [f32; 3]| {
        (Transform::from_translation(tile.rotation * Vec3::from(point)), ChildOf(added.entity))
    };
    let light =
        PointLight { color: colour(lamp.tint), intensity: lamp.lumens, range: 8.0, ..default() };
    commands.spawn((light, KeepsHeight(lamp.light[1]), within(lamp.light)));
    for &foot in lamp.flames {
        let mut holder = commands.spawn((within(foot), Visibility::Inherited));
        holder.insert_if(KeepsHeight(foot[1]), || lamp.is_free_standing).with_child((
            Flame(lamp.flame_size),
            Mesh3d(look.0.clone()),
            MeshMaterial3d(look.1[kind].clone()),
            NotShadowCaster,
        ));
    }
}

/// So that a duel in the dark can be read. The enemies do not see it.
fn light_hero(added: On<Add, Player>, mut commands: Commands) {
    let light =
        PointLight { color: colour(0xfff0dc), intensity: 150_000.0, range: 11.0, ..default() };
    commands.spawn((light, Transform::from_xyz(0.0, 4.6, 0.8), ChildOf(added.entity)));
}

fn flicker(mut flames: Query<(&Flame, &mut Transform, &GlobalTransform)>, time: Res<Time>) {
    for (Flame(size), mut place, there) in &mut flames {
        let phase = 11.0 * time.elapsed_secs() + 3.0 * there.translation().xz().element_sum();
        let stretch = 1.0 + 0.12 * ops::sin(phase) + 0.07 * ops::sin(2.3 * phase);
        place.scale = Vec3::new(1.0, stretch, 1.0) * *size;
    }
}
