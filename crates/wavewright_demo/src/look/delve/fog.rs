//! An undecided cell flickers through ghosts of the tiles that it may become.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, TileMap};
use bevy_wavewright::wavewright::tiles::TileVariant;

use crate::game::delve::COLLAPSE_TIME;
use crate::game::delve::floor::{Floor, FloorLevel};
use crate::game::player::PlayerSighting;
use crate::look::shape_mesh::{ShapeMesh, colour};
use crate::screen::Screen;

const SEEN_WITHIN: f32 = 26.0;
const CHANGES_PER_SECOND: f32 = 1.3;
/// Over so many metres, up to the furthest, ghosts shrink to nothing.
const FADING: f32 = 8.0;
/// One cell of floor in so many shows furniture at a time.
const FLOORS_PER_PIECE: usize = 3;

/// The meshes of unturned tiles.
#[derive(Resource)]
struct GhostLooks {
    material: Handle<StandardMaterial>,
    chip: Handle<StandardMaterial>,
    walls: Vec<Handle<Mesh>>,
    furniture: Vec<Handle<Mesh>>,
    corners: [Handle<Mesh>; 2],
}

const CORNERS: [&str; 2] = ["inner corner", "outer corner"];

#[derive(Component)]
#[relationship(relationship_target = Haunted)]
struct GhostOf(Entity);

#[derive(Component)]
#[relationship_target(relationship = GhostOf, linked_spawn)]
struct Haunted(Entity);

#[derive(Component)]
struct Ghost {
    shape: Shape,
    /// From 0 to 1, so that no two change together.
    phase: f32,
}

#[derive(Clone, Copy)]
enum Shape {
    Wall,
    Furniture,
    Corner(usize),
}

pub fn plugin(app: &mut App) {
    app.add_observer(make_looks.run_if(in_state(Screen::Delve)))
        .add_systems(
            Update,
            (light_chips, haunt, flicker)
                .chain()
                .after(WavewrightSystems::Build)
                .run_if(resource_exists::<GhostLooks>),
        )
        .add_systems(Update, watch_collapses.run_if(in_state(Screen::Delve)));
}

fn watch_collapses(floor: Res<Floor>, mut budget: Single<&mut Budget, With<FloorLevel>>) {
    if floor.is_ready {
        budget.set_if_neq(Budget::Paced(COLLAPSE_TIME));
    }
}

/// Without its floor. It takes no light, so its faces are shaded here.
fn ghost_of(variant: &TileVariant, map: &TileMap) -> Mesh {
    let prop = variant.prop(Cell::default(), map.seed());
    let (own, mut ghost) = (variant.meshes(), ShapeMesh::default());
    for mesh in own.iter().chain(prop.iter().flat_map(|prop| prop.model_meshes())) {
        for triangle in &mesh.triangles {
            let corners = triangle.map(|at| {
                Vec3::from(mesh.positions[at as usize]).max(Vec3::new(f32::MIN, 0.0, f32::MIN))
            });
            let shade = 0.62
                + 0.38
                    * Vec3::from(mesh.normals[triangle[0] as usize])
                        .dot(Vec3::new(0.45, 0.85, 0.27));
            if corners.iter().any(|corner| corner.y > 0.1) {
                ghost.face(&corners, 0x01_0101 * (255.0 * shade.clamp(0.0, 1.0)) as u32);
            }
        }
    }
    ghost.build()
}

fn make_looks(
    done: On<TilesGenerated>,
    floor: Res<Floor>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
    mut commands: Commands,
) {
    if floor.is_ready {
        return;
    }
    let mut ghosts = |suits: &dyn Fn(&TileVariant) -> bool| -> Vec<Handle<Mesh>> {
        let unturned = done.map.model().variants().iter().filter(|own| own.placed().variant() == 0);
        unturned.filter(|own| suits(own)).map(|own| meshes.add(ghost_of(own, &done.map))).collect()
    };
    let glow =
        |tint: Color, alpha_mode| StandardMaterial { unlit: true, alpha_mode, ..tint.into() };
    commands.insert_resource(GhostLooks {
        walls: ghosts(&|own| own.placed().has_tag("straight") && own.weight() > 0.0),
        furniture: ghosts(&|own| own.placed().has_tag("standing")),
        corners: CORNERS
            .map(|name| ghosts(&|own| own.placed().tile() == name).pop().unwrap_or_default()),
        material: materials.add(glow(colour(0x6f86ff).with_alpha(0.13), AlphaMode::Add)),
        chip: materials.add(glow(colour(0x7f96ff), AlphaMode::Opaque)),
    });
}

