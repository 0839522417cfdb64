//! What loot looks like. Each piece stands in a ring of light, which furniture never does.

use std::f32::consts::FRAC_PI_2;

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::tiles::Tile;

use super::signs::{LockSign, add_plate};
use crate::game::Step;
use crate::game::delve::floor::FloorLevel;
use crate::game::delve::loot::Loot;
use crate::look::shape_mesh::{MeshSpawner, ShapeMesh, at, colour};

const GOLD: u32 = 0xffc94a;
const WOOD: u32 = 0x8a5530;
const LINEN: u32 = 0xf3e8d2;
const STEEL: u32 = 0xcdd5e4;
const WATER: u32 = 0x6fe8ff;

/// It turns, and bobs.
#[derive(Component)]
struct Floating;

pub fn plugin(app: &mut App) {
    app.add_observer(build)
        .add_observer(point_out_the_stairs)
        .add_systems(Update, float.in_set(Step::Show));
}

fn lying(place: Transform) -> Transform {
    place.with_rotation(Quat::from_rotation_z(FRAC_PI_2))
}

fn model(loot: &Loot) -> ShapeMesh {
    let mut mesh = ShapeMesh::default();
    match loot {
        Loot::Key(lock) => {
            let sign = LockSign::of(lock);
            add_plate(
                &mut mesh,
                sign.outline(),
                at(0.0, 1.55, 0.0).with_scale(Vec3::splat(0.36)),
                sign.rgb,
            );
            mesh.block([0.11, 0.85, 0.1], at(0.0, 0.95, 0.0), sign.rgb);
            mesh.block([0.3, 0.1, 0.1], at(0.15, 0.58, 0.0), sign.rgb).block(
                [0.24, 0.1, 0.1],
                at(0.12, 0.8, 0.0),
                sign.rgb,
            )
        }
        Loot::Gold(_) => mesh.drum([0.24; 2], 0.07, lying(at(0.0, 0.7, 0.0)), GOLD).drum(
            [0.15; 2],
            0.1,
            lying(at(0.0, 0.7, 0.0)),
            0xffe9a0,
        ),
        Loot::Whetstone => mesh
            .drum([0.42; 2], 0.2, lying(at(0.0, 0.85, 0.0)), 0xb4b8c4)
            .drum([0.07; 2], 0.6, lying(at(0.0, 0.85, 0.0)), WOOD)
            .block([0.04, 1.0, 0.13], at(0.0, 1.3, 0.42), STEEL)
            .block([0.06, 0.06, 0.36], at(0.0, 1.8, 0.42), GOLD),
        Loot::Bread(_) => mesh
            .drum([0.34, 0.5], 0.36, at(0.0, 0.65, 0.0), 0xdcc06a)
            .ball(0.2, at(-0.12, 0.9, 0.0).with_scale(Vec3::new(1.0, 0.9, 2.0)), 0xc9803f)
            .ball(0.15, at(0.22, 0.9, 0.1), 0xe04a40),
        Loot::Spring => mesh
            .drum([0.28, 0.12], 0.5, at(0.0, 0.25, 0.0), 0xe9eef2)
            .drum([0.3, 0.7], 0.25, at(0.0, 0.62, 0.0), 0xe9eef2)
            .drum([0.6; 2], 0.04, at(0.0, 0.75, 0.0), WATER)
            .block([0.18, 0.62, 0.18], at(0.0, 1.35, 0.0), WATER)
            .block([0.62, 0.18, 0.18], at(0.0, 1.35, 0.0), WATER),
        Loot::Chart(_) => mesh
            .block([0.8, 0.62, 0.03], at(0.0, 1.1, 0.0), LINEN)
            .drum([0.07; 2], 0.76, at(-0.43, 1.1, 0.0), WOOD)
            .drum([0.07; 2], 0.76, at(0.43, 1.1, 0.0), WOOD)
            .block([0.4, 0.05, 0.05], at(-0.05, 1.2, 0.0), 0xc23b3e)
            .block([0.05, 0.3, 0.05], at(0.15, 1.07, 0.0), 0xc23b3e),
        Loot::Feast => mesh
            .drum([0.55, 0.62], 0.07, at(0.0, 0.7, 0.0), GOLD)
            .ball(0.3, at(-0.1, 0.92, 0.0).with_scale(Vec3::new(1.3, 0.9, 1.0)), 0xa5522b)
            .drum([0.05; 2], 0.4, lying(at(0.42, 0.98, 0.0)), LINEN),
        Loot::Chest(..) => {
            mesh.block([1.2, 0.6, 0.8], at(0.0, 0.4, 0.0), WOOD).drum(
                [0.4; 2],
                1.2,
                lying(at(0.0, 0.7, 0.0)),
                0xa9713f,
            );
            for x in [-0.45, 0.45] {
                mesh.block([0.14, 0.62, 0.84], at(x, 0.4, 0.0), GOLD).drum(
                    [0.43; 2],
                    0.14,
                    lying(at(x, 0.7, 0.0)),
                    GOLD,
                );
            }
            mesh.block([0.2, 0.26, 0.88], at(0.0, 0.66, 0.0), GOLD)
        }
    };
    mesh
}

