//! Panels in which a designer edits the generators.
//!
//! Each frame, the chosen generator is read into a recipe, the panels edit that, and any change is
//! written back. So undoing and saving need know of nothing but recipes.

mod bar;
mod board;
mod browser;
mod brush;
mod cells;
mod draft;
mod files;
mod ground;
mod overlay;
mod paint;
mod paths;
mod patterns;
mod picture;
mod run;
mod textures;
mod tiles;
mod trail;
mod trees;
mod views;
mod widgets;

use bevy::asset::io::file::FileAssetReader;
use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use bevy_egui::egui::{self, Ui};
use bevy_egui::{EguiContext, EguiPlugin, EguiPrimaryContextPass, PrimaryEguiContext};
use wavewright::recipe::{Recipe, Subject};

use crate::recipes::AssetFolder;
use crate::{Progress, WavewrightPlugin};
pub use draft::Draft;

const SIDE_WIDTH: f32 = 330.0;

/// Puts the designer's panels on the app's generators. It brings `EguiPlugin` and
/// [`WavewrightPlugin`] along if the app has not got them by the time that it runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PanelsPlugin;

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Panels>()
            .add_observer(paths::dismiss_trials)
            .add_systems(EguiPrimaryContextPass, show_in_window.in_set(PanelsSystems));
    }

    /// Not before, so that the app may add its own in any order.
    fn finish(&self, app: &mut App) {
        if !app.is_plugin_added::<WavewrightPlugin>() {
            app.add_plugins(WavewrightPlugin::default());
        }
        if !app.is_plugin_added::<EguiPlugin>()
            && app.is_plugin_added::<bevy::render::RenderPlugin>()
        {
            let egui = EguiPlugin::default();
            egui.build(app);
            egui.finish(app);
        }
        let folder = app
            .get_added_plugins::<AssetPlugin>()
            .first()
            .map(|assets| FileAssetReader::get_base_path().join(&assets.file_path));
        app.insert_resource(AssetFolder(folder.unwrap_or_default()))
            .add_message::<FileDragAndDrop>()
            .add_systems(First, files::catch_drops);
        AssetFolder::watch(app);
    }
}

/// The panels' system, in `EguiPrimaryContextPass`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PanelsSystems;

/// The panels as a whole.
#[derive(Resource)]
pub struct Panels {
    /// Whether they show, and answer to keys. On by default.
    pub is_open: bool,
    /// The generator that they edit. If there is none, they take any.
    pub generator: Option<Entity>,
    /// The width at the left of the window that they leave to the game's own panels.
    pub inset: f32,
    viewport: Option<egui::Rect>,
    state: State,
}

/// What the panels keep between frames, for any generator.
#[derive(Default)]
struct State {
    tab: Option<Tab>,
    /// The kind of subject that the rest is about.
    subject: Option<std::mem::Discriminant<Subject>>,
    cells: cells::Hand,
    paint: paint::Easel,
    tiles: tiles::Catalogue,
    patterns: patterns::Census,
    bench: trees::Bench,
    route: Option<usize>,
    layout: Option<wavewright::tiles::Layout>,
    views: views::Views,
    files: files::Errands,
    textures: textures::Textures,
}

impl Default for Panels {
    fn default() -> Self {
        Self { is_open: true, generator: None, inset: 0.0, viewport: None, state: default() }
    }
}

impl Panels {
    /// Whether the game is free to use a press of `button` at this point of the window: it is on
    /// no panel, and is not meant for a tool.
    pub fn leaves_to_game(&self, point: Vec2, button: MouseButton) -> bool {
        let is_for_tool = button == MouseButton::Left && self.state.cells.is_at_work();
        self.viewport.is_none_or(|free| {
            free.contains(egui::pos2(point.x, point.y))
                && !is_for_tool
                && !self.state.files.is_asking()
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
            panels.viewport = None;
            if let Some(entity) = panels.generator.filter(|_| panels.is_open) {
                panels.edit(ui, world, entity, &all);
            } else {
                panels.state.views.clear(world);
            }
        });
    }

