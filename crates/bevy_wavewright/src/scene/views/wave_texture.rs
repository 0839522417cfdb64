use bevy::image::ImageSampler;
use bevy::prelude::*;

use crate::generation::{PixelWave, PixelsChanged};
use crate::scene::meshes::image_of;

/// Keeps a generator's [`PixelWave`] in an image, for a material or an interface of your own. Only the
/// pixels that change are rewritten. When the run ends, the image is the result.
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[type_path = "bevy_wavewright::views::wave_texture"]
pub struct WaveTexture {
    #[reflect(ignore)]
    image: Option<Handle<Image>>,
    #[reflect(ignore)]
    is_current: bool,
}

impl WaveTexture {
    /// The image, once a run has begun. Each run has a new one, and marks this component as changed.
    pub fn image(&self) -> Option<&Handle<Image>> {
        self.image.as_ref()
    }
}

pub(super) fn mark_stale(inserted: On<Insert, PixelWave>, mut textures: Query<&mut WaveTexture>) {
    if let Ok(mut texture) = textures.get_mut(inserted.entity) {
        texture.is_current = false;
    }
}

pub(super) fn renew(
    mut textures: Query<(&PixelWave, &mut WaveTexture)>,
    mut images: ResMut<Assets<Image>>,
) {
    for (wave, mut texture) in textures.iter_mut().filter(|(_, texture)| !texture.is_current) {
        let image = image_of(wave.picture(), ImageSampler::nearest());
        *texture = WaveTexture { image: Some(images.add(image)), is_current: true };
    }
}

pub(super) fn paint_changes(
    changed: On<PixelsChanged>,
    textures: Query<&WaveTexture>,
    mut images: If<ResMut<Assets<Image>>>,
) {
    let handle = textures
        .get(changed.entity)
        .ok()
        .filter(|texture| texture.is_current)
        .and_then(WaveTexture::image);
    let Some(mut image) = handle.and_then(|handle| images.get_mut(handle)) else { return };
    let width = image.width() as usize;
    let pixels = image.data.as_deref_mut().unwrap_or_default().as_chunks_mut().0;
    for cell in &changed.cells {
        if let Some(pixel) = pixels.get_mut(cell.at.y as usize * width + cell.at.x as usize) {
            *pixel = cell.colour.0;
        }
    }
}
