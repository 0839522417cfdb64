//! A tile level's size, shape, density maps and constraints.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Ui};
use wavewright::recipe::{DensityRecipe, Input, TilesRecipe};
use wavewright::tiles::constraints::ConstraintSpec;
use wavewright::tiles::{Pick, Tiling};
use wavewright::{Picture, Size};

use super::paint::grey;
use super::widgets::{
    BUTTON, button, choice, heading, limit, number, remark, size, slider, switch,
};
use super::{Desk, Tab};
use crate::GrownGrid;

const NEW_PICTURE: Size = Size::new(64, 64);

pub fn show(ui: &mut Ui, desk: &mut Desk, own: &mut TilesRecipe) {
    let picks = desk.state.tiles.picks(own);
    heading(ui, "Grid");
    size(ui, &mut own.size, 256, "the level, in cells");
    ui.horizontal(|ui| {
        if own.tileset.is_layered() {
            number(ui, &mut own.layers, 1..=16, "Layers", "The storeys");
        }
        switch(ui, &mut own.periodic, "Tiles seamlessly", "Each edge continues the opposite one");
    });
    if own.tileset.tiling() == Tiling::Square {
        shape(ui, desk, own);
    }
    heading(ui, "Density maps");
    densities(ui, desk, own, &picks);
    heading(ui, "Constraints");
    own.constraints.retain_mut(|constraint| {
        matches!(constraint, ConstraintSpec::Pin(..)) || card(ui, |ui| edit(ui, constraint, &picks))
    });
    add_constraint(ui, own, picks[0].as_str().into());
}

fn shape(ui: &mut Ui, desk: &mut Desk, own: &mut TilesRecipe) {
    if switch(
        ui,
        &mut own.shape.is_some(),
        "Grow the grid into a shape",
        "It starts as a disc, which you can change under Paint",
    ) {
        let is_inside = |at: wavewright::Coord| {
            Vec2::new(at.x as f32, at.y as f32).distance(Vec2::splat(31.5)) < 30.0
        };
        let disc = || {
            Input::made(Picture::from_fn(NEW_PICTURE, |at| {
                grey(if is_inside(at) { 180 } else { 0 })
            }))
        };
        own.shape = own.shape.is_none().then(disc);
    }
    if own.shape.is_some() {
        slider(
            ui,
            &mut own.straightness,
            0.0..=1.0,
            "Straighten",
            "Blends the grid back to straight, with the same tiles",
        );
        if let Some(bent) = desk.get::<GrownGrid>().map(|grown| grown.grid().distortion()) {
            remark(
                ui,
                format!(
                    "Corners are {:.0}° off square, {:.0}° at worst. Areas differ up to {:.1} to 1.",
                    bent.mean_skew, bent.worst_skew, bent.area_ratio
                ),
            );
        }
    }
}

/// Says whether it is to stay.
fn card(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) -> bool {
    let frame =
        egui::Frame::new().stroke(egui::Stroke::new(1.0, BUTTON)).corner_radius(6).inner_margin(6);
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui);
        !ui.small_button("Remove").on_hover_text("Take this away").clicked()
    });
    shown.inner
}

fn choose(ui: &mut Ui, pick: &mut Pick, picks: &[String], label: &str) {
    let own = (!picks.iter().any(|known| known == pick.text())).then(|| pick.text().to_owned());
    choice(
        ui,
        pick,
        picks.iter().cloned().chain(own).map(|name| (name.as_str().into(), name)),
        label,
        "A tile, or all tiles with a #tag",
    );
}

