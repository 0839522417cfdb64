//! The real panels, driven by clicks and keys on the controls that a screen reader would find.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use bevy_wavewright::bevy_egui::egui::{self, accesskit::Role};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, TileMap};
use bevy_wavewright::wavewright::recipe::Recipe;
use bevy_wavewright::{Draft, Panels};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use crate::support::{Game, asset};

const WINDOW: Vec2 = Vec2::new(1280.0, 720.0);
/// The camera looks straight down, at this many pixels a unit.
const ZOOM: f32 = 5.0;

struct Studio {
    ui: Harness<'static, Game>,
    generator: Entity,
}

fn recipe(name: &str) -> Recipe {
    Recipe::load(asset(&format!("recipes/{name}.ron"))).unwrap()
}

impl Studio {
    fn on<B: Bundle>(generator: impl FnOnce(&Game) -> B) -> Self {
        let mut game = Game::with(|app| _ = app.add_plugins(PanelsPlugin::default()));
        game.insert_resource(NavMeshSettings::default().with_baking(false));
        let mut camera = Camera::default();
        let half = WINDOW / ZOOM / 2.0;
        camera.computed.clip_from_view =
            Mat4::orthographic_rh(-half.x, half.x, -half.y, half.y, 1000.0, 0.0);
        camera.computed.target_info = Some(bevy::camera::RenderTargetInfo {
            physical_size: WINDOW.as_uvec2(),
            scale_factor: 1.0,
        });
        game.spawn((
            camera,
            Transform::from_xyz(0.0, 100.0, 0.0).looking_at(Vec3::ZERO, Vec3::NEG_Z),
        ));
        let generator = generator(&game);
        let generator = game.spawn(generator);
        let show = |ui: &mut egui::Ui, game: &mut Game| {
            game.update();
            Panels::show(ui, game.world_mut());
        };
        let ui = Harness::builder()
            .with_size(WINDOW.to_array())
            .with_step_dt(0.05)
            .build_ui_state(show, game);
        let mut studio = Self { ui, generator };
        studio.settle();
        studio
    }

    fn of(name: &str) -> Self {
        Self::on(|_| Draft::new(recipe(name)))
    }

    fn get<C: Component>(&self) -> &C {
        self.ui.state().get(self.generator)
    }

    fn shows(&self, words: &str) -> bool {
        self.ui.query_all_by_label_contains(words).next().is_some()
    }

    /// Until the panels have said for some frames that the run is over.
    fn settle(&mut self) {
        let (began, mut calm) = (Instant::now(), 0);
        while calm < 8 {
            self.ui.step();
            let is_tracing = matches!(
                self.get::<Progress>().phase(),
                Phase::Preparing | Phase::Collapsing | Phase::Growing
            );
            calm = if (self.shows("Done") || self.shows("No result")) && !is_tracing {
                calm + 1
            } else {
                0
            };
            assert!(began.elapsed() < Duration::from_secs(120), "it never settled");
        }
    }

    fn click(&mut self, label: &str) {
        self.ui.get_by_label(label).click();
        self.ui.run_steps(4);
    }

    fn drag(&mut self, points: &[egui::Pos2]) {
        self.ui.hover_at(points[0]);
        self.ui.drag_at(points[0]);
        points.iter().for_each(|&point| self.ui.hover_at(point));
        self.ui.drop_at(points[points.len() - 1]);
        self.ui.run_steps(2);
    }

    fn map(&self) -> TileMap {
        self.get::<GeneratedTiles>().map().clone()
    }

    fn place_of(&self, cell: [u32; 2]) -> egui::Pos2 {
        (Vec3::from(self.get::<TileWave>().layout().centre(cell)).xz() * ZOOM + WINDOW / 2.0)
            .to_array()
            .into()
    }

    fn answer_with(&mut self, button: &str, file: &Path) {
        self.click(button);
        self.ui.get_by_role_and_label(Role::TextInput, "File name").focus();
        self.ui.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.ui
            .get_by_role_and_label(Role::TextInput, "File name")
            .type_text(file.to_str().unwrap());
        self.ui.run_steps(2);
        self.click("Confirm");
        self.settle();
    }