/// The plugin's chips take light, and here there is none.
fn light_chips(
    mut cells: Query<
        (&UndecidedCell, &mut MeshMaterial3d<StandardMaterial>),
        Changed<UndecidedCell>,
    >,
    levels: Query<(), With<FloorLevel>>,
    looks: Res<GhostLooks>,
) {
    for (_, mut material) in cells.iter_mut().filter(|(cell, _)| levels.contains(cell.level)) {
        material.0 = looks.chip.clone();
    }
}

fn haunt(
    cells: Query<(Entity, &UndecidedCell, &Transform), Without<Haunted>>,
    levels: Query<&GeneratedTiles, With<FloorLevel>>,
    looks: Res<GhostLooks>,
    mut commands: Commands,
) {
    for (entity, undecided, place) in &cells {
        let Some(hidden) =
            levels.get(undecided.level).ok().and_then(|own| own.map().variant(undecided.cell))
        else {
            continue;
        };
        let shape = match CORNERS.iter().position(|&name| name == hidden.placed().tile()) {
            Some(corner) => Shape::Corner(corner),
            None if hidden.placed().has_tag("straight") => Shape::Wall,
            None => Shape::Furniture,
        };
        let Cell { x, y, .. } = undecided.cell;
        commands.spawn((
            Ghost { shape, phase: (0.618 * (x * 7 + y * y * 3 + x * y) as f32).fract() },
            GhostOf(entity),
            (Mesh3d::default(), MeshMaterial3d(looks.material.clone()), NotShadowCaster),
            Transform::from_translation(place.translation)
                .with_rotation(Quat::from_rotation_y(hidden.turn())),
            Visibility::Hidden,
        ));
    }
}

fn flicker(
    mut ghosts: Query<(&Ghost, &mut Mesh3d, &mut Transform, &mut Visibility)>,
    (looks, sighting, screen, time): (
        Res<GhostLooks>,
        Res<PlayerSighting>,
        Res<State<Screen>>,
        Res<Time>,
    ),
) {
    for (ghost, mut mesh, mut place, mut visibility) in &mut ghosts {
        let nearness = ((SEEN_WITHIN - place.translation.distance(sighting.place.translation))
            / FADING)
            .min(1.0);
        let beats = time.elapsed_secs() * CHANGES_PER_SECOND + 97.0 * ghost.phase;
        let pick = (beats as usize).wrapping_mul(0x9e37_79b1) >> 8;
        let shown = match ghost.shape {
            Shape::Wall => looks.walls.get(pick % looks.walls.len().max(1)),
            Shape::Furniture => {
                looks.furniture.get(pick % (FLOORS_PER_PIECE * looks.furniture.len()).max(1))
            }
            Shape::Corner(corner) => looks.corners.get(corner),
        };
        let Some(shown) = shown.filter(|_| nearness > 0.0 && **screen == Screen::Delve) else {
            visibility.set_if_neq(Visibility::Hidden);
            continue;
        };
        visibility.set_if_neq(Visibility::Inherited);
        if mesh.0 != *shown {
            mesh.0 = shown.clone();
        }
        // Each rises, and sinks again before the next comes.
        let swell = ops::sin(beats.fract() * std::f32::consts::PI).abs().sqrt();
        let least = if matches!(ghost.shape, Shape::Furniture) { 0.05 } else { 0.4 };
        place.scale.y = (least.lerp(1.0, swell) * nearness).max(0.01);
    }
}
