//! The tileset's props.

use std::path::Path;

use bevy_egui::egui::{self, Ui};
use wavewright::InputError;
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::look::Solidity;
use wavewright::tiles::spec::{Part, PropSpec, Shape, TilesetSpec};

use super::editor::{Editor, edit, try_edit};
use crate::panels::PanelContext;
use crate::panels::document::{Purpose, Request};
use crate::panels::widgets::{button, choice, slider};

pub fn show(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe, spec: &TilesetSpec) {
    for (name, before) in spec.props() {
        egui::CollapsingHeader::new(name).show(ui, |ui| {
            let mut prop = before.clone();
            let picks =
                context.state.tiles.picks(own).into_iter().map(|pick| (pick.as_str().into(), pick));
            ui.horizontal(|ui| {
                choice(ui, &mut prop.on, picks, "On", "The tiles that it may stand on")
            });
            slider(ui, &mut prop.chance, 0.0..=1.0, "Chance", "How many of those have it");
            slider(
                ui,
                &mut prop.jitter,
                0.0..=0.5,
                "Jitter",
                "How far it strays from the middle of the cell",
            );
            slider(
                ui,
                &mut prop.turn_step,
                0..=180,
                "Turn step",
                "It is turned by any multiple of so many degrees",
            );
            slider(ui, &mut prop.clump, 0..=16, "Clump", "The width of its patches, in cells");
            if button(ui, "Remove prop", "Take it out of the tileset") {
                edit(context, own, |spec| spec.without_prop(name));
            } else if prop != *before {
                edit(context, own, |spec| spec.with_prop(name, prop));
            }
        });
    }
    if button(ui, "New prop…", "Scatter a glTF model on the tile that is chosen above") {
        context.state.files.request = Some(Request::Ask(Purpose::AddProp));
    }
}

pub fn add(own: &mut TilesRecipe, editor: &Editor, file: &Path) -> Result<(), InputError> {
    let part = Part::new(Shape::Scene(own.tileset.name_for(file))).with_solid(Solidity::Obstacle);
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let prop =
        PropSpec::new(editor.tile.clone().unwrap_or_default(), 0.1, [part]).with_turn_step(90);
    try_edit(own, |spec| spec.with_prop(name, prop))
}
