//! What lies around each ground. It is built as the collapse begins, which is then slowed down to be watched.

use std::f32::consts::TAU;
use std::time::Duration;

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::colosseum::{self, STONE};
use super::shape_mesh::{MeshSpawner, ShapeMesh, at};
use crate::game::ground::plan::GroundKind;
use crate::game::ground::{Ground, GroundReady, Rim};

const COLLAPSE_TIME: Duration = Duration::from_secs(4);
/// For a region, in the fight.
const RECOLLAPSE_TIME: Duration = Duration::from_millis(400);

pub fn plugin(app: &mut App) {
    app.add_observer(build).add_observer(
        |_: On<GroundReady>, mut budget: Single<&mut Budget, With<Ground>>| {
            **budget = Budget::Paced(RECOLLAPSE_TIME);
        },
    );
}

fn build(
    added: On<Add, Rim>,
    grounds: Query<(&Ground, &Rim)>,
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    let Ok((ground, rim)) = grounds.get(added.entity) else { return };
    let parent = ChildOf(added.entity);
    commands.entity(added.entity).insert(Budget::Paced(COLLAPSE_TIME));
    match ground.kind {
        GroundKind::Colosseum => colosseum::build(rim, &parent, &mut spawner, &mut commands),
        GroundKind::Town => {
            commands.spawn((
                Name::new("Hills"),
                spawner.build(&mut hills()),
                NotShadowCaster,
                parent.clone(),
            ));
        }
        // Its own rock hides the kerb, and beyond it all is dark.
        GroundKind::Mine => return,
    }
    let mut kerb = ShapeMesh::default();
    for (number, stone) in rim.kerb().enumerate() {
        // Each other stone is a little smaller, or their faces would flicker where they overlap.
        let size = if number % 2 == 0 { [1.0; 3] } else { [0.94, 0.88, 0.94] };
        kerb.block(size, stone, STONE[number % 2]);
    }
    commands.spawn((spawner.build(&mut kerb), parent));
}

/// The town's own hill, its cypresses, and the ranges beyond.
fn hills() -> ShapeMesh {
    let (mut shape_mesh, mut luck) = (ShapeMesh::default(), Xoshiro256PlusPlus::seed_from_u64(1));
    shape_mesh.drum([70.0, 49.0], 10.0, at(0.0, -5.25, 0.0), 0xa2cc7e).drum(
        [600.0; 2],
        0.1,
        at(0.0, -10.0, 0.0),
        0xa8cc88,
    );
    let mut around = |distances: std::ops::Range<f32>| {
        (
            Quat::from_rotation_y(luck.random_range(0.0..TAU))
                * Vec3::X
                * luck.random_range(distances),
            luck.random_range(0.7..1.3_f32),
        )
    };
    for _ in 0..110 {
        let (place, size) = around(33.0..47.0);
        if place.abs().max_element() > 32.0 {
            let tree = Transform::from_translation(place).with_scale(Vec3::splat(size));
            shape_mesh.drum([0.5, 0.9], 1.6, tree * at(0.0, 0.6, 0.0), 0x4f8a5c).drum(
                [0.9, 0.0],
                4.6,
                tree * at(0.0, 3.7, 0.0),
                0x4f8a5c,
            );
        }
    }
    for _ in 0..40 {
        let (place, size) = around(110.0..170.0);
        shape_mesh.ball(
            1.0,
            Transform::from_translation(place.with_y(-10.0))
                .with_scale(Vec3::new(36.0, 24.0 * size, 36.0) * size),
            0x9dbfa6,
        );
    }
    shape_mesh
}
