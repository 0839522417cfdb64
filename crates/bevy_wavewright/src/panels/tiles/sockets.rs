//! A large picture of one tile, whose sides are clicked to set their sockets.

use std::hash::{DefaultHasher, Hash, Hasher};

use bevy_egui::egui::{self, Color32, Rect, RichText, Ui, Vec2, vec2};
use wavewright::recipe::TilesRecipe;
use wavewright::tiles::{Side, TileModel};

use super::editor::{edit, text_field};
use crate::panels::PanelContext;
use crate::panels::widgets::{GOLD, PAPER, choice, remark, switch};

const PICTURE: f32 = 150.0;
const LABEL: Vec2 = vec2(76.0, 20.0);

/// A socket and its mirror image have one colour.
fn colour_of(socket: &str) -> Color32 {
    let mut hasher = DefaultHasher::new();
    socket.trim_end_matches(['<', '>']).hash(&mut hasher);
    egui::ecolor::Hsva::new((hasher.finish() % 360) as f32 / 360.0, 0.6, 0.85, 1.0).into()
}

fn direction(side: Side) -> Vec2 {
    match side {
        Side::North => vec2(0.0, -1.0),
        Side::South => vec2(0.0, 1.0),
        Side::East => vec2(1.0, 0.0),
        Side::West => vec2(-1.0, 0.0),
        Side::NorthEast => vec2(0.68, -0.8),
        Side::NorthWest => vec2(-0.68, -0.8),
        Side::SouthEast => vec2(0.68, 0.8),
        Side::SouthWest => vec2(-0.68, 0.8),
        Side::Up => vec2(-1.0, -1.0),
        _ => vec2(-1.0, 1.0),
    }
}

pub fn show(
    ui: &mut Ui,
    context: &mut PanelContext,
    own: &mut TilesRecipe,
    model: &TileModel,
    name: &str,
) {
    let tileset = model.tileset();
    let first = model.variants().iter().find(|variant| variant.placed().tile() == name);
    let Some((spec, variant)) = tileset.spec().zip(first) else { return };
    let Some(tile) = spec.tile(name) else { return };
    let ends = [Side::Up, Side::Down].into_iter().filter(|_| tileset.is_layered());
    let (tiling, state) = (tileset.tiling(), &mut *context.state);
    let sides: Vec<Side> = tiling.ring().iter().copied().chain(ends).collect();

    let (area, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), PICTURE + 2.0 * LABEL.y + 8.0),
        egui::Sense::hover(),
    );
    let image = state
        .textures
        .image(ui, (state.tiles.edition, name, "plan"), || variant.plan_view(2 * PICTURE as u32));
    image.paint_at(ui, Rect::from_center_size(area.center(), Vec2::splat(PICTURE)));
    for &side in &sides {
        let socket = tile.socket(tiling, side);
        let middle = area.center()
            + direction(side) * (Vec2::splat(PICTURE) + LABEL + Vec2::splat(6.0)) / 2.0;
        let stroke = if state.editor.side == Some(side) {
            egui::Stroke::new(3.0, GOLD)
        } else {
            egui::Stroke::NONE
        };
        let text = RichText::new(if socket.is_empty() { "none" } else { socket }).color(PAPER);
        let label = ui.place(
            Rect::from_center_size(middle, LABEL),
            egui::Button::new(text).fill(colour_of(socket)).stroke(stroke).truncate(),
        );
        label.widget_info(|| {
            egui::WidgetInfo::labeled(egui::WidgetType::Button, true, format!("{side:?} side"))
        });
        let on_picture = Rect::from_center_size(
            area.center() + direction(side) * PICTURE * 0.38,
            Vec2::splat(PICTURE * 0.3),
        );
        let is_picked = tiling.ring().contains(&side)
            && ui.interact(on_picture, ui.id().with(side), egui::Sense::click()).clicked();
        if label.on_hover_text(format!("Its {side} side has the socket \"{socket}\"")).clicked()
            || is_picked
        {
            state.editor.side = Some(side);
        }
    }

    let open: Vec<Side> = sides.iter().copied().filter(|&side| variant.is_open(side)).collect();
    let mut wanted = None;
    let mut is_walkable = own.choices.walkable.get(name).copied().unwrap_or(!open.is_empty());
    if switch(ui, &mut is_walkable, "Walkable", "Opens or closes all its sides") {
        wanted = Some(tiling.ring().iter().copied().filter(|_| is_walkable).collect::<Vec<_>>());
    }
    match state.editor.side.filter(|side| sides.contains(side)) {
        None => remark(ui, "Click a side to set its socket."),
        Some(side) => {
            let before = tile.socket(tiling, side);
            let known = spec.sockets(!tiling.ring().contains(&side));
            let options = || known.iter().map(|socket| (socket.clone(), socket.clone()));
            let (mut socket, mut merged) = (before.to_owned(), String::new());
            ui.horizontal(|ui| {
                choice(ui, &mut socket, options(), "Socket", "Sides fit if their sockets do. One that ends in > fits its mirror image, which ends in <.");
                let mut is_open = open.contains(&side);
                if switch(ui, &mut is_open, "Open", "Whether one can walk through this side") {
                    wanted = Some(sides.iter().copied().filter(|own| if *own == side { is_open } else { open.contains(own) }).collect());
                }
            });
            ui.horizontal(|ui| {
                if let Some(typed) =
                    text_field(ui, "", "New socket", "Give this side a socket of a new name")
                {
                    socket = typed;
                }
            });
            if !before.is_empty() {
                ui.horizontal(|ui| {
                    choice(
                        ui,
                        &mut merged,
                        options().filter(|(own, _)| own != before),
                        "Merge into",
                        "Give that socket to every side that has this one",
                    )
                });
            }
            if socket != before {
                edit(context, own, |spec| {
                    spec.with_tile(name, tile.clone().with_socket(tiling, side, socket)).pruned()
                });
            } else if !merged.is_empty() {
                edit(context, own, |spec| spec.with_sockets_merged(before, &merged));
            }
        }
    }
    if let Some(open) = wanted {
        own.choices.walkable.remove(name);
        edit(context, own, |spec| spec.with_tile(name, tile.clone().with_open_sides(open)));
    }
}
