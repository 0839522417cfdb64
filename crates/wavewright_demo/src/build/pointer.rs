//! Clicks and keys, and the mark that shows where a click would build.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy_wavewright::WavewrightSystems;
use bevy_wavewright::corners::*;

use super::blocks::{self, PAINTS};
use super::{Tool, Town};
use crate::look::shape_mesh::{MeshSpawner, ShapeMesh, tinted};
use crate::orbit::Clicked;
use crate::screen::Screen;
use crate::theme::PanelAreas;

const DIGITS: [KeyCode; PAINTS.len()] = {
    use KeyCode::*;
    [Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0]
};
/// A depth bias of some metres, so that no roof or quay hides the mark.
const SHOWS_THROUGH: f32 = 600_000.0;
const MARK_WIDTH: f32 = 0.09;

/// The player has built or cleared a block.
#[derive(Event)]
pub struct Built {
    pub corner: Corner,
    pub place: Vec3,
    pub is_added: bool,
}

#[derive(Component, Default)]
struct Mark(Vec<Vec3>);

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Build), spawn_mark)
        .add_systems(
            Update,
            (follow_keys, move_mark.run_if(not(resource_exists::<super::StartsWithSample>)))
                .before(WavewrightSystems::Build),
        )
        .add_observer(click);
}

fn click(
    clicked: On<Clicked>,
    town: Single<(&mut Town, &mut Corners)>,
    keys: Res<ButtonInput<KeyCode>>,
    mut commands: Commands,
) {
    let (mut town, mut corners) = town.into_inner();
    let Some(target) = blocks::target(&corners, clicked.ray) else { return };
    let tool = match clicked.button {
        MouseButton::Left if keys.any_pressed([KeyCode::ShiftLeft, KeyCode::ShiftRight]) => {
            Tool::Paint
        }
        MouseButton::Left => town.tool,
        MouseButton::Right => Tool::Remove,
        _ => return,
    };
    let (corner, paint) = match tool {
        Tool::Paint => (target.block.filter(|own| own.level > 0), Some(PAINTS[town.paint].1)),
        Tool::Build => (target.free, Some(PAINTS[town.paint].1)),
        Tool::Remove => (target.block, None),
    };
    let Some((corner, place)) = corner.and_then(|own| Some((own, corners.position(own)?.into())))
    else {
        return;
    };
    town.edit(&mut corners, |corners| blocks::set(corners, corner, paint));
    debug!(
        "a block is {} at level {}",
        if paint.is_some() { "built" } else { "cleared" },
        corner.level
    );
    commands.trigger(Built { corner, place, is_added: paint.is_some() });
}

fn follow_keys(town: Single<(&mut Town, &mut Corners)>, keys: Res<ButtonInput<KeyCode>>) {
    let (mut town, mut corners) = town.into_inner();
    if let Some(paint) = DIGITS.iter().position(|&key| keys.just_pressed(key)) {
        town.paint = paint;
    }
    let is_shifted = keys.any_pressed([KeyCode::ShiftLeft, KeyCode::ShiftRight]);
    if keys.just_pressed(KeyCode::KeyY) || (keys.just_pressed(KeyCode::KeyZ) && is_shifted) {
        town.redo(&mut corners);
    } else if keys.just_pressed(KeyCode::KeyZ) {
        town.undo(&mut corners);
        debug!("a step is undone");
    }
}

fn spawn_mark(mut spawner: MeshSpawner, mut commands: Commands) {
    let material =
        StandardMaterial { depth_bias: SHOWS_THROUGH, ..tinted(Color::WHITE.with_alpha(0.85)) };
    let look = (
        Mesh3d(spawner.meshes.add(band(&[Vec3::ZERO; 3]))),
        MeshMaterial3d(spawner.materials.add(material)),
        NotShadowCaster,
    );
    commands.spawn((Mark::default(), look, Visibility::Hidden, DespawnOnExit(Screen::Build)));
}

fn move_mark(
    corners: Single<&Corners>,
    mark: Single<(&mut Mark, &mut Mesh3d, &mut Visibility)>,
    (window, camera): (Single<&Window>, Single<(&Camera, &GlobalTransform)>),
    (areas, picture): (Res<PanelAreas>, Option<Res<super::export::TakingPicture>>),
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let (mut mark, mut mesh, mut visibility) = mark.into_inner();
    let pointer = window.cursor_position().filter(|&own| !areas.contains(own) && picture.is_none());
    let ray = pointer.and_then(|own| camera.0.viewport_to_world(camera.1, own).ok());
    let target = ray.and_then(|ray| blocks::target(&corners, ray));
    visibility.set_if_neq(if target.is_some() {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
    if let Some(target) = target.filter(|own| own.outline != mark.0) {
        (mesh.0, mark.0) = (meshes.add(band(&target.outline)), target.outline);
    }
}

/// A line along the inside of an outline.
fn band(outline: &[Vec3]) -> Mesh {
    let middle = outline.iter().sum::<Vec3>() / outline.len() as f32;

    let mut shape = ShapeMesh::default();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let corners = [from, to, to.lerp(middle, MARK_WIDTH), from.lerp(middle, MARK_WIDTH)];
        shape.face(&corners, 0xffffff);
    }
    shape.build()
}
