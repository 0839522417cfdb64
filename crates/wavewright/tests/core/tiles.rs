use std::collections::HashSet;

use wavewright::tiles::{TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Coord, FailureKind, InputError, Place, Settings, Size};

use crate::support::{drive, outside_data, picture};

/// Pipes, whose pictures show where they reach a side. The elbow's mark makes all its views differ.
const PICTURES: [(&str, &str); 4] = [
    ("blank", "... ... ..."),
    ("line", "... ### ..."),
    ("bend", ".#. .## ..."),
    ("elbow", ".#. .## ..a"),
];
const PIPES: &str = r#"<set>
  <tiles>
    <tile name="blank"/>
    <tile name="line" symmetry="I" weight="2"/>
    <tile name="bend" symmetry="L"/>
    <tile name="elbow" symmetry="F"/>
  </tiles>
  <neighbors>
    <neighbor left="blank" right="blank"/>
    <neighbor left="blank" right="line 1"/>
    <neighbor left="blank" right="bend"/>
    <neighbor left="line" right="line"/>
    <neighbor left="bend" right="line"/>
    <neighbor left="bend" right="bend 1"/>
    <neighbor left="bend" right="bend 2"/>
    <neighbor left="blank" right="elbow"/>
    <neighbor left="blank" right="elbow 3"/>
    <neighbor left="elbow" right="line"/>
    <neighbor left="elbow 3" right="elbow 4"/>
  </neighbors>
  <subsets>
    <subset name="Straight"><tile name="blank"/><tile name="line"/></subset>
  </subsets>
</set>"#;

fn load(xml: impl AsRef<[u8]>) -> Result<Tileset, InputError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("Pipes")).unwrap();
    for (name, rows) in PICTURES.into_iter().chain([("wide", "... ..."), ("small", ".. ..")]) {
        std::fs::write(
            folder.path().join(format!("Pipes/{name}.png")),
            picture(rows).to_png().unwrap(),
        )
        .unwrap();
    }
    std::fs::write(folder.path().join("Pipes.xml"), xml).unwrap();
    Tileset::load(folder.path().join("Pipes.xml"))
}

fn solve(tileset: &Tileset, seed: u64) -> TileMap {
    let plan = TilePlan::new(Size::new(30, 20)).with_periodic(true);
    TileModel::new(tileset).unwrap().start(&plan, Settings::seeded(seed)).unwrap().finish().unwrap()
}

fn count(map: &TileMap, tile: &str) -> usize {
    map.cells().filter(|placed| placed.tile() == tile).count()
}

#[test]
fn the_pictures_of_all_variants_join_up() {
    let (tileset, mut seen) = (load(PIPES).unwrap(), HashSet::new());
    for seed in 0..40 {
        let map = solve(&tileset, seed);
        seen.extend(map.cells().cloned());
        let picture = map.picture().unwrap();
        let pixel = |x, y| picture[Coord::new(x % 90, y % 60)];
        for Coord { x, y } in map.size().coords() {
            assert_eq!(
                pixel(3 * x + 2, 3 * y + 1),
                pixel(3 * x + 3, 3 * y + 1),
                "seed {seed}, right of {x},{y}"
            );
            assert_eq!(
                pixel(3 * x + 1, 3 * y + 2),
                pixel(3 * x + 1, 3 * y + 3),
                "seed {seed}, below {x},{y}"
            );
        }
    }
    assert_eq!(seen.len(), 1 + 2 + 4 + 8);
}

#[test]
fn subsets_switches_and_weights_steer_the_result() {
    let mut tileset = load(PIPES).unwrap();
    let plain = solve(&tileset, 1);
    assert!(count(&plain, "elbow") > 0 && count(&plain, "bend") > 0);
    tileset.set_weight("elbow", 0.0).unwrap();
    tileset.set_weight("blank", 1000.0).unwrap();
    let steered = solve(&tileset, 1);
    assert!(
        count(&steered, "elbow") == 0 && count(&steered, "blank") > count(&plain, "blank") * 3 / 2
    );

    tileset.select_subset("Straight").unwrap();
    tileset.set_enabled("line", false).unwrap();
    assert_eq!(count(&solve(&tileset, 1), "blank"), 600);
    tileset.set_enabled("blank", false).unwrap();
    assert!(TileModel::new(&tileset).unwrap_err().cause().contains("switched off"));
    assert!(
        tileset
            .select_subset("straight")
            .unwrap_err()
            .cause()
            .contains("did you mean \"Straight\"")
    );
    assert!([-1.0, f64::NAN].iter().all(|&weight| tileset.set_weight("line", weight).is_err()));
}

