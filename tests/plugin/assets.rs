//! Our files among a game's assets: reloaded, processed, and loaded by the folder.

use std::path::Path;

use bevy::asset::{LoadState, LoadedFolder};
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Pin;
use tempfile::TempDir;

use crate::support::{Game, asset};

const SET: &str = r#"(version: 1, tiles: {"a": (sides: ["a", "a", "a", "a"], sprite: "a.png"), "b": (weight: 0, sides: ["a", "a", "a", "a"])})"#;
const RECIPE: &str = r#"(version: 1, make: Tiles(tileset: File("set.ron"), size: (4, 4)))"#;

fn fill(folder: &Path) {
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(folder.join("set.ron"), SET).unwrap();
    std::fs::write(folder.join("recipe.ron"), RECIPE).unwrap();
    for (from, to) in [
        ("tilesets/ink/sky.png", "a.png"),
        ("sketches/patrol.png", "sketch.png"),
        ("levels/courtyard.map", "yard.map"),
    ] {
        std::fs::copy(asset(from), folder.join(to)).unwrap();
    }
}

fn filled() -> TempDir {
    let folder = TempDir::new().unwrap();
    fill(folder.path());
    folder
}

#[test]
fn a_reloaded_recipe_keeps_what_the_game_added() {
    let folder = filled();
    let mut game = Game::in_folder(folder.path());
    let generator = game.spawn(FromRecipe(game.load("recipe.ron")));
    game.await_phase(generator, Phase::Finished);
    let level = game.world().resource::<Assets<LevelAsset>>().reserve_handle();
    let own = game.get::<TileGenerator>(generator).clone();
    game.insert(generator, own.with(Pin::new([1, 1], "b")).with_level_blocking(level.clone(), "b"));
    let width = |game: &Game| {
        game.world().resource::<Assets<LevelAsset>>().get(&level).map(|level| level.size().width)
    };
    game.until(|game| width(game).is_some());
    let before = width(&game);

    std::fs::write(folder.path().join("recipe.ron"), RECIPE.replace("4, 4", "9, 9")).unwrap();
    game.world().resource::<AssetServer>().reload("recipe.ron");
    game.until(|game| width(game) > before && game.has::<GeneratedTiles>(generator));
    assert_eq!(game.get::<GeneratedTiles>(generator).map().get([1, 1]).unwrap().tile(), "b");
}

#[test]
fn a_tileset_loads_once_its_missing_sprite_appears() {
    let folder = filled();
    std::fs::remove_file(folder.path().join("a.png")).unwrap();
    let mut game = Game::in_folder(folder.path());
    let generators = [
        game.spawn(TileGenerator::new(game.load("set.ron"), Size::new(3, 3))),
        game.spawn(FromRecipe(game.load("recipe.ron"))),
    ];
    for generator in generators {
        game.await_phase(generator, Phase::Failed);
    }
    std::fs::copy(asset("tilesets/ink/sky.png"), folder.path().join("a.png")).unwrap();
    game.until(|game| generators.iter().all(|&generator| game.has::<GeneratedTiles>(generator)));
}

#[test]
fn a_folder_with_our_files_loads() {
    let folder = TempDir::new().unwrap();
    fill(&folder.path().join("level"));
    let mut game = Game::in_folder(folder.path());
    let handle = game.world().resource::<AssetServer>().load_folder("level");
    let state = |game: &Game| game.world().resource::<AssetServer>().load_state(&handle);
    game.until(|game| matches!(state(game), LoadState::Loaded | LoadState::Failed(_)));
    assert_eq!(
        game.world().resource::<Assets<LoadedFolder>>().get(&handle).unwrap().handles.len(),
        5
    );
    let generator = game.spawn(FromRecipe(game.load("level/recipe.ron")));
    game.await_phase(generator, Phase::Finished);
}

#[test]
fn processed_assets_load() {
    let folder = TempDir::new().unwrap();
    fill(&folder.path().join("raw"));
    std::fs::write(folder.path().join("raw/broken.ron"), "(version: 1, tyles: {})").unwrap();
    let [file_path, processed_file_path] =
        ["raw", "done"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let assets = AssetPlugin {
        file_path,
        processed_file_path,
        mode: AssetMode::Processed,
        use_asset_processor_override: Some(true),
        watch_for_changes_override: Some(false),
        ..default()
    };
    let mut game = Game::with(|app| _ = app.add_plugins(assets));
    game.world()
        .resource::<bevy::asset::processor::AssetProcessor>()
        .data()
        .set_log_factory(Box::new(bevy::asset::processor::FileTransactionLogFactory {
            file_path: folder.path().join("log"),
        }))
        .unwrap();
    let tiles = game.spawn(FromRecipe(game.load("recipe.ron")));
    let paths = game.spawn(PathGenerator::new(game.load("sketch.png"), game.load("yard.map")));
    let broken = game.spawn(TileGenerator::new(game.load("broken.ron"), Size::new(3, 3)));
    game.await_phase(tiles, Phase::Finished);
    game.await_phase(paths, Phase::Finished);
    game.await_phase(broken, Phase::Failed);
    assert!(
        game.get::<Progress>(broken)
            .error()
            .unwrap()
            .to_string()
            .contains("did you mean \"tiles\"")
    );
}

#[test]
fn a_meta_file_may_name_another_loader_or_ours() {
    let folder = filled();
    let meta = |file: &str, asset: &str| {
        let meta = format!(
            r#"(meta_format_version: "1.0", asset: Load(loader: "bevy_wavewright::assets::Loader<bevy_wavewright::assets::{asset}>", settings: ()))"#
        );
        std::fs::write(folder.path().join(format!("{file}.meta")), meta).unwrap();
    };
    meta("sketch.png", "SampleAsset");
    meta("yard.map", "LevelAsset");
    let mut game = Game::in_folder(folder.path());
    let generator = game.spawn(PathGenerator::new(game.load("sketch.png"), game.load("yard.map")));
    game.await_phase(generator, Phase::Finished);

    let before = game.get::<GeneratedPaths>(generator).routes().to_vec();
    std::fs::copy(asset("sketches/meander.png"), folder.path().join("sketch.png")).unwrap();
    game.until(|game| {
        game.world().get::<GeneratedPaths>(generator).is_some_and(|paths| paths.routes() != before)
    });
}

#[test]
fn a_folder_with_tileds_files_and_a_jpeg_loads() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("maps")).unwrap();
    for name in ["a.tmx", "b.tsx", "c.tmj", "d.tsj", "e.json", "f.tx", "g.jpg", "h.jpeg"] {
        std::fs::write(folder.path().join("maps").join(name), "unread").unwrap();
    }
    let mut game = Game::in_folder(folder.path());
    let server = game.world().resource::<AssetServer>().clone();
    let all = server.load_folder("maps");
    game.until(|_| {
        assert!(!server.load_state(&all).is_failed());
        server.is_loaded_with_dependencies(&all)
    });
    let folders = game.world().resource::<Assets<bevy::asset::LoadedFolder>>();
    assert_eq!(folders.get(&all).unwrap().handles.len(), 8);
}
