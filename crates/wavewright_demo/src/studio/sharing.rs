//! Copy link, in a browser.

use bevy_egui::egui::{self, RichText, Ui};
use bevy_wavewright::wavewright::recipe::Recipe;

use crate::link::Link;
use crate::platform;
use crate::theme::{ALARM, sentence};

#[derive(Default)]
pub struct Sharing {
    /// As it was in the last frame.
    recipe: Option<Recipe>,
    refusal: Option<String>,
}

impl Sharing {
    pub fn offer(&mut self, ui: &mut Ui, recipe: &Recipe) {
        let Some(show_link) = platform::SHOW_LINK else { return };
        if self.recipe.as_ref() != Some(recipe) && self.recipe.replace(recipe.clone()).is_some() {
            self.refusal = None;
            platform::forget_link();
        }
        let button = ui.add_sized([ui.available_width(), 24.0], egui::Button::new("Copy link"));
        let is_clicked =
            button.on_hover_text("An address that opens this recipe, with its seed").clicked();
        if is_clicked {
            let shown = Link::Recipe(recipe.clone().into()).to_text().map(|text| show_link(&text));
            self.refusal = shown.err().map(|error| sentence(&error.to_string()));
        }
        if let Some(refusal) = &self.refusal {
            let label = ui.label(RichText::new(refusal).size(13.0).color(ALARM));
            if is_clicked {
                label.scroll_to_me(None);
            }
        }
    }
}
