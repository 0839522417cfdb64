//! Ready-made ways to show a [`WaveTexture`].

use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::WaveTexture;
use crate::base::{ViewChildren, cell_to_local};
use crate::generation::PixelWave;
use crate::scene::meshes::{matte, spawn_mesh};

/// Clear of a level's floor.
const LIFT: f32 = 0.03;

/// Shows a generator's wave as its entity's `Sprite`, one unit a pixel.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(WaveTexture, Sprite)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::views::wave_views"]
pub struct WaveSprite;

/// Shows a generator's wave lying flat in 3D, one unit a pixel, just above where a
/// [`LevelScene`](crate::LevelScene) on the same entity has its floor.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(WaveTexture, Transform, Visibility)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::views::wave_views"]
pub struct WavePlane;

pub(super) fn show_sprites(
    mut sprites: Query<
        (&WaveTexture, &mut Sprite),
        (With<WaveSprite>, Or<(Changed<WaveTexture>, Added<WaveSprite>)>),
    >,
) {
    for (texture, mut sprite) in &mut sprites {
        if let Some(image) = texture.image() {
            sprite.image = image.clone();
        }
    }
}

pub(super) fn show_planes(
    planes: Query<
        (Entity, &PixelWave, &WaveTexture),
        (With<WavePlane>, Or<(Changed<WaveTexture>, Added<WavePlane>)>),
    >,
    mut commands: Commands,
) {
    for (entity, wave, texture) in &planes {
        let size = wave.picture().size();
        let half = UVec2::new(size.width, size.height).as_vec2() / 2.0;
        let material = StandardMaterial {
            base_color_texture: texture.image().cloned(),
            alpha_mode: AlphaMode::Mask(0.5),
            ..matte()
        };
        let extras = (
            Name::new("Wave"),
            NotShadowCaster,
            Transform::from_translation(cell_to_local(size, half).with_y(LIFT)),
        );
        commands.entity(entity).queue_silenced(move |mut owner: EntityWorldMut| {
            ViewChildren::<WavePlane>::clear(&mut owner);
            spawn_mesh::<WavePlane>(
                &mut owner,
                Some(Plane3d::new(Vec3::Y, half).into()),
                material,
                extras,
            );
        });
    }
}
