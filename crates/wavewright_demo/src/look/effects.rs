//! Sparks, the brief stop on a hit, and what arrows look like.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::shape_mesh::{MeshSpawner, ShapeMesh, at, colour};
use crate::game::arrows::Arrow;
use crate::game::{Cue, CueKind, Step};

const SPARKS: u8 = 12;
const SPARK_SECONDS: f32 = 0.4;
/// The clock runs at this share of its speed while it is stopped by a hit.
const STOPPED_SPEED: f32 = 0.05;

#[derive(Resource)]
struct EffectAssets {
    arrow: (Mesh3d, MeshMaterial3d<StandardMaterial>),
    spark: Handle<Mesh>,
    steel: Handle<StandardMaterial>,
    wound: Handle<StandardMaterial>,
    mist: Handle<StandardMaterial>,
}

#[derive(Component)]
struct Spark {
    velocity: Vec3,
    life: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, make_kit)
        .add_systems(Update, (burst, scatter, stop_briefly).chain().in_set(Step::Show))
        .add_observer(
            |added: On<Add, Arrow>, effect_assets: Res<EffectAssets>, mut commands: Commands| {
                commands.entity(added.entity).insert(effect_assets.arrow.clone());
            },
        );
}

fn make_kit(mut spawner: MeshSpawner, mut commands: Commands) {
    let mut arrow = ShapeMesh::default();
    arrow.block([0.045, 0.045, 0.9], at(0.0, 0.0, 0.4), 0x7d5540);
    arrow.block([0.2, 0.015, 0.22], at(0.0, 0.0, 0.76), 0xffd166).block(
        [0.015, 0.2, 0.22],
        at(0.0, 0.0, 0.76),
        0xffd166,
    );
    arrow.drum(
        [0.07, 0.0],
        0.2,
        at(0.0, 0.0, -0.1).with_rotation(Quat::from_rotation_x(-FRAC_PI_2)),
        0xdde3ee,
    );
    let [steel, wound, mist] = [0xfff3b0, 0xff6b5e, 0xbdf0ff]
        .map(|rgb| spawner.materials.add(StandardMaterial { unlit: true, ..colour(rgb).into() }));
    commands.insert_resource(EffectAssets {
        arrow: spawner.build(&mut arrow),
        spark: spawner.meshes.add(Cuboid::new(0.07, 0.07, 0.26)),
        steel,
        wound,
        mist,
    });
}

fn burst(mut cues: MessageReader<Cue>, effect_assets: Res<EffectAssets>, mut commands: Commands) {
    for cue in cues.read() {
        let material = match cue.kind {
            CueKind::Clang | CueKind::Parry => &effect_assets.steel,
            CueKind::Hit | CueKind::Hurt => &effect_assets.wound,
            CueKind::Splash | CueKind::Arrival | CueKind::Collapse => &effect_assets.mist,
            _ => continue,
        };
        for spark in 0..SPARKS {
            let velocity = Quat::from_rotation_y(f32::from(spark) * TAU * 0.38)
                * Vec3::new(3.5, 0.5 + f32::from(spark % 4) * 1.2, 0.0);
            let look = (
                Mesh3d(effect_assets.spark.clone()),
                MeshMaterial3d(material.clone()),
                NotShadowCaster,
            );
            commands.spawn((
                Spark { velocity, life: SPARK_SECONDS },
                look,
                Transform::from_translation(cue.at),
            ));
        }
    }
}

fn scatter(
    mut sparks: Query<(Entity, &mut Spark, &mut Transform)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut spark, mut place) in &mut sparks {
        spark.life -= time.delta_secs();
        spark.velocity.y -= 12.0 * time.delta_secs();
        place.translation += spark.velocity * time.delta_secs();
        *place = place
            .looking_to(spark.velocity, Vec3::Y)
            .with_scale(Vec3::splat(spark.life / SPARK_SECONDS));
        if spark.life <= 0.0 {
            commands.entity(entity).despawn();
        }
    }
}

fn stop_briefly(
    mut cues: MessageReader<Cue>,
    real: Res<Time<Real>>,
    mut clock: ResMut<Time<Virtual>>,
    mut seconds_left: Local<f32>,
) {
    let seconds = |cue: &Cue| match cue.kind {
        CueKind::Parry | CueKind::Fall => 0.12,
        CueKind::Hit | CueKind::Hurt => 0.06,
        _ => 0.0,
    };
    *seconds_left = cues.read().map(seconds).fold(*seconds_left - real.delta_secs(), f32::max);
    // A frame that is longer than the stop would only stutter.
    clock.set_relative_speed(if *seconds_left > real.delta_secs() / 2.0 {
        STOPPED_SPEED
    } else {
        1.0
    });
}
