//! Sprites from sheets, in RON tilesets.

use wavewright::tiles::{TileModel, Tileset};
use wavewright::{Coord, InputError, Picture, Size};

use crate::support::{lay, read_sheet, sheet_pixel, square};

fn text(sheet: &str, tile: &str) -> String {
    format!(
        "(version: 1, turns: false,\nsheets: {{\"s\": (image: {sheet})}},\ntiles: {{\"a\": (sides: [\"x\", \"x\", \"x\", \"x\"], {tile})}})"
    )
}

fn open(sheet: &str, tile: &str) -> Result<Tileset, InputError> {
    Tileset::decode(text(sheet, tile).as_bytes(), "set.ron", read_sheet)
}

fn draw(tileset: Result<Tileset, InputError>) -> Picture {
    lay(&TileModel::new(&tileset.unwrap()).unwrap(), &square(2), 1).picture().unwrap()
}

#[test]
fn frames_and_regions_are_cut_from_the_sheet() {
    let cases = [
        (r#""s.png", tile: (4, 4)"#, r#"frame: ("s", 6)"#, [8, 4], [4, 4]),
        (r#""s.png", tile: (4, 2), margin: 1, spacing: 1"#, r#"frame: ("s", 4)"#, [6, 4], [4, 2]),
        (r#""s.png", tile: (3, 5)"#, r#"region: ("s", (7, 2, 3, 5))"#, [7, 2], [3, 5]),
    ];
    for (sheet, tile, [left, top], [width, height]) in cases {
        let expected = Picture::from_fn(Size::new(2 * width, 2 * height), |at| {
            sheet_pixel(left + at.x % width, top + at.y % height)
        });
        assert!(draw(open(sheet, tile)) == expected, "{tile}");
    }
}

#[test]
fn a_big_tile_shows_as_many_frames() {
    let drawn = draw(open(r#""s.png", tile: (4, 4)"#, r#"frame: ("s", 1), size: (2, 2)"#));
    assert!(drawn == Picture::from_fn(Size::new(8, 8), |at| sheet_pixel(4 + at.x, at.y)));
}

#[test]
fn a_sheet_may_be_a_jpeg() {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(16, 8, [200, 40, 40].into())
        .write_to(&mut bytes, image::ImageFormat::Jpeg)
        .unwrap();
    let text = text(r#""s.jpg", tile: (8, 8)"#, r#"frame: ("s", 1)"#);
    let drawn = draw(Tileset::decode(text.as_bytes(), "set.ron", |_| Ok(bytes.get_ref().clone())));
    assert!(drawn[Coord::new(3, 3)].0[0].abs_diff(200) < 4);
}

#[test]
fn mistakes_are_found_at_their_line() {
    let cases = [
        (r#"frame: ("s", 8)"#, "4 columns and 2 rows"),
        (r#"frame: ("t", 0)"#, "\"t\""),
        (r#"region: ("s", (14, 0, 4, 4))"#, "reaches out of its 16x8 picture"),
        (r#"frame: ("s", 3), size: (2, 1)"#, "not within sheet"),
    ];
    for (tile, cause) in cases {
        let error = open(r#""s.png", tile: (4, 4)"#, tile).unwrap_err().to_string();
        assert!(
            error.starts_with("set.ron") && error.contains("line 3") && error.contains(cause),
            "{error}"
        );
    }
}
