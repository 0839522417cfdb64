//! A behaviour tree as it lies in its grid.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, FontId, Sense, Stroke, TextFormat, Ui, vec2};
use bevy_wavewright::wavewright::behaviours::{Node, Tree};

use crate::theme::{ACCENT, BUTTON, FAINT, GOLD, INK, PAPER};

const COLUMNS: f32 = 3.0;
const BLOCK_HEIGHT: f32 = 28.0;
const GAP: f32 = 8.0;
const TEXT_SIZE: f32 = 12.0;

/// The `running` node is lit, and so is the way down to it.
pub fn show_tree(ui: &mut Ui, tree: &Tree, running: Option<Node>) {
    let pitch = vec2(
        (ui.available_width() + GAP) / COLUMNS.max(tree.size().width as f32),
        BLOCK_HEIGHT + GAP,
    );
    let (area, _) = ui.allocate_exact_size(
        vec2(ui.available_width(), pitch.y * tree.size().height as f32 - GAP),
        Sense::hover(),
    );
    let place = |node: Node| {
        egui::Rect::from_min_size(
            area.min + pitch * vec2(node.at().x as f32, node.at().y as f32),
            pitch - vec2(GAP, GAP),
        )
    };
    let way: Vec<usize> =
        std::iter::successors(running, |node| node.parent()).map(Node::index).collect();
    for (node, parent) in tree.nodes().filter_map(|node| Some((node, node.parent()?))) {
        let colour = if way.contains(&node.index()) { GOLD } else { FAINT };
        ui.painter()
            .line_segment([place(parent).center(), place(node).center()], Stroke::new(2.0, colour));
    }
    for node in tree.nodes() {
        let (fill, ink) = match way.iter().position(|&index| index == node.index()) {
            Some(0) => (GOLD, PAPER),
            Some(_) => (ACCENT, INK),
            None => (BUTTON, INK),
        };
        ui.painter().rect_filled(place(node), 5.0, fill);
        let format = TextFormat {
            line_height: Some(TEXT_SIZE + 1.0),
            ..TextFormat::simple(FontId::proportional(TEXT_SIZE), ink)
        };
        let mut job = LayoutJob::single_section(node.block().name().to_owned(), format);
        (job.halign, job.wrap.max_width, job.wrap.max_rows) =
            (egui::Align::Center, place(node).width() - 4.0, 2);
        let name = ui.painter().layout_job(job);
        ui.painter().galley(place(node).center() - vec2(0.0, name.size().y / 2.0 + 1.5), name, ink);
        let hint = format!("{}\nWhile {}.", node.block().about(), node.block().condition());
        ui.interact(place(node), ui.next_auto_id().with(node.index()), Sense::hover())
            .on_hover_text(hint);
    }
}
