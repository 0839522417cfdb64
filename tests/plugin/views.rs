use bevy::camera::primitives::MeshAabb;
use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::paths::Level;

use crate::support::{Game, asset, centre, level};

fn parts<C: Component>(game: &Game, owner: Entity) -> Vec<Entity> {
    let children =
        game.world().get::<Children>(owner).map(|children| children.to_vec()).unwrap_or_default();
    children.into_iter().filter(|&child| game.has::<C>(child)).collect()
}

fn mesh(game: &Game, part: Entity) -> &Mesh {
    game.world().resource::<Assets<Mesh>>().get(game.get::<Mesh3d>(part)).unwrap()
}

/// The area of the faces that are wound to face up, and are above `height`.
fn area_above(mesh: &Mesh, height: f32) -> f32 {
    let tops = mesh.triangles().unwrap().filter(|face| {
        face.normal().is_ok_and(|normal| normal.y > 0.99) && face.centroid().y > height
    });
    tops.map(|face| face.area()).sum()
}

#[test]
fn the_sprite_shows_the_wave_in_every_frame() {
    let mut game = Game::with_canvas();
    let islands = OverlapGenerator::new(game.load("samples/islands.png"), Size::new(30, 20));
    let generator = game.spawn((islands, Budget::Steps(4), WaveSprite::default()));
    for seed in [1, 2] {
        game.edit::<OverlapGenerator>(generator).settings.seed = seed;
        game.await_phase(generator, Phase::Collapsing);
        game.until(|game| {
            let image = game
                .world()
                .resource::<Assets<Image>>()
                .get(&game.get::<Sprite>(generator).image)
                .unwrap();
            let wave: Vec<u8> = game
                .get::<PixelWave>(generator)
                .picture()
                .values()
                .iter()
                .flat_map(|pixel| pixel.0)
                .collect();
            assert!(image.data.as_ref() == Some(&wave));
            game.has::<GeneratedPicture>(generator)
        });
    }
}

#[test]
fn a_level_is_two_meshes_and_two_colliders_that_match_its_cells() {
    let level = Level::load(asset("levels/caverns.map")).unwrap();
    let mut game = Game::with_canvas();
    game.listen::<LevelBuilt>();
    let scene = game.spawn(LevelScene::new(game.load("levels/caverns.map")));
    game.until(|game| !game.heard::<LevelBuilt>().is_empty());
    let (meshes, colliders) = (parts::<Mesh3d>(&game, scene), parts::<Collider>(&game, scene));
    assert_eq!((meshes.len(), colliders.len()), (2, 2));

    let blocked = level.obstacles().values().iter().filter(|&&blocked| blocked).count();
    let walls = mesh(&game, parts::<LevelWalls>(&game, scene)[0]);
    assert!((area_above(walls, 1.0) - blocked as f32).abs() < 0.5);
    assert!(
        game.get::<Collider>(colliders[1]).as_compound().unwrap().shapes().len() < blocked / 10
    );
    let is_solid = |point| {
        colliders.iter().any(|&part| {
            game.get::<Collider>(part).contains_point(game.position(part), Quat::IDENTITY, point)
        })
    };
    for (at, &blocked) in level.obstacles().iter() {
        let ground = centre(&level, at.x, at.y);
        assert_eq!(
            [-0.1, 1.9, 2.1].map(|height| is_solid(ground.with_y(height))),
            [true, blocked, false],
            "{at}"
        );
    }
}

#[test]
fn a_level_follows_its_asset_and_leaves_the_games_own_children_alone() {
    let mut game = Game::with_canvas();
    let handle = game.add(LevelAsset(level("... .#. ...")));
    let scene =
        game.spawn((LevelScene::new(handle.clone()), children![Name::new("the game's own")]));
    game.until(|game| parts::<Collider>(game, scene).len() == 2);
    game.world_mut()
        .resource_mut::<Assets<LevelAsset>>()
        .insert(&handle, LevelAsset(level("... ... ...")))
        .unwrap();
    game.until(|game| parts::<Collider>(game, scene).len() == 1);
    game.world_mut().entity_mut(scene).remove::<LevelScene>();
    game.update();
    assert_eq!(game.get::<Children>(scene).len(), 1);
}

#[test]
fn a_pattern_mesh_raises_the_chosen_colour() {
    let wall = Rgba::hex(0x4a5173);
    let mut game = Game::with_canvas();
    let maze = OverlapGenerator::new(game.load("samples/maze.png"), Size::new(24, 24));
    let generator = game.spawn((maze, PatternMesh::default().with_height(wall, 2.0)));
    game.until(|game| !parts::<Mesh3d>(game, generator).is_empty());
    let walls = game
        .get::<GeneratedPicture>(generator)
        .picture()
        .values()
        .iter()
        .filter(|&&colour| colour == wall)
        .count();
    let mesh = mesh(&game, parts::<Mesh3d>(&game, generator)[0]);
    assert!(walls > 0 && (area_above(mesh, 1.0) - walls as f32).abs() < 0.01);
    assert!((area_above(mesh, 0.0) - 576.0).abs() < 0.01);
}

#[test]
fn route_lines_cover_the_routes_and_go_with_them() {
    let mut game = Game::with_canvas();
    let patrol =
        PathGenerator::new(game.load("sketches/patrol.png"), game.load("levels/courtyard.map"));
    let generator = game.spawn((patrol, RouteLines::default().with_width(0.25)));
    game.until(|game| !parts::<Mesh3d>(game, generator).is_empty());
    let length: f32 =
        game.get::<GeneratedPaths>(generator).routes().iter().map(|route| route.length()).sum();
    let area = area_above(mesh(&game, parts::<Mesh3d>(&game, generator)[0]), 0.0);
    assert!((area / (length * 0.25) - 1.0).abs() < 0.02, "{area} for {length}");

    game.edit::<Playback>(generator).reset();
    game.update();
    assert!(parts::<Mesh3d>(&game, generator).is_empty());
}

#[test]
fn the_navmesh_view_follows_the_navmesh() {
    let mut game = Game::with_canvas();
    let view = game.spawn(NavMeshView::default());
    let floor = game.spawn((Collider::cuboid(5.0, 0.5, 5.0), Transform::IDENTITY));
    let reach = |game: &Game| {
        parts::<Mesh3d>(game, view)
            .first()
            .map(|&part| mesh(game, part).compute_aabb().unwrap().max().x.round())
    };
    game.until(|game| reach(game) == Some(5.0));
    game.edit::<Transform>(floor).translation.x = 20.0;
    game.until(|game| reach(game) == Some(25.0));
    assert_eq!(parts::<Mesh3d>(&game, view).len(), 1);
}
