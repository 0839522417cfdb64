//! What a designer does in the panels.

use bevy::prelude::*;
use bevy_wavewright::Draft;
use bevy_wavewright::bevy_egui::egui;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, ConstraintRegistry, ConstraintSpec, TileMap};
use bevy_wavewright::wavewright::recipe::{Recipe, Subject};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use crate::studio::{Studio, WINDOW, ZOOM, recipe};
use crate::support::{Game, asset};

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
    studio.until(|studio| studio.get::<Progress>().phase() == Phase::Collapsing);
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

#[test]
fn every_kind_of_constraint_can_be_added_and_has_its_fields() {
    let mut studio = Studio::of("ink");
    studio.click("Ground");
    for mut example in ConstraintRegistry::default().examples(&"sky".into()) {
        studio.click(example.label());
        let Subject::Tiles(level) = &studio.get::<Draft>().recipe().subject else {
            panic!("not tiles")
        };
        assert_eq!(
            level.constraints.iter().map(ConstraintSpec::label).collect::<Vec<_>>(),
            [example.label()]
        );
        assert_eq!(studio.ui.query_all_by_label(example.label()).count(), 2, "a button and a card");
        assert!(!studio.shows("can only be changed"), "{example}");
        assert!(
            example
                .fields()
                .iter()
                .all(|field| studio.shows(field.label) || studio.shows("Columns")),
            "{example}"
        );
        studio.click("Undo");
    }
}

#[test]
fn a_noisy_sample_is_warned_of_and_cured() {
    let mut studio = Studio::of("ink");
    studio.drop_file(&asset("../crates/wavewright/tests/faults/noisy-sample/noisy.png"));
    studio.click("A sample");
    studio.settle();
    assert!(studio.shows("are nearly equal"));
    studio.click("Cure");
    studio.settle();
    let colours: std::collections::HashSet<_> =
        studio.get::<GeneratedPicture>().picture().values().iter().collect();
    assert!(colours.len() == 2 && !studio.shows("are nearly equal"));
}

#[test]
fn a_level_with_a_shape_and_joined_points_is_previewed_as_endless() {
    let mut studio = Studio::of("cave");
    let finite = studio.map().to_json();
    studio.click("Ground");
    studio.click("Endless");
    studio.settle();
    let window = studio.map();
    assert!(
        window.layout().grid().is_none()
            && (0..30).any(|x| window.get([x, 0]).unwrap().tile() != "solid")
    );
    let saved = studio.get::<Draft>().recipe().to_ron("copy.ron").unwrap();
    assert!(
        saved.contains("endless: (0, 0)") && saved.contains("Connected") && !saved.contains("Join"),
        "{saved}"
    );
    studio.click("Undo");
    studio.settle();
    assert_eq!(studio.map().to_json(), finite);
}

#[test]
fn the_panels_leave_a_games_endless_level_alone() {
    let mut studio = Studio::of("isles");
    let tileset = studio.world().resource::<AssetServer>().load("tilesets/cave.ron");
    let level = studio.world().spawn((EndlessGenerator::new(tileset), ChunkLoader::new(4))).id();
    studio.world().resource_mut::<bevy_wavewright::Panels>().generator = Some(level);
    studio.until(|studio| {
        studio.ui.state().get::<bevy_wavewright::LoadedChunks>(level).iter().count() == 4
    });
    assert!(
        !studio.ui.state().has::<TileGenerator>(level) && !studio.ui.state().has::<Draft>(level)
    );
}
