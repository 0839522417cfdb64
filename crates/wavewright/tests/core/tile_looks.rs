//! Tiles' meshes, straight and bent, and what is made of them.

use std::collections::HashMap;

use glam::Vec3;
use wavewright::growing::{GridShape, GrowOptions, GrowingGrid};
use wavewright::tiles::constraints::Pin;
use wavewright::tiles::look::TileMesh;
use wavewright::tiles::{TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Coord, Size};

use crate::support::{asset, lay, own_tiles, ron_tiles};

fn twisted(model: &TileModel) -> TileMap {
    let (shape, size) = (GridShape::load(asset("shapes/pebble.png")).unwrap(), Size::new(14, 11));
    let grid = GrowingGrid::new(&shape, &GrowOptions::default().with_size(Some(size)), 1)
        .unwrap()
        .finish();
    assert_eq!(grid.cells(), size);
    lay(model, &TilePlan::twisted(grid).with(Pin::new([6, 5], "floor")), 2)
}

/// The least cosine between a corner's normal and its triangle's.
fn worst_normal(mesh: &TileMesh) -> f32 {
    let of_triangle = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|at| Vec3::from(mesh.positions[at as usize]));
        triangle.map(|at| (b - a).cross(c - a).normalize().dot(mesh.normals[at as usize].into()))
    };
    mesh.triangles.iter().flat_map(of_triangle).fold(1.0, f32::min)
}

