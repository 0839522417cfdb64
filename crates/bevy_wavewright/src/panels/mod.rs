//! Panels in which a designer edits the generators.
//!
//! Each frame, the chosen generator is read into a recipe, the panels edit that, and any change is
//! written back. So undoing and saving need know of nothing but recipes.

// Each folder imports only those before it.
pub(crate) mod widgets;

pub(crate) mod document;

pub(crate) mod pictures;

pub(crate) mod tiles;

pub(crate) mod plan;

pub(crate) mod paths;

pub(crate) mod trees;

pub(crate) mod viewport;

pub(crate) mod shell;

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use wavewright::recipe::{Recipe, Subject};

use crate::generation::Progress;

use document::Draft;
use pictures::{options, paint};
use shell::{bar, files, messages, run, window};
use tiles::{editor, ground, list};
use viewport::{cells, overlay, views, walking};
use widgets::{patterns, textures};

const SIDE_WIDTH: f32 = 330.0;

/// The panels as a whole.
#[derive(Resource)]
pub struct Panels {
    /// Whether they show, and answer to keys. On by default.
    pub is_open: bool,
    /// The generator that they edit. If there is none, they take any.
    pub generator: Option<Entity>,
    /// The width at the left of the window that they leave to the game's own panels.
    pub inset: f32,
    /// The camera that cells are picked through. If there is none, they take the one that fills the
    /// most of the window.
    pub camera: Option<Entity>,
    covered: Option<window::Covered>,
    state: State,
}

/// What the panels keep between frames, for any generator.
#[derive(Default)]
struct State {
    tab: Option<Tab>,
    /// The kind of subject that the rest is about.
    subject: Option<std::mem::Discriminant<Subject>>,
    cells: cells::CellTools,
    walking: walking::WalkingTools,
    plan: plan::PlanTools,
    /// Of the level, as it was when that last changed.
    walkthrough: (Option<bevy::ecs::change_detection::Tick>, Vec<wavewright::tiles::plans::Step>),
    paint: paint::PaintTools,
    tiles: list::TileList,
    editor: editor::Editor,
    patterns: patterns::PatternList,
    tree_preview: trees::TreePreview,
    route: Option<usize>,
    layout: Option<wavewright::tiles::Layout>,
    views: views::Views,
    files: files::FileDialogs,
    textures: textures::Textures,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            is_open: true,
            generator: None,
            inset: 0.0,
            camera: None,
            covered: None,
            state: default(),
        }
    }
}

impl Panels {
    /// Whether the game is free to use a press of `button` at this point of the window: it is on
    /// no panel, and is not meant for a tool.
    pub fn leaves_to_game(&self, point: Vec2, button: MouseButton) -> bool {
        let is_for_tool = button == MouseButton::Left
            && (self.state.cells.has_tool() || self.state.plan.has_tool);
        self.covered.as_ref().is_none_or(|covered| {
            covered.is_free(point) && !is_for_tool && !self.state.files.is_asking()
        })
    }

    /// Shows the panels in `ui`, for an app that runs egui itself.
    pub fn show(ui: &mut Ui, world: &mut World) {
        world.resource_scope(|world, mut panels: Mut<Self>| {
            let mut all: Vec<Entity> =
                world.query_filtered::<Entity, With<Progress>>().iter(world).collect();
            all.sort_by_key(|entity| entity.index_u32());
            panels.generator =
                panels.generator.filter(|chosen| all.contains(chosen)).or(all.first().copied());
            panels.covered = None;
            if let Some(entity) = panels.generator.filter(|_| panels.is_open) {
                panels.edit(ui, world, entity, &all);
            } else {
                panels.state.views.clear(world);
                panels.state.walking.dismiss_agent(world);
            }
        });
    }

    fn edit(&mut self, ui: &mut Ui, world: &mut World, entity: Entity, all: &[Entity]) {
        widgets::apply_style(ui);
        let (whole, camera) =
            (ui.available_rect_before_wrap(), self.camera.or_else(|| window::main_camera(world)));
        let mut messages = Vec::new();
        let viewport = if let Some(mut draft) = Draft::take_from(&mut world.entity_mut(entity)) {
            let mut recipe = draft.recipe().clone();
            self.state.turn_to(&recipe.subject);
            let mut context =
                PanelContext { world, entity, camera, draft: &mut draft, state: &mut self.state };
            bar::show(ui, &mut context, all, &mut self.generator);
            egui::Panel::bottom("wavewright run")
                .show(ui, |ui| run::show(ui, &mut context, &mut recipe));
            let side =
                egui::Panel::right("wavewright side").resizable(false).exact_size(SIDE_WIDTH);
            side.show(ui, |ui| show_tabs(ui, &mut context, &mut recipe));
            let viewport = ui.available_rect_before_wrap();
            overlay::show(ui, viewport, &mut context, &mut recipe);
            messages = messages::show(ui, viewport, &mut context, &mut recipe);

            messages.extend(plan::survey::show_results(ui, viewport, &mut context, &mut recipe));
            context.draft.edit(recipe);
            if !ui.input(|input| input.pointer.any_down()) && !ui.ctx().egui_wants_keyboard_input()
            {
                context.draft.end_edit();
            }
            files::show(ui, &mut context);
            // A stroke of paint or pins takes effect at its end.
            if !self.state.paint.is_mid_stroke()
                && !self.state.cells.is_dragging()
                && self.state.plan.drag.is_none()
            {
                draft.apply_to(&mut world.entity_mut(entity));
            }
            draft.put_back(&mut world.entity_mut(entity));
            viewport
        } else {
            bar::show_absence(ui, world, entity, all, &mut self.generator);
            ui.available_rect_before_wrap()
        };
        self.state.textures.sweep(ui.ctx());
        let viewport =
            if egui::Popup::is_any_open(ui.ctx()) { egui::Rect::NOTHING } else { viewport };
        self.covered = Some(window::Covered {
            whole,
            viewport,
            messages,
            zoom: ui.ctx().zoom_factor(),
            camera,
        });
    }
}

