//! Tile generators, and the entities that follow them.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Connected, Pin, Region, Tile, Tileset};
use bevy_wavewright::wavewright::Collapse;
use bevy_wavewright::wavewright::tiles::{TileModel, TilePlan};

use crate::support::{Game, asset};

fn all<C: Component + Clone>(game: &mut Game) -> Vec<(Entity, C)> {
    let mut query = game.world_mut().query::<(Entity, &C)>();
    query.iter(game.world()).map(|(entity, component)| (entity, component.clone())).collect()
}

fn tile_entities(game: &mut Game) -> HashMap<Cell, Entity> {
    all::<Tile>(game).into_iter().map(|(entity, tile)| (tile.cell, entity)).collect()
}

fn await_built(game: &mut Game) {
    let before = game.heard::<TilesBuilt>().len();
    game.until(|game| game.heard::<TilesBuilt>().len() > before);
}

fn game() -> Game {
    let mut game = Game::with_canvas();
    game.insert_resource(NavMeshSettings::default().with_baking(false));
    game.listen::<TilesBuilt>();
    game
}

fn assert_entities_are_the_result(game: &mut Game, level: Entity) {
    let (map, tiles) = (game.get::<GeneratedTiles>(level).map().clone(), all::<Tile>(game));
    assert_eq!((tiles.len(), all::<UndecidedCell>(game).len()), (map.layout().cell_count(), 0));
    for (entity, tile) in tiles {
        assert_eq!((tile.level, &tile.placed), (level, map.variant(tile.cell).unwrap().placed()));
        assert_eq!(
            game.position(entity),
            game.get::<TileScene>(level).space.to_local(map.layout().centre(tile.cell))
        );
    }
}

#[test]
fn tiles_come_as_they_collapse_and_go_when_undone() {
    let mut game = game();
    game.listen::<TilesChanged>();
    let town = TileGenerator::new(game.load("tilesets/town.ron"), Size::new(8, 8)).with_layers(4);
    let level = game.spawn((town, TileScene::default(), Playback::paused(), Budget::Steps(3)));
    game.await_phase(level, Phase::Collapsing);
    game.until(|game| all::<UndecidedCell>(game).len() + all::<Tile>(game).len() >= 256);
    let mut chips = all::<UndecidedCell>(&mut game);
    chips.sort_by_key(|(_, chip)| chip.options);
    let width = |(entity, _): &(Entity, _)| game.get::<Transform>(*entity).scale.x;
    assert!(width(&chips[0]) > width(chips.last().unwrap()));

    game.edit::<Playback>(level).play();
    await_built(&mut game);
    assert!(
        game.heard::<TilesChanged>().iter().flat_map(|news| &news.cells).any(|cell| cell.undone)
    );
    assert_entities_are_the_result(&mut game, level);
    let is_rising = |game: &mut Game| {
        all::<Tile>(game)
            .iter()
            .any(|(entity, _)| game.get::<Transform>(*entity).scale != Vec3::ONE)
    };
    game.frames(6);
    assert!(!is_rising(&mut game));

    let model = TileModel::new(&Tileset::load(asset("tilesets/town.ron")).unwrap()).unwrap();
    let offline = model
        .start(&TilePlan::new(Size::new(8, 8)).with_layers(4), default())
        .unwrap()
        .finish()
        .unwrap();
    assert_eq!(game.get::<GeneratedTiles>(level).map().to_json(), offline.to_json());

    game.edit::<TileGenerator>(level).settings.seed = 1;
    game.await_phase(level, Phase::Collapsing);
    game.until(|game| {
        assert_eq!(game.get::<Progress>(level).phase(), Phase::Collapsing);
        is_rising(game)
    });
    game.world_mut().entity_mut(level).remove::<TileScene>();
    game.update();
    assert!(game.world().get::<Children>(level).is_none());
}

#[test]
fn a_grid_grows_before_the_collapse_and_straightens_with_the_same_tiles() {
    let mut game = game();
    let cave = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(12, 10))
        .with_shape(game.load("shapes/pebble.png"));
    let level = game.spawn((cave, TileScene::default(), Budget::Steps(1)));
    game.await_phase(level, Phase::Growing);
    game.frames(4);
    assert_eq!(all::<Mesh3d>(&mut game).len(), 1);
    assert!((2..120).contains(&game.get::<GrownGrid>(level).grid().cells().area()));
    await_built(&mut game);
    assert_eq!(all::<Mesh3d>(&mut game).len(), 120);

    let tiles = tile_entities(&mut game);
    let widths = |game: &Game| -> Vec<f32> {
        let mesh = |x| {
            game.world()
                .resource::<Assets<Mesh>>()
                .get(game.get::<Mesh3d>(tiles[&Cell::new(x, 0, 0)]))
                .unwrap()
        };
        let reach = |mesh: &Mesh| {
            mesh.triangles()
                .unwrap()
                .flat_map(|face| face.vertices)
                .map(|point| point.xz().length())
                .fold(0.0, f32::max)
        };
        (0..12).map(|x| reach(mesh(x)) * 2_f32.sqrt()).collect()
    };
    assert!(widths(&game).iter().any(|width| (width - 3.0).abs() > 0.2));
    game.edit::<TileGenerator>(level).recipe_mut().straightness = 1.0;
    await_built(&mut game);
    assert!(widths(&game).iter().all(|width| (width - 3.0).abs() < 0.01));
    assert_eq!(tile_entities(&mut game), tiles);
    assert_entities_are_the_result(&mut game, level);
}

