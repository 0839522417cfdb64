//! Reading and writing Tiled's files.

use std::io::Write;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use wavewright::tiles::constraints::Pin;
use wavewright::tiles::{Side, TileMap, TileModel, Tileset, Tiling};
use wavewright::{Coord, InputError, Picture, Rgba};

use crate::support::{asset, lay, outside_data, read_sheet, sheet_pixel, square};

const CELLS: [u32; 12] = [1, 1, 2, 1, 1, 2, 2, 1, 3, 1, 1, 1];
pub const SHEET: &str = r#"<tileset firstgid="1" name="s" tilewidth="4" tileheight="4"><image source="s.png"/></tileset>"#;

/// The sheets are on its second line, and the layers begin on its third.
pub fn map(attributes: &str, sheets: &str, layers: &str) -> String {
    format!(
        "<map width=\"4\" height=\"3\" tilewidth=\"4\" tileheight=\"4\" {attributes}>\n{sheets}\n{layers}</map>"
    )
}

pub fn commas(cells: &[u32]) -> String {
    cells.iter().map(u32::to_string).collect::<Vec<_>>().join(",")
}

fn layer(attributes: &str, content: &str) -> String {
    format!(r#"<layer name="ground"><data {attributes}>{content}</data></layer>"#)
}

pub fn csv(cells: &[u32]) -> String {
    layer(r#"encoding="csv""#, &commas(cells))
}

pub fn open(text: &str) -> Result<Tileset, InputError> {
    Tileset::decode(text.as_bytes(), "a.tmx", read_sheet)
}

pub fn level(tileset: &Tileset, side: u32) -> TileMap {
    lay(&TileModel::new(tileset).unwrap(), &square(side), 1)
}

/// One cell of a map that is all this one tile.
fn look(sheets: &str, gid: u32) -> Picture {
    level(&open(&map("", sheets, &csv(&[gid; 12]))).unwrap(), 1).picture().unwrap()
}

#[test]
fn every_encoding_gives_one_result() {
    let bytes: Vec<u8> = CELLS.iter().flat_map(|gid| gid.to_le_bytes()).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
    gzip.write_all(&bytes).and(zlib.write_all(&bytes)).unwrap();
    let zstd =
        ruzstd::encoding::compress_to_vec(&bytes[..], ruzstd::encoding::CompressionLevel::Fastest);
    let packed = [
        ("", bytes),
        ("gzip", gzip.finish().unwrap()),
        ("zlib", zlib.finish().unwrap()),
        ("zstd", zstd),
    ];
    let json = |layer: String| {
        format!(
            r#"{{"width": 4, "height": 3, "tilewidth": 4, "tileheight": 4, "layers": [{{"type": "tilelayer", {layer}}}],
        "tilesets": [{{"firstgid": 1, "tilewidth": 4, "tileheight": 4, "image": "s.png"}}]}}"#
        )
    };
    let chunk = |y: i32, height: u32, cells| {
        format!(r#"<chunk x="-9" y="{y}" width="4" height="{height}">{}</chunk>"#, commas(cells))
    };
    let mut texts = vec![
        map("", SHEET, &layer("", &CELLS.map(|gid| format!("<tile gid=\"{gid}\"/>")).concat())),
        map("", SHEET, &format!("<group><group>{}</group></group>", csv(&CELLS))),
        map(
            r#"infinite="1""#,
            SHEET,
            &layer(r#"encoding="csv""#, &(chunk(0, 2, &CELLS[4..]) + &chunk(-1, 1, &CELLS[..4]))),
        ),
        json(format!(r#""data": [{}]"#, commas(&CELLS))),
    ];
    for (name, bytes) in packed {
        let text = BASE64_STANDARD.encode(bytes);
        texts.push(map(
            "",
            SHEET,
            &layer(&format!(r#"encoding="base64" compression="{name}""#), &text),
        ));
        texts.push(json(format!(
            r#""encoding": "base64", "compression": "{name}", "data": "{text}""#
        )));
    }
    let plain = open(&map("", SHEET, &csv(&CELLS))).unwrap();
    assert_eq!(["0", "1", "2"].map(|tile| plain.weight(tile)), [8.0, 3.0, 1.0].map(Some));
    for text in texts {
        assert_eq!(level(&open(&text).unwrap(), 9).to_json(), level(&plain, 9).to_json(), "{text}");
    }
}

#[test]
fn a_tile_is_found_by_margin_spacing_and_first_id() {
    let spaced = r#"<tileset firstgid="20" tilewidth="4" tileheight="4" margin="1" spacing="1"><image source="s.png"/></tileset>"#;
    let collection = r#"<tileset firstgid="40"><tile id="7" x="3" y="2" width="4" height="4"><image source="t.png"/></tile></tileset>"#;
    for (gid, [x, y]) in [(6, [4, 4]), (22, [11, 1]), (47, [3, 2])] {
        assert_eq!(
            look(&[collection, SHEET, spaced].concat(), gid)[Coord::new(0, 0)],
            sheet_pixel(x, y),
            "{gid}"
        );
    }
}

#[test]
fn flips_are_drawn_as_the_format_says() {
    // Which pixel of the tile ends up second from the left in the top row. The diagonal flip comes first.
    let sources = [[1, 0], [0, 1], [1, 3], [3, 1], [2, 0], [0, 2], [2, 3], [3, 2]];
    for (flags, [x, y]) in (0..).zip(sources) {
        assert_eq!(
            look(SHEET, flags << 29 | 1)[Coord::new(1, 0)],
            sheet_pixel(x, y),
            "{flags:03b}"
        );
    }
}

#[test]
fn a_colour_can_be_clear() {
    let drawn = look(&SHEET.replace("<image", r#"<image trans="0000c8""#), 1);
    assert_eq!(drawn.values()[..2], [Rgba::default(), sheet_pixel(1, 0)]);
}

#[test]
fn classes_properties_and_shapes_give_tags_and_walking() {
    let tiles = r#"<tile id="0" class="floor"><properties><property name="cost" value="3"/><property name="dry" value="true"/><property name="hot" value="false"/></properties></tile>
        <tile id="1"><properties><property name="solid" value="true"/></properties></tile>
        <tile id="2"><objectgroup><object x="0" y="0" width="4" height="4"/></objectgroup></tile></tileset>"#;
    let tileset = open(&map("", &SHEET.replace("</tileset>", tiles), &csv(&CELLS))).unwrap();
    let model = TileModel::new(&tileset).unwrap();
    assert_eq!(model.variants()[0].placed().tags().collect::<Vec<_>>(), ["floor", "cost=3", "dry"]);
    assert_eq!(["0", "1", "2"].map(|tile| tileset.is_walkable(tile)), [true, false, false]);
}

#[test]
fn hexagons_learn_the_neighbours_of_shifted_rows() {
    let cells = [1, 2, 3, 1, 3, 1, 2, 3, 1, 2, 3, 1];
    for (index, below) in [("odd", "2"), ("even", "0")] {
        let attributes = format!(
            r#"orientation="hexagonal" staggeraxis="y" staggerindex="{index}" hexsidelength="2""#
        );
        let tileset = open(&map(&attributes, SHEET, &csv(&cells))).unwrap();
        assert_eq!(tileset.tiling(), Tiling::Hex);
        let model = TileModel::new(&tileset).unwrap();
        let fitting = model.fits(0, Side::SouthEast).map(|at| model.variants()[at].placed().tile());
        assert!(fitting.collect::<Vec<_>>().contains(&below), "{index}");
    }
}

#[test]
fn terrain_gives_rules_without_a_map() {
    // Tiles 0 to 7 have water at the corners of these bits, clockwise from the top right.
    let corners = [0, 15, 3, 12, 6, 9, 1, 14];
    let code = |bits: u32, corner: u32| 1 + (bits >> corner & 1);
    let tiles: String = (0..)
        .zip(corners)
        .map(|(id, bits)| {
            format!(
                r#"<wangtile tileid="{id}" wangid="{}"/>"#,
                commas(&[0, 1, 2, 3].map(|at| [0, code(bits, at)]).concat())
            )
        })
        .collect();
    let set = format!(
        r#"<wangsets><wangset name="coast" type="corner"><wangcolor name="land"/><wangcolor name="water"/>{tiles}</wangset></wangsets></tileset>"#
    );
    let tileset =
        Tileset::decode(SHEET.replace("</tileset>", &set).as_bytes(), "a.tsx", read_sheet).unwrap();
    let made = lay(&TileModel::new(&tileset).unwrap(), &square(12).with(Pin::new([5, 5], "6")), 1);
    let at = |x: u32, y: u32, corner| {
        code(corners[made.get([x, y]).unwrap().tile().parse::<usize>().unwrap()], corner)
    };
    for (x, y) in (0..11).flat_map(|x| (0..11).map(move |y| (x, y))) {
        assert_eq!(
            [at(x + 1, y, 2), at(x, y + 1, 0), at(x + 1, y + 1, 3)],
            [at(x, y, 1); 3],
            "at {x},{y}"
        );
    }
}

#[test]
fn bad_maps_name_the_file_the_place_and_the_cause() {
    let with_data = |attributes, content| map("", SHEET, &layer(attributes, content));
    let cases = [
        (with_data(r#"encoding="csv""#, "1,2,3"), "line 3", "needs 12 cells, but has 3"),
        (with_data(r#"encoding="csv""#, "1,x"), "line 3", "cell 2 is \"x\""),
        (with_data(r#"encoding="base64""#, "!!"), "line 3", "Base64 is damaged"),
        (
            with_data(r#"encoding="base64" compression="zlib""#, "AAAA"),
            "line 3",
            "zlib data is damaged",
        ),
        (
            with_data(r#"encoding="base64" compression="lzma""#, "AAAA"),
            "line 3",
            "must be gzip, zlib or zstd",
        ),
        (map("", SHEET, &csv(&[1, 1, 1, 1, 1, 99, 1, 1, 1, 1, 1, 1])), "1,1", "global id 99"),
        (map("", SHEET, &csv(&[0; 12])), "", "the map has no tiles"),
        (map(r#"orientation="round""#, SHEET, &csv(&CELLS)), "line 1", "it is round"),
        (
            map("", r#"<tileset firstgid="1" source="gone.tsx"/>"#, &csv(&CELLS)),
            "line 2",
            "gone.tsx",
        ),
        (
            map("", &SHEET.replace("width=\"4\"", "width=\"40\""), &csv(&CELLS)),
            "line 2",
            "too small for a tile of 40x4",
        ),
        ("{\n\"layers\": [}".to_owned(), "line 2", "not sound JSON"),
    ];
    for (text, place, cause) in cases {
        let error = open(&text).unwrap_err().to_string();
        assert!(
            error.starts_with("a.tmx") && error.contains(place) && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_result_is_a_map_with_the_examples_layers_and_sheets() {
    let made = level(&Tileset::load(asset("maps/village.tmx")).unwrap(), 20);
    let file = asset("recipes/made.tmx");
    let [(_, bytes)] = &made.to_tmx(&file).unwrap()[..] else { panic!("the sheet is on the disk") };
    let text = String::from_utf8_lossy(bytes);
    for part in [r#"source="../maps/village.tsx""#, r#"name="Ground""#, r#"name="Things""#] {
        assert!(text.contains(part), "{part}");
    }
    let again = Tileset::decode(bytes, &file, |named| Ok(std::fs::read(named).unwrap())).unwrap();
    for tile in again.tile_names() {
        assert_eq!(
            again.weight(tile),
            Some(made.cells().filter(|placed| placed.tile() == tile).count() as f64)
        );
    }
}

#[test]
fn a_sheet_that_is_not_on_the_disk_is_written_beside_the_map() {
    let files =
        level(&open(&map("", SHEET, &csv(&CELLS))).unwrap(), 4).to_tmx("out/b.tmx").unwrap();
    assert_eq!(files[0], ("out/b-sheet-1.png".into(), read_sheet(Path::new("s.png")).unwrap()));
    assert!(String::from_utf8_lossy(&files[1].1).contains(r#"source="b-sheet-1.png""#));
}

#[test]
#[ignore = "reads WAVEWRIGHT_DATA"]
fn other_peoples_files_load_and_their_encodings_agree() {
    let folder = outside_data("tilemaps/formats");
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let tiled = files.filter(|file| file.extension().is_some_and(|kind| kind != "png"));
    assert!(tiled.map(Tileset::load).collect::<Result<Vec<_>, _>>().unwrap().len() >= 12);
    let results =
        ["csv", "base64_external", "base64_gzip", "base64_zlib", "base64_zstandard"].map(|name| {
            level(&Tileset::load(folder.join(format!("tiled_{name}.tmx"))).unwrap(), 24).to_json()
        });
    assert!(results.iter().all(|result| *result == results[0]));
}
