//! Recast's test meshes, which have stairs, ramps and storeys.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use crate::support::{Game, outside_data, send, trail};

/// The words after `key`, on each line that starts with it.
fn lines_of<'a>(text: &'a str, key: &'a str) -> impl Iterator<Item = Vec<&'a str>> {
    text.lines()
        .map(str::split_whitespace)
        .filter_map(move |mut words| (words.next()? == key).then(|| words.collect()))
}

fn point(words: &[&str]) -> Vec3 {
    Vec3::from_array([0, 1, 2].map(|axis| words[axis].parse().unwrap()))
}

fn game_on(obj: &str) -> Game {
    let text = std::fs::read_to_string(outside_data(obj)).unwrap();
    let mut indices = Vec::new();
    for face in lines_of(&text, "f") {
        let index =
            |corner: usize| face[corner].split('/').next().unwrap().parse::<u32>().unwrap() - 1;
        indices.extend((2..face.len()).flat_map(|last| [0, last - 1, last].map(index)));
    }
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_POSITION,
            lines_of(&text, "v").map(|words| point(&words)).collect::<Vec<_>>(),
        )
        .with_inserted_indices(Indices::U32(indices));
    let mut game = Game::with_canvas();
    let size = AgentSize::new(0.6, 2.0).with_step_height(0.9).with_max_slope(45_f32.to_radians());
    game.insert_resource(NavMeshSettings::default().with_agent(size));
    let mesh = game.add(mesh);
    game.spawn(NavShape::Mesh(mesh));
    game.await_navmesh();
    game
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn each_of_recasts_queries_has_a_path_that_an_agent_walks() {
    let mut game = game_on("navmesh/nav_test.obj");
    let queries = std::fs::read_to_string(outside_data("navmesh/nav_mesh_test.txt")).unwrap();
    let queries: Vec<_> =
        lines_of(&queries, "pf").map(|words| [point(&words), point(&words[3..])]).collect();
    assert_eq!(queries.len(), 21);
    for [from, to] in queries {
        let path = WorldRoute::open(game.navigation().path(from, to).unwrap()).unwrap();
        let agent = send(&mut game, from, AgentGoal::Destination(to));
        assert!(
            trail(&mut game, agent, path.length() / 2.5 + 2.0).last().unwrap().distance(to) < 1.0
        );
        game.world_mut().despawn(agent);
    }
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn an_agent_walks_through_recasts_dungeon() {
    let mut game = game_on("navmesh/dungeon.obj");
    let mesh = game.navigation().mesh().unwrap().clone();
    let middles: Vec<Vec3> = mesh
        .triangles()
        .map(|corners| corners.map(Vec3::from).iter().sum::<Vec3>() / 3.0)
        .collect();
    let furthest_from = |from: Vec3| {
        let ways = middles
            .iter()
            .step_by(7)
            .filter_map(|&to| WorldRoute::open(game.navigation().path(from, to).ok()?));
        ways.max_by(|a, b| a.length().total_cmp(&b.length()))
    };
    let way = middles
        .iter()
        .step_by(97)
        .filter_map(|&from| furthest_from(from))
        .max_by(|a, b| a.length().total_cmp(&b.length()))
        .unwrap();
    let (from, to) = (way.start(), way.point_at(way.length()));
    println!("{from} to {to}: {} m", way.length());
    assert!(way.length() > 100.0 && (from.y - to.y).abs() > 3.0);
    let agent = send(&mut game, from, AgentGoal::Destination(to));
    assert!(trail(&mut game, agent, way.length() / 2.5).last().unwrap().distance(to) < 0.3);
}
