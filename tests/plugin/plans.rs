//! A plan's rooms, doors and markers in a game.

use std::collections::HashSet;

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Region, Tile, TileMap, TileProp};

use crate::support::{Game, send, status};

fn dungeon(mut game: Game, scene: TileScene) -> (Game, Entity) {
    game.listen::<TilesBuilt>();
    let plan = Dungeon::default().with_rooms(6).with_locks(1).with_shortcuts(1).with_loops(0);
    let generator = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(30, 22));
    let level = game.spawn((
        generator.with_plan(plan).with_seed(2),
        scene,
        Transform::from_xyz(5.0, 0.0, 0.0),
    ));
    game.until(|game| !game.heard::<TilesBuilt>().is_empty());
    game.frames(1);
    (game, level)
}

fn all<C: Component + Clone>(game: &mut Game) -> Vec<(Entity, C, Vec3)> {
    let mut query = game.world_mut().query::<(Entity, &C, &GlobalTransform)>();
    query
        .iter(game.world())
        .map(|(entity, own, place)| (entity, own.clone(), place.translation()))
        .collect()
}

fn marker(game: &mut Game, kind: MarkerKind) -> (Entity, PlanMarker, Vec3) {
    all::<PlanMarker>(game).into_iter().find(|own| own.1.kind == kind).unwrap()
}

fn map(game: &Game, level: Entity) -> TileMap {
    game.get::<GeneratedTiles>(level).map().clone()
}

#[test]
fn rooms_and_markers_are_entities_that_a_visitor_hears_of() {
    let (mut game, level) = dungeon(Game::new(), TileScene::default());
    let plan = map(&game, level).plan().unwrap().clone();
    assert_eq!(all::<PlanRoom>(&mut game).len(), 6);
    assert_eq!(
        [all::<PlanDoor>(&mut game).len(), all::<PlanMarker>(&mut game).len()],
        [plan.doors.len(), plan.markers.len()]
    );
    let ((_, _, start), (key, _, at_the_key)) =
        (marker(&mut game, MarkerKind::Start), marker(&mut game, MarkerKind::Key));
    let room_at = |game: &mut Game, point| {
        game.world_mut().run_system_once(move |rooms: Rooms| rooms.room_at(point)).unwrap()
    };
    let first = room_at(&mut game, start + Vec3::Y).unwrap();
    assert!(game.get::<PlanRoom>(first).tags.contains(&"start".to_owned()));
    let door = all::<PlanDoor>(&mut game)[0].2;
    assert_eq!([room_at(&mut game, door), room_at(&mut game, Vec3::X * 1e4)], [None; 2]);

    game.listen::<RoomEntered>();
    game.listen::<RoomLeft>();
    game.listen::<MarkerReached>();
    let visitor = game.spawn((Visitor::default(), Transform::from_translation(start)));
    game.frames(4);
    game.insert(visitor, Transform::from_translation(at_the_key));
    game.frames(4);
    let entered: Vec<Entity> =
        game.heard::<RoomEntered>().iter().map(|event| event.entity).collect();
    assert_eq!(entered, [first, room_at(&mut game, at_the_key).unwrap()]);
    assert_eq!(
        game.heard::<RoomLeft>().iter().map(|event| event.entity).collect::<Vec<_>>(),
        [first]
    );
    assert_eq!(game.heard::<MarkerReached>().iter().filter(|event| event.entity == key).count(), 1);
}

#[test]
fn a_locked_door_stops_agents_until_the_game_opens_it() {
    for scene in [TileScene::default(), TileScene::two_d()] {
        let (mut game, _) = dungeon(Game::new(), scene);
        let ((_, _, start), (_, _, goal)) =
            (marker(&mut game, MarkerKind::Start), marker(&mut game, MarkerKind::Goal));
        let agent = send(&mut game, start, AgentGoal::Destination(goal));
        game.edit::<Agent>(agent).speed = 20.0;
        game.await_navmesh();
        let arrives = |game: &mut Game| {
            (0..120).any(|_| {
                game.frames(10);
                game.position(agent).distance(goal) < 1.0
            })
        };
        assert!(!arrives(&mut game));
        assert_ne!(status(&game, agent), AgentStatus::Arrived);
        let (door, ..) =
            all::<PlanDoor>(&mut game).into_iter().find(|own| own.1.lock.is_some()).unwrap();
        game.world_mut().entity_mut(door).remove::<Closed>();
        game.frames(2);
        game.await_navmesh();
        assert!(arrives(&mut game));
    }
}

