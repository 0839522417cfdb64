//! Gives any bytes to each reader, and a little work to whatever it accepts. Run it with `fuzz/run`.

#![no_main]

use std::path::Path;

use wavewright::behaviours::{BehaviourModel, BlockSet, trees_to_svg};
use wavewright::paths::Level;
use wavewright::recipe::Recipe;
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, InputError, Picture, Rgba, Settings, Size, Status};

const CAVE: &[u8] = include_bytes!("../../assets/tilesets/cave.ron");
const CAT: &[u8] = include_bytes!("../../assets/behaviours/cat.ron");
const SCENE: &[u8] = include_bytes!("../../assets/tilesets/lighthouse.gltf");
const SHEET: &[u8] = include_bytes!("../seeds/terrain.tsx");
const WITH_A_SCENE: &[u8] = br#"(version: 1, tiles: {"a": (parts: [(shape: Scene("a.gltf"))])})"#;

/// Stands in for the files that another names, so that the disk is never read.
fn named(file: &Path) -> Result<Vec<u8>, InputError> {
    match file.extension().and_then(|kind| kind.to_str()) {
        Some("ron") if file.to_string_lossy().contains("behaviours") => Ok(CAT.to_vec()),
        Some("ron") => Ok(CAVE.to_vec()),
        Some("tsx") => Ok(SHEET.to_vec()),
        Some("gltf") => Ok(SCENE.to_vec()),
        _ => Picture::from_fn(Size::new(4, 4), |at| Rgba::hex(at.x * 0x30_3030)).to_png(),
    }
}

fn lay(tileset: Result<Tileset, InputError>) -> Result<(), Error> {
    let tileset = tileset?;
    let plan = TilePlan::new(Size::new(3, 2)).with_layers(1 + u32::from(tileset.is_layered()));
    let mut run = TileModel::new(&tileset)?.start(&plan, Settings::default().with_restarts(0))?;
    if run.advance(2000) != Status::Running {
        let map = run.finish()?;
        let _ = (map.to_tmx("b.tmx"), map.to_ldtk("b.ldtk"), map.to_json(), map.picture(), map.model().sprite_atlas());
        map.to_glb()?;
    }
    Ok(())
}

fn think(bytes: &[u8]) -> Result<(), Error> {
    let blocks = BlockSet::decode(bytes, "a.ron")?;
    let kind = blocks.kinds().next().unwrap_or_default();
    trees_to_svg(&[BehaviourModel::new(&blocks, kind)?.tree(1)]);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Level::decode(bytes, "a.map");
    let _ = lay(Tileset::decode(bytes, "a.ron", named));
    let _ = lay(Tileset::decode(bytes, "a.ldtk", named));
    let _ = think(bytes);
    if bytes.starts_with(b"{") {
        let _ = lay(Tileset::decode(WITH_A_SCENE, "a.ron", |_| Ok(bytes.to_vec())));
    }
    if let Ok(recipe) = Recipe::decode(bytes, "a.ron", named) {
        let text = recipe.packed().to_ron("a.ron").expect("what was opened can be saved");
        Recipe::decode(text.as_bytes(), "a.ron", named).expect("what was saved can be opened");
    }
});
