//! Shows on the example what it would need for better levels.

use bevy_egui::egui::{CollapsingHeader, Ui};
use wavewright::Picture;
use wavewright::tiles::Tileset;

use crate::panels::widgets::Textures;

const MOST_HEIGHT: f32 = 240.0;

/// `edition` changes whenever the tileset does.
pub fn show(ui: &mut Ui, tileset: &Tileset, edition: u64, textures: &mut Textures) {
    let flaws = tileset.example_flaws();
    let Some(first) = flaws.first() else { return };
    CollapsingHeader::new("What the example lacks").default_open(true).show(ui, |ui| {
        let blank = || Picture::from_fn(wavewright::Size::new(1, 1), |_| Default::default());
        let image = textures.image(ui, ("example", edition), || {
            tileset.example_picture(first.example()).unwrap_or_else(blank)
        });
        let room = bevy_egui::egui::vec2(ui.available_width(), MOST_HEIGHT);
        ui.add(image.fit_to_exact_size(room).alt_text("The example, with its flaws marked"));
        for flaw in flaws {
            ui.label(flaw.to_string());
        }
    });
}
