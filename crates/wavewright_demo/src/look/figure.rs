//! The kinds of fighter, built from parts. They face −Z, and their limbs hang from their joints.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use super::shape_mesh::{MeshSpawner, ShapeMesh, at, matte};
use crate::game::character::{Character, Role};
use crate::game::fighter::{Fighter, Kind};

const SKIN: u32 = 0xf6cba6;
const STEEL: u32 = 0xdde3ee;
const IRON: u32 = 0x98a0ba;
const LEATHER: u32 = 0x7d5540;
const GOLD: u32 = 0xffcf5c;
const DARK: u32 = 0x32324a;
pub const HIP_HEIGHT: f32 = 0.72;

#[derive(Component, Clone, Copy, PartialEq)]
pub enum Joint {
    Hips,
    Torso,
    Head,
    /// -1 on the left, and 1 on the right.
    Arm(i8),
    Leg(i8),
    Shield,
}

#[derive(Component)]
pub struct Figure {
    /// Its own, so that it can glow.
    pub material: Handle<StandardMaterial>,
    pub last_seen_at: Vec3,
    pub speed: f32,
    pub gait: f32,
}

pub fn plugin(app: &mut App) {
    app.add_observer(spawn_model).add_systems(Update, add_crest);
}

pub fn stature(kind: Kind) -> f32 {
    match kind {
        Kind::Brute => 1.12,
        Kind::Champion => 1.25,
        _ => 1.0,
    }
}

fn spawn_model(
    added: On<Add, Fighter>,
    fighters: Query<(&Fighter, &Transform)>,
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    let Ok((&Fighter { kind, .. }, place)) = fighters.get(added.entity) else { return };
    let material = spawner.materials.add(matte());
    let mut part = |joint, parent, place: Transform, mut shape_mesh: ShapeMesh| {
        commands
            .spawn((
                joint,
                Mesh3d(spawner.meshes.add(shape_mesh.build())),
                MeshMaterial3d(material.clone()),
                place,
                ChildOf(parent),
            ))
            .id()
    };
    let girth = [1.0, 1.25, 0.82, 1.75, 1.4][kind as usize];
    let stature = Vec3::splat(stature(kind));
    let hips = part(
        Joint::Hips,
        added.entity,
        at(0.0, HIP_HEIGHT, 0.0).with_scale(stature),
        skirt(kind, girth),
    );
    let chest = part(Joint::Torso, hips, at(0.0, 0.05, 0.0), torso(kind, girth));
    part(Joint::Head, chest, at(0.0, 0.6, 0.0), head(kind));
    for side in [-1, 1] {
        let across = f32::from(side) * girth;
        part(Joint::Leg(side), hips, at(0.14 * across, 0.0, 0.0), leg(kind));
        part(Joint::Arm(side), chest, at(0.35 * across, 0.48, 0.0), arm(kind, side));
    }
    if kind.has_shield() {
        part(Joint::Shield, chest, at(0.0, 0.2, 0.0), shield(kind));
    }
    let figure = Figure { material, last_seen_at: place.translation, speed: 0.0, gait: 0.0 };
    // It keeps the feet on the ground where there are no shadows.
    let shade =
        spawner.tinted(Circle::new(0.42 * girth.sqrt()).into(), Color::BLACK.with_alpha(0.3));
    commands.spawn((shade, tipped(at(0.0, 0.06, 0.0), -FRAC_PI_2, 0.0), ChildOf(added.entity)));
    commands.entity(added.entity).insert((figure, Visibility::Inherited));
}

fn add_crest(
    enemies: Query<(Entity, &Character, &Fighter, &Figure), Or<(Added<Character>, Added<Figure>)>>,
    (children, joints): (Query<&Children>, Query<&Joint>),
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    for (entity, character, fighter, figure) in &enemies {
        let Some(role) = character.role else { continue };
        if let Some(head) = children
            .iter_descendants(entity)
            .find(|&part| matches!(joints.get(part), Ok(Joint::Head)))
        {
            let top =
                if fighter.kind == Kind::Archer { at(0.0, 0.72, 0.2) } else { at(0.0, 0.48, 0.0) };
            commands.spawn((
                Mesh3d(spawner.meshes.add(crest(role).build())),
                MeshMaterial3d(figure.material.clone()),
                top,
                ChildOf(head),
            ));
        }
    }
}

