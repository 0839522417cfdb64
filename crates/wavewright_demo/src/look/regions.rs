//! A fence of light around the region that is about to collapse, and a low one where the player's power points.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::tiles::Layout;

use super::shape_mesh::{MeshSpawner, ShapeMesh, colour};
use crate::game::Step;
use crate::game::ground::changes::{Cause, Change, Changes};
use crate::game::ground::{Ground, outline};
use crate::game::player::Player;

const SHIFT: u32 = 0xd040ff;
const POWER: u32 = 0x3fe0f0;
const FLOOR: f32 = 0.06;
/// The fence is this far outside the cells, or it would flicker on their walls.
const OUTSET: f32 = 0.08;
/// A shift has posts, so that it shows on every storey without hiding a duel.
const POST: Vec2 = Vec2::new(0.14, 11.0);

#[derive(Component)]
struct Fence;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, |mut spawner: MeshSpawner, mut commands: Commands| {
        commands.spawn((
            Fence,
            spawner.tinted(Cuboid::default().into(), Color::WHITE),
            Visibility::Hidden,
            NoFrustumCulling,
        ));
    })
    .add_systems(Update, draw.in_set(Step::Show));
}

fn draw(
    fence: Single<(&Mesh3d, &mut Visibility), With<Fence>>,
    (tiles, player): (
        Option<Single<(&Ground, &GeneratedTiles)>>,
        Option<Single<&Transform, With<Player>>>,
    ),
    (changes, time): (Res<Changes>, Res<Time>),
    mut meshes: ResMut<Assets<Mesh>>,
) -> Result {
    let (mesh, mut visibility) = fence.into_inner();
    let shown = tiles.zip(player).and_then(|(ground, player)| {
        let (ground, tiles) = *ground;
        let (layout, pulse) =
            (tiles.map().layout(), 0.75 + 0.2 * ops::sin(time.elapsed_secs() * 9.0));
        match changes.current {
            Some(change) => Some(walls(
                layout,
                change,
                if change.cause == Cause::Shift { 0.9 } else { 1.5 },
                pulse,
            )),
            None if changes.charge == 1.0 => Change::aimed_from(&player, ground, tiles.map())
                .map(|aim| walls(layout, aim, 0.2, 0.35)),
            None => None,
        }
    });
    visibility.set_if_neq(if shown.is_some() { Visibility::Inherited } else { Visibility::Hidden });
    if let Some(shown) = shown {
        meshes.insert(&mesh.0, shown)?;
    }
    Ok(())
}

/// They fade towards their top.
fn walls(layout: &Layout, change: Change, height: f32, alpha: f32) -> Mesh {
    let (centre, reach, last) = ([change.centre.x, change.centre.y], change.reach(), layout.size());
    let corners = outline(
        layout,
        centre.map(|own| own.saturating_sub(reach)),
        [(centre[0] + reach).min(last.width - 1), (centre[1] + reach).min(last.height - 1)],
    );
    let is_shift = change.cause == Cause::Shift;
    let floor = Vec3::Y * (FLOOR + layout.centre(change.centre)[1]);
    let middle = corners.iter().sum::<Vec3>() / corners.len() as f32;
    let corners: Vec<Vec3> = corners
        .iter()
        .map(|&corner| corner + (corner - middle).signum().with_y(0.0) * OUTSET)
        .collect();
    let (mut shape_mesh, mut quads) = (ShapeMesh::default(), 0);
    let mut quad = |from: Vec3, to: Vec3, height: f32| {
        shape_mesh.face(&[from, to, to + Vec3::Y * height, from + Vec3::Y * height], 0);
        quads += 1;
    };
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        quad(from + floor, to + floor, height);
        for across in [Vec3::X, Vec3::Z].into_iter().filter(|_| is_shift) {
            quad(from - across * POST.x / 2.0, from + across * POST.x / 2.0, POST.y);
        }
    }
    let tint = colour(if is_shift { SHIFT } else { POWER });
    let quad = [alpha, alpha, 0.0, alpha, 0.0, 0.0]
        .map(|alpha| tint.with_alpha(alpha).to_linear().to_f32_array());
    shape_mesh.build().with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, quad.repeat(quads))
}