    fn edit(&mut self, ui: &mut Ui, world: &mut World, entity: Entity, all: &[Entity]) {
        widgets::dress(ui);
        let Some(mut draft) = Draft::borrow(&mut world.entity_mut(entity)) else {
            return bar::show_absence(ui, world, entity, all, &mut self.generator);
        };
        let mut recipe = draft.recipe().clone();
        self.state.turn_to(&recipe.subject);
        let mut desk = Desk { world, entity, draft: &mut draft, state: &mut self.state };
        bar::show(ui, &mut desk, &mut recipe, all, &mut self.generator);
        egui::Panel::bottom("wavewright run").show(ui, |ui| run::show(ui, &mut desk, &mut recipe));
        let side = egui::Panel::right("wavewright side").resizable(false).exact_size(SIDE_WIDTH);
        side.show(ui, |ui| show_tabs(ui, &mut desk, &mut recipe));
        let viewport = ui.available_rect_before_wrap();
        overlay::show(ui, viewport, &mut desk, &mut recipe);
        files::show(ui, &mut desk, &mut recipe);

        let is_settled =
            !ui.input(|input| input.pointer.any_down()) && !ui.ctx().egui_wants_keyboard_input();
        let is_wet = self.state.paint.is_wet() || self.state.cells.is_dragging();
        draft.take_edit(recipe, is_settled, is_wet, &mut world.entity_mut(entity));
        draft.hand_back(&mut world.entity_mut(entity));
        self.state.textures.sweep();
        self.viewport =
            Some(if egui::Popup::is_any_open(ui.ctx()) { egui::Rect::NOTHING } else { viewport });
    }
}

impl State {
    fn turn_to(&mut self, subject: &Subject) {
        if self.subject.replace(std::mem::discriminant(subject)) != self.subject {
            (self.tab, self.cells, self.paint, self.route, self.layout) = default();
        }
    }
}

/// What a panel works with, besides the recipe.
struct Desk<'a> {
    world: &'a mut World,
    entity: Entity,
    draft: &'a mut Draft,
    state: &'a mut State,
}

impl Desk<'_> {
    fn get<C: Component>(&self) -> Option<&C> {
        self.world.get(self.entity)
    }

    /// Why there is no result.
    fn fault(&self) -> Option<wavewright::Error> {
        let refusal = || self.state.bench.refusal().cloned();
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
    Ground,
    Picture,
    Paths,
    Behaviours,
    Cells,
    Paint,
}

fn show_tabs(ui: &mut Ui, desk: &mut Desk, recipe: &mut Recipe) {
    let [cells, paint] = [
        (Tab::Cells, "Look into cells, pin them, or collapse them anew"),
        (Tab::Paint, "Edit the pictures that it is made from"),
    ];
    let tabs = match recipe.subject {
        Subject::Tiles(_) => vec![
            (Tab::Tiles, "Switch and weigh the tiles"),
            (Tab::Ground, "The size, the shape and the constraints"),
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
    let tab = desk.state.tab.get_or_insert(tabs[0].0);
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        for (own, hint) in tabs {
            ui.selectable_value(tab, own, egui::RichText::new(format!("{own:?}")).size(15.0))
                .on_hover_text(hint);
        }
    });
    let tab = *tab;
    if tab != Tab::Cells {
        desk.state.cells.put_down();
    }
    ui.separator();
    egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, |ui| {
        match (tab, &mut recipe.subject) {
            (Tab::Tiles, Subject::Tiles(own)) => tiles::show(ui, desk, own),
            (Tab::Ground, Subject::Tiles(own)) => ground::show(ui, desk, own),
            (Tab::Picture, Subject::Overlap(own)) => {
                picture::show(ui, desk, own, &mut recipe.settings)
            }
            (Tab::Paths, Subject::Paths(own)) => paths::show(ui, desk, own, &mut recipe.settings),
            (Tab::Behaviours, Subject::Behaviours(own)) => trees::show_blocks(ui, own),
            (Tab::Cells, subject) => cells::show(ui, desk, subject),
            (_, subject) => paint::show(ui, desk, subject),
        }
    });
}

fn show_in_window(
    world: &mut World,
    contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>,
) {
    let Ok(context) = contexts.single_mut(world).map(|mut context| context.get_mut().clone())
    else {
        return;
    };
    let area = context.content_rect();
    let area = area.with_min_x(area.min.x + world.resource::<Panels>().inset);
    let layer = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(area);
    Panels::show(&mut Ui::new(context, "wavewright".into(), layer), world);
}