#[test]
fn a_closed_door_stops_bodies_and_a_one_way_door_opens_from_its_own_side() {
    let physics =
        Game::with(|app| _ = app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default()));
    let (mut game, _) = dungeon(physics, TileScene::default());
    let (door, _, middle) =
        all::<PlanDoor>(&mut game).into_iter().find(|own| own.1.is_one_way).unwrap();
    let onwards = *game.get::<GlobalTransform>(door).back();
    let passes = |game: &mut Game, way: Vec3| {
        let from = Transform::from_translation(middle + Vec3::Y - 6.0 * way);
        let body = game.spawn((
            RigidBody::Dynamic,
            Collider::ball(0.4),
            GravityScale(0.0),
            Velocity::linear(6.0 * way),
            Visitor::default(),
            from,
        ));
        game.frames(120);
        let gone = (game.position(body) - middle).dot(way);
        game.world_mut().despawn(body);
        gone > 1.0
    };
    assert!(!passes(&mut game, -onwards) && game.has::<Closed>(door));
    assert!(passes(&mut game, onwards) && !game.has::<Closed>(door));
}

#[test]
fn a_recollapse_keeps_the_entities_and_another_seed_replaces_them() {
    let (mut game, level) = dungeon(Game::new(), TileScene::default());
    let (key, marked, _) = marker(&mut game, MarkerKind::Key);
    game.world_mut().trigger(Recollapse::new(level, Region::around(marked.cell, 4), 9));
    game.until(|game| game.heard::<TilesBuilt>().len() == 2);
    assert_eq!(marker(&mut game, MarkerKind::Key).0, key);
    game.edit::<TileGenerator>(level).settings.seed = 3;
    game.until(|game| game.heard::<TilesBuilt>().len() == 3);
    assert!(game.world().get_entity(key).is_err() && all::<PlanRoom>(&mut game).len() == 6);
}

#[test]
fn no_prop_is_spawned_where_the_plan_keeps_a_way_clear() {
    let mut game = Game::new();
    game.listen::<TilesBuilt>();
    let generator = TileGenerator::new(game.load("kits/downs/tileset.ron"), Size::new(24, 24));
    let level = game.spawn((generator.with_plan(Overworld::default()), TileScene::default()));
    game.until(|game| !game.heard::<TilesBuilt>().is_empty());
    let map = map(&game, level);
    assert!(map.removals().count() > 0);
    assert_eq!(
        all::<TileProp>(&mut game).len(),
        map.layout().cells().filter_map(|cell| map.prop(cell)).count()
    );
}

#[test]
fn a_door_that_is_opened_as_it_appears_leaves_nothing_in_the_way() {
    let open = |added: On<Add, PlanDoor>, mut commands: Commands| {
        commands.entity(added.entity).remove::<Closed>();
    };
    let (mut game, _) = dungeon(Game::with(|app| _ = app.add_observer(open)), TileScene::default());
    game.await_navmesh();
    let [start, goal] = [MarkerKind::Start, MarkerKind::Goal].map(|kind| marker(&mut game, kind).2);
    assert!(game.navigation().path(start, goal).is_ok());
}

#[test]
fn an_undecided_room_has_no_tiles_until_it_is_collapsed_with_new_tags() {
    let (mut game, level) = dungeon(Game::new(), TileScene::default());
    let before = map(&game, level);
    let mut rooms = all::<PlanRoom>(&mut game);
    rooms.sort_by_key(|own| own.1.index);
    let undecided = |game: &mut Game| -> HashSet<Cell> {
        game.frames(200);
        all::<UndecidedCell>(game).into_iter().map(|own| own.1.cell).collect()
    };
    rooms[1..].iter().for_each(|room| game.insert(room.0, Undecided));
    let (plan, hidden) = (before.plan().unwrap(), undecided(&mut game));
    for (index, room) in plan.rooms.iter().enumerate() {
        assert!(room.cells.iter().all(|cell| hidden.contains(cell) == (index > 0)));
    }
    for door in &plan.doors {
        assert_eq!(hidden.contains(&door.cells[1]), !door.rooms.contains(&0), "{door:?}");
    }
    assert!(all::<Tile>(&mut game).iter().all(|(tile, own, _)| {
        hidden.contains(&own.cell) == (game.get::<Visibility>(*tile) == Visibility::Hidden)
    }));

    game.listen::<TilesGenerated>();
    let doors: Vec<Entity> = all::<PlanDoor>(&mut game).into_iter().map(|own| own.0).collect();
    game.world_mut().trigger(RecollapseRoom::new(rooms[1].0, 4).with_tags(["lair"]));
    game.until(|game| !game.heard::<TilesGenerated>().is_empty());
    let (hidden, after) = (undecided(&mut game), map(&game, level));
    assert_eq!(hidden, after.cells_of_rooms(&[2, 3, 4, 5]));
    assert_eq!(game.get::<PlanRoom>(rooms[1].0).tags, ["lair"]);
    assert!(after.plan().unwrap().rooms[1].tags == ["lair"] && !after.walkthrough().is_empty());
    assert!(doors.iter().all(|&door| game.has::<PlanDoor>(door)));

    rooms.iter().for_each(|room| _ = game.world_mut().entity_mut(room.0).remove::<Undecided>());
    assert!(undecided(&mut game).is_empty());
}
