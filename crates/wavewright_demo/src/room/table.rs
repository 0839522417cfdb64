//! The model on the table is the very ground that the next bout has.

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::hall::TABLE_TOP;
use crate::game::choices::Choices;
use crate::game::game_assets::GameAssets;
use crate::game::ground::plan::{self, GroundKind};
use crate::screen::Screen;

const MODEL_WIDTH: f32 = 2.95;
/// A grown grid is wider than the straight one.
const TWISTED_SHARE: f32 = 0.8;

/// With the choices that make a difference to it.
#[derive(Component)]
pub struct Model(Choices);

pub fn remodel(
    (game_assets, choices, screen): (Res<GameAssets>, Res<Choices>, Res<State<Screen>>),
    shown: Option<Single<(Entity, &Model)>>,
    mut commands: Commands,
) {
    let wanted = Choices {
        blocks_off: default(),
        difficulty: Choices::default().difficulty,
        cards: choices.cards.iter().copied().filter(|card| card.changes_ground()).collect(),
        ..choices.clone()
    };
    if let Some((entity, Model(shown))) = shown.map(Single::into_inner) {
        if *shown == wanted {
            return;
        }
        commands.entity(entity).despawn();
    }
    let generator = plan::generator(&game_assets, &choices);
    let width = generator.recipe().size.width as f32 * game_assets.tiles(&choices).set.cell_width();
    let scale =
        MODEL_WIDTH / width * if generator.recipe().shape.is_some() { TWISTED_SHARE } else { 1.0 };
    let lift = if choices.ground == GroundKind::Town { 0.02 } else { 0.04 };
    commands.spawn((
        Model(wanted),
        generator,
        TileScene::default(),
        Budget::Paced(Duration::from_millis(500)),
        NavMeshRole::Ignored,
        Transform::from_translation(TABLE_TOP + Vec3::Y * lift).with_scale(Vec3::splat(scale)),
        DespawnOnExit(**screen),
    ));
}

/// Where there is no body to stand beside it.
pub fn look_down(mut camera: Single<&mut Transform, With<Camera>>, time: Res<Time>) {
    let turn = Quat::from_rotation_y(0.2 + 0.1 * ops::sin(time.elapsed_secs() * 0.25));
    **camera = Transform::from_translation(TABLE_TOP + turn * Vec3::new(0.0, 2.5, 3.6))
        .looking_at(TABLE_TOP + turn * Vec3::Z * 0.75, Vec3::Y);
}