/// Each has a shape and a colour of its own, so that either tells.
fn crest(role: Role) -> ShapeMesh {
    let mut shape_mesh = ShapeMesh::default();
    match role {
        Role::Charger => {
            shape_mesh.drum([0.13, 0.0], 0.62, tipped(at(0.0, 0.24, -0.12), -0.5, 0.0), 0xff3b30)
        }
        Role::Guardian => shape_mesh.block([0.62, 0.26, 0.07], at(0.0, 0.16, 0.0), 0x2f6fe0),
        Role::Flanker => shape_mesh
            .block([0.1, 0.5, 0.1], tipped(at(0.15, 0.22, 0.0), 0.0, -0.6), 0x2fc46a)
            .block([0.1, 0.5, 0.1], tipped(at(-0.15, 0.22, 0.0), 0.0, 0.6), 0x2fc46a),
        Role::Marksman => shape_mesh
            .drum([0.2; 2], 0.04, tipped(at(0.0, 0.22, 0.0), FRAC_PI_2, 0.0), 0xff8a1e)
            .ball(0.08, at(0.0, 0.22, 0.0), 0xffffff),
        Role::Crier => shape_mesh.block([0.03, 0.6, 0.03], at(0.0, 0.3, 0.0), DARK).block(
            [0.34, 0.22, 0.03],
            at(0.17, 0.48, 0.0),
            GOLD,
        ),
        Role::Skirmisher => {
            shape_mesh.block([0.14, 0.5, 0.05], tipped(at(0.0, 0.2, 0.1), 0.5, 0.0), 0xffffff)
        }
        Role::Trickster => shape_mesh.ball(0.13, at(0.0, 0.12, 0.0), 0xff5fd0).ball(
            0.09,
            at(0.0, 0.32, 0.0),
            0xff5fd0,
        ),
    };
    shape_mesh
}

/// The main colour, and a darker one.
fn livery(kind: Kind) -> [u32; 2] {
    [
        [0x3fb8c4, 0x24809a],
        [0xf0604c, 0xc9463f],
        [0x9b74dd, 0x6549a8],
        [0x565a74, 0x3d4058],
        [0x2e2c44, 0xb8323a],
    ][kind as usize]
}

fn tipped(place: Transform, x: f32, z: f32) -> Transform {
    place.with_rotation(Quat::from_euler(EulerRot::XYZ, x, 0.0, z))
}

fn skirt(kind: Kind, girth: f32) -> ShapeMesh {
    let mut shape_mesh = ShapeMesh::default();
    shape_mesh.drum([0.33 * girth, 0.25 * girth], 0.26, at(0.0, -0.06, 0.0), livery(kind)[1]);
    shape_mesh.drum([0.265 * girth; 2], 0.09, at(0.0, 0.09, 0.0), LEATHER);
    shape_mesh
}

fn torso(kind: Kind, girth: f32) -> ShapeMesh {
    let ([main, dark], mut shape_mesh) = (livery(kind), ShapeMesh::default());
    shape_mesh.drum(
        [0.24 * girth, 0.32 * girth],
        0.5,
        at(0.0, 0.31, 0.0).with_scale(Vec3::new(1.0, 1.0, 0.82)),
        main,
    );
    match kind {
        Kind::Player => {
            shape_mesh.block([0.52, 0.82, 0.04], tipped(at(0.0, 0.14, 0.36), -0.2, 0.0), 0xfff4dd);
            shape_mesh.block([0.2, 0.2, 0.05], tipped(at(0.0, 0.22, 0.35), -0.2, 0.785), dark);
            shape_mesh.drum([0.3, 0.2], 0.1, at(0.0, 0.58, 0.02), 0xfff4dd)
        }
        Kind::Champion => shape_mesh
            .block([0.56, 0.36, 0.1], at(0.0, 0.36, -0.33), GOLD)
            .block([0.8, 1.05, 0.05], tipped(at(0.0, 0.04, 0.48), -0.2, 0.0), dark)
            .drum([0.42, 0.26], 0.12, at(0.0, 0.6, 0.02), 0xfff4dd),
        Kind::Swordsman => shape_mesh.block([0.44, 0.32, 0.1], at(0.0, 0.36, -0.28), IRON),
        Kind::Brute => {
            shape_mesh.block([0.14, 0.72, 0.9], tipped(at(0.0, 0.32, 0.0), 0.0, 0.7), LEATHER).drum(
                [0.56, 0.3],
                0.16,
                at(0.0, 0.6, 0.02).with_scale(Vec3::new(1.0, 1.0, 0.85)),
                0xf0604c,
            )
        }
        Kind::Archer => {
            shape_mesh.drum([0.38, 0.16], 0.24, at(0.0, 0.52, 0.0), dark);
            shape_mesh.drum([0.08, 0.1], 0.6, tipped(at(0.05, 0.36, 0.3), 0.0, -0.4), LEATHER);
            shape_mesh.drum([0.05, 0.11], 0.2, tipped(at(0.21, 0.74, 0.3), 0.0, -0.4), 0xfff4dd)
        }
    };
    shape_mesh
}