#[test]
fn a_recollapse_keeps_the_entities_outside_and_a_failed_one_all_tiles() {
    let mut game = game();
    let cave = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(16, 16))
        .with(Connected::points([[2, 2], [13, 13]]));
    let level = game.spawn((cave, TileScene::default()));
    await_built(&mut game);
    let (before, region) = (tile_entities(&mut game), Region::around([8, 8], 4));
    game.world_mut().trigger(Recollapse::new(level, region, 7));
    await_built(&mut game);
    let after = tile_entities(&mut game);
    assert!(
        after != before
            && after
                .iter()
                .all(|(&cell, entity)| region.contains(cell) || before[&cell] == *entity)
    );
    assert_entities_are_the_result(&mut game, level);

    let json = game.get::<GeneratedTiles>(level).map().to_json();
    game.world_mut().trigger(
        Recollapse::new(level, Region::around([2, 2], 3), 7).with(Pin::new([2, 2], "solid")),
    );
    await_built(&mut game);
    assert!(game.get::<Progress>(level).error().unwrap().to_string().contains("Pin cannot hold"));
    assert_eq!(game.get::<GeneratedTiles>(level).map().to_json(), json);
    assert_entities_are_the_result(&mut game, level);
}

#[test]
fn sprites_and_gltf_tiles_get_their_textures() {
    let mut game = game();
    let ink = game.spawn((
        TileGenerator::new(game.load("tilesets/ink.ron"), Size::new(8, 6)),
        TileScene::two_d(),
    ));
    await_built(&mut game);
    assert_entities_are_the_result(&mut game, ink);
    let materials = all::<MeshMaterial2d<ColorMaterial>>(&mut game);
    let known = game.world().resource::<Assets<ColorMaterial>>();
    assert_eq!(
        materials
            .iter()
            .filter(|(_, material)| known.get(material).unwrap().texture.is_some())
            .count(),
        48
    );

    let isles = TileGenerator::new(game.load("tilesets/isles.ron"), Size::new(7, 7))
        .with(Pin::new([3, 3], "lighthouse"));
    game.world_mut().despawn(ink);
    game.spawn((isles, TileScene::default()));
    await_built(&mut game);
    let lighthouse = tile_entities(&mut game)[&Cell::new(3, 3, 0)];
    let known = game.world().resource::<Assets<StandardMaterial>>();
    let is_textured = |&part: &Entity| {
        known
            .get(game.get::<MeshMaterial3d<StandardMaterial>>(part))
            .unwrap()
            .base_color_texture
            .is_some()
    };
    assert_eq!(game.get::<Children>(lighthouse).iter().filter(is_textured).count(), 1);
}

#[test]
fn switches_and_weights_take_effect_and_mistakes_are_reported() {
    let mut game = game();
    let level = game.spawn((
        TileGenerator::new(game.load("tilesets/arena.ron"), Size::new(12, 12)),
        TileScene::default(),
    ));
    let count = |game: &mut Game, name: &str| {
        await_built(game);
        all::<Tile>(game).iter().filter(|(_, tile)| tile.placed.tile() == name).count()
    };
    assert!(count(&mut game, "crates") > 0);
    game.edit::<TileGenerator>(level).set_enabled("crates", false);
    assert_eq!(count(&mut game, "crates"), 0);
    game.edit::<TileGenerator>(level).set_weight("tree", 1000.0);
    assert!(count(&mut game, "tree") > 100);
    game.edit::<TileGenerator>(level).set_weight("tre", f64::NAN);
    game.await_phase(level, Phase::Failed);
    assert!(
        game.get::<Progress>(level).error().unwrap().to_string().contains("did you mean \"tree\"")
    );
}

#[test]
fn editing_the_file_regenerates_the_level() {
    let folder = tempfile::TempDir::new().unwrap();
    let write = |tile: &str| {
        let text =
            format!("(version: 1, tiles: {{\"{tile}\": (sides: [\"a\", \"a\", \"a\", \"a\"])}})");
        std::fs::write(folder.path().join("set.ron"), text).unwrap();
    };
    write("first");
    let file_path = folder.path().to_str().unwrap().to_owned();
    let mut game = Game::with(|app| {
        app.add_plugins(AssetPlugin {
            file_path,
            watch_for_changes_override: Some(true),
            ..default()
        });
    });
    game.listen::<TilesBuilt>();
    game.spawn((TileGenerator::new(game.load("set.ron"), Size::new(3, 3)), TileScene::default()));
    await_built(&mut game);
    write("second");
    game.until(|game| {
        all::<Tile>(game).iter().filter(|(_, tile)| tile.placed.tile() == "second").count() == 9
    });
    assert!(all::<Tile>(&mut game).iter().map(|(_, tile)| tile.placed.tile()).eq(["second"; 9]));
}
