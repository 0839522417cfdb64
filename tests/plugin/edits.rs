//! What a game does to a finite level stays, and large ones are cheap.

use std::collections::HashMap;
use std::time::Duration;

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::*;
use bevy_wavewright::wavewright::tiles::Removal;

use crate::support::*;

const SIZE: Size = Size::new(12, 12);

fn built(game: &mut Game, generator: TileGenerator, scene: TileScene) -> Entity {
    game.listen::<TilesBuilt>();
    let level = game.spawn((generator, scene.with_animation(Duration::ZERO), Budget::Steps(3)));
    game.until(|game| !game.heard::<TilesBuilt>().is_empty());
    game.await_navmesh();
    level
}

fn cave(game: &Game) -> TileGenerator {
    TileGenerator::new(game.load("tilesets/cave.ron"), SIZE)
        .with(Pin::new([6, 6], "solid"))
        .with_seed(2)
}

fn tiles(game: &mut Game) -> HashMap<Cell, (Entity, String)> {
    let mut all = game.world_mut().query::<(Entity, &Tile)>();
    let tiles: HashMap<_, _> = all
        .iter(game.world())
        .map(|(entity, tile)| (tile.cell, (entity, tile.placed.to_string())))
        .collect();
    assert_eq!(tiles.len(), all.iter(game.world()).count());
    tiles
}

fn count<C: Component>(game: &mut Game) -> usize {
    game.world_mut().query::<&C>().iter(game.world()).count()
}

fn map(game: &Game, level: Entity) -> TileMap {
    game.get::<GeneratedTiles>(level).map().clone()
}

fn is_solid(game: &mut Game, point: Vec3) -> bool {
    game.world_mut()
        .query::<&Collider>()
        .iter(game.world())
        .any(|own| own.contains_local_point(point))
}

fn change<'a>(game: &mut Game, request: impl Event<Trigger<'a>: Default>) {
    let before = game.heard::<TilesBuilt>().len();
    game.world_mut().trigger(request);
    game.until(|game| game.heard::<TilesBuilt>().len() > before);
    game.await_navmesh();
}

#[test]
fn a_despawned_wall_loses_its_collider_until_it_is_set_again() {
    let mut game = Game::with_canvas();
    let generator = cave(&game);
    let level = built(&mut game, generator, TileScene::default());
    let (cell, middle) =
        (Cell::new(6, 6, 0), Vec3::from(map(&game, level).layout().centre([6, 6])) + Vec3::Y);
    assert!(is_solid(&mut game, middle));
    let wall = tiles(&mut game)[&cell].0;
    game.world_mut().despawn(wall);
    game.until(|game| !is_solid(game, middle));
    game.frames(3);
    assert_eq!(
        (map(&game, level).removal(cell), game.heard::<TilesBuilt>().len()),
        (Some(Removal::Tile), 1)
    );

    change(&mut game, Recollapse::around(level, cell, 3, 5));
    assert!(!is_solid(&mut game, middle) && !tiles(&mut game).contains_key(&cell));
    change(&mut game, SetTile::new(level, cell, "solid"));
    assert!(is_solid(&mut game, middle) && tiles(&mut game).contains_key(&cell));
}

#[test]
fn a_dug_cell_is_mended_and_can_be_walked_on() {
    let mut game = Game::with_canvas();
    let generator = TileGenerator::new(game.load("tilesets/cave.ron"), SIZE)
        .with(Count::at_most("floor", 1))
        .with_seed(2);
    let level = built(&mut game, generator, TileScene::default());
    let before = map(&game, level);
    let cell = (2..10)
        .flat_map(|x| (2..10).map(move |y| Cell::new(x, y, 0)))
        .find(|&cell| before.get(cell).unwrap().tile() == "solid")
        .unwrap();
    let (centre, entities) = (Vec3::from(before.layout().centre(cell)), tiles(&mut game));
    assert!(game.navigation().path(centre, centre).is_err());
    change(&mut game, SetTile::new(level, cell, "floor"));
    assert!(game.navigation().path(centre, centre + Vec3::X).is_ok());
    let changed =
        tiles(&mut game).into_iter().filter(|(cell, tile)| entities[cell] != *tile).count();
    assert!((2..=25).contains(&changed), "{changed}");

    game.world_mut().trigger(SetTile::plain(level, [-1, 3]));
    game.await_phase(level, Phase::Failed);
    assert!(game.get::<Progress>(level).error().unwrap().to_string().contains("-1,3 is outside"));
}

