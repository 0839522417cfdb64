use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use bevy_egui::egui::{self, Ui};
use wavewright::Picture;

/// Pictures as egui's textures. One that was not shown in a frame is dropped.
#[derive(Default)]
pub struct Textures {
    by_key: HashMap<u64, (egui::TextureHandle, bool)>,
    /// The context that they belong to.
    owner: Option<egui::Context>,
}

impl Textures {
    /// `key` must change whenever the picture does.
    pub fn image(
        &mut self,
        ui: &Ui,
        key: impl Hash,
        picture: impl FnOnce() -> Picture,
    ) -> egui::Image<'static> {
        let key = self.by_key.hasher().hash_one(key);
        let (texture, is_in_use) = self.by_key.entry(key).or_insert_with(|| {
            let picture = picture();
            // The graphics card takes none larger.
            let size = picture.size();
            let stride = size
                .width
                .max(size.height)
                .div_ceil(ui.input(|input| input.max_texture_side) as u32)
                .max(1);
            let kept = picture.iter().filter(|(at, _)| at.x % stride == 0 && at.y % stride == 0);
            let bytes: Vec<u8> = kept.flat_map(|(_, pixel)| pixel.0).collect();
            let image = egui::ColorImage::from_rgba_unmultiplied(
                [size.width, size.height].map(|side| side.div_ceil(stride) as usize),
                &bytes,
            );
            let options = egui::TextureOptions {
                minification: egui::TextureFilter::Linear,
                ..egui::TextureOptions::NEAREST
            };
            (ui.ctx().load_texture("wavewright", image, options), true)
        });
        *is_in_use = true;
        egui::Image::new(&*texture)
    }

    pub fn sweep(&mut self, context: &egui::Context) {
        if self.owner.replace(context.clone()).is_some_and(|old| old != *context) {
            self.by_key.clear();
        }
        self.by_key.retain(|_, (_, is_in_use)| std::mem::take(is_in_use));
    }
}
