//! Files as the first release wrote them, with the hashes of what it made of them.
//!
//! They stand for what users have stored. Change neither the files nor the hashes.

use std::path::{Path, PathBuf};

use wavewright::recipe::{Outcome, Recipe};
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Picture, Size};

use crate::support::lay;

const RESULTS: [(&str, u64); 11] = [
    ("constraints", 0x78dac1c0f061db1a),
    ("counts", 0x287bd153a7d8dee5),
    ("encircled-by-chance", 0x34a3e55d7fa0054d),
    ("encircled", 0x948e6b47a718deb8),
    ("ground", 0xec4b3fa14cc4f509),
    ("meander", 0x8d245dbec40b35ed),
    ("overlap", 0x4d9de074ece474d3),
    ("redraws", 0xa3ca4755fcefe715),
    ("subset", 0x061dc2b56eef4b5c),
    ("tree-off", 0xbb12f5b73ae3845b),
    ("tree", 0xba5937ef7e59e8d9),
];
const PACKED: [&str; 4] = ["encircled", "ground", "redraws", "tree"];

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/version1/{name}.ron"))
}

fn hash(recipe: &Recipe) -> u64 {
    let pixels = |picture: &Picture| picture.values().iter().flat_map(|pixel| pixel.0).collect();
    let outcome = recipe.run().unwrap();
    let bytes: Vec<u8> = match &outcome {
        Outcome::Picture(picture) => pixels(picture),
        Outcome::Tiles(map) => {
            [without_legend(&map.to_json()), pixels(&map.picture().unwrap())].concat()
        }
        _ => outcome.export("json").unwrap(),
    };
    fnv(&bytes)
}

/// The first release wrote none. It comes last.
fn without_legend(json: &str) -> Vec<u8> {
    let (before, _) = json.split_once(r#","legend":"#).unwrap();
    format!("{before}}}\n").into_bytes()
}

/// FNV-1a, which unlike the standard library's hash is the same for ever.
pub fn fnv(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

#[test]
fn version_1_recipes_give_what_they_gave() {
    for (name, expected) in RESULTS {
        assert_eq!(hash(&Recipe::load(stored(name)).unwrap()), expected, "{name}");
    }
}

#[test]
fn packed_version_1_recipes_need_no_other_file() {
    for name in PACKED {
        let bytes = std::fs::read(stored(&format!("packed-{name}"))).unwrap();
        let recipe = Recipe::decode(&bytes, "a.ron", |file| panic!("it asked for {file:?}"));
        let (_, expected) = RESULTS.into_iter().find(|&(own, _)| own == name).unwrap();
        assert_eq!(hash(&recipe.unwrap()), expected, "{name}");
    }
}

/// So a recipe that uses nothing new still opens in the first release.
#[test]
fn version_1_recipes_are_saved_as_they_were() {
    let packed = PACKED.map(|name| format!("packed-{name}"));
    for name in RESULTS.map(|(name, _)| name.to_owned()).into_iter().chain(packed) {
        let file = stored(&name);
        let saved = Recipe::load(&file).unwrap().to_ron(&file).unwrap();
        assert_eq!(saved, std::fs::read_to_string(&file).unwrap(), "{name}");
    }
}

/// Before there were shapes, maps were learned by their pairs.
#[test]
fn a_map_that_was_learned_earlier_keeps_its_cells() {
    let recipe = Recipe::load(stored("learned")).unwrap();
    let json = recipe.run().unwrap().export("json").unwrap();
    assert_eq!(fnv(&without_legend(str::from_utf8(&json).unwrap())), 0xd6622d938f1ccf90);
    assert!(!recipe.to_ron(stored("learned")).unwrap().contains("learning"));
    for rules in ["learned-rules", "learned-on-loading"] {
        let model = TileModel::new(&Tileset::load(stored(rules)).unwrap()).unwrap();
        assert_eq!(
            lay(&model, &TilePlan::new(Size::new(20, 16)), 3).to_json().into_bytes(),
            json,
            "{rules}"
        );
    }
}