impl State {
    fn turn_to(&mut self, subject: &Subject) {
        if self.subject.replace(std::mem::discriminant(subject)) != self.subject {
            (self.tab, self.cells, self.paint, self.route, self.layout, self.plan) = default();
        }
    }
}

/// What a panel works with, besides the recipe.
pub(crate) struct PanelContext<'a> {
    world: &'a mut World,
    entity: Entity,
    camera: Option<Entity>,
    draft: &'a mut Draft,
    state: &'a mut State,
}

impl PanelContext<'_> {
    fn get<C: Component>(&self) -> Option<&C> {
        self.world.get(self.entity)
    }

    /// Whether a shortcut was pressed that is meant neither for a text field nor for a dialog.
    fn is_pressed(&self, ui: &Ui, modifiers: egui::Modifiers, key: egui::Key) -> bool {
        !ui.ctx().egui_wants_keyboard_input()
            && !self.state.files.is_asking()
            && ui.input_mut(|input| input.consume_key(modifiers, key))
    }

    /// Why there is no result.
    fn fault(&self) -> Option<wavewright::Error> {
        let refusal = || self.state.tree_preview.refusal().cloned();
        self.draft
            .fault()
            .map(Into::into)
            .or_else(refusal)
            .or_else(|| self.get::<Progress>()?.error().cloned())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tab {
    Tiles,
    Edit,
    Ground,
    Plan,
    Picture,
    Paths,
    Behaviours,
    Cells,
    Paint,
}

fn show_tabs(ui: &mut Ui, context: &mut PanelContext, recipe: &mut Recipe) {
    let [cells, paint] = [
        (Tab::Cells, "Look into cells, pin them, or collapse them anew"),
        (Tab::Paint, "Edit the pictures that it is made from"),
    ];
    let tabs = match recipe.subject {
        Subject::Tiles(_) => vec![
            (Tab::Tiles, "Switch and weigh the tiles"),
            (Tab::Edit, "Change the tileset itself: its tiles, sockets and props"),
            (Tab::Ground, "The size, the shape and the constraints"),
            (Tab::Plan, "Rooms, roads or a route, and a survey of many seeds"),
            cells,
            paint,
        ],
        Subject::Paths(_) => {
            vec![(Tab::Paths, "How routes are made, and agents to walk them"), cells, paint]
        }
        Subject::Overlap(_) => {
            vec![(Tab::Picture, "How the sample is read, and its patterns"), cells, paint]
        }
        _ => vec![(Tab::Behaviours, "Switch and weigh the blocks")],
    };
    let tab = context.state.tab.get_or_insert(tabs[0].0);
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        for (own, hint) in tabs {
            ui.selectable_value(tab, own, egui::RichText::new(format!("{own:?}")).size(15.0))
                .on_hover_text(hint);
        }
    });
    let tab = *tab;
    if tab != Tab::Cells {
        context.state.cells.deselect();
    }
    if tab != Tab::Plan {
        (context.state.plan.has_tool, context.state.plan.drag) = (false, None);
    }
    ui.separator();
    egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, |ui| {
        match (tab, &mut recipe.subject) {
            (Tab::Tiles, Subject::Tiles(own)) => list::show(ui, context, own),
            (Tab::Edit, Subject::Tiles(own)) => editor::show(ui, context, own),
            (Tab::Ground, Subject::Tiles(own)) => ground::show(ui, context, own),
            (Tab::Plan, Subject::Tiles(own)) => plan::show(ui, context, own, recipe.settings),
            (Tab::Picture, Subject::Overlap(own)) => {
                options::show(ui, context, own, &mut recipe.settings)
            }
            (Tab::Paths, Subject::Paths(own)) => {
                paths::show(ui, context, own, &mut recipe.settings)
            }
            (Tab::Behaviours, Subject::Behaviours(own)) => trees::show_blocks(ui, own),
            (Tab::Cells, subject) => cells::show(ui, context, subject),
            (_, subject) => paint::show(ui, context, subject),
        }
    });
}