    fn drop_file(&mut self, file: &Path) {
        let dropped =
            FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: file.to_owned() };
        self.ui.state_mut().world_mut().write_message(dropped);
        self.ui.run_steps(4);
    }
}

fn count(map: &TileMap, tile: &str) -> usize {
    map.cells().filter(|placed| placed.tile() == tile).count()
}

#[test]
fn a_tile_of_a_games_generator_is_switched_off_and_undo_restores_it() {
    let mut studio =
        Studio::on(|game| TileGenerator::new(game.load("tilesets/arena.ron"), Size::new(12, 12)));
    let before = studio.map();
    assert!(
        count(&before, "tufts") > 0
            && studio.shows(&format!("used {} times", count(&before, "tufts")))
    );
    studio.click("tufts");
    studio.settle();
    assert_eq!(count(&studio.map(), "tufts"), 0);
    studio.click("Undo");
    studio.settle();
    assert_eq!(studio.map().to_json(), before.to_json());
    studio.ui.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::Y);
    studio.settle();
    assert_eq!(count(&studio.map(), "tufts"), 0);

    studio.click("Picture of road");
    studio.click("North");
    assert!(studio.shows("variants fit its upper side"));
}

#[test]
fn an_edited_recipe_gives_the_same_cells_everywhere() {
    let (mut studio, folder) = (Studio::of("cave"), TempDir::new().unwrap());
    studio.click("Cells");
    studio.click("Pin");
    studio.click("Picture of solid");
    studio.drag(&[[10, 10], [11, 10], [12, 10], [13, 10]].map(|cell| studio.place_of(cell)));
    studio.settle();
    let pinned = studio.map();
    assert!((10..=13).all(|x| pinned.variant([x, 10]).unwrap().placed().tile() == "solid"));

    studio.click("Re-collapse");
    studio.drag(&[[8, 8], [20, 20]].map(|cell| studio.place_of(cell)));
    studio.settle();
    let redrawn = studio.map();
    let changed: Vec<Cell> = pinned
        .layout()
        .cells()
        .filter(|&cell| pinned.variant_index(cell) != redrawn.variant_index(cell))
        .collect();
    assert!(
        !changed.is_empty()
            && changed.iter().all(|cell| (8..=20).contains(&cell.x) && (8..=20).contains(&cell.y))
    );

    let (file, export) = (folder.path().join("my cave.ron"), folder.path().join("cave.json"));
    studio.answer_with("Save as…", &file);
    studio.answer_with("Export…", &export);
    assert_eq!(std::fs::read_to_string(export).unwrap(), redrawn.to_json());
    assert!(std::fs::read_to_string(&file).unwrap().contains("File(\"../"));
    assert_eq!(
        Recipe::load(&file).unwrap().run().unwrap().export("json").unwrap(),
        redrawn.to_json().as_bytes()
    );

    let mut other = Studio::of("ink");
    other.answer_with("Open…", &file);
    assert_eq!(other.map().to_json(), redrawn.to_json());
    studio.click("Undo");
    studio.settle();
    assert_eq!(studio.map().to_json(), pinned.to_json());

    Recipe::load(&file).unwrap().packed().save(folder.path().join("packed.ron")).unwrap();
    let file_path = folder.path().to_str().unwrap().to_owned();
    let mut game = Game::with(|app| _ = app.add_plugins(AssetPlugin { file_path, ..default() }));
    game.listen::<TilesGenerated>();
    game.spawn(FromRecipe(game.load("packed.ron")));
    game.until(|game| game.heard::<TilesGenerated>().len() == 2);
    assert_eq!(game.heard::<TilesGenerated>()[1].map.to_json(), redrawn.to_json());
}

#[test]
fn each_of_our_recipes_gives_the_same_in_the_plugin() {
    for name in ["patrol", "meadow", "isles"] {
        let mut game = Game::new();
        let generator = game.spawn((
            FromRecipe(game.world().resource::<AssetServer>().load(format!("recipes/{name}.ron"))),
            Budget::Background,
        ));
        game.await_phase(generator, Phase::Finished);
        let entity = game.world().entity(generator);
        let drawn = entity.get::<GeneratedPaths>().map(|paths| paths.drawing().picture().clone());
        let picture = entity.get::<GeneratedPicture>().map(|own| own.picture().clone());
        let picture = drawn
            .or(picture)
            .unwrap_or_else(|| game.get::<GeneratedTiles>(generator).map().picture().unwrap());
        assert!(
            picture.to_png().unwrap() == recipe(name).run().unwrap().export("png").unwrap(),
            "{name}"
        );
    }
}

