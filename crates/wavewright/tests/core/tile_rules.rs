//! RON tilesets: variants, what fits, and what is said about mistakes.

use wavewright::tiles::{Cell, Side, TileModel, TilePlan};
use wavewright::{Place, Size};

use crate::support::{lay, own_tiles, ron_tiles};

fn model(fields: &str) -> TileModel {
    TileModel::new(&ron_tiles(fields).unwrap()).unwrap()
}

fn names(model: &TileModel) -> Vec<String> {
    model.variants().iter().map(|variant| variant.placed().to_string()).collect()
}

fn fitting(model: &TileModel, variant: &str, side: Side) -> String {
    let names = names(model);
    let fits = model.fits(names.iter().position(|name| name == variant).unwrap(), side);
    fits.map(|other| names[other].clone()).collect::<Vec<_>>().join(", ")
}

#[test]
fn our_tilesets_are_sound_and_solve_at_any_size() {
    for name in ["cave", "ink", "town", "arena", "isles"] {
        let model = own_tiles(name);
        assert_eq!(model.warnings(), [], "{name}");
        for (seed, side) in (0..).zip([1, 2, 3, 5, 8, 24]) {
            let layers = if name == "town" { 2 + seed as u32 } else { 1 };
            let map =
                lay(&model, &TilePlan::new(Size::new(side, side + 1)).with_layers(layers), seed);
            assert_eq!(map.cells().count() as u32, side * (side + 1) * layers);
        }
    }
    assert_eq!(own_tiles("cave").variant_count(), 14);
    assert!(
        own_tiles("ink")
            .variants()
            .iter()
            .all(|variant| [0, 4].contains(&variant.placed().variant()))
    );
}

#[test]
fn a_mirrored_socket_fits_only_its_mirror_image() {
    let shore = model(r#"tiles: {"shore": (sides: ["land", "edge>", "sea", "edge<"])}"#);
    assert_eq!(fitting(&shore, "shore 0", Side::East), "shore 0");
    assert_eq!(fitting(&shore, "shore 0", Side::North), "shore 2");
    assert_eq!(fitting(&shore, "shore 1", Side::North), "shore 1");

    let hook = model(r#"mirrors: true, tiles: {"hook": (sides: ["a", "edge>", "a", "a"])}"#);
    assert_eq!(hook.variant_count(), 8);
    assert_eq!(fitting(&hook, "hook 0", Side::East), "hook 4");
}

#[test]
fn tops_and_bottoms_may_know_how_they_are_turned() {
    let stack = model(
        r#"mirrors: true, tiles: {
        "stair": (sides: ["a", "a", "a", "a"], top: "up@north"), "head": (sides: ["a", "a", "a", "a"], bottom: "up@east"),
        "hall": (sides: ["a", "a", "a", "a"], top: "ridge@north+south"), "roof": (sides: ["a", "a", "a", "a"], bottom: "ridge@east+west"),
        "post": (sides: ["b", "a", "a", "a"], top: "post", bottom: "post")}"#,
    );
    assert_eq!(fitting(&stack, "stair 0", Side::Up), "head 1");
    assert_eq!(fitting(&stack, "head 0", Side::Down), "stair 3");
    assert_eq!(fitting(&stack, "hall 1", Side::Up), "roof 0");
    assert_eq!(fitting(&stack, "post 2", Side::Up), "post 0, post 1, post 2, post 3");
    assert_eq!(stack.variant_count(), 4 + 4 + 2 + 2 + 4);
}

#[test]
fn eight_corners_stack() {
    let cubes = model(
        r##"tiles: {"step": (corners: ["#","#","#","#", "#","#",".","."]), "ledge": (corners: ["#",".",".","#", ".",".",".","."])}"##,
    );
    assert_eq!(fitting(&cubes, "step 1", Side::Up), "ledge 0");
    assert_eq!(fitting(&cubes, "step 0", Side::East), "step 0");
}

#[test]
fn explicit_rules_turn_with_their_tiles() {
    let ruled = model(
        r##"tiles: {"door": (), "path": (tags: ["way"], sides: ["a", "b", "a", "b"])},
        allow: [(tile: "door", sides: [South], beside: "path 0"), (tile: "door 1", sides: [North], beside: "#way")],
        forbid: [(tile: "path", sides: [East, West], beside: "path")]"##,
    );
    assert_eq!(fitting(&ruled, "door 0", Side::South), "path 0");
    assert_eq!(fitting(&ruled, "door 1", Side::East), "path 1");
    assert_eq!(fitting(&ruled, "door 0", Side::East), "path 0, path 1");
    assert_eq!(fitting(&ruled, "door 0", Side::North), "");
    assert!(!fitting(&ruled, "path 1", Side::North).contains("path"));
}

#[test]
fn rivers_on_hexagons_meet_in_the_world() {
    let rivers = model(
        r#"tiling: Hex, walkable: ["river"], tiles: {
        "land": (sides: ["l", "l", "l", "l", "l", "l"]), "bend": (sides: ["river", "l", "river", "l", "l", "l"]),
        "run": (sides: ["river", "l", "l", "river", "l", "l"])}"#,
    );
    assert_eq!(rivers.variant_count(), 1 + 6 + 3);
    let map = lay(&rivers, &TilePlan::new(Size::new(9, 8)).with_periodic(true), 1);
    let layout = map.layout();
    let mut meetings = 0;
    for (cell, &side) in
        layout.cells().flat_map(|cell| layout.sides().iter().map(move |side| (cell, side)))
    {
        let next = layout.neighbour(cell, side).unwrap();
        assert_eq!(
            map.variant(cell).unwrap().is_open(side),
            map.variant(next).unwrap().is_open(side.opposite())
        );
        meetings += usize::from(map.variant(cell).unwrap().is_open(side));
    }
    assert!(meetings > 10);
    for middle in [Cell::new(4, 3, 0), Cell::new(4, 4, 0)] {
        let [x, _, z] = layout.centre(middle);
        for (step, &side) in layout.tiling().ring().iter().enumerate() {
            let (sin, cos) = (30.0 + 60.0 * step as f32).to_radians().sin_cos();
            assert_eq!(layout.cell_at([x + sin, 0.0, z - cos]), layout.neighbour(middle, side));
        }
    }
}

