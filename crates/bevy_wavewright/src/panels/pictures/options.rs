//! The options of the overlapping model.

use bevy_egui::egui::{Button, Ui};
use wavewright::recipe::OverlapRecipe;
use wavewright::{Choice, Settings};

use crate::panels::PanelContext;
use crate::panels::widgets::{heading, number, size, slider, switch};

pub fn show(
    ui: &mut Ui,
    context: &mut PanelContext,
    own: &mut OverlapRecipe,
    settings: &mut Settings,
) {
    heading(ui, "Result");
    size(ui, &mut own.size, 512, "the result, in pixels");
    let options = &mut own.options;
    switch(
        ui,
        &mut options.periodic_output,
        "Tiles seamlessly",
        "Its left edge continues its right, and its top its bottom",
    );
    switch(
        ui,
        &mut options.ground,
        "Has a ground",
        "The sample's bottom row is kept to the bottom",
    );
    match_shares(ui, &mut options.match_shares);
    heading(ui, "Sample");
    slider(
        ui,
        &mut options.n,
        2..=5,
        "Window",
        "The side of the patterns. Larger keeps closer to the sample.",
    );
    slider(
        ui,
        &mut options.symmetry,
        1..=8,
        "Symmetry",
        "1 takes the sample as it is, 2 mirrors it too, and 8 also turns it",
    );
    switch(
        ui,
        &mut options.periodic_input,
        "Sample wraps",
        "Patterns may reach over the sample's edges",
    );
    ui.horizontal(|ui| {
        number(
            ui,
            &mut options.merge_colours,
            0..=64,
            "Merge colours",
            "For a noisy sample: colours this close count as one",
        );
        number(
            ui,
            &mut options.shrink,
            1..=32,
            "Shrink",
            "For an enlarged sample: how many times it was enlarged",
        );
        let flaws = &context.state.patterns.flaws;
        let is_curable = flaws.iter().any(|flaw| flaw.cure(&mut options.clone()));
        let cure = ui.add_enabled(is_curable, Button::new("Cure"));
        if cure
            .on_hover_text("Set those two as the warning says")
            .on_disabled_hover_text("The sample is neither noisy nor enlarged")
            .clicked()
        {
            for flaw in flaws {
                flaw.cure(options);
            }
        }
    });
    uniform(ui, settings);
    heading(ui, "Patterns");
    context.state.patterns.show(ui, &own.sample, options);
}

pub fn uniform(ui: &mut Ui, settings: &mut Settings) {
    let mut is_uniform = settings.choice == Choice::Uniform;
    if switch(
        ui,
        &mut is_uniform,
        "All patterns alike",
        "Rare patterns are as likely as common ones",
    ) {
        settings.choice = if is_uniform { Choice::Uniform } else { Choice::Weighted };
    }
}

pub fn match_shares(ui: &mut Ui, is_on: &mut bool) {
    switch(ui, is_on, "Match shares", "Each pattern turns up about as often as it was drawn");
}