#[test]
fn a_recollapse_keeps_the_tiles_that_come_out_the_same_and_collected_props_stay_away() {
    let mut game = Game::with_canvas();
    let generator =
        TileGenerator::new(game.load("kits/downs/tileset.ron"), Size::new(20, 20)).with_seed(1);
    let level = built(&mut game, generator.clone(), TileScene::default());
    let props: Vec<Entity> =
        game.world_mut().query_filtered::<Entity, With<TileProp>>().iter(game.world()).collect();
    assert!(props.len() > 5);
    props.into_iter().for_each(|prop| _ = game.world_mut().despawn(prop));
    game.frames(2);

    let (saved, before) = (map(&game, level).save(), tiles(&mut game));
    change(&mut game, Recollapse::around(level, [10, 10], 7, 4));
    let after = tiles(&mut game);
    let (same, other): (Vec<_>, Vec<_>) =
        after.iter().partition(|(cell, (_, name))| before[cell].1 == *name);
    assert!(other.len() > 20 && same.len() > 400 - 15 * 15);
    for (cell, (entity, _)) in same {
        assert_eq!(
            (*entity, game.get::<Visibility>(*entity)),
            (before[cell].0, &Visibility::Inherited)
        );
        assert!(map(&game, level).prop(*cell).is_none());
    }

    game.world_mut().despawn(level);
    let restored =
        built(&mut game, generator.with_seed(99).with_saved(saved), TileScene::default());
    assert!(tiles(&mut game).iter().all(|(cell, (_, name))| before[cell].1 == *name));
    assert_eq!((count::<Tile>(&mut game), count::<TileProp>(&mut game)), (400, 0));
    change(&mut game, Recollapse::around(restored, [10, 10], 7, 4));
    assert!(tiles(&mut game).iter().all(|(cell, (_, name))| after[cell].1 == *name));
}

#[test]
fn straightening_keeps_the_look_that_the_game_has_put_on_a_tile() {
    let mut game = Game::with_canvas();
    let generator = cave(&game).with_shape(game.load("shapes/pebble.png"));
    let level = built(&mut game, generator, TileScene::default());
    let [painted, replaced] = [[1, 1], [2, 2]].map(|cell| tiles(&mut game)[&cell.into()].0);
    let (gold, ball) =
        (game.add(StandardMaterial::default()), game.add(Mesh::from(Sphere::new(1.0))));
    game.insert(painted, MeshMaterial3d(gold.clone()));
    game.insert(replaced, Mesh3d(ball.clone()));
    game.edit::<Transform>(replaced).scale = Vec3::splat(2.0);
    let corners = |game: &Game| {
        game.world()
            .resource::<Assets<Mesh>>()
            .get(game.get::<Mesh3d>(painted))
            .unwrap()
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .cloned()
    };
    let bent = corners(&game);
    game.edit::<TileGenerator>(level).recipe_mut().straightness = 1.0;
    game.until(|game| game.heard::<TilesBuilt>().len() == 2);
    assert!(corners(&game) != bent);
    assert_eq!(
        (&game.get::<MeshMaterial3d<StandardMaterial>>(painted).0, &game.get::<Mesh3d>(replaced).0),
        (&gold, &ball)
    );
    assert_eq!(game.get::<Transform>(replaced).scale, Vec3::splat(2.0));
    assert!(
        game.position(replaced).distance(map(&game, level).layout().centre([2, 2]).into()) < 1e-3
    );
}

#[test]
fn only_tagged_tiles_get_entities_and_an_edit_merges_only_its_chunk_again() {
    let mut game = Game::with_canvas();
    let generator = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(32, 32));
    let level = built(&mut game, generator, TileScene::default().with_entities_for(["#open"]));
    let merged = |game: &mut Game| {
        game.world_mut()
            .query_filtered::<Entity, (With<Mesh3d>, Without<Tile>)>()
            .iter(game.world())
            .collect::<Vec<_>>()
    };
    let (before, floors) = (
        merged(&mut game),
        map(&game, level).cells().filter(|placed| placed.has_tag("open")).count(),
    );
    assert_eq!((before.len(), count::<Tile>(&mut game)), (4, floors));
    change(&mut game, Recollapse::around(level, [6, 6], 4, 1));
    assert_eq!(merged(&mut game).iter().filter(|mesh| before.contains(mesh)).count(), 3);

    game.insert(level, TileScene::default().with_entities_for(["#open"]).merged());
    game.until(|game| game.heard::<TilesBuilt>().len() == 3);
    let (before, floor) = (merged(&mut game), tiles(&mut game).into_values().next().unwrap().0);
    assert_eq!(count::<Mesh3d>(&mut game), 4);
    game.world_mut().despawn(floor);
    game.until(|game| merged(game).iter().any(|mesh| !before.contains(mesh)));
    game.frames(3);
    assert_eq!(game.heard::<TilesBuilt>().len(), 3);

    game.insert(level, TileScene::default());
    game.until(|game| count::<Tile>(game) == 32 * 32 - 1 && merged(game).is_empty());
}

#[test]
fn a_level_that_is_despawned_gradually_vanishes_at_once() {
    let mut game = Game::with_canvas();
    let generator = cave(&game);
    let level = built(&mut game, generator, TileScene::default());
    despawn_gradually(game.world_mut().entity_mut(level));
    assert!(game.world().get_entity(level).is_err());
    assert_eq!((count::<Collider>(&mut game), count::<Tile>(&mut game)), (0, SIZE.area()));
    for (tile, _) in tiles(&mut game).into_values() {
        assert_eq!(game.get::<Visibility>(game.get::<ChildOf>(tile).parent()), Visibility::Hidden);
    }
    game.until(|game| count::<Tile>(game) == 0);
}
