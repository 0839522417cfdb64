use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use crate::support::Game;

const WEST: Vec3 = Vec3::new(-8.0, 0.0, 0.0);
const EAST: Vec3 = Vec3::new(8.0, 0.0, 0.0);

fn with_floor(mut game: Game) -> Game {
    game.listen::<NavMeshBaked>();
    game.spawn((Collider::cuboid(15.0, 0.5, 15.0), Transform::from_xyz(0.0, -0.5, 0.0)));
    game.await_navmesh();
    game
}

/// How far the way from west to east swerves.
fn swerve(game: &mut Game) -> f32 {
    game.await_navmesh();
    game.navigation()
        .path(WEST, EAST)
        .unwrap()
        .iter()
        .map(|corner| corner.z.abs())
        .fold(0.0, f32::max)
}

fn wall() -> (Collider, Transform) {
    (Collider::cuboid(0.5, 2.0, 3.0), Transform::IDENTITY)
}

#[test]
fn only_the_place_where_a_collider_comes_moves_or_goes_is_baked_again() {
    let mut game = with_floor(Game::new());
    let wall = game.spawn(wall());
    assert!((swerve(&mut game) - 3.4).abs() < 0.11);
    game.edit::<Transform>(wall).translation.z = 2.0;
    assert!((swerve(&mut game) - 1.4).abs() < 0.11);
    game.world_mut().despawn(wall);
    assert_eq!(swerve(&mut game), 0.0);
    let tiles: Vec<_> = game.heard::<NavMeshBaked>().iter().map(|baked| baked.tiles).collect();
    assert_eq!(tiles, [36, 4, 4, 4]);
}

#[test]
fn scaled_and_mirrored_child_colliders_count_with_or_without_physics() {
    let physics = Game::with(|app| {
        app.add_plugins((TransformPlugin, RapierPhysicsPlugin::<NoUserData>::default()));
    });
    for (game, mirror) in [(Game::new(), -1.0), (physics, 1.0)] {
        let mut game = with_floor(game);
        game.spawn((
            RigidBody::Fixed,
            Transform::from_scale(Vec3::new(mirror, 1.0, 2.0)),
            children![wall()],
        ));
        game.frames(3);
        assert!((swerve(&mut game) - 6.4).abs() < 0.11);
    }
}

#[test]
fn each_kind_of_shape_is_an_obstacle() {
    let corners: Vec<_> = (0..8)
        .map(|bits| (IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2) * 4 - 2).as_vec3())
        .collect();
    let (points, faces) = bevy_rapier3d::parry::shape::Cuboid::new(Vec3::splat(2.0)).to_trimesh();
    let shapes = [
        Collider::ball(2.0),
        Collider::capsule_y(2.0, 2.0),
        Collider::cylinder(2.0, 2.0),
        Collider::cone(8.0, 4.0),
        Collider::round_cuboid(1.0, 1.0, 1.0, 1.0),
        Collider::convex_hull(&corners).unwrap(),
        Collider::trimesh(points, faces).unwrap(),
    ];
    let mut game = with_floor(Game::new());
    let obstacle = game.spawn(Transform::IDENTITY);
    for (index, shape) in shapes.into_iter().enumerate() {
        game.insert(obstacle, shape);
        let swerve = swerve(&mut game);
        assert!((2.1..2.7).contains(&swerve), "shape {index}: {swerve}");
    }
}

#[test]
fn what_moves_or_is_not_solid_sets_off_no_bake() {
    let mut game = with_floor(Game::new());
    let sensor = game.spawn((wall(), Sensor));
    let arrow = game.spawn((wall(), RigidBody::Dynamic));
    game.spawn((wall(), NavMeshRole::Ignored));
    game.spawn((wall(), KinematicCharacterController::default()));
    game.spawn((Agent::default(), children![wall()]));
    game.frames(2);
    game.world_mut().despawn(arrow);
    assert_eq!(swerve(&mut game), 0.0);
    assert_eq!(game.heard::<NavMeshBaked>().len(), 1);

    game.world_mut().entity_mut(sensor).remove::<Sensor>();
    assert!(swerve(&mut game) > 3.0);
}

