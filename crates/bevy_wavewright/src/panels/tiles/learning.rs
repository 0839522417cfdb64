//! How a tileset is learned from its examples.

use bevy_egui::egui::Ui;
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::Tileset;

use crate::panels::widgets::{choice, number, switch};

/// The tiles as the recipe has them learned, or else as they were opened. The run reports why.
pub fn tileset(own: &TilesRecipe) -> Tileset {
    let relearned =
        own.choices.learning.as_ref().and_then(|learning| own.tileset.relearned(learning).ok());
    relearned.unwrap_or_else(|| Tileset::clone(&own.tileset))
}

pub fn show(ui: &mut Ui, own: &mut TilesRecipe) {
    let Some(before) = own.choices.learning.clone().or(own.tileset.learning().cloned()) else {
        return;
    };
    let mut learning = before.clone();
    ui.horizontal_wrapped(|ui| {
        if own.tileset.terrain_names().next().is_some() {
            let named =
                own.tileset.terrain_names().map(|name| (Some(name.to_owned()), name.to_owned()));
            let sets = [(None, "the largest".to_owned())].into_iter().chain(named);
            choice(ui, &mut learning.terrain, sets, "Terrain set", "Which one gives the rules");
        } else {
            let ways = [
                ((1, true), "shapes"),
                ((1, false), "neighbours"),
                ((2, false), "2×2 windows"),
                ((3, false), "3×3 windows"),
            ];
            let mut way = (learning.n, learning.shapes && learning.n == 1);
            let before = way;
            choice(
                ui,
                &mut way,
                ways.map(|(way, name)| (way, name.to_owned())),
                "Learn",
                "Shapes suit most examples. Windows are strict, and need a large one.",
            );
            if way != before {
                (learning.n, learning.shapes) = way;
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        switch(ui, &mut learning.turns, "Turns", "The example counts turned too");
        switch(ui, &mut learning.mirrors, "Mirrors", "The example counts mirrored too");
    });
    if let Some([width, height]) =
        learning.tile_size.as_mut().filter(|_| own.tileset.is_from_mockups())
    {
        ui.horizontal_wrapped(|ui| {
            number(ui, width, 2..=256, "Tile width", "In pixels of the mock-up");
            number(ui, height, 2..=256, "Tile height", "In pixels of the mock-up");
        });
    }
    if learning != before {
        own.choices.learning = Some(learning);
        // What was chosen for a tile that is gone would stop the run.
        let learned = tileset(own);
        let exists = |tile: &String| learned.tiles_in(&tile.as_str().into()).is_ok();
        own.choices.switches.retain(|tile, _| exists(tile));
        own.choices.weights.retain(|tile, _| exists(tile));
        own.choices.walkable.retain(|tile, _| exists(tile));
    }
}
