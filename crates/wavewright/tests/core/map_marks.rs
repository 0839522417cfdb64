//! The ways in which maps say where one can walk.

use wavewright::recipe::TileChoices;
use wavewright::tiles::constraints::Connected;
use wavewright::tiles::{TileModel, Tileset};

use crate::support::{drawn_map, fault, lay, square};
use crate::tiled::open;

fn marked(id: u32, name: &str, value: &str) -> String {
    format!(
        r#"<tile id="{id}"><properties><property name="{name}" value="{value}"/></properties></tile>"#
    )
}

#[test]
fn a_layer_is_solid_by_its_property_or_its_name() {
    let model = TileModel::new(&Tileset::load(fault("solid-layer/map.tmx")).unwrap()).unwrap();
    lay(&model, &square(16).with(Connected::everywhere()), 1);
    assert!(
        model
            .tileset()
            .tile_names()
            .all(|tile| model.tileset().is_walkable(tile) != tile.contains('/'))
    );
    for (name, is_solid) in [
        ("Collisions", true),
        ("wallColliders 2", true),
        ("Not walkable", true),
        ("No collision", false),
        ("Solidago", false),
    ] {
        let layers = [("", "000 00."), (&*format!(r#"name="{name}" visible="0""#), ".1. ...")];
        let tileset = open(&drawn_map("", &marked(7, "solid", "true"), &layers, "")).unwrap();
        assert_eq!(
            ["0", "empty", "0/1"].map(|tile| tileset.is_walkable(tile)),
            [true, true, !is_solid],
            "{name}"
        );
    }
}

#[test]
fn a_classs_member_counts_and_false_may_be_written_in_any_way() {
    let tileset = Tileset::load(fault("properties/properties.tmx")).unwrap();
    assert_eq!(["1", "2"].map(|tile| tileset.is_walkable(tile)), [false, true]);
}

#[test]
fn decoration_leaves_a_wall_shut_and_a_bridge_opens_water() {
    let tileset = Tileset::load(fault("overlay-opens-wall/map.tmx")).unwrap();
    assert!(tileset.weight("2/10").is_some() && !tileset.is_walkable("2/10"));
    let tiles = marked(0, "solid", "true") + &marked(1, "walkable", "true");
    assert!(
        open(&drawn_map("", &tiles, &[("", "00 00"), ("", "1. ..")], ""))
            .unwrap()
            .is_walkable("0/1")
    );
}

#[test]
fn lines_and_concave_outlines_keep_their_shapes() {
    let model =
        TileModel::new(&Tileset::load(fault("collision-shapes/shapes.tmx")).unwrap()).unwrap();
    let area = |tile: &str| -> f32 {
        let variant = model.variants().iter().position(|own| own.placed().tile() == tile).unwrap();
        let of_solid = |solid: wavewright::tiles::look::Solid| {
            // Whoever uses a barrier takes its hull.
            let points: Vec<[f32; 3]> = solid.points.clone();
            let sides = points.iter().zip(points.iter().cycle().skip(1));
            assert!(solid.is_convex && points.len() <= 4);
            sides.map(|(a, b)| a[0] * b[2] - a[2] * b[0]).sum::<f32>().abs() / 2.0
        };
        model.barriers(variant).into_iter().map(of_solid).sum::<f32>() * 64.0
    };
    assert_eq!(
        ["1", "2", "3"].map(|tile| area(tile).round()),
        [15.0, 8.0, 24.0],
        "an L, a line and a U, in pixels"
    );
}

#[test]
fn every_stack_with_a_tile_can_be_named_at_once() {
    let text = drawn_map("", "", &[("", "0112 0312"), ("", "..4. ...1")], "").replacen(
        "1,2,2,3",
        "1,2147483650,2,3",
        1,
    );
    let tileset = open(&text).unwrap();
    assert_eq!(tileset.tiles_in(&"@1".into()).unwrap(), ["1h", "1/4", "1", "2/1"]);
    assert_eq!(tileset.tiles_in(&"@3-4".into()).unwrap(), ["1/4", "3"]);
    assert!(
        tileset.tiles_in(&"@6".into()).unwrap_err().to_string().contains("no stack has tile 6")
    );
    let mut choices = TileChoices::default();
    choices.walkable.extend([("@1".to_owned(), true), ("1/4".to_owned(), false)]);
    let chosen = choices.apply(&tileset).unwrap();
    assert_eq!(["1h", "1/4", "0"].map(|tile| chosen.is_walkable(tile)), [true, false, false]);
}
