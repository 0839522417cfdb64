//! What is too large, or empty, is refused by the library itself.

use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::paths::Level;
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Grid, Settings, Size};

use crate::support::{asset, letters, own_tiles};

#[test]
fn too_many_cells_are_refused() {
    let is_refused =
        |error: String| assert!(error.contains("over the limit of 4194304"), "{error}");
    let (size, options) = (Size::new(2100, 2100), OverlapOptions::default());
    let model = OverlapModel::new(&letters("aaa aba aaa"), &options).unwrap();
    is_refused(model.start(size, Settings::default()).unwrap_err().to_string());
    is_refused(OverlapModel::new(&Grid::from_fn(size, |_| ()), &options).unwrap_err().to_string());
    let tower = TilePlan::new(Size::new(900, 900)).with_layers(6);
    is_refused(own_tiles("town").start(&tower, Settings::default()).unwrap_err().to_string());
    // The header alone is enough.
    is_refused(Level::decode(b"height 2100\nwidth 2100\nmap\n", "a.map").unwrap_err().to_string());
}

#[test]
fn a_picture_that_would_be_too_large_is_known_before_the_run() {
    let model = own_tiles("ink");
    let run = |side| model.start(&TilePlan::new(Size::new(side, side)), Settings::default());
    assert!(run(20).unwrap().check_picture().is_ok());
    assert!(run(300).unwrap().check_picture().unwrap_err().cause().contains("megapixels"));
}

#[test]
fn nothing_to_work_with_is_refused() {
    let mut tileset = Tileset::load(asset("tilesets/cave.ron")).unwrap();
    let empty = TilePlan::new(Size::new(0, 4));
    assert!(TileModel::new(&tileset).unwrap().start(&empty, Settings::default()).is_err());
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(tileset.set_weight("floor", weight).unwrap_err().cause().contains("from 0 up"));
    }
    for tile in tileset.clone().tile_names() {
        tileset.set_enabled(tile, false).unwrap();
    }
    assert!(TileModel::new(&tileset).unwrap_err().cause().contains("switched off"));
}