fn build(
    added: On<Add, Loot>,
    all: Query<&Loot>,
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    let Ok(loot) = all.get(added.entity) else { return };
    let mut own = commands.entity(added.entity);
    own.insert(Visibility::Inherited);
    let tint = match loot {
        Loot::Key(lock) => LockSign::of(lock).rgb,
        Loot::Spring => WATER,
        _ => GOLD,
    };
    match loot {
        Loot::Key(_) | Loot::Gold(_) => {
            own.with_child((Floating, spawner.glowing(&mut model(loot))))
        }
        _ => own.with_child((Floating, spawner.build(&mut model(loot)))),
    };
    let radius = if matches!(loot, Loot::Gold(_)) { 0.4 } else { 0.95 };
    let ring =
        spawner.tinted(Annulus::new(radius - 0.1, radius).into(), colour(tint).with_alpha(0.8));
    own.with_child((ring, at(0.0, 0.06, 0.0).with_rotation(Quat::from_rotation_x(-FRAC_PI_2))));
    if !matches!(loot, Loot::Gold(_)) {
        let light =
            PointLight { color: colour(tint), intensity: 70_000.0, range: 6.0, ..default() };
        own.with_child((light, at(0.0, 2.6, 0.0), NotShadowCaster));
    }
}

/// They lie flat, and would be overlooked.
fn point_out_the_stairs(
    added: On<Add, Tile>,
    (tiles, levels): (Query<&Tile>, Query<(), With<FloorLevel>>),
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    if tiles
        .get(added.entity)
        .is_ok_and(|tile| levels.contains(tile.level) && tile.placed.tile() == "way down")
    {
        let mut arrow = ShapeMesh::default();
        arrow.drum([0.0, 0.42], 0.5, at(0.0, 2.55, 0.0), GOLD).drum(
            [0.17; 2],
            0.45,
            at(0.0, 3.0, 0.0),
            0xe0a030,
        );
        let light =
            PointLight { color: colour(0xffe2a0), intensity: 90_000.0, range: 6.0, ..default() };
        let pointer = (Floating, spawner.glowing(&mut arrow), NotShadowCaster);
        commands.entity(added.entity).with_child(pointer).with_child((light, at(0.0, 1.9, 0.0)));
    }
}

fn float(mut models: Query<&mut Transform, With<Floating>>, time: Res<Time>) {
    for mut place in &mut models {
        place.translation.y = 0.08 + 0.06 * ops::sin(2.0 * time.elapsed_secs());
        place.rotation = Quat::from_rotation_y(1.2 * time.elapsed_secs());
    }
}