fn volume(mesh: &TileMesh) -> f32 {
    let corners = |triangle: &[u32; 3]| triangle.map(|at| Vec3::from(mesh.positions[at as usize]));
    mesh.triangles.iter().map(corners).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

#[test]
fn primitives_face_outwards_in_every_variant() {
    let shapes = [
        ("Box((1,1,1),(0,-1,-2))", 6.0),
        ("Ramp((0,0,1),(1,1,-1))", 1.0),
        ("Slab(0,3)", 3.0),
        ("Cylinder(1,1)", 2.94),
        ("Cone(1,3)", 2.94),
        ("Ball(1)", 3.55),
    ];
    for (shape, expected) in shapes {
        let tileset = ron_tiles(&format!(
            "mirrors: true, tiles: {{\"a\": (parts: [(shape: {shape}, scale: (-1,1,1), turn: \
             20)])}}"
        ));
        for variant in TileModel::new(&tileset.unwrap()).unwrap().variants() {
            let mesh = &variant.meshes()[0];
            assert!(
                (volume(mesh) - expected).abs() < 0.02 && worst_normal(mesh) > 0.999,
                "{shape}: {}",
                volume(mesh)
            );
        }
    }
}

#[test]
fn bent_tiles_meet_without_cracks_and_keep_their_normals() {
    let map = twisted(&own_tiles("cave"));
    let mut corners: HashMap<[i32; 3], Vec<Vec3>> = HashMap::new();
    for cell in map.layout().cells() {
        let (bend, variant) = (map.layout().bend(cell), map.variant(cell).unwrap());
        let straight = &variant.meshes()[0];
        let bent = straight.bent(&bend);
        for (&plain, &point) in straight.positions.iter().zip(&bent.positions) {
            let in_level = Vec3::from(plain) + Vec3::new(cell.x as f32, 0.0, cell.y as f32) * 3.0;
            corners
                .entry((in_level * 1000.0).round().as_ivec3().into())
                .or_default()
                .push(Vec3::from(bend.origin()) + Vec3::from(point));
        }
        // A normal is right if it is upright to small steps along the surface.
        for (&point, &normal) in straight.positions.iter().zip(&straight.normals) {
            let (along, across) = Vec3::from(normal).any_orthonormal_pair();
            let step = |way: Vec3| {
                Vec3::from(bend.point((Vec3::from(point) + way * 0.01).into()))
                    - Vec3::from(bend.point(point))
            };
            assert!(
                step(along).cross(step(across)).normalize().dot(bend.normal(point, normal).into())
                    > 0.999
            );
        }
        let solids = variant.solids().into_iter().flat_map(|solid| solid.bent(&bend).points);
        assert!(solids.into_iter().all(|point| bent.positions.contains(&point)));
        assert_eq!(map.layout().cell_at(bend.origin()), Some(cell));
    }
    assert!(corners.values().all(|same| same.iter().all(|point| point.distance(same[0]) < 2e-3)));

    let straight = map.straightened(1.0);
    let width = |map: &TileMap, x| {
        Vec3::from(map.layout().centre([x, 0])).distance(map.layout().centre([x + 1, 0]).into())
    };
    assert!(
        (0..13).all(|x| (width(&straight, x) - 3.0).abs() < 0.01)
            && (0..13).any(|x| (width(&map, x) - 3.0).abs() > 0.3)
    );
    assert_eq!(straight.to_json(), map.to_json());
}

#[test]
fn a_gltf_scene_keeps_its_nodes_and_materials() {
    let model = own_tiles("isles");
    let lighthouse =
        model.variants().iter().find(|variant| variant.placed().tile() == "lighthouse").unwrap();
    let meshes = lighthouse.meshes();
    let top =
        meshes.iter().flat_map(|mesh| &mesh.positions).map(|point| point[1]).fold(0.0, f32::max);
    assert_eq!((meshes.len(), top), (4, 7.35));
    assert!(meshes.iter().all(|mesh| worst_normal(mesh) > 0.9));
    assert_eq!(meshes.iter().filter(|mesh| mesh.finish.texture.is_some()).count(), 1);
    assert!(lighthouse.solids().iter().any(|solid| !solid.is_convex));
}

#[test]
fn a_damaged_gltf_scene_is_an_error() {
    let sound = std::fs::read_to_string(asset("tilesets/lighthouse.gltf")).unwrap();
    let text = br#"(version: 1, tiles: {"a": (parts: [(shape: Scene("a.gltf"))])})"#;
    let damages = [
        ("\"count\": 26", "\"count\": 2600"),
        ("\"count\": 26", "\"count\": 3"),
        ("\"count\": 26", "\"count\": 0"),
        ("\"type\": \"VEC2\"", "\"type\": \"MAT4\""),
        ("\"children\": [\n    1", "\"children\": [\n    0"),
        ("\"POSITION\": 0", "\"POSITION\": 999"),
        ("\"uri\": \"data:image", "\"name\": \"data:image"),
        ("base64,", "base64,!"),
        ("{", ""),
    ];
    for (from, to) in damages {
        assert!(sound.contains(from), "{from}");
        let error =
            Tileset::decode(text, "set.ron", |_| Ok(sound.replacen(from, to, 1).into_bytes()))
                .unwrap_err();
        assert!(error.to_string().contains("a.gltf: this is not a sound glTF file"), "{error}");
        assert!(!error.cause().contains("contradicts itself"), "a panic was caught: {from}");
    }
}

#[test]
fn a_level_written_as_glb_can_be_a_tile() {
    let map = twisted(&own_tiles("cave"));
    let text = br#"(version: 1, turns: false, tiles: {"a": (parts: [(shape: Scene("a.glb"))])})"#;
    let nested = Tileset::decode(text, "set.ron", |_| map.to_glb()).unwrap();
    let read_back = &TileModel::new(&nested).unwrap().variants()[0].meshes()[0];
    let bent = map
        .layout()
        .cells()
        .map(|cell| map.variant(cell).unwrap().meshes()[0].bent(&map.layout().bend(cell)));
    let expected: f32 = bent.map(|mesh| volume(&mesh)).sum();
    assert!((volume(read_back) / expected - 1.0).abs() < 1e-3);
}

#[test]
fn a_look_changes_the_picture_and_not_the_tiles() {
    let mut tileset = Tileset::load(asset("tilesets/arena.ron")).unwrap();
    let [meadow, desert] = ["meadow", "desert"].map(|look| {
        tileset.select_look(look).unwrap();
        lay(&TileModel::new(&tileset).unwrap(), &TilePlan::new(Size::new(6, 5)), 1)
    });
    assert_eq!(meadow.to_json(), desert.to_json());
    let corner = |map: &TileMap| map.picture().unwrap()[Coord::new(1, 1)].to_string();
    assert_eq!([corner(&meadow), corner(&desert)], ["#a5d37f", "#f0d29c"]);
}

#[test]
fn a_level_for_paths_lies_where_the_tiles_do() {
    let model = own_tiles("cave");
    for map in [
        twisted(&model),
        lay(&model, &TilePlan::new(Size::new(13, 10)).with(Pin::new([6, 5], "floor")), 2),
    ] {
        let level = map.to_level().unwrap();
        let is_obstacle = |[x, _, z]: [f32; 3]| {
            level.obstacles()[Coord::new(
                (x + (level.size().width / 2) as f32) as u32,
                (z + (level.size().height / 2) as f32) as u32,
            )]
        };
        for cell in map.layout().cells() {
            match map.variant(cell).unwrap().placed().tile() {
                "floor" => assert!(!is_obstacle(map.layout().centre(cell))),
                "solid" | "inner corner" => assert!(is_obstacle(map.layout().centre(cell))),
                _ => {}
            }
        }
        assert!(map.cells().any(|placed| placed.tile() == "floor"));
    }
    let ink = lay(&own_tiles("ink"), &TilePlan::new(Size::new(12, 8)), 1);
    let blocked = ink.to_level_blocking("sky").unwrap();
    assert!(
        blocked
            .obstacles()
            .values()
            .iter()
            .copied()
            .eq(ink.cells().map(|placed| placed.tile() == "sky"))
    );
}
