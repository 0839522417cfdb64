//! A click collapses the block under the pointer anew.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{LoadedChunks, Pin, WorldCell};

use super::Town;
use super::hero::Hero;
use crate::look::shape_mesh::MeshSpawner;
use crate::orbit::GroundClicked;
use crate::screen::Screen;
use crate::theme::PanelAreas;

/// The cells on each side of the one that is clicked.
const REACH: u32 = 3;
const FENCE_HEIGHT: f32 = 9.0;

/// Shows the block that a click would change.
#[derive(Component)]
struct Fence;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Explore), spawn_fence)
        .add_systems(Update, move_fence.run_if(in_state(Screen::Explore)))
        .add_observer(rebuild)
        .add_observer(clear_message)
        .add_observer(refuse);
}

fn spawn_fence(mut spawner: MeshSpawner, mut commands: Commands) {
    let mut walls = Rectangle::new(1.0, 1.0).mesh().build().translated_by(Vec3::new(0.0, 0.5, 0.5));
    // It fades towards its top.
    walls.insert_attribute(
        Mesh::ATTRIBUTE_COLOR,
        [0.0, 0.0, 1.0, 1.0].map(|alpha| [1.0, 1.0, 1.0, alpha]).to_vec(),
    );
    commands
        .spawn((Fence, Transform::IDENTITY, Visibility::Hidden, DespawnOnExit(Screen::Explore)))
        .with_children(|fence| {
            for side in 0..4 {
                let turn = Quat::from_rotation_y(side as f32 * std::f32::consts::FRAC_PI_2);
                fence.spawn((
                    spawner.tinted(walls.clone(), Color::srgba(1.0, 0.72, 0.1, 0.8)),
                    Transform::from_rotation(turn),
                ));
            }
        });
}

fn column_hit(ray: Ray3d, physics: &ReadRapierContext, tiles: &EndlessTiles) -> Option<WorldCell> {
    let (_, distance) = physics.single().ok()?.cast_ray(
        ray.origin,
        *ray.direction,
        1000.0,
        true,
        QueryFilter::only_fixed(),
    )?;
    Some(WorldCell { layer: 0, ..tiles.cell_at(ray.get_point(distance + 0.05)) })
}

fn move_fence(
    fence: Single<(&mut Transform, &mut Visibility), With<Fence>>,
    (camera, window): (Single<(&Camera, &GlobalTransform)>, Single<&Window>),
    tiles: Single<&EndlessTiles>,
    physics: ReadRapierContext,
    areas: Res<PanelAreas>,
) {
    let ((mut place, mut visibility), (camera, eye)) = (fence.into_inner(), *camera);
    let ray = window
        .cursor_position()
        .filter(|&at| !areas.contains(at))
        .and_then(|at| camera.viewport_to_world(eye, at).ok());
    let cell = ray.and_then(|ray| column_hit(ray, &physics, &tiles));
    *visibility = if cell.is_some() { Visibility::Inherited } else { Visibility::Hidden };
    if let Some(cell) = cell {
        let width = tiles.level().model().cell_width() * (2 * REACH + 1) as f32 + 0.1;
        *place = Transform::from_translation(tiles.centre(cell)).with_scale(Vec3::new(
            width,
            FENCE_HEIGHT,
            width,
        ));
    }
}

fn rebuild(
    clicked: On<GroundClicked>,
    town: Single<(Entity, &Town, &EndlessTiles, &LoadedChunks)>,
    (eye, hero): (Single<&GlobalTransform, With<Camera>>, Single<&Transform, With<Hero>>),
    chunks: Query<&GeneratedTiles>,
    physics: ReadRapierContext,
    mut commands: Commands,
) {
    let (entity, town, tiles, loaded) = *town;
    let ray =
        Dir3::new(clicked.0 - eye.translation()).ok().map(|way| Ray3d::new(eye.translation(), way));
    let Some(centre) = ray.and_then(|ray| column_hit(ray, &physics, tiles)) else { return };
    let mut request = Recollapse::around(
        entity,
        centre,
        REACH,
        tiles.level().seed().wrapping_add(town.rebuilt_blocks + 1),
    );
    // The hero's own column stays, so that no house is built on them.
    let here = tiles.cell_at(hero.translation);
    if here.x.abs_diff(centre.x).max(here.y.abs_diff(centre.y)) <= REACH.into() {
        for cell in (0..tiles.level().layers()).map(|layer| WorldCell { layer, ..here }) {
            if let Some(placed) = loaded
                .get(cell)
                .and_then(|(chunk, within)| chunks.get(chunk).ok()?.map().get(within))
            {
                request = request.with(Pin::in_world(cell, placed));
            }
        }
    }
    commands.trigger(request);
    commands.entity(entity).entry::<Town>().and_modify(|mut town| town.rebuilt_blocks += 1);
}

fn clear_message(edited: On<EndlessEdited>, mut town: Single<&mut Town>) {
    debug!("a block is rebuilt, with {} new tiles", edited.cells.len());
    town.message = None;
}

fn refuse(failed: On<GenerationFailed>, mut towns: Query<&mut Town, With<EndlessTiles>>) {
    if let Ok(mut town) = towns.get_mut(failed.entity) {
        town.message = Some("Nothing new fits there that keeps the streets joined. Try again, or a little to the side.".to_owned());
    }
}
