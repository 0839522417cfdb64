//! Levels that are learned from Tiled's maps: in a game, and in the panels.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, Tile, Tileset};
use tempfile::TempDir;

use crate::studio::Studio;
use crate::support::{Game, asset, status};

fn copied() -> TempDir {
    let folder = TempDir::new().unwrap();
    for name in ["village.tmx", "village.tsx", "village.png"] {
        std::fs::copy(asset("maps").join(name), folder.path().join(name)).unwrap();
    }
    folder
}

fn built(game: &mut Game, generator: TileGenerator, scene: TileScene) -> Entity {
    game.listen::<TilesBuilt>();
    let level = game.spawn((generator, scene));
    game.until(|game| !game.heard::<TilesBuilt>().is_empty());
    level
}

#[test]
fn sprites_are_drawn_in_chunks_from_one_texture() {
    let mut game = Game::with_canvas();
    let village = TileGenerator::new(game.load("maps/village.tmx"), Size::new(40, 24));
    let level = built(&mut game, village, TileScene::two_d());
    let stamps: usize = game
        .get::<GeneratedTiles>(level)
        .map()
        .cells()
        .map(|placed| placed.tile().split('/').count())
        .sum();
    let meshes: Vec<_> =
        game.world_mut().query::<&Mesh2d>().iter(game.world()).map(|mesh| mesh.id()).collect();
    let corners = meshes
        .iter()
        .map(|&mesh| game.world().resource::<Assets<Mesh>>().get(mesh).unwrap().count_vertices());
    assert!(meshes.len() <= 12 && stamps > 960);
    assert_eq!(corners.sum::<usize>(), 4 * stamps);
    assert_eq!(game.world().resource::<Assets<Image>>().len(), 1);

    game.world_mut().entity_mut(level).remove::<TileScene>();
    game.until(|game| game.world_mut().query::<&Mesh2d>().iter(game.world()).next().is_none());
}

#[test]
fn a_big_tile_is_one_entity() {
    let text = r#"(version: 1, tiles: {"hall": (sides: ["a", "a", "a", "a"], size: (2, 2), parts: [(shape: Box((0, 0, 0), (2, 1, 2)))])})"#;
    let mut game = Game::with_canvas();
    let halls = game.add(TilesetAsset(
        Tileset::decode(text.as_bytes(), "set.ron", |_| unreachable!()).unwrap(),
    ));
    built(&mut game, TileGenerator::new(halls, Size::new(6, 4)), TileScene::default());
    assert_eq!(game.world_mut().query::<&Tile>().iter(game.world()).count(), 6);
}

#[test]
fn an_agent_crosses_a_learned_level_on_its_walkable_tiles() {
    for scene in [TileScene::two_d(), TileScene::default()] {
        let (mut game, space) = (Game::with_canvas(), scene.space);
        let village = TileGenerator::new(game.load("maps/village.tmx"), Size::new(30, 20))
            .with(Connected::points([[1, 1], [28, 18]]));
        let level = built(&mut game, village, scene);
        game.await_navmesh();
        let map = game.get::<GeneratedTiles>(level).map().clone();
        let centre = |cell| space.to_local(map.layout().centre(cell));
        let solid: Vec<Vec3> = map
            .layout()
            .cells()
            .filter(|&cell| !map.model().tileset().is_walkable(map.get(cell).unwrap().tile()))
            .map(centre)
            .collect();
        let agent = crate::support::send(
            &mut game,
            centre([1, 1].into()),
            AgentGoal::Destination(centre([28, 18].into())),
        );
        game.within(60.0, |game| {
            assert!(
                solid.iter().all(|cell| (*cell - game.position(agent)).abs().max_element() > 0.5)
            );
            status(game, agent) == AgentStatus::Arrived
        });
    }
}

#[test]
fn saving_the_map_or_its_tileset_makes_the_level_again() {
    let folder = copied();
    let mut game = Game::in_folder(folder.path());
    let level = game.spawn(TileGenerator::new(game.load("village.tmx"), Size::new(30, 20)));
    let has = |game: &Game, tag| {
        game.world()
            .get::<GeneratedTiles>(level)
            .is_some_and(|tiles| tiles.map().cells().any(|placed| placed.has_tag(tag)))
    };
    game.until(|game| has(game, "wheat"));
    let tileset = folder.path().join("village.tsx");
    std::fs::write(&tileset, std::fs::read_to_string(&tileset).unwrap().replace("wheat", "barley"))
        .unwrap();
    game.world().resource::<AssetServer>().reload("village.tmx");
    game.until(|game| has(game, "barley"));
}

#[test]
fn a_dropped_map_is_marked_joined_and_exported() {
    let folder = copied();
    let tileset = folder.path().join("village.tsx");
    std::fs::write(
        &tileset,
        std::fs::read_to_string(&tileset).unwrap().replace("\"walkable\"", "\"other\""),
    )
    .unwrap();
    let mut studio = Studio::of("cave");
    studio.drop_file(&folder.path().join("village.tmx"));
    studio.settle();
    let map = studio.map();
    let is_walkable = |studio: &Studio| studio.map().model().tileset().is_walkable("0");
    assert!(!is_walkable(&studio));

    studio.click("Cells");
    studio.click("Walkable");
    let lawn = map.layout().cells().find(|&cell| map.get(cell).unwrap().tile() == "0").unwrap();
    studio.drag(&[studio.place_of([lawn.x, lawn.y])]);
    studio.click("Connected");
    studio.settle();
    assert!(is_walkable(&studio) && studio.map().to_json() != map.to_json());

    let exported = folder.path().join("made.tmx");
    studio.answer_with("Export…", &exported);
    assert_eq!(std::fs::read(&exported).unwrap(), studio.map().to_tmx(&exported).unwrap()[0].1);
}
