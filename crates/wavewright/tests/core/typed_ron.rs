//! RON as people type it is read, or refused in words that say what to write.

use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Coord, InputError, Rgba, Size};

use crate::support::{fault, lay, ron_tiles};

const SIDES: &str = r#"sides: ["a", "a", "a", "a"]"#;

fn painted(colour: &str) -> Result<Tileset, InputError> {
    ron_tiles(&format!(
        r#"tiles: {{"a": ({SIDES}, parts: [(shape: Slab(0, 1), colour: {colour})])}}"#
    ))
}

#[test]
fn colours_are_read_as_css_has_them() {
    let seen = |colour: &str| -> Rgba {
        let model = TileModel::new(&painted(&format!("{colour:?}")).unwrap()).unwrap();
        lay(&model, &TilePlan::new(Size::new(1, 1)), 0).picture().unwrap()[Coord::new(8, 8)]
    };
    for (typed, plain) in [
        ("#66a", "#6666aa"),
        ("#6666AAff", "#6666aa"),
        ("#6666aa80", "#6666aa"),
        ("Teal", "#008080"),
        ("rgb(1, 2, 250)", "#0102fa"),
    ] {
        assert_eq!(seen(typed), seen(plain), "{typed}");
    }
    assert_ne!(seen("teal"), seen("#66a"));
    assert!(painted("\"#6666aa80\"").unwrap().notes()[0].text().contains("is drawn opaque"));
    assert!(painted("\"face\"").unwrap_err().cause().contains("there is no colour \"face\""));
}

#[test]
fn short_cells_and_decimal_versions_are_read() {
    for version in ["1.0", "\"1\""] {
        let text = format!(
            r#"(version: {version}, tiles: {{"a": ({SIDES}), "b": (weight: 0, {SIDES})}}, constraints: [Pin((3, 2), "b")])"#
        );
        let tileset = Tileset::decode(text.as_bytes(), "a.ron", |_| unreachable!()).unwrap();
        let map = lay(&TileModel::new(&tileset).unwrap(), &TilePlan::new(Size::new(5, 5)), 0);
        assert_eq!(map.get([3, 2]).unwrap().tile(), "b");
    }
}

#[test]
fn backslashes_in_paths_are_read_or_explained() {
    assert_eq!(Tileset::load(fault("backslash-path/escaped.ron")).unwrap().tile_names().count(), 1);
    let unescaped = Tileset::load(fault("backslash-path/set.ron")).unwrap_err();
    let with_a_tab = ron_tiles(r#"tiles: {"a": (sprite: "art\tree.png")}"#).unwrap_err();
    for error in [unescaped, with_a_tab] {
        assert!(error.cause().contains("write paths with /") && error.place().is_some(), "{error}");
    }
}

#[test]
fn slips_are_told_what_to_write() {
    let cases = [
        (
            r#"tiles: {"a": (parts: [(shape: Ball(1), colour: #66a)])}"#,
            "in quotes, as in \"#88cc44\"",
        ),
        (
            r#"tiles: {"a": (parts: [(shape: Ball(1), colour: red)])}"#,
            "expected text in double quotes",
        ),
        (r#"tiles: {'a': ()}"#, "straight double quotes"),
        (r#"tiles: {“a”: ()}"#, "straight double quotes"),
        (r#"tiles: {"a": (weight: 1,5)}"#, "decimals with a point"),
        (r#"tiles: {"a": (weight: "2")}"#, "a number without quotes"),
        (r#"tiles: {"a": (weight = 2)}"#, "write a colon"),
        (r#"tiles: {"a": (weight: 2 turns: true)}"#, "a comma is missing"),
        (r#"tiles: {"a": (turns: True)}"#, "true or false"),
        (r#"tiles: {"a": {weight: 2}}"#, "round brackets"),
        (r#"tiles: {"a": (tags: "wet")}"#, "square brackets"),
        (r#"tiles: ["a"]"#, "curly brackets"),
        (r#"# tiles"#, "a comment starts with //"),
        (r#"constraints: [Pin([3, 3], "a")]"#, "round brackets"),
        (r#"constraints: [Pin((3), "a")]"#, "(x, y) or (x, y, layer)"),
        (r#"constraints: [Pin((1, 2, 3, 4), "a")]"#, "(x, y) or (x, y, layer)"),
        (r#"constraints: [Pin((1.5, 2), "a")]"#, "whole number"),
        (r#"constraints: [Count(of: "a", least: 10%)]"#, "a share in quotes"),
        (r#"constraints: [Count(of: "a", least: 1.5)]"#, "or a share such as"),
        (r#"constraints: [Count(of: "a", leest: 1)]"#, "did you mean \"least\""),
    ];
    let is_vague = |(fields, advice): &(&str, &str)| {
        let said = ron_tiles(fields).unwrap_err().to_string();
        (!said.starts_with("set.ron: line 2: ") || !said.contains(advice)).then_some(said)
    };
    assert_eq!(cases.iter().filter_map(is_vague).collect::<Vec<_>>(), [""; 0]);
}
