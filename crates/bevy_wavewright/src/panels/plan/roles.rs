//! What the tiles are for, and which belong to rooms of some tag.

use std::collections::BTreeMap;

use bevy_egui::egui::{self, Ui};
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::Pick;
use wavewright::tiles::plans::{PlanSpec, Role};

use crate::panels::PanelContext;
use crate::panels::widgets::{heading, remark};

pub fn show(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe) {
    use Role::*;
    let roles: &[Role] = match own.plan {
        None => return,
        Some(PlanSpec::Dungeon(_)) => &[Floor, Wall, Door, Stairs],
        Some(PlanSpec::Overworld(_)) => &[Road, River, Water, House],
        Some(PlanSpec::SideView(_)) => &[Floor, Wall, Platform, Ladder, Hazard],
        Some(_) => Role::ALL,
    };
    let picks = context.state.tiles.picks(own);
    heading(ui, "Roles");
    remark(
        ui,
        "Tiles have these by their tags, unless you choose some here. What is walkable is floor.",
    );
    roles.iter().for_each(|role| tiles_for(ui, &mut own.choices.roles, role, &picks));
    if let Some(PlanSpec::Dungeon(dungeon)) = &mut own.plan {
        heading(ui, "Tiles only for some rooms");
        let given = dungeon
            .edits
            .iter()
            .flat_map(|edit| edit.tags.clone())
            .chain(dungeon.themes.keys().cloned());
        let mut tags: Vec<String> = ["goal", "key", "start", "treasure"]
            .map(String::from)
            .into_iter()
            .chain(given)
            .collect();
        tags.sort();
        tags.dedup();
        tags.iter().for_each(|tag| tiles_for(ui, &mut dungeon.themes, tag, &picks));
    }
}

fn tiles_for<K: Ord + Clone + ToString>(
    ui: &mut Ui,
    all: &mut BTreeMap<K, Vec<Pick>>,
    key: &K,
    picks: &[String],
) {
    let (name, mut tiles) = (key.to_string(), all.remove(key).unwrap_or_default());
    ui.horizontal_wrapped(|ui| {
        let menu = ui.menu_button(format!("{name} +"), |ui| {
            egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                tiles.extend(
                    picks
                        .iter()
                        .filter(|pick| ui.button(*pick).clicked())
                        .map(|pick| pick.as_str().into()),
                );
            });
        });
        menu.response.on_hover_text(format!("Add a tile to {name}"));
        tiles.retain(|pick| !ui.small_button(pick.text()).on_hover_text("Take it away").clicked());
    });
    all.extend((!tiles.is_empty()).then(|| (key.clone(), tiles)));
}