fn densities(ui: &mut Ui, desk: &mut Desk, own: &mut TilesRecipe, picks: &[String]) {
    own.densities.retain_mut(|density| {
        card(ui, |ui| {
            ui.horizontal(|ui| choose(ui, &mut density.tiles, picks, "More of"));
            switch(
                ui,
                &mut density.is_of_floor,
                "It is the floor",
                "Also favours the tiles that may touch it, which opens rooms up",
            );
        })
    });
    if button(ui, "Add a density map", "Paint where there is more of a tile, and where less") {
        let map = Input::made(Picture::from_fn(NEW_PICTURE, |_| grey(128)));
        desk.state.paint = Default::default();
        (desk.state.tab, desk.state.paint.canvas) =
            (Some(Tab::Paint), own.densities.len() + usize::from(own.shape.is_some()));
        own.densities.push(DensityRecipe::of_tiles(picks[0].as_str(), map));
    }
}

fn edit(ui: &mut Ui, constraint: &mut ConstraintSpec, picks: &[String]) {
    let chisels = |ui: &mut Ui, mut is_on: bool| {
        switch(ui, &mut is_on, "Chisel a way", "Pins a winding way of floor between them")
    };
    match constraint {
        ConstraintSpec::Count { of, least, most } => {
            ui.horizontal(|ui| choose(ui, of, picks, "Count"));
            ui.horizontal(|ui| {
                limit(ui, least, 1, "At least", "The fewest that there may be");
                limit(ui, most, least.unwrap_or(0) + 10, "At most", "The most that there may be");
            });
        }
        ConstraintSpec::Spacing { of, from, steps } => {
            ui.horizontal(|ui| {
                choose(ui, of, picks, "Keep");
                number(ui, steps, 2..=32, "steps apart", "At 2 they never touch");
            });
            let mut other = from.clone().unwrap_or(of.clone());
            ui.horizontal(|ui| choose(ui, &mut other, picks, "from"));
            *from = Some(other).filter(|other| from.is_some() || other != of);
        }
        ConstraintSpec::Border { of, facing, .. } => {
            if let Some(tiles) = of.as_mut().or(facing.as_mut()) {
                ui.horizontal(|ui| choose(ui, tiles, picks, "Border"));
            }
            if switch(
                ui,
                &mut facing.is_some(),
                "It lies beyond the edge",
                "The edge only has to fit it, and need not be made of it",
            ) {
                std::mem::swap(of, facing);
            }
        }
        ConstraintSpec::Road(tiles, waypoints) => {
            ui.horizontal(|ui| choose(ui, tiles, picks, "A road of"));
            remark(ui, format!("through {} waypoints", waypoints.len()));
        }
        ConstraintSpec::Join(points) => {
            ui.label(format!("{} points are joined.", points.len()));
            if chisels(ui, false) {
                *constraint = ConstraintSpec::Chisel(picks[0].as_str().into(), points.clone());
            }
        }
        ConstraintSpec::Chisel(floor, points) => {
            ui.horizontal(|ui| {
                choose(ui, floor, picks, &format!("{} points are joined by", points.len()))
            });
            if chisels(ui, true) {
                *constraint = ConstraintSpec::Join(points.clone());
            }
        }
        _ => _ = ui.label("Every walkable cell is joined to the rest."),
    }
}

fn add_constraint(ui: &mut Ui, own: &mut TilesRecipe, tile: Pick) {
    let kinds = [
        (
            "Count",
            "Ask for at least, or at most, so many of a tile",
            ConstraintSpec::Count { of: tile.clone(), least: Some(1), most: None },
        ),
        (
            "Spacing",
            "Keep tiles apart",
            ConstraintSpec::Spacing { of: tile.clone(), from: None, steps: 2 },
        ),
        (
            "Border",
            "Say what lies along the edge",
            ConstraintSpec::Border { of: Some(tile), facing: None, sides: None },
        ),
        ("All joined", "Leave no walkable cell cut off", ConstraintSpec::Connected),
    ];
    ui.horizontal_wrapped(|ui| {
        ui.label("Add");
        own.constraints.extend(
            kinds
                .into_iter()
                .filter(|(label, hint, _)| button(ui, label, hint))
                .map(|(.., constraint)| constraint),
        );
    });
    remark(ui, "Pins, and the points that must connect, are placed under Cells.");
}
