//! The ground is chosen on the left, and the enemies' minds on the right.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::wavewright::random_seed;

use super::{ChoicesOutcome, Sample};
use crate::game::character::Character;
use crate::game::choices::{Choices, Difficulty};
use crate::game::fighter::Kind;
use crate::game::game_assets::GameAssets;
use crate::game::ground::plan::GroundKind;
use crate::game::input::InputFocus;
use crate::look::tree_view::show_tree;
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOLD, PanelAreas, heading, seed_field, title};

pub fn plugin(app: &mut App) {
    let is_running = |time: Res<Time<Virtual>>| !time.is_paused();
    app.add_systems(
        EguiPrimaryContextPass,
        show.run_if(in_state(Screen::Room).and_then(is_running)),
    );
}

fn show(
    mut contexts: EguiContexts,
    (game_assets, verdict, focus): (Res<GameAssets>, Res<ChoicesOutcome>, Res<InputFocus>),
    (mut choices, mut sample, mut areas): (ResMut<Choices>, ResMut<Sample>, ResMut<PanelAreas>),
) -> Result {
    let (context, mut chosen) = (contexts.ctx_mut()?, choices.clone());
    if !focus.holds_mouse {
        // With large text there is no room for the advice between them.
        let advice = if context.content_rect().width() < 1130.0 { 100.0 } else { 0.0 };
        areas.show_leaving(context, "ground", Align2::LEFT_TOP, egui::vec2(240.0, advice), |ui| {
            ground(ui, &game_assets, &mut chosen)
        });
        areas.show_leaving(context, "minds", Align2::RIGHT_TOP, egui::vec2(296.0, advice), |ui| {
            blocks(ui, &game_assets, &mut chosen);
            if samples(ui, &verdict) {
                sample.0 += 1;
            }
        });
    }
    areas.show(context, "portal", Align2::CENTER_BOTTOM, 420.0, |ui| advice(ui, &verdict, &focus));
    choices.set_if_neq(chosen);
    Ok(())
}

fn capitalised(name: &str) -> String {
    crate::theme::sentence(name).trim_end_matches('.').to_owned()
}

/// Two to a row.
fn switches<'a>(
    ui: &mut Ui,
    off: &mut BTreeSet<String>,
    all: impl Iterator<Item = (&'a str, String)>,
) {
    let width = ui.available_width() / 2.0 - 8.0;
    egui::Grid::new(ui.next_auto_id()).min_col_width(width).spacing([8.0, 3.0]).show(ui, |ui| {
        for (place, (name, hint)) in all.enumerate() {
            let mut is_on = !off.contains(name);
            if ui.checkbox(&mut is_on, capitalised(name)).on_hover_text(hint).changed()
                && !off.remove(name)
            {
                off.insert(name.to_owned());
            }
            if place % 2 == 1 {
                ui.end_row();
            }
        }
    });
}

fn ground(ui: &mut Ui, game_assets: &GameAssets, chosen: &mut Choices) {
    title(ui, "The ground");
    ui.horizontal(|ui| {
        for ground in GroundKind::ALL {
            if ui.selectable_value(&mut chosen.ground, ground, format!("{ground:?}")).changed() {
                chosen.tiles_off.clear();
            }
        }
    });
    let tiles = game_assets.tiles(chosen);
    heading(ui, "TILES");
    switches(
        ui,
        &mut chosen.tiles_off,
        tiles.free().map(|name| (name, format!("Whether the ground may have the tile \"{name}\""))),
    );
    if chosen.ground == GroundKind::Colosseum {
        heading(ui, "LOOK");
        ui.horizontal(|ui| {
            for look in tiles.set.look_names() {
                ui.selectable_value(&mut chosen.look, look.to_owned(), capitalised(look))
                    .on_hover_text("The same tiles, dressed differently");
            }
        });
        heading(ui, "OUTLINE");
        ui.horizontal(|ui| {
            ui.selectable_value(&mut chosen.is_twisted, false, "Straight")
                .on_hover_text("A square grid");
            ui.selectable_value(&mut chosen.is_twisted, true, "Twisted")
                .on_hover_text("A grid that grows into the shape of a pebble");
        });
    }
    heading(ui, "DIFFICULTY");
    ui.horizontal(|ui| {
        for difficulty in Difficulty::ALL {
            let hint = format!(
                "{} enemies, who strike at {:.0}%",
                difficulty.enemies(),
                difficulty.ferocity() * 100.0
            );
            ui.selectable_value(&mut chosen.difficulty, difficulty, format!("{difficulty:?}"))
                .on_hover_text(hint);
        }
    });
    heading(ui, "SEED");
    ui.horizontal(|ui| {
        let mut seed = Some(chosen.seed);
        seed_field(ui, &mut seed, 130.0)
            .on_hover_text("The same seed gives the same ground and the same enemies");
        chosen.seed = seed.unwrap_or(0);
        if ui.button("New").on_hover_text("Draw a seed").clicked() {
            chosen.seed = random_seed();
        }
    });
}

fn blocks(ui: &mut Ui, game_assets: &GameAssets, chosen: &mut Choices) {
    title(ui, "Their minds");
    heading(ui, "BLOCKS");
    let all = game_assets.minds(chosen).set.blocks().iter().map(|block| {
        let kinds: Vec<_> =
            Kind::ENEMIES.iter().map(|kind| kind.name()).filter(|kind| block.suits(kind)).collect();
        (
            block.name(),
            format!("{}\nFor: {}.\nWhile {}.", block.about(), kinds.join(", "), block.condition()),
        )
    });
    switches(ui, &mut chosen.blocks_off, all);
}

/// Says whether others are asked for.
fn samples(ui: &mut Ui, verdict: &ChoicesOutcome) -> bool {
    for (tree, kind) in verdict.samples.iter().zip(Kind::ENEMIES) {
        heading(
            ui,
            &format!("A SAMPLE {}: {}", kind.name(), Character::of(tree, kind).name).to_uppercase(),
        );
        show_tree(ui, tree, None);
    }
    ui.add_space(4.0);
    !verdict.samples.is_empty()
        && ui.button("Other samples").on_hover_text("Each enemy gets a tree of its own").clicked()
}

fn advice(ui: &mut Ui, verdict: &ChoicesOutcome, focus: &InputFocus) {
    let faults: Vec<&String> = verdict.ground_fault.iter().chain(&verdict.minds_fault).collect();
    let (headline, colour) = match (faults.is_empty(), verdict.is_open) {
        (false, _) => ("The portal stays shut", ALARM),
        (true, false) => ("Laying the ground…", FAINT),
        (true, true) => ("Walk through the portal to begin", GOLD),
    };
    ui.label(RichText::new(headline).size(17.0).color(colour));
    for fault in faults {
        ui.label(fault);
    }
    let mouse = if focus.holds_mouse {
        "Escape brings the panels back."
    } else {
        "Click the scene to turn with the mouse."
    };
    ui.label(RichText::new(mouse).color(FAINT));
}
