//! A gate's bars let the hero see the undecided room beyond. They sink into the floor as it collapses.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::plans::*;

use super::signs::{LockSign, add_plate};
use crate::game::Step;
use crate::game::delve::COLLAPSE_TIME;
use crate::game::delve::floor::{Floor, FloorLevel};
use crate::look::shape_mesh::{MeshSpawner, ShapeMesh, at};

const HEIGHT: f32 = 2.5;
const IRON: u32 = 0x59607a;
const SHORTCUT: u32 = 0x8be08a;

/// With its door.
#[derive(Component)]
struct Bars(Entity);

#[derive(Component)]
struct Frame(Entity);

pub fn plugin(app: &mut App) {
    app.add_observer(build).add_systems(Update, (show, sink).in_set(Step::Show));
}

fn bars(door: &PlanDoor) -> ShapeMesh {
    let mut mesh = ShapeMesh::default();
    for x in (-3_i8..=3).map(|bar| f32::from(bar) * 0.36) {
        mesh.block([0.07, HEIGHT - 0.25, 0.07], at(x, (HEIGHT - 0.25) / 2.0, 0.0), IRON);
        mesh.drum([0.08, 0.0], 0.25, at(x, HEIGHT - 0.125, 0.0), 0xb8c0d4);
    }
    for y in [0.45, 1.95] {
        mesh.block([2.6, 0.11, 0.11], at(0.0, y, 0.0), IRON);
    }
    if door.is_one_way {
        // The bolt is on the side that it opens from.
        mesh.block([2.5, 0.24, 0.16], at(0.0, 1.2, -0.12), 0xa9713f);
    }
    mesh
}

/// What tells, even in the dark, that it is no plain gate.
fn emblem(door: &PlanDoor) -> Option<ShapeMesh> {
    let mut mesh = ShapeMesh::default();
    if let Some(sign) = door.lock.as_deref().map(LockSign::of) {
        add_plate(
            &mut mesh,
            sign.outline(),
            at(0.0, 1.3, 0.0).with_scale(Vec3::splat(0.45)),
            sign.rgb,
        );
        mesh.block([0.1, 0.28, 0.16], at(0.0, 1.28, 0.0), 0x15131f);
    } else if door.is_one_way {
        // An arrow on top points the way that it leads.
        let arrow = [Vec2::Y, Vec2::new(-0.9, -0.4), Vec2::new(0.9, -0.4)];
        let flat = at(0.0, HEIGHT - 0.1, 0.1)
            .with_rotation(Quat::from_rotation_x(std::f32::consts::FRAC_PI_2));
        add_plate(&mut mesh, arrow.into_iter(), flat.with_scale(Vec3::splat(0.45)), SHORTCUT);
        mesh.block([0.26, 0.13, 0.45], at(0.0, HEIGHT - 0.1, -0.3), SHORTCUT);
    } else {
        return None;
    }
    Some(mesh)
}

fn build(
    added: On<Add, PlanDoor>,
    doors: Query<(&PlanDoor, &Transform)>,
    levels: Query<(), With<FloorLevel>>,
    mut spawner: MeshSpawner,
    mut commands: Commands,
) {
    let Some((door, &place)) =
        doors.get(added.entity).ok().filter(|(door, _)| levels.contains(door.level))
    else {
        return;
    };
    // This takes the place of the plugin's plain bar.
    commands.entity(added.entity).insert(Visibility::Hidden);
    let (mut frame, trim) = (
        ShapeMesh::default(),
        door.lock.as_deref().map_or(0x8c96aa, |lock| LockSign::of(lock).rgb),
    );
    frame.block([3.0, 0.06, 0.4], at(0.0, 0.02, 0.0), 0x3a3e52);
    for x in [-1.38, 1.38] {
        frame.block([0.24, HEIGHT, 0.34], at(x, HEIGHT / 2.0, 0.0), IRON).ball(
            0.2,
            at(x, HEIGHT + 0.12, 0.0),
            trim,
        );
    }
    let frame = commands
        .spawn((Frame(added.entity), spawner.build(&mut frame), place, ChildOf(door.level)))
        .id();
    let mut grille =
        commands.spawn((Bars(added.entity), spawner.build(&mut bars(door)), ChildOf(frame)));
    if let Some(mut emblem) = emblem(door) {
        grille.with_child((spawner.glowing(&mut emblem), NotShadowCaster));
    }
}

/// A gate between two undecided rooms is not there yet.
fn show(
    mut frames: Query<(&Frame, &mut Visibility)>,
    doors: Query<&PlanDoor>,
    undecided: Query<(), With<Undecided>>,
) {
    for (&Frame(door), mut visibility) in &mut frames {
        let is_shown = doors
            .get(door)
            .is_ok_and(|door| door.rooms.iter().any(|&room| !undecided.contains(room)));
        visibility.set_if_neq(if is_shown { Visibility::Inherited } else { Visibility::Hidden });
    }
}

fn sink(
    mut all: Query<(&Bars, &mut Transform, &mut Visibility)>,
    closed: Query<(), With<Closed>>,
    (floor, time): (If<Res<Floor>>, Res<Time>),
) {
    for (&Bars(door), mut place, mut visibility) in &mut all {
        let (lowest, seconds) = match floor.opening {
            // Until the room is there, some of it stays in the way.
            Some(opening) if opening.door == door => {
                (0.7 - HEIGHT, 1.4 * COLLAPSE_TIME.as_secs_f32())
            }
            _ if closed.contains(door) => continue,
            _ => (-HEIGHT, 0.35),
        };
        if place.translation.y > lowest {
            place.translation.y =
                (place.translation.y - HEIGHT * time.delta_secs() / seconds).max(lowest);
        } else if lowest == -HEIGHT {
            visibility.set_if_neq(Visibility::Hidden);
        }
    }
}
