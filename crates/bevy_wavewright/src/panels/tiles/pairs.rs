//! Allowing and forbidding two tiles side by side, by clicking them in the result.

use bevy_egui::egui::Ui;
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::{Cell, Pick, Side, TileMap};

use super::editor::edit;
use crate::generation::tiles::GeneratedTiles;
use crate::panels::PanelContext;
use crate::panels::widgets::{button, heading, remark};

/// The side of the first that faces the second most nearly.
fn side_towards(map: &TileMap, [first, second]: [Cell; 2]) -> Option<Side> {
    let centre = |cell| bevy::math::Vec3::from(map.layout().centre(cell));
    let steps = map.layout().sides().iter().filter_map(|&side| {
        Some((side, centre(map.layout().neighbour(first, side)?).distance(centre(second))))
    });
    steps.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(side, _)| side)
}

pub fn show(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe) {
    let map = context.get::<GeneratedTiles>().map(|tiles| tiles.map().clone());
    if let (Some(map), &[first, second]) = (&map, &context.state.cells.pair[..])
        && let (Some(one), Some(other), Some(side)) =
            (map.get(first), map.get(second), side_towards(map, [first, second]))
    {
        ui.label(format!("\"{}\" on the {side} side of \"{}\"", other.tile(), one.tile()));
        let as_they_lie = (Pick::from(one), vec![side], Pick::from(other));
        let any_way = (one.tile().into(), Vec::new(), other.tile().into());
        let actions = [
            (
                "Forbid",
                "Never as these two lie, however both are turned together",
                as_they_lie.clone(),
                false,
            ),
            ("Forbid any way", "These two tiles never touch", any_way.clone(), false),
            ("Allow", "Let them lie so, whatever their sockets", as_they_lie, true),
        ];
        ui.horizontal_wrapped(|ui| {
            for (label, hint, (tile, sides, beside), is_allowed) in actions {
                if button(ui, label, hint) {
                    context.state.cells.pair.clear();
                    edit(context, own, |spec| {
                        let spec = spec.without_rule(&tile, &sides, &beside);
                        if is_allowed {
                            spec.without_rule(&any_way.0, &[], &any_way.2)
                                .with_allow(tile, &sides, beside)
                        } else {
                            spec.with_forbid(tile, &sides, beside)
                        }
                    });
                }
            }
        });
    }
    let tileset = own.tileset.clone();
    for (index, (rule, is_allowed)) in
        tileset.spec().into_iter().flat_map(|spec| spec.rules()).enumerate()
    {
        if index == 0 {
            heading(ui, "Rules");
        }
        ui.horizontal_wrapped(|ui| {
            if button(ui, "Lift", "Take this rule away") {
                edit(context, own, |spec| spec.without_rule(&rule.tile, &rule.sides, &rule.beside));
            }
            let sides: Vec<String> =
                rule.sides.iter().map(|side| format!("at the {side} side of")).collect();
            let place = if sides.is_empty() { "beside".to_owned() } else { sides.join(" or ") };
            remark(
                ui,
                format!(
                    "{} {} lie {place} {}",
                    rule.beside,
                    if is_allowed { "may" } else { "must not" },
                    rule.tile
                ),
            );
        });
    }
}