fn head(kind: Kind) -> ShapeMesh {
    let ([main, _], mut shape_mesh) = (livery(kind), ShapeMesh::default());
    shape_mesh.ball(0.23, at(0.0, 0.2, 0.0), SKIN);
    for side in [-1.0, 1.0] {
        shape_mesh.block([0.045, 0.075, 0.03], at(0.085 * side, 0.2, -0.205), DARK);
        if kind == Kind::Swordsman {
            shape_mesh.drum(
                [0.075, 0.0],
                0.34,
                tipped(at(0.33 * side, 0.46, 0.0), 0.0, -0.7 * side),
                0xfff4dd,
            );
        }
    }
    match kind {
        Kind::Player => shape_mesh.ball(0.255, at(0.0, 0.28, 0.05), STEEL).block(
            [0.07, 0.2, 0.44],
            at(0.0, 0.55, 0.09),
            GOLD,
        ),
        Kind::Swordsman => shape_mesh.drum([0.28, 0.25], 0.44, at(0.0, 0.23, 0.0), IRON).block(
            [0.3, 0.06, 0.1],
            at(0.0, 0.25, -0.225),
            DARK,
        ),
        Kind::Champion => shape_mesh
            .drum([0.27, 0.25], 0.44, at(0.0, 0.23, 0.0), GOLD)
            .block([0.3, 0.06, 0.1], at(0.0, 0.25, -0.225), DARK)
            .block([0.1, 0.3, 0.62], at(0.0, 0.58, 0.08), 0xe8404a),
        Kind::Brute => shape_mesh.ball(0.25, at(0.0, 0.3, 0.04), IRON).block(
            [0.3, 0.2, 0.12],
            at(0.0, 0.04, -0.19),
            0xc9663f,
        ),
        Kind::Archer => shape_mesh.ball(0.27, at(0.0, 0.23, 0.09), main).drum(
            [0.27, 0.0],
            0.5,
            tipped(at(0.0, 0.56, 0.12), 0.35, 0.0),
            main,
        ),
    };
    shape_mesh
}

fn leg(kind: Kind) -> ShapeMesh {
    let mut shape_mesh = ShapeMesh::default();
    shape_mesh.drum(
        [0.085, 0.11],
        0.5,
        at(0.0, -0.27, 0.0),
        if kind == Kind::Player { 0xf0e4cc } else { DARK },
    );
    shape_mesh.drum([0.1, 0.115], 0.24, at(0.0, -0.56, 0.0), LEATHER).block(
        [0.19, 0.1, 0.3],
        at(0.0, -0.67, -0.05),
        LEATHER,
    );
    shape_mesh
}

fn arm(kind: Kind, side: i8) -> ShapeMesh {
    let ([main, _], mut shape_mesh, hand) =
        (livery(kind), ShapeMesh::default(), at(0.0, -0.48, 0.0));
    shape_mesh.drum([0.07, 0.09], 0.44, at(0.0, -0.22, 0.0), main).ball(0.09, hand, SKIN);
    match kind {
        Kind::Archer if side < 0 => {
            for end in [-1.0, 1.0] {
                shape_mesh.block(
                    [0.05, 0.05, 0.36],
                    hand * tipped(at(0.0, 0.02, 0.17 * end), -0.14 * end, 0.0),
                    LEATHER,
                );
                shape_mesh.block(
                    [0.04, 0.04, 0.4],
                    hand * tipped(at(0.0, 0.15, 0.5 * end), -0.58 * end, 0.0),
                    GOLD,
                );
            }
            shape_mesh.block([0.012, 0.012, 1.32], hand * at(0.0, 0.26, 0.0), 0xffffff);
        }
        Kind::Archer => {}
        _ => {
            shape_mesh.ball(
                if kind == Kind::Player { 0.13 } else { 0.19 },
                at(0.0, 0.0, 0.0),
                if kind == Kind::Player { STEEL } else { main },
            );
        }
    }
    if kind == Kind::Brute && side > 0 {
        let grip = tipped(hand, -2.3, 0.0);
        shape_mesh.block([0.07, 1.2, 0.07], grip * at(0.0, 0.42, 0.0), LEATHER).block(
            [0.3, 0.32, 0.56],
            grip * at(0.0, 1.0, 0.0),
            IRON,
        );
    } else if kind != Kind::Archer && side > 0 {
        let grip = tipped(hand, -2.3, 0.0);
        shape_mesh.block([0.05, 0.06, 0.32], grip * at(0.0, 0.12, 0.0), GOLD).block(
            [0.05, 0.24, 0.05],
            grip,
            LEATHER,
        );
        shape_mesh.block([0.03, 0.85, 0.12], grip * at(0.0, 0.57, 0.0), STEEL);
        shape_mesh.drum(
            [0.06, 0.0],
            0.16,
            grip * at(0.0, 1.075, 0.0).with_scale(Vec3::new(0.25, 1.0, 1.0)),
            STEEL,
        );
    }
    shape_mesh
}

/// It swings about the body's middle, from the left side to the front.
fn shield(kind: Kind) -> ShapeMesh {
    let ([main, dark], mut shape_mesh) = (livery(kind), ShapeMesh::default());
    let face = |out: f32| tipped(at(0.0, 0.0, -out), -FRAC_PI_2, 0.0);
    match kind {
        Kind::Player => shape_mesh
            .drum([0.38; 2], 0.05, face(0.54), GOLD)
            .drum([0.32; 2], 0.07, face(0.545), main)
            .drum([0.11, 0.05], 0.08, face(0.6), STEEL),
        _ => shape_mesh
            .block([0.6, 0.05, 0.85], face(0.64), IRON)
            .block([0.5, 0.07, 0.75], face(0.645), dark)
            .drum([0.13, 0.0], 0.16, face(0.74), STEEL),
    };
    shape_mesh
}