#[test]
fn tiles_that_cannot_appear_are_explained_before_and_after_a_run() {
    let mut tileset = load(PIPES).unwrap();
    assert_eq!(TileModel::new(&tileset).unwrap().warnings(), []);
    tileset.set_enabled("blank", false).unwrap();
    let model = TileModel::new(&tileset).unwrap();
    assert_eq!(
        model.warnings().iter().map(|warning| warning.tile()).collect::<Vec<_>>(),
        ["line", "bend", "elbow"]
    );
    assert!(
        model.warnings()[0].to_string().ends_with("nothing fits the lower side of its variant 0")
    );
    let unsolved = model
        .start(&TilePlan::new(Size::new(5, 5)), Settings::default())
        .unwrap()
        .finish()
        .unwrap_err();
    assert!(
        unsolved.kind == FailureKind::Impossible
            && unsolved.explanation.contains("tile \"line\" can never appear")
    );

    let dependent = r#"<set><tiles><tile name="line" symmetry="I"/><tile name="blank"/></tiles>
        <neighbors><neighbor left="blank" right="line 1"/></neighbors></set>"#;
    let model = TileModel::new(&load(dependent).unwrap()).unwrap();
    assert!(
        model.warnings()[1]
            .to_string()
            .ends_with("fits only tiles that cannot either, such as \"line\"")
    );
}

#[test]
fn each_fault_in_the_file_is_named_with_its_line() {
    for (right, wrong, line, cause) in [
        ("left=\"line\"", "left=\"lien\"", 12, "no tile \"lien\": did you mean \"line\"?"),
        ("weight=\"2\"", "weight=\"1,500\"", 4, "a point for decimals"),
        ("weight=\"2\"", "weight=\"NaN\"", 4, "from 0 up"),
        ("symmetry=\"L\"", "symmetry=\"Q\"", 5, "one of X, I"),
        ("name=\"elbow\"", "name=\"bend\"", 6, "a tile \"bend\" already"),
        ("name=\"elbow\"", "name=\"absent\"", 6, "absent.png: cannot be read"),
        ("name=\"elbow\"", "name=\"wide\"", 6, "must be square"),
        ("name=\"elbow\"", "name=\"small\"", 6, "the first tile's is 3x3"),
        ("line 1", "line 9", 10, "from 0 to 7"),
        ("<neighbor left=\"line\"", "<neighbour left=\"line\"", 12, "did you mean \"neighbor\"?"),
        ("<neighbor left=\"line\"", "neighbor left=\"line\"", 12, "expected an XML tag"),
        ("</tiles>", "</tile>", 7, "not sound XML"),
        ("</set>", "", 1, "never closed"),
        ("<tiles>", &"<tiles>".repeat(100_000), 2, "nested"),
    ] {
        let error = load(PIPES.replacen(right, wrong, 1)).unwrap_err();
        assert!(
            error.file().unwrap().ends_with("Pipes.xml") && error.cause().contains(cause),
            "{error}"
        );
        assert_eq!(error.place(), Some(Place::Line(line)), "{error}");
    }
}

#[test]
fn a_file_saved_on_windows_gives_the_same_tiles() {
    let text =
        format!("\u{feff}<?xml version=\"1.0\" encoding=\"utf-16\"?>\n<!-- pipes -->\n{PIPES}")
            .replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        solve(&load(utf16).unwrap(), 3).to_json(),
        solve(&load(PIPES).unwrap(), 3).to_json()
    );
}

#[test]
#[ignore = "needs WAVEWRIGHT_DATA"]
fn a_run_that_needs_a_sweep_is_the_same_in_slices() {
    let model =
        TileModel::new(&Tileset::load(outside_data("tilesets/Summer.xml")).unwrap()).unwrap();
    let start = || model.start(&TilePlan::new(Size::new(128, 128)), Settings::seeded(1)).unwrap();
    let mut sliced = start();
    drive(|| sliced.advance(777));
    assert_eq!(sliced.stats().restarts, 2);
    assert_eq!(sliced.finish().unwrap().to_json(), start().finish().unwrap().to_json());
}
