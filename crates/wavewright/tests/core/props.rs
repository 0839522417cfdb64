//! Props, and parts that a grown grid does not bend.

use glam::Vec3;
use wavewright::recipe::{Input, TilesRecipe};
use wavewright::tiles::constraints::ConstraintSpec;
use wavewright::tiles::spec::{Look, Part, Shape, TileSpec, TilesetSpec};
use wavewright::tiles::{Region, TileMap, TileModel};
use wavewright::{Collapse, Settings, Size};

use crate::support::{asset, json_of_glb, lay, ron_tiles, square};

const CUBE: &str = "shape: Box((-0.1, 0, -0.1), (0.1, 0.2, 0.1))";

fn tiles(prop: &str) -> String {
    let sides = r#"sides: ["g", "g", "g", "g"]"#;
    format!(
        r##"tiles: {{"lawn": ({sides}, tags: ["soft"], parts: [(shape: Slab(-1, 0))]), "yard": ({sides}, parts: [({CUBE}, rigid: true, at: (0.3, 0, 0.2))])}},
        props: {{"crate": (on: "#soft", one_of: [({CUBE})], {prop})}}"##
    )
}

fn level(prop: &str, seed: u64) -> TileMap {
    lay(&TileModel::new(&ron_tiles(&tiles(prop)).unwrap()).unwrap(), &square(100), seed)
}

fn places(map: &TileMap) -> Vec<Option<[f32; 3]>> {
    map.layout()
        .cells()
        .map(|cell| Some(map.prop(cell)?.place(&map.layout().bend(cell)).0))
        .collect()
}

#[test]
fn props_stand_on_their_tiles_by_chance_and_seed() {
    for clump in [0, 4] {
        let map = level(&format!("chance: 0.1, jitter: 0.25, clump: {clump}"), 1);
        let own = places(&map);
        let share = own.iter().flatten().count() as f64
            / map.cells().filter(|placed| placed.tile() == "lawn").count() as f64;
        assert!((0.08..0.12).contains(&share), "{share} in clumps of {clump}");
        assert!(
            map.cells().zip(&own).all(|(placed, prop)| prop.is_none() || placed.has_tag("soft"))
        );
        let furthest =
            own.iter().flatten().map(|at| Vec3::from(*at).abs().max_element()).fold(0.0, f32::max);
        assert!((0.2..=0.25).contains(&furthest));
        let nodes = json_of_glb(&map.to_glb().unwrap())["nodes"].as_array().unwrap().len();
        assert_eq!(nodes, 10_000 + own.iter().flatten().count());
    }
    let map = level("chance: 0.5", 1);
    assert_ne!(places(&map), places(&level("chance: 0.5", 2)));
    let again = map
        .recollapse(Region::around([50, 90], 5), &Default::default(), 7)
        .unwrap()
        .finish()
        .unwrap();
    assert_eq!(places(&again)[..8000], places(&map)[..8000]);
}

#[test]
fn a_grown_grid_turns_props_and_rigid_parts_and_does_not_bend_them() {
    let mut recipe = TilesRecipe::new(
        Input::made(ron_tiles(&tiles("chance: 1, jitter: 0.3")).unwrap()),
        Size::new(10, 8),
    );
    recipe.shape = Some(Input::load(asset("shapes/pebble.png")).unwrap());
    let map = recipe.start(&Default::default(), Settings::seeded(1)).unwrap().finish().unwrap();
    let mut turned = 0;
    for cell in map.layout().cells() {
        let bend = map.layout().bend(cell);
        let solid = map
            .prop(cell)
            .map_or_else(|| map.variant(cell).unwrap().solids(), |prop| prop.solids())
            .remove(0);
        let (anchor, points) = (
            solid.anchor.unwrap(),
            solid.bent(&bend).points.into_iter().map(Vec3::from).collect::<Vec<_>>(),
        );
        let gaps = [1, 2, 3].map(|other| points[0].distance(points[other]));
        assert!(
            Vec3::from(gaps).abs_diff_eq(Vec3::new(0.2, 0.08_f32.sqrt(), 0.2), 1e-4),
            "{gaps:?}"
        );
        assert!(points[0].midpoint(points[2]).abs_diff_eq(bend.point(anchor).into(), 1e-4));
        let south = Vec3::from(bend.point([anchor[0], 0.0, anchor[2] + 0.01]))
            - Vec3::from(bend.point(anchor));
        assert!((points[1] - points[0]).angle_between(south) < 0.6);
        turned += usize::from((points[1] - points[0]).angle_between(Vec3::Z) > 0.1);
    }
    assert!(turned > 10);
}

#[test]
fn a_prop_that_cannot_be_is_refused_at_its_line() {
    let error = ron_tiles(&tiles("chance: 2")).unwrap_err().to_string();
    assert!(
        error.contains("line 3") && error.contains("crate") && error.contains("from 0 to 1"),
        "{error}"
    );
}

#[test]
fn looks_and_constraints_can_be_built_in_code() {
    let plain = TileSpec::default()
        .with_sides(["g"; 4])
        .with_part(Part::new(Shape::Slab(-1.0, 0.0)).with_colour("ground"));
    let spec = TilesetSpec::default()
        .with_colour("ground", "green")
        .with_tile("lawn", plain.clone())
        .with_tile("well", plain.with_weight(0.0));
    let spec = spec
        .with_look("winter", Look::default().with_colour("ground", "white"))
        .with_constraint(ConstraintSpec::Pin([1, 1].into(), "well".into()));
    let map = lay(&TileModel::new(&spec.build().unwrap()).unwrap(), &square(3), 1);
    assert_eq!(
        (map.get([1, 1]).unwrap().tile(), map.variant([0, 0]).unwrap().meshes()[0].colours[0]),
        ("well", [1.0; 4])
    );
}