#[test]
fn a_misspelt_socket_gets_its_likely_name() {
    let warnings = |fields: &str| -> Vec<String> {
        model(fields).warnings().iter().map(ToString::to_string).collect()
    };
    let tiles = r#"tiles: {"road": (sides: ["road", "grass", "road", "grass"]), "bend": (sides: ["road", "raod", "grass", "grass"])}"#;
    assert_eq!(
        warnings(tiles),
        ["tile \"bend\" is the only one with the socket \"raod\": did you mean \"road\"?"]
    );
    assert!(
        warnings(&format!("turns: false, {tiles}"))[1]
            .ends_with("nothing fits the right side of its variant 0")
    );
    assert_eq!(warnings(&tiles.replace("raod", "road2")), [""; 0]);
    assert!(
        warnings(r#"tiles: {"a": (sides: ["x","x","x","x"], top: "lid")}"#)[0]
            .contains("nothing fits the top side")
    );
}

#[test]
fn each_fault_is_named_with_its_line() {
    let tile = |fields: &str| format!("tiles: {{\n\"first\": (),\n\"a\": (\n{fields}\n)}}");
    let after = |fields: &str| format!("tiles: {{\"a\": ()}},\n{fields}");
    let cases = [
        (tile("wieght: 2"), 5, "there is no field \"wieght\": did you mean \"weight\"?"),
        (tile("weight: -1"), 5, "must be a number from 0 up"),
        (tile("weight: NaN"), 5, "must be a number from 0 up"),
        (tile("sides: [\"x\"]"), 5, "tile \"a\": it has 1 sides, but needs 4"),
        (tile("corners: [\"x\"]"), 5, "it has 1 corners"),
        (tile("top: \"x@nroth\""), 5, "did you mean \"north\"?"),
        (tile("top: \"x>\""), 5, "only a side ends in < or >"),
        (tile("walk: [Up]"), 5, "it has no side Up"),
        (tile("sprite: \"a.png\""), 5, "a.png: missing"),
        (tile("parts: [(shape: Scene(\"a.glb\"))]"), 5, "a.glb: missing"),
        (tile("parts: [(shape: Bal(1))]"), 5, "did you mean \"Ball\"?"),
        (tile("parts: [(shape: Ball(inf))]"), 5, "not a number"),
        (tile("parts: [(shape: Ball(1), colour: \"#12\")]"), 5, "must be written like"),
        (tile("parts: [(shape: Loft([[]]))]"), 4, "two rings or more"),
        (tile("), \"a\": ("), 5, "there is a \"a\" already"),
        (after("subsets: {\"s\": [\"b\"]}"), 3, "there is no tile \"b\""),
        (after("forbid: [(tile: \"a\", beside: \"#t\")]"), 3, "there is no tag \"t\""),
        (after("walkable: [\"x\"]"), 3, "there is no socket or corner \"x\""),
        (after("cell_width: 0"), 3, "must be from 0.01 to 1000"),
        (after("looks: {\"l\": (colours: {\"c\": \"#ffffff\"})}"), 3, "there is no colour \"c\""),
        (after("constraints: [Count(of: \"b\")]"), 3, "there is no tile \"b\""),
        (
            format!(
                "groups: {{\"g\": [(shape: Group(\"g\"))]}}, {}",
                tile("parts: [(shape: Group(\"g\"))]")
            ),
            5,
            "holds itself",
        ),
    ];
    for (fields, line, cause) in cases {
        let error = ron_tiles(&fields).unwrap_err();
        assert!(
            error.cause().contains(cause) && error.place() == Some(Place::Line(line)),
            "{error}"
        );
        assert!(error.to_string().starts_with("set.ron: "));
    }
}

#[test]
fn the_version_is_read_before_all_else() {
    let cause = |text: &str| {
        let outcome =
            wavewright::tiles::Tileset::decode(text.as_bytes(), "set.ron", |_| unreachable!());
        outcome.unwrap_err().to_string()
    };
    assert!(
        cause("Tileset(novelty: [New(a: 1)], version: 2)")
            .contains("of version 2, but this release reads up to version 1")
    );
    assert!(cause("(tiles: {\"a\": ()})").contains("the version is missing"));
}

#[test]
fn the_guides_first_tileset_makes_halls() {
    let guide = std::fs::read_to_string(crate::support::asset("../docs/tiles.md")).unwrap();
    let text = guide.split("```").nth(1).unwrap().trim_start_matches("ron");
    let tileset =
        wavewright::tiles::Tileset::decode(text.as_bytes(), "halls.ron", |_| unreachable!());
    let map =
        lay(&TileModel::new(&tileset.unwrap()).unwrap(), &TilePlan::new(Size::new(24, 24)), 1);
    assert!(map.cells().filter(|placed| placed.tile() != "rock").count() > 20);
}