#[test]
fn a_painted_sketch_changes_the_paths_and_outlives_the_app() {
    let folder = TempDir::new().unwrap();
    let recovering = |_: &Game| {
        Draft::new(recipe("meander")).with_recovery(folder.path().join("deep/unsaved.ron"))
    };
    let mut studio = Studio::on(recovering);
    let routes = |studio: &Studio| studio.get::<GeneratedPaths>().routes().to_vec();
    let before = routes(&studio);
    studio.click("Paint");
    studio.click("Clear");
    assert!(studio.shows("The sketch has no path: draw one in black, one pixel wide."));
    let canvas = studio.ui.get_by_label("Canvas").rect();
    studio.drag(
        &[[0.5, 0.25], [0.75, 0.5], [0.5, 0.75], [0.25, 0.5], [0.5, 0.25]]
            .map(|share| canvas.lerp_inside(share)),
    );
    studio.settle();
    let painted = routes(&studio);
    assert!(!painted.is_empty() && painted != before && !studio.shows("No result"));

    let mut next_day = Studio::on(recovering);
    assert!(next_day.shows("unsaved work") && routes(&next_day) == painted);
    next_day.click("Route 1");
    next_day.click("Put an agent on it");
    let world = next_day.ui.state_mut().world_mut();
    assert_eq!(world.query::<&Agent>().iter(world).count(), 1);
}

#[test]
fn hovering_tells_what_a_paused_cell_can_be_and_a_pinned_colour_holds() {
    let mut studio = Studio::of("islands");
    studio.click("Pause");
    studio.click("Reset");
    studio.click("Cells");
    let middle = (WINDOW / 2.0 + ZOOM / 2.0).to_array().into();
    studio.ui.hover_at(middle);
    while studio.get::<Progress>().phase() != Phase::Collapsing {
        studio.ui.step();
    }
    studio.ui.run_steps(4);
    assert!(
        studio.shows("Cell 36,28") && studio.ui.query_all_by_label_contains("%  #").count() > 2
    );

    studio.click("Pin");
    let rarest = studio.ui.query_all_by_label_contains("#").last().unwrap();
    let colour = egui_kittest::kittest::NodeT::accesskit_node(&rarest).label().unwrap();
    studio.click(&colour);
    studio.drag(&[middle]);
    studio.click("Play");
    studio.settle();
    assert_eq!(studio.get::<GeneratedPicture>().picture()[Coord::new(36, 28)].to_string(), colour);
}

#[test]
fn failures_are_told_and_a_broken_file_leaves_the_level() {
    let (mut studio, folder) = (Studio::of("mine"), TempDir::new().unwrap());
    let before = studio.map().to_json();
    std::fs::write(
        folder.path().join("broken.ron"),
        "Recipe(version: 1,\nmake: Tiles(sise: (3, 3)))",
    )
    .unwrap();
    studio.drop_file(&folder.path().join("broken.ron"));
    assert!(
        studio.shows("broken.ron: line 2: there is no field \"sise\"")
            && studio.map().to_json() == before
    );

    studio.click("Cells");
    studio.click("Connect");
    studio.drag(&[studio.place_of([0, 5])]);
    studio.settle();
    assert!(studio.shows("At 0,5, no way of \"floor\" can join the key points"));

    studio.drop_file(&asset("samples/maze.png"));
    studio.click("A sample");
    studio.settle();
    assert_eq!(studio.get::<GeneratedPicture>().picture().size(), Size::new(48, 48));
    studio.drop_file(&asset("behaviours/arena.ron"));
    studio.settle();
    studio.click("Attack");
    assert!(
        studio.shows("\"Attack\" is required")
            && !studio.ui.state().has::<GeneratedPicture>(studio.generator)
    );
}