#[test]
fn what_is_disabled_leaves_the_mesh_and_comes_back() {
    let mut game = with_floor(Game::new());
    let body = game.spawn((RigidBody::Fixed, NavMeshRole::Obstacle, Transform::IDENTITY));
    let collider = game.spawn((wall(), ChildOf(body)));
    assert!(swerve(&mut game) > 3.0);
    game.insert(collider, Disabled);
    assert_eq!(swerve(&mut game), 0.0);
    game.world_mut().entity_mut(collider).remove::<Disabled>();
    assert!(swerve(&mut game) > 3.0);
    game.insert(body, RigidBodyDisabled);
    assert_eq!(swerve(&mut game), 0.0);
    game.world_mut().entity_mut(body).remove::<RigidBodyDisabled>();
    assert!(swerve(&mut game) > 3.0);
}

#[test]
fn a_sensor_is_an_obstacle_only_if_it_is_marked_itself() {
    for depth in [0.02, 0.3, 1.0] {
        let mut game = with_floor(Game::new());
        let owner = game.spawn((NavMeshRole::Obstacle, Transform::IDENTITY));
        let lava = game.spawn((
            Collider::cuboid(2.0, depth, 3.0),
            Sensor,
            Transform::IDENTITY,
            ChildOf(owner),
        ));
        assert_eq!(swerve(&mut game), 0.0);
        game.insert(lava, NavMeshRole::Obstacle);
        assert!(swerve(&mut game) > 3.2, "{depth} deep");
    }
}

#[test]
fn a_floor_is_ground_whichever_way_it_is_wound() {
    let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]]
        .map(|[x, z]| Vec3::new(x, 0.0, z) * 10.0);
    for faces in [[[0, 1, 2], [0, 2, 3]], [[2, 1, 0], [3, 2, 0]]] {
        let mut game = Game::new();
        game.spawn((Collider::trimesh(corners.into(), faces.into()).unwrap(), Transform::IDENTITY));
        assert_eq!(swerve(&mut game), 0.0);
    }
}

#[test]
fn a_half_space_is_ground_within_bounds_and_is_reported_without() {
    let mut game = Game::new();
    game.listen::<NavMeshFailed>();
    let ground =
        game.spawn((Collider::halfspace(Vec3::Y).unwrap(), Transform::from_xyz(70.0, 0.0, 0.0)));
    game.await_navmesh();
    let [failed] = game.heard::<NavMeshFailed>() else { panic!("it was not said once") };
    assert!(failed.collider == Some(ground) && failed.error.to_string().contains("bounds"));

    game.insert_resource(
        NavMeshSettings::default().with_bounds(Vec3::splat(-10.0), Vec3::splat(10.0)),
    );
    assert_eq!(swerve(&mut game), 0.0);
    assert!(game.navigation().path(WEST, Vec3::new(9.9, 0.0, 9.9)).is_ok());
    assert_eq!(game.navigation().path(WEST, Vec3::X * 12.0), Err(NoPath::GoalOffMesh));
    game.spawn((Collider::halfspace(Vec3::NEG_X).unwrap(), Transform::from_xyz(5.0, 0.0, 0.0)));
    game.await_navmesh();
    assert_eq!(
        game.navigation().path(WEST, EAST),
        Err(NoPath::GoalOffMesh),
        "an upright one is a wall"
    );
}

#[test]
fn the_agent_size_and_the_switch_apply() {
    let mut game = with_floor(Game::new());
    game.insert_resource(NavMeshSettings::default().with_baking(false));
    game.spawn(wall());
    assert_eq!(swerve(&mut game), 0.0);
    game.insert_resource(NavMeshSettings::default().with_agent(AgentSize::new(1.0, 2.0)));
    assert!((swerve(&mut game) - 4.0).abs() < 0.26);
}

#[test]
fn a_collider_that_cannot_be_baked_is_named_and_left_out() {
    let mut game = with_floor(Game::new());
    game.listen::<NavMeshFailed>();
    let lost = game.spawn((Collider::ball(1.0), Transform::from_xyz(1e9, 0.0, 0.0)));
    assert_eq!(swerve(&mut game), 0.0);
    assert_eq!(
        game.heard::<NavMeshFailed>().iter().map(|failure| failure.collider).collect::<Vec<_>>(),
        [Some(lost)]
    );
    game.spawn(wall());
    assert!(swerve(&mut game) > 3.0);
    assert_eq!(game.heard::<NavMeshFailed>().len(), 1);
}

#[test]
fn a_level_whose_file_is_missing_says_so_once() {
    let mut game = Game::new();
    game.listen::<LevelFailed>();
    game.spawn(LevelScene::new(game.load("levels/nowhere.map")));
    game.until(|game| !game.heard::<LevelFailed>().is_empty());
    game.frames(3);
    let [failed] = game.heard::<LevelFailed>() else { panic!("it was said more than once") };
    assert!(failed.error.to_string().contains("nowhere.map"));
}
