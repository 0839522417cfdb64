//! The moat, the stands and the crowd, which follow the outline of any ground.

use std::f32::consts::TAU;

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::shape_mesh::{MeshSpawner, ShapeMesh, at};
use crate::game::ground::Rim;
use crate::game::{Cue, CueKind, Step};
use crate::preferences::{Graphics, Preferences};

const BAYS: usize = 56;
/// Wider than the camera's boom, which so stays out of the stands.
const MOAT: f32 = 6.0;
const WATER_LEVEL: f32 = -0.55;
const TIERS: u8 = 5;
/// The depth and the rise of each.
const TIER: Vec2 = Vec2::new(1.5, 1.0);
const PARAPET: f32 = 2.6;
pub const STONE: [u32; 3] = [0xf3e3c8, 0xe3cba9, 0xb9998a];
/// Close to the stone, so that the fighters stand out.
const CLOTHES: [u32; 6] = [0xdcb9a6, 0xe2cfa4, 0xb9c4c4, 0xc7b9c4, 0xc2c8ab, 0xeadfcb];
const BANNERS: [u32; 2] = [0xd9a08e, 0x9dbcc2];
const FACES: [u32; 4] = [0xecd0b4, 0xdcb898, 0xc49e7e, 0xa8866a];
/// The crowd jumps in this many groups.
const FACTIONS: usize = 4;

#[derive(Component)]
struct Faction(f32);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, cheer.in_set(Step::Show));
}

/// The distance from the middle to the foot of the stands, at each bay's edge.
struct Outline {
    middle: Vec3,
    reaches: [f32; BAYS],
}

impl Outline {
    fn around(rim: &Rim) -> Self {
        let middle = rim.0.iter().sum::<Vec3>() / rim.0.len() as f32;
        // How far the ground reaches each way, which rounds its corners and spans its bays.
        let reach = |bay: usize| {
            let near = rim
                .0
                .iter()
                .map(|corner| corner - middle)
                .filter(|corner| corner.normalize_or_zero().dot(Self::way(bay as f32)) > 0.985);
            near.map(|corner| corner.length()).fold(0.0, f32::max)
        };
        let reaches: [f32; BAYS] = std::array::from_fn(reach);
        let smoothed = |bay: usize| {
            (0..7).map(|step| reaches[(bay + BAYS + step - 3) % BAYS]).sum::<f32>() / 7.0
        };
        Self {
            middle,
            reaches: std::array::from_fn(|bay| smoothed(bay).max(reaches[bay] - 1.0) + MOAT),
        }
    }

    fn way(bay: f32) -> Vec3 {
        Quat::from_rotation_y(bay * TAU / BAYS as f32) * Vec3::X
    }

    /// `profile` is the distance outwards, and the height.
    fn point(&self, bay: f32, profile: Vec2) -> Vec3 {
        let corner = |bay: usize| {
            self.middle + Self::way(bay as f32) * (self.reaches[bay % BAYS] + profile.x)
        };
        corner(bay as usize).lerp(corner(bay as usize + 1), bay.fract()).with_y(profile.y)
    }

    /// In the middle of a bay, facing the ground.
    fn facing_in(&self, bay: usize, profile: Vec2) -> Transform {
        let along = self.point(bay as f32 + 1.0, profile) - self.point(bay as f32, profile);
        Transform::from_translation(self.point(bay as f32 + 0.5, profile))
            .looking_to(Vec3::Y.cross(along), Vec3::Y)
    }
}

fn seat(tier: u8) -> Vec2 {
    Vec2::new(0.6, PARAPET - 0.7) + TIER * f32::from(tier)
}

pub fn build(rim: &Rim, parent: &ChildOf, spawner: &mut MeshSpawner, commands: &mut Commands) {
    let (outline, mut shape_mesh) = (Outline::around(rim), ShapeMesh::default());
    shape_mesh.drum(
        [outline.reaches.into_iter().fold(0.0, f32::max) + outline.middle.length() + 1.0; 2],
        0.1,
        at(0.0, WATER_LEVEL, 0.0),
        0x74c6dc,
    );
    shape_mesh.drum([600.0; 2], 0.1, at(0.0, WATER_LEVEL - 0.3, 0.0), 0xc5dca4);
    (0..BAYS).for_each(|bay| stands(&mut shape_mesh, &outline, bay));
    commands.spawn((Name::new("Colosseum"), spawner.build(&mut shape_mesh), parent.clone()));
    for (number, mut faction) in crowd(&outline).into_iter().enumerate() {
        commands.spawn((
            Faction(number as f32),
            spawner.build(&mut faction),
            NotShadowCaster,
            parent.clone(),
        ));
    }
}

