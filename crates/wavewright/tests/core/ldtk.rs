//! Projects of LDtk's, in and out.

use std::path::Path;

use serde_json::{Value, json};
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{InputError, Size};

use crate::support::{lay, letters, read_sheet};

/// Walls (1) and ladders (2). A rule draws tile 5 on each wall, and a flipped tile 6 over that.
fn level(rows: &str, entities: Value) -> Value {
    let cells = letters(rows);
    let walls = || cells.iter().filter(|(_, own)| **own == '1').map(|(at, _)| [4 * at.x, 4 * at.y]);
    let tiles: Vec<Value> = [(4, 0), (8, 1)]
        .into_iter()
        .flat_map(|(x, f)| {
            walls().map(move |px| json!({"px": px, "src": [x, 4], "f": f, "d": [77, 0]}))
        })
        .collect();
    let values: Vec<u32> = cells.values().iter().map(|own| own.to_digit(10).unwrap()).collect();
    json!({"identifier": "A", "pxWid": 4 * cells.size().width, "pxHei": 4 * cells.size().height, "layerInstances": [
        {"__type": "Entities", "__gridSize": 4, "layerDefUid": 2, "iid": "things", "entityInstances": entities},
        {"__type": "IntGrid", "__gridSize": 4, "layerDefUid": 1, "__tilesetDefUid": 9, "__tilesetRelPath": "art/s.png", "intGridCsv": values, "autoLayerTiles": tiles},
    ]})
}

fn entity(name: &str, [x, y]: [u32; 2], fields: Value) -> Value {
    json!({"__identifier": name, "iid": name, "px": [4 * x + 2, 4 * y + 4], "__grid": [x, y], "__pivot": [0.5, 1], "width": 4, "height": 4, "fieldInstances": fields})
}

fn project() -> Value {
    let fields = json!([
        {"__identifier": "health", "__type": "Int", "__value": 3},
        {"__identifier": "home", "__type": "Point", "__value": {"cx": 3, "cy": 1}},
        {"__identifier": "goal", "__type": "EntityRef", "__value": {"entityIid": "Exit"}},
    ]);
    let first = level(
        "0000000 0000020 0111120 0000020 0000000",
        json!([entity("Player", [2, 1], fields), entity("Exit", [1, 4], json!([]))]),
    );
    json!({"jsonVersion": "1.5.3", "externalLevels": true, "worlds": [],
    "levels": [first, {"identifier": "B", "layerInstances": null, "externalRelPath": "levels/B.ldtkl"}],
    "defs": {
        "tilesets": [{"identifier": "S", "uid": 9, "relPath": "art/s.png", "pxWid": 16, "pxHei": 8, "__cWid": 4, "tileGridSize": 4, "spacing": 0, "padding": 0}],
        "layers": [
            {"identifier": "Things", "__type": "Entities", "uid": 2, "gridSize": 4},
            {"identifier": "Collisions", "__type": "IntGrid", "uid": 1, "gridSize": 4, "intGridValues": [
                {"value": 1, "identifier": "dirt", "color": "#804000"}, {"value": 2, "identifier": "ladder", "color": "#808080"}]},
        ]}})
}

fn open(project: &Value) -> Result<Tileset, InputError> {
    let second = level("00000 01110 01110 00000", json!([entity("Player", [1, 0], json!([]))]));
    let read = |file: &Path| {
        if file.ends_with("B.ldtkl") { Ok(second.to_string().into()) } else { read_sheet(file) }
    };
    Tileset::decode(project.to_string().as_bytes(), "game/a.ldtk", read)
}

#[test]
fn all_levels_are_examples_and_values_say_where_one_walks() {
    let tileset = open(&project()).unwrap();
    assert_eq!(tileset.tile_names().collect::<Vec<_>>(), ["empty", "9", "8/5/6h"]);
    assert_eq!(
        tileset.weight("8/5/6h"),
        Some(10.0),
        "four walls in one level, and six in the other"
    );
    assert_eq!(["empty", "9", "8/5/6h"].map(|tile| tileset.is_walkable(tile)), [true, true, false]);
    assert_eq!(tileset.tiles_in(&"#ladder".into()).unwrap(), ["9"]);
}

#[test]
fn a_written_project_opens_as_the_level_with_its_entities_moved() {
    let map = lay(
        &TileModel::new(&open(&project()).unwrap()).unwrap(),
        &TilePlan::new(Size::new(18, 12)),
        1,
    );
    let text = map.to_ldtk("game/out/b.ldtk").unwrap();
    let written: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(written["defs"]["tilesets"][0]["relPath"], "../art/s.png");
    let reopened = Tileset::decode(text.as_bytes(), "game/out/b.ldtk", read_sheet).unwrap();
    assert_eq!(reopened.example_picture(0), map.picture().ok());

    let entities = written["levels"][0]["layerInstances"][0]["entityInstances"].as_array().unwrap();
    let named = |name: &str| entities.iter().find(|own| own["__identifier"] == name).unwrap();
    let player = map.objects().into_iter().find(|own| own.class() == "Player").unwrap();
    let (cell, fields) = (player.cell(), &named("Player")["fieldInstances"]);
    assert_eq!((entities.len(), player.property("health")), (2, Some("3")));
    assert!(map.get([cell.x, cell.y + 1]).unwrap().has_tag("dirt"), "it stands on the ground");
    assert_eq!(
        (&named("Player")["px"], &named("Player")["__grid"]),
        (&json!([4 * cell.x + 2, 4 * cell.y + 4]), &json!([cell.x, cell.y]))
    );
    assert_eq!(fields[1]["__value"], json!({"cx": cell.x + 1, "cy": cell.y}));
    assert_eq!(fields[2]["__value"]["entityIid"], named("Exit")["iid"]);
}

#[test]
fn bad_projects_name_the_level_the_layer_and_the_cause() {
    let cases = [
        (
            "/levels/0/layerInstances/1/intGridCsv",
            json!([1]),
            "level \"A\": layer \"Collisions\": it is 7x5, but its \"intGridCsv\" has 1 values",
        ),
        ("/levels/0/layerInstances/1/autoLayerTiles/0/src", json!([400, 0]), "is in no tileset"),
        (
            "/levels/0/layerInstances/0/entityInstances/0/px",
            json!("here"),
            "entity \"Player\": \"px\" must be two numbers",
        ),
        (
            "/levels/1/externalRelPath",
            json!("gone.ldtkl"),
            "level \"B\": game/gone.ldtkl: is missing",
        ),
        ("/levels/0/pxWid", json!(-1), "\"pxWid\" must be a number"),
        ("/levels", json!([]), "it has 0 levels"),
        ("/defs", json!(3), "no project of LDtk's"),
    ];
    for (place, value, cause) in cases {
        let mut own = project();
        *own.pointer_mut(place).unwrap() = value;
        let error = open(&own).unwrap_err().to_string();
        assert!(error.starts_with("game/a.ldtk") && error.contains(cause), "{error}");
    }
}
