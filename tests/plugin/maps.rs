//! Levels that are learned from Tiled's maps: in a game, and in the panels.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, MapObject, Region, Tile, Tileset};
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

/// The village with other attributes, and with more at the end of its map and of its tileset.
fn changed_village(attributes: &str, layers: &str, tiles: &str) -> Tileset {
    let folder = copied();
    let edit = |name: &str, from: &str, to: &str| {
        let file = folder.path().join(name);
        std::fs::write(&file, std::fs::read_to_string(&file).unwrap().replace(from, to)).unwrap();
    };
    edit("village.tmx", r#"orientation="orthogonal""#, attributes);
    edit("village.tmx", "</map>", &format!("{layers}</map>"));
    edit("village.tsx", "</tileset>", &format!("{tiles}</tileset>"));
    Tileset::load(folder.path().join("village.tmx")).unwrap()
}

fn objects(game: &mut Game) -> Vec<(Entity, MapObject)> {
    let mut query = game.world_mut().query::<(Entity, &MapObject)>();
    query.iter(game.world()).map(|(entity, object)| (entity, object.clone())).collect()
}

#[test]
fn objects_are_entities_that_last_through_edits_elsewhere() {
    let mut game = Game::with_canvas();
    let village = TileGenerator::new(game.load("maps/village.tmx"), Size::new(40, 40));
    let level = built(&mut game, village, TileScene::two_d());
    let (map, before) = (game.get::<GeneratedTiles>(level).map().clone(), objects(&mut game));
    assert_eq!(before.len(), map.objects().len());
    assert_eq!(before.iter().filter(|(_, object)| object.class == "start").count(), 1);
    for (entity, object) in &before {
        assert_eq!(
            game.position(*entity).xy(),
            TileSpace::TwoD.to_local(map.layout().centre(object.cell)).xy()
        );
    }
    let far: Vec<Entity> = before
        .iter()
        .filter(|(_, own)| own.class == "villager" && own.cell.y > 12)
        .map(|own| own.0)
        .collect();
    game.world_mut().despawn(far[0]);
    game.world_mut().trigger(Recollapse::new(level, Region::new([0, 0], [39, 7]), 5));
    game.until(|game| game.heard::<TilesBuilt>().len() == 2);
    let after = objects(&mut game);
    assert!(
        far.len() > 1 && far[1..].iter().all(|own| after.iter().any(|(entity, _)| entity == own))
    );
    assert_eq!(after.len() + 1, game.get::<GeneratedTiles>(level).map().objects().len());

    game.world_mut().entity_mut(level).remove::<TileScene>();
    game.until(|game| objects(game).is_empty());
}

#[test]
fn tiles_animate_and_an_image_layer_moves_with_the_camera() {
    let animation = r#"<tile id="0"><animation><frame tileid="0" duration="200"/><frame tileid="16" duration="200"/></animation></tile>"#;
    let image =
        r#"<imagelayer name="Sky" parallaxx="0.25"><image source="village.png"/></imagelayer>"#;
    let mut game = Game::with_canvas();
    let tileset = game.add(TilesetAsset(changed_village("", image, animation)));
    built(&mut game, TileGenerator::new(tileset, Size::new(16, 16)), TileScene::two_d());
    let mut looks = std::collections::HashSet::new();
    for _ in 0..60 {
        game.frames(1);
        let meshes = game.world().resource::<Assets<Mesh>>().iter();
        let uvs: std::collections::BTreeSet<Vec<u8>> = meshes
            .filter_map(|(_, mesh)| {
                Some(mesh.attribute(Mesh::ATTRIBUTE_UV_0)?.get_bytes().to_vec())
            })
            .collect();
        looks.insert(uvs);
    }
    assert_eq!(looks.len(), 2);

    let sky = game
        .world_mut()
        .query::<(Entity, &Name)>()
        .iter(game.world())
        .find(|(_, name)| name.as_str() == "Sky")
        .unwrap()
        .0;
    game.spawn((Camera2d, Transform::from_xyz(0.0, 3.0, 0.0)));
    game.frames(2);
    assert_eq!(
        game.get::<Transform>(sky).translation.xy(),
        Vec2::new(6.0, 0.0),
        "the camera is 8 cells from the left edge"
    );
}

#[test]
fn an_agent_crosses_each_kind_of_slanted_level_between_the_right_sprites() {
    let kinds = [
        r#"orientation="isometric""#,
        r#"orientation="staggered" staggeraxis="y""#,
        r#"orientation="hexagonal" staggeraxis="x" hexsidelength="8""#,
    ];
    for attributes in kinds {
        let mut game = Game::with_canvas();
        let mut tileset = changed_village(attributes, "", "");
        // Its ground is drawn for squares, so only the water is in the way.
        for tile in tileset.tile_names().map(str::to_owned).collect::<Vec<_>>() {
            tileset.set_walkable(&tile, true).unwrap();
        }
        for tile in tileset.tiles_in(&"#water".into()).unwrap() {
            tileset.set_walkable(&tile, false).unwrap();
        }
        let village = TileGenerator::new(game.add(TilesetAsset(tileset)), Size::new(24, 24))
            .with(Connected::points([[3, 3], [20, 20]]));
        let level = built(&mut game, village, TileScene::two_d());
        game.insert(level, Transform::from_scale(Vec3::new(4.0, 4.0, 1.0)));
        game.frames(2);
        game.await_navmesh();
        let map = game.get::<GeneratedTiles>(level).map().clone();
        let centre = |cell: [u32; 2]| 4.0 * TileSpace::TwoD.to_local(map.layout().centre(cell));
        let agent = crate::support::send(
            &mut game,
            centre([3, 3]),
            AgentGoal::Destination(centre([20, 20])),
        );
        game.insert(agent, SortedSprite::among(level, 0));
        game.within(120.0, |game| {
            let at = game.position(agent) / 4.0;
            let cell = map.layout().cell_at([at.x, 0.0, -at.y]).unwrap();
            assert!(!map.get(cell).unwrap().has_tag("water"), "{attributes}");
            status(game, agent) == AgentStatus::Arrived
        });
        let at = game.position(agent);
        let mut parts = game.world_mut().query::<(&Mesh2d, &Transform)>();
        for (mesh, place) in
            parts.iter(game.world()).filter(|(_, place)| place.translation.z < 0.005)
        {
            let corners = game
                .world()
                .resource::<Assets<Mesh>>()
                .get(mesh)
                .unwrap()
                .attribute(Mesh::ATTRIBUTE_POSITION)
                .unwrap()
                .as_float3()
                .unwrap();
            let north = 4.0 * (corners[0][1] + corners[2][1]) / 2.0 - at.y;
            assert!(
                north.abs() < 2.5 || (north > 0.0) == (place.translation.z < at.z),
                "{attributes}"
            );
        }
    }
}

#[test]
fn the_studio_shows_what_a_dropped_example_lacks() {
    let folder = copied();
    let lake = "1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,9,13,13,13,1,1,11,16,16,16,1,1,11,16,16,16";
    let text = format!(
        r#"<map width="6" height="6" tilewidth="16" tileheight="16"><tileset firstgid="1" source="village.tsx"/><layer><data encoding="csv">{lake}</data></layer></map>"#
    );
    std::fs::write(folder.path().join("lake.tmx"), text).unwrap();
    let mut studio = Studio::of("cave");
    studio.drop_file(&folder.path().join("lake.tmx"));
    studio.settle();
    assert!(studio.shows("What the example lacks"));
    assert!(
        studio.map().model().tileset().example_flaws()[0]
            .to_string()
            .contains("lower right corner")
    );
}
