//! Behaviour blocks: their switches and weights, their grid as it collapses, and the tree.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, Sense, Stroke, Ui, vec2};
use wavewright::behaviours::{BehaviourModel, BehaviourRun, Node, Tree};
use wavewright::recipe::{BehavioursRecipe, Recipe, Subject};
use wavewright::{Collapse, Coord, Error, Stats, Status};

use super::PanelContext;
use super::widgets::{ACCENT, BUTTON, FAINT, GOLD, INK, PAPER, choice, remark, switch, weight};
use crate::generation::{Budget, Phase, Playback};

/// About how many choices a tree takes, which sets their pace.
const CHOICES: f32 = 8.0;
const BACKDROP: egui::Color32 = egui::Color32::from_rgb(0x27, 0x2c, 0x42);

/// A tree takes microseconds, so it needs no generator: it is collapsed here, slowly enough to watch.
#[derive(Default)]
pub struct TreePreview {
    of: Option<Recipe>,
    run: Option<Result<BehaviourRun, Error>>,
    pub tree: Option<Tree>,
    /// The choices that are due.
    owed: f32,
}

impl TreePreview {
    pub fn refusal(&self) -> Option<&Error> {
        self.run.as_ref()?.as_ref().err()
    }

    pub fn progress(&self) -> Option<(Stats, Phase)> {
        let stats = self.run.as_ref()?.as_ref().ok()?.stats();
        Some((stats, if self.tree.is_some() { Phase::Finished } else { Phase::Collapsing }))
    }

    fn advance(
        &mut self,
        recipe: &Recipe,
        own: &BehavioursRecipe,
        playback: &mut Playback,
        share_of_run: f32,
    ) {
        if std::mem::take(&mut playback.reset_wanted) | (self.of.as_ref() != Some(recipe)) {
            let model = own
                .chosen_blocks()
                .map_err(Error::from)
                .and_then(|blocks| BehaviourModel::new(&blocks, &own.kind));
            *self = Self {
                of: Some(recipe.clone()),
                run: Some(model.and_then(|model| model.start(recipe.settings))),
                ..default()
            };
        }
        let catches_up = playback.catch_up.take().is_some();
        self.owed += std::mem::take(&mut playback.steps_wanted) as f32
            + if playback.is_paused() { 0.0 } else { share_of_run * CHOICES };
        let Some(Ok(run)) = &mut self.run else { return };
        while self.tree.is_none() && (self.owed >= 1.0 || catches_up) {
            self.owed -= 1.0;
            if run.step() != Status::Running {
                self.tree = run.finish().ok();
                break;
            }
        }
    }
}

pub fn show_blocks(ui: &mut Ui, own: &mut BehavioursRecipe) {
    let kinds = own.blocks.kinds().map(|kind| (kind.to_owned(), kind.to_owned()));
    ui.horizontal(|ui| {
        choice(ui, &mut own.kind, kinds, "Kind", "The kind of NPC whose tree is shown")
    });
    for block in own.blocks.blocks().iter().filter(|block| block.suits(&own.kind)) {
        let name = block.name();
        ui.separator();
        ui.horizontal(|ui| {
            let hint = if block.is_required() {
                "Every tree must have this block"
            } else {
                "Whether trees may have this block"
            };
            if switch(ui, &mut !own.switched_off.contains(name), name, hint)
                && !own.switched_off.remove(name)
            {
                own.switched_off.insert(name.to_owned());
            }
            ui.add_space((112.0 - ui.min_rect().width()).max(0.0));
            ui.spacing_mut().slider_width = 84.0;
            let mut own_weight = own.weights.get(name).copied().unwrap_or(block.weight());
            if weight(ui, &mut own_weight, "How likely it is to be chosen") {
                own.weights.insert(name.to_owned(), own_weight);
            }
        });
        let mut text = format!("{} While {}.", block.about(), block.condition());
        text.extend(block.most().map(|most| format!(" At most {most} in a tree.")));
        let rivals: Vec<_> = own
            .blocks
            .blocks()
            .iter()
            .filter(|other| block.excludes(other))
            .map(|other| other.name())
            .collect();
        text.extend((!rivals.is_empty()).then(|| format!(" Never with {}.", rivals.join(" or "))));
        remark(ui, text.trim_start());
    }
}

