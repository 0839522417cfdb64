//! Many tiles as few meshes.

use glam::Vec3;
use wavewright::tiles::look::{MeshMerger, TileMesh};
use wavewright::tiles::{Removal, TileMap, TileModel};

use crate::support::*;

fn merged(map: &TileMap) -> Vec<TileMesh> {
    MeshMerger::new(map.model()).merge(map, map.layout().cells(), |_| true, |_| true)
}

fn triangles(meshes: &[TileMesh]) -> Vec<[Vec3; 3]> {
    meshes
        .iter()
        .flat_map(|mesh| {
            mesh.triangles
                .iter()
                .map(|corners| corners.map(|at| mesh.positions[at as usize].into()))
        })
        .collect()
}

#[test]
fn blocks_keep_only_their_tops_and_outer_sides() {
    let tiles = ron_tiles(
        r##"tiles: {"block": (sides: ["a", "a", "a", "a"], parts: [(shape: Slab(0.0, 1.0), colour: "#888888")])}"##,
    );
    let mut map = lay(&TileModel::new(&tiles.unwrap()).unwrap(), &square(5), 1);
    assert_eq!((merged(&map).len(), triangles(&merged(&map)).len()), (1, 2 * (25 + 20)));
    map.remove([2, 2], Removal::Tile);
    assert_eq!(triangles(&merged(&map)).len(), 2 * (24 + 20 + 4));
}

/// How far a ray goes until it meets the front of a triangle.
fn first_hit(triangles: &[[Vec3; 3]], from: Vec3, way: Vec3) -> f32 {
    let hit = |&[a, b, c]: &[Vec3; 3]| {
        let normal = (b - a).cross(c - a);
        let distance = (a - from).dot(normal) / way.dot(normal);
        let point = from + way * distance;
        let is_inside = [[a, b], [b, c], [c, a]]
            .iter()
            .all(|&[from, to]| (to - from).cross(point - from).dot(normal) >= 0.0);
        (way.dot(normal) < 0.0 && is_inside).then_some(distance)
    };
    triangles.iter().filter_map(hit).fold(1000.0, f32::min)
}

#[test]
fn what_is_left_out_could_not_be_seen() {
    for (name, layers) in [("cave", 1), ("town", 5), ("isles", 1)] {
        let map = lay(&own_tiles(name), &square(8).with_layers(layers), 2);
        let placed = |cell| {
            let own = triangles(&map.variant(cell).unwrap().meshes());
            let centre = Vec3::from(map.layout().centre(cell));
            own.into_iter().map(move |corners| corners.map(|corner| corner + centre))
        };
        let (all, kept): (Vec<_>, _) =
            (map.layout().cells().flat_map(placed).collect(), triangles(&merged(&map)));
        assert!(10 * kept.len() < 9 * all.len(), "{name}: {} of {}", kept.len(), all.len());
        for ray in 0..600 {
            let [x, z, turn] = [0.754_877_7, 0.569_840_3, 0.414_213_56]
                .map(|step: f32| (ray as f32 * step + 0.123).fract() - 0.5);
            let way = Vec3::new((turn * 6.3).cos(), -0.4, (turn * 6.3).sin());
            let from = Vec3::new(x, 0.0, z) * 8.0 * map.model().cell_width() - way * 60.0;
            assert!(
                (first_hit(&all, from, way) - first_hit(&kept, from, way)).abs() < 0.01,
                "{name}: ray {ray}"
            );
        }
    }
}
