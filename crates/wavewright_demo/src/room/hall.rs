//! A round terrace above the clouds.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;

use super::ChoicesOutcome;
use crate::look::shape_mesh::{MeshSpawner, ShapeMesh, at, colour};
use crate::screen::Screen;

pub const ENTRANCE: Vec3 = Vec3::new(0.0, 0.0, 3.4);
pub const TABLE_TOP: Vec3 = Vec3::new(2.45, 0.75, -0.9);
pub const PORTAL: Vec3 = Vec3::new(0.0, 0.0, -6.5);
pub const PORTAL_RADIUS: f32 = 1.8;
const RADIUS: f32 = 8.5;
const WALLS: u8 = 20;
const STONE: [u32; 3] = [0xf3e3c8, 0xe3cba9, 0xcdbfe0];

/// What shows in the portal while it is open, or else while it is shut.
#[derive(Component)]
struct PortalSurface {
    is_open: bool,
    radians_per_second: f32,
}

pub fn plugin(app: &mut App) {
    for screen in [Screen::Room, Screen::Cards, Screen::Results] {
        app.add_systems(OnEnter(screen), build);
    }
    app.add_systems(Update, shimmer.in_set(crate::game::Step::Show));
}

fn build(screen: Res<State<Screen>>, mut spawner: MeshSpawner, mut commands: Commands) {
    let (mut shape_mesh, mut solids) = (
        ShapeMesh::default(),
        vec![(Vec3::NEG_Y, Quat::IDENTITY, Collider::cylinder(1.0, RADIUS + 1.0))],
    );
    let mut solid = |shape_mesh: &mut ShapeMesh, size: [f32; 3], place: Transform, rgb| {
        shape_mesh.block(size, place, rgb);
        solids.push((
            place.translation,
            place.rotation,
            Collider::cuboid(size[0] / 2.0, size[1] / 2.0, size[2] / 2.0),
        ));
    };
    shape_mesh.drum([RADIUS - 2.0, RADIUS + 0.8], 2.0, at(0.0, -1.0, 0.0), STONE[0]);
    for (ring, radius) in [6.6, 6.2, 4.4, 4.2].into_iter().enumerate() {
        shape_mesh.drum(
            [radius; 2],
            0.01,
            at(0.0, 0.004 * ring as f32, 0.0),
            STONE[[2, 0][ring % 2]],
        );
    }
    shape_mesh.block([2.0, 0.05, 11.5], at(0.0, 0.0, -0.8), 0xe58a80);
    for wall in 0..WALLS {
        let around = |turns: f32| {
            Transform::from_rotation(Quat::from_rotation_y(turns * TAU / f32::from(WALLS)))
                * at(0.0, 0.0, RADIUS)
        };
        let (between, corner) = (around(f32::from(wall)), around(f32::from(wall) + 0.5));
        solid(&mut shape_mesh, [2.8, 0.9, 0.5], between * at(0.0, 0.45, 0.0), STONE[1]);
        solid(&mut shape_mesh, [0.6, 4.6, 0.6], corner * at(0.0, 2.3, 0.0), STONE[0]);
        solid(
            &mut shape_mesh,
            [2.9, 0.5, 0.8],
            between * at(0.0, 4.85 + f32::from(wall % 2) * 0.02, 0.0),
            STONE[1],
        );
        shape_mesh.block(
            [0.42, 1.9, 0.04],
            corner * at(0.0, 3.4, -0.33),
            [0x6fc3cf, 0xf08a7e][usize::from(wall % 2)],
        );
        for puff in 0..3_u8 {
            let (wide, far) =
                (3.0 + f32::from((wall + puff) % 3) * 1.5, 20.0 + f32::from(wall * 7 % 5) * 9.0);
            shape_mesh.ball(
                wide,
                (between * at(f32::from(puff) * 4.5, -4.0, far))
                    .with_scale(Vec3::new(1.4, 0.7, 1.4)),
                0xffffff,
            );
        }
    }
    let table = Transform::from_translation(TABLE_TOP);
    solid(&mut shape_mesh, [3.3, 0.2, 3.3], table * at(0.0, -0.1, 0.0), 0x8a6a58);
    solid(&mut shape_mesh, [2.6, 0.6, 2.6], table * at(0.0, -0.45, 0.0), 0x6b5044);

    let eye = Transform::from_translation(PORTAL + Vec3::Y * 1.7);
    let upright = eye.with_rotation(Quat::from_rotation_x(FRAC_PI_2));
    shape_mesh.solid(
        Torus::new(PORTAL_RADIUS, PORTAL_RADIUS + 0.65)
            .mesh()
            .major_resolution(14)
            .minor_resolution(5),
        upright,
        0x8f86bd,
    );
    solid(&mut shape_mesh, [3.0, 3.0, 0.2], eye * at(0.0, -0.25, -0.14), 0x3a3660);
    shape_mesh.drum([PORTAL_RADIUS + 0.2; 2], 0.06, upright, 0x3a3660);
    for side in [-1.0, 1.0] {
        solid(&mut shape_mesh, [0.9, 1.6, 0.9], eye * at(side * 2.05, -0.9, 0.0), 0x8f86bd);
    }
    let hall = (
        Name::new("Hall"),
        spawner.build(&mut shape_mesh),
        Collider::compound(solids),
        NavMeshRole::Ignored,
        DespawnOnExit(**screen),
    );
    let hall = ChildOf(commands.spawn(hall).id());

    for bar in -3..=3 {
        shape_mesh.block(
            [0.1, 3.4 - (bar * bar) as f32 * 0.12, 0.1],
            at(bar as f32 * 0.48, 0.0, 0.15),
            0xe5604f,
        );
    }
    commands.spawn((
        PortalSurface { is_open: false, radians_per_second: 0.0 },
        spawner.build(&mut shape_mesh),
        eye,
        hall.clone(),
    ));
    for (layer, rgb) in [0x3fc4d8, 0x7fe3e0, 0xbdf6ea, 0xffffff].into_iter().enumerate() {
        let disc = Circle::new(PORTAL_RADIUS * (1.12 - 0.26 * layer as f32))
            .mesh()
            .resolution(9 - layer as u32)
            .build();
        let veil = PortalSurface { is_open: true, radians_per_second: [0.4, -0.6][layer % 2] };
        commands.spawn((
            veil,
            spawner.tinted(disc, colour(rgb).with_alpha(0.9)),
            eye * at(0.0, 0.0, 0.06 + 0.03 * layer as f32),
            hall.clone(),
        ));
    }
}

fn shimmer(
    mut veils: Query<(&PortalSurface, &mut Transform, &mut Visibility)>,
    (verdict, screen): (Res<ChoicesOutcome>, Res<State<Screen>>),
    time: Res<Time>,
) {
    for (veil, mut place, mut visibility) in &mut veils {
        place.rotate_z(veil.radians_per_second * time.delta_secs());
        visibility.set_if_neq(if veil.is_open == (verdict.is_open || **screen != Screen::Room) {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}