fn stands(shape_mesh: &mut ShapeMesh, outline: &Outline, bay: usize) {
    let mut profile =
        vec![Vec2::new(0.0, WATER_LEVEL), Vec2::new(0.0, PARAPET), Vec2::new(0.6, PARAPET)];
    profile.extend((0..TIERS).flat_map(|tier| [seat(tier), seat(tier) + TIER.with_y(0.0)]));
    let back = seat(TIERS).x;
    let top = seat(TIERS).y + 3.6;
    profile.extend([
        Vec2::new(back, top),
        Vec2::new(back + 1.4, top),
        Vec2::new(back + 1.4, WATER_LEVEL - 0.3),
    ]);
    for step in profile.windows(2) {
        let [here, next] = [bay as f32, bay as f32 + 1.0];
        let corners = [(here, step[0]), (here, step[1]), (next, step[1]), (next, step[0])]
            .map(|(bay, profile)| outline.point(bay, profile));
        shape_mesh.face(&corners, STONE[usize::from(step[0].y != step[1].y)]);
    }
    let arch = |shape_mesh: &mut ShapeMesh, place: Transform| {
        shape_mesh.block([1.9, 1.7, 1.5], place, STONE[2]);
        shape_mesh.drum(
            [0.99; 2],
            1.48,
            place * at(0.0, 0.85, 0.0).with_rotation(Quat::from_rotation_x(TAU / 4.0)),
            STONE[2],
        );
    };
    arch(shape_mesh, outline.facing_in(bay, Vec2::new(back + 0.7, top - 2.6)));
    arch(shape_mesh, outline.facing_in(bay, Vec2::new(back + 0.7, 1.0)));
    let cloth = BANNERS[bay / 2 % 2];
    if bay.is_multiple_of(2) {
        shape_mesh.block(
            [1.7, 2.0, 0.08],
            outline.facing_in(bay, Vec2::new(-0.05, PARAPET - 1.05)),
            cloth,
        );
    } else {
        let mast = outline.facing_in(bay, Vec2::new(back + 0.7, top + 1.8));
        shape_mesh.drum([0.08; 2], 3.6, mast, STONE[2]).block(
            [1.7, 0.9, 0.05],
            mast * at(0.85, 1.3, 0.0),
            cloth,
        );
    }
}

fn crowd(outline: &Outline) -> [ShapeMesh; FACTIONS] {
    let (mut factions, mut luck): ([ShapeMesh; FACTIONS], _) =
        (default(), Xoshiro256PlusPlus::seed_from_u64(1));
    let seats = (outline.reaches[0] / 9.0).round() as usize * BAYS;
    for (tier, place) in (0..TIERS).flat_map(|tier| (0..seats).map(move |place| (tier, place))) {
        if luck.random_bool(0.45) {
            let bay = (place as f32 + luck.random_range(0.2..0.8)) * BAYS as f32 / seats as f32;
            let spot = Transform::from_translation(outline.point(bay, seat(tier) + Vec2::X * 0.7))
                .with_scale(Vec3::splat(luck.random_range(0.85..1.1)));
            let [clothes, face] =
                [&CLOTHES[..], &FACES[..]].map(|colours| *colours.choose(&mut luck).unwrap_or(&0));
            let body = ConicalFrustum { radius_top: 0.22, radius_bottom: 0.42, height: 1.0 }
                .mesh()
                .resolution(5);
            factions[luck.random_range(0..FACTIONS)]
                .solid(body, spot * at(0.0, 0.5, 0.0), clothes)
                .solid(Sphere::new(0.28).mesh().uv(5, 3), spot * at(0.0, 1.22, 0.0), face);
        }
    }
    factions
}

fn cheer(
    mut factions: Query<(&Faction, &mut Transform, &mut Visibility)>,
    mut cues: MessageReader<Cue>,
    (preferences, time): (Res<Preferences>, Res<Time>),
    mut excitement: Local<f32>,
) {
    let thrill = |cue: &Cue| match cue.kind {
        CueKind::Cheer => 5.0,
        CueKind::Fall => 1.5,
        _ => 0.0,
    };
    *excitement =
        cues.read().map(thrill).fold((*excitement - time.delta_secs() * 0.7).max(0.0), f32::max);
    for (Faction(number), mut place, mut visibility) in &mut factions {
        visibility.set_if_neq(if preferences.graphics == Graphics::High {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
        place.translation.y = ops::sin(time.elapsed_secs() * (5.0 + number * 0.6) + number * 2.0)
            .abs()
            * 0.3
            * excitement.min(1.0);
    }
}