pub fn show_preview(
    ui: &mut Ui,
    viewport: egui::Rect,
    context: &mut PanelContext,
    recipe: &Recipe,
) {
    let Subject::Behaviours(own) = &recipe.subject else {
        context.state.tree_preview = default();
        return;
    };
    let share_of_run =
        context.world.resource::<Time>().delta_secs() / seconds_of(context.get()).max(1e-6);
    if let Some(mut playback) = context.world.get_mut::<Playback>(context.entity) {
        context.state.tree_preview.advance(recipe, own, &mut playback, share_of_run);
    }
    ui.painter().rect_filled(viewport, 0.0, BACKDROP);
    let (upper, lower) = viewport.shrink(18.0).split_top_bottom_at_fraction(0.45);
    let tree_preview = &context.state.tree_preview;
    if let Some(Ok(run)) = &tree_preview.run {
        grid(ui, titled(ui, upper, "THE GRID"), run, tree_preview.tree.as_ref());
    }
    if let Some(tree) = &tree_preview.tree {
        let area = titled(ui, lower.with_min_y(lower.min.y + 10.0), "THE TREE");
        let rows = depth(tree.root()) as f32;
        let pitch =
            vec2((area.width() / leaves(tree.root())).min(170.0), (area.height() / rows).min(70.0));
        branch(ui, tree.root(), egui::pos2(area.center().x, area.min.y), pitch);
    }
}

fn titled(ui: &Ui, area: egui::Rect, title: &str) -> egui::Rect {
    ui.painter().text(area.left_top(), Align2::LEFT_TOP, title, FontId::proportional(11.0), FAINT);
    area.with_min_y(area.min.y + 18.0)
}

fn draw_box(ui: &mut Ui, area: egui::Rect, text: &str, fill: egui::Color32, hint: String) {
    ui.painter().rect_filled(area, 6.0, fill);
    ui.painter_at(area).text(
        area.center(),
        Align2::CENTER_CENTER,
        text,
        FontId::proportional(13.0),
        if fill == GOLD { PAPER } else { INK },
    );
    ui.interact(area, ui.id().with([area.min.x as u32, area.min.y as u32]), Sense::hover())
        .on_hover_text(hint);
}

fn grid(ui: &mut Ui, area: egui::Rect, run: &BehaviourRun, tree: Option<&Tree>) {
    let cells = vec2(run.size().width as f32, run.size().height as f32);
    let pitch = (area.size() / cells).min(vec2(150.0, 70.0));
    let corner = egui::pos2(area.center().x - pitch.x * cells.x / 2.0, area.min.y);
    let place = |at: Coord| {
        egui::Rect::from_min_size(corner + pitch * vec2(at.x as f32, at.y as f32), pitch)
            .shrink(7.0)
    };
    for (node, parent) in
        tree.iter().flat_map(|tree| tree.nodes()).filter_map(|node| Some((node, node.parent()?)))
    {
        ui.painter().line_segment(
            [place(parent.at()).center(), place(node.at()).center()],
            Stroke::new(4.0, GOLD),
        );
    }
    for at in run.size().coords() {
        let found =
            tree.map(|tree| vec![tree.nodes().find(|node| node.at() == at).map(Node::block)]);
        let options = found.unwrap_or_else(|| run.options(at));
        let names: Vec<&str> =
            options.iter().map(|block| block.map_or("empty", |block| block.name())).collect();
        let (text, fill) = match options[..] {
            [Some(block)] => (block.name().to_owned(), ACCENT),
            [None] => (String::new(), PAPER),
            _ => (format!("{} options", options.len()), BUTTON),
        };
        draw_box(ui, place(at), &text, fill, names.join("\n"));
    }
}

fn leaves(node: Node) -> f32 {
    node.children().map(leaves).sum::<f32>().max(1.0)
}

fn depth(node: Node) -> usize {
    1 + node.children().map(depth).max().unwrap_or(0)
}

/// Each node stands over the middle of its leaves.
fn branch(ui: &mut Ui, node: Node, top: egui::Pos2, pitch: egui::Vec2) {
    let size = vec2((pitch.x - 10.0).min(120.0), pitch.y * 0.6);
    let mut left = top.x - leaves(node) * pitch.x / 2.0;
    for child in node.children() {
        let below = egui::pos2(left + leaves(child) * pitch.x / 2.0, top.y + pitch.y);
        ui.painter().line_segment([top + vec2(0.0, size.y), below], Stroke::new(2.0, FAINT));
        branch(ui, child, below, pitch);
        left += leaves(child) * pitch.x;
    }
    let (block, fill) = (node.block(), if node.parent().is_none() { GOLD } else { ACCENT });
    draw_box(
        ui,
        Align2::CENTER_TOP.anchor_size(top, size),
        block.name(),
        fill,
        format!("While {}", block.condition()),
    );
}

pub fn seconds_of(budget: Option<&Budget>) -> f32 {
    if let Some(Budget::Paced(length)) = budget { length.as_secs_f32() } else { 0.0 }
}
