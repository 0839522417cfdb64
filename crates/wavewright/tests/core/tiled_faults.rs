//! Files as Tiled and other programs have written them over the years.

use std::collections::HashSet;

use wavewright::tiles::{TileModel, Tileset};
use wavewright::{Coord, NoteKind};

use crate::support::{drawn_map, fault, lay, read_sheet, square};
use crate::tiled::{level, open};

fn load(name: &str) -> Tileset {
    Tileset::load(fault(name)).unwrap()
}

#[test]
fn long_sheets_inner_pictures_and_old_collections_give_levels() {
    for name in ["tall-sheet/map.tmx", "embedded-image/map.tmx", "old-json-collection/map.json"] {
        let tileset = load(name);
        assert_eq!((tileset.tile_names().count(), tileset.notes()), (10, &[][..]), "{name}");
        let folder = tempfile::tempdir().unwrap();
        let (map, file) = (level(&tileset, 12), folder.path().join("out.tmx"));
        for (file, bytes) in map.to_tmx(&file).unwrap() {
            std::fs::write(file, bytes).unwrap();
        }
        assert_eq!(Tileset::load(&file).unwrap().example_picture(0), map.picture().ok(), "{name}");
    }
}

#[test]
fn old_json_keeps_its_properties() {
    let tileset = load("old-json-properties/map.json");
    assert_eq!(tileset.tiles_in(&"#collides".into()).unwrap().len(), 9);
    assert!(tileset.is_walkable("0") && !tileset.is_walkable("5"));
}

#[test]
fn old_terrains_agree_at_their_corners() {
    // A tile's id has a bit for each corner, in reading order.
    let map = level(&load("old-terrain/set.tsx"), 16);
    let bits = |x: u32, y: u32| map.get([x, y]).unwrap().tile().parse::<u32>().unwrap();
    for (x, y) in (0..15).flat_map(|x| (0..15).map(move |y| (x, y))) {
        assert_eq!(
            [bits(x + 1, y) >> 2 & 1, bits(x, y + 1) >> 1 & 1, bits(x + 1, y + 1) & 1],
            [bits(x, y) >> 3; 3]
        );
    }
    assert!(map.cells().map(|placed| placed.tile()).collect::<HashSet<_>>().len() > 4);
}

#[test]
fn old_wang_sets_have_a_digit_for_each_place() {
    let text = r#"<tileset tilewidth="4" tileheight="4"><image source="s.png"/><wangsets><wangset name="w">
        <wangcornercolor name="land"/><wangcornercolor name="sea"/>
        <wangtile tileid="0" wangid="0x10101010"/><wangtile tileid="1" wangid="0x20202020"/><wangtile tileid="2" wangid="0x10102020"/>
        </wangset></wangsets></tileset>"#;
    let model =
        TileModel::new(&Tileset::decode(text.as_bytes(), "a.tsx", read_sheet).unwrap()).unwrap();
    assert_eq!(model.fits(2, wavewright::tiles::Side::East).collect::<Vec<_>>(), [1]);
}

#[test]
fn terrain_probabilities_and_flips_are_as_in_tiled() {
    let names = |name: &str| -> HashSet<String> {
        let map = lay(
            &TileModel::new(&load(&format!("terrain-rules/{name}.tsx"))).unwrap(),
            &square(48),
            1,
        );
        map.cells().map(|placed| placed.to_string()).collect()
    };
    assert_eq!(names("water-0"), ["0 0".to_owned()].into());
    let flipped = names("flip-hv");
    assert!(
        ["1h 0", "1v 0", "1hv 0"].iter().all(|&name| flipped.contains(name))
            && flipped.iter().all(|name| !name.contains('d'))
    );
    assert!(
        names("prefer-untransformed")
            .iter()
            .all(|name| name.ends_with(" 0") && !name.contains(['h', 'v', 'd']))
    );
}

#[test]
fn tiles_may_be_drawn_at_the_size_of_the_grid() {
    let (tileset, sheet) = (
        load("render-size/map.tmx"),
        wavewright::Picture::load(fault("render-size/sheet.png")).unwrap(),
    );
    let map = level(&tileset, 12);
    let picture = map.picture().unwrap();
    for (at, &pixel) in picture.iter() {
        let id: u32 = map.get([at.x / 8, at.y / 8]).unwrap().tile().parse().unwrap();
        assert_eq!(
            pixel,
            sheet[Coord::new(id % 4 * 16 + at.x % 8 * 2 + 1, id / 4 * 16 + at.y % 8 * 2 + 1)]
        );
    }
}

#[test]
fn a_resized_sheet_and_unused_missing_files_get_warnings() {
    assert!(
        load("resized-sheet/map.tmx").notes()[0]
            .text()
            .contains("saved with 4 columns and now has 6")
    );
    for name in ["missing-one-picture", "unused-automap", "unused-missing"] {
        let tileset = load(&format!("unused-and-missing/{name}.tmx"));
        assert_eq!(
            tileset.notes().iter().filter(|note| note.kind() == NoteKind::Ignored).count(),
            1,
            "{name}"
        );
        level(&tileset, 8).to_tmx("out.tmx").unwrap();
    }
}

#[test]
fn a_file_property_still_names_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let text = level(&load("properties/properties.tmx"), 4)
        .to_tmx(folder.path().join("out.tmx"))
        .unwrap()
        .pop()
        .unwrap()
        .1;
    let text = String::from_utf8(text).unwrap();
    let named = text.split(r#"type="file" value=""#).nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(
        folder.path().join(named).canonicalize().unwrap(),
        fault("properties/s.png").canonicalize().unwrap()
    );
}

#[test]
fn json_may_have_whole_numbers_with_a_point_and_is_never_blamed_for_xml() {
    let sound = r#"{"width": 2.0, "height": 1, "tilewidth": 4.0, "tileheight": 4, "layers": [{"type": "tilelayer", "data": [1.0, 2]}],
        "tilesets": [{"firstgid": 1.0, "name": "s", "tilewidth": 4.0, "tileheight": 4, "image": "s.png"}]}"#;
    let decode = |text: &str| Tileset::decode(text.as_bytes(), "a.json", read_sheet);
    assert_eq!(decode(sound).unwrap().tile_names().count(), 2);
    let cases = [
        (
            sound.replace(r#""tilewidth": 4.0, "tileheight": 4, "image""#, r#""image""#),
            "tileset \"s\": \"tilewidth\" is missing",
        ),
        (sound.replace("2.0", "2.5"), "width is \"2.5\""),
        ("[1, 2]".to_owned(), "no map or tileset"),
        ("nonsense".to_owned(), "not sound JSON"),
        (r#"{"frames": [], "meta": {"app": "aseprite"}}"#.to_owned(), "make that PNG a tileset"),
    ];
    for (text, cause) in cases {
        let error = decode(&text).unwrap_err().to_string();
        assert!(error.contains(cause) && !error.contains("XML") && !error.contains('<'), "{error}");
    }
}

#[test]
fn an_aseprite_file_is_told_to_be_exported() {
    let read = |_: &std::path::Path| Ok(vec![0, 1, 0, 0, 0xe0, 0xa5, 1, 0]);
    let text = drawn_map("", "", &[("", "01 10")], "");
    assert!(open(&text).is_ok());
    let error = Tileset::decode(text.replace("s.png", "s.aseprite").as_bytes(), "a.tmx", read)
        .unwrap_err()
        .to_string();
    assert!(error.contains("s.aseprite") && error.contains("save it as a PNG"), "{error}");
}
