//! Compiles the built-in constraints' source outside the crate, where only its public interface can
//! be reached. So they can have no power that a game's own constraint lacks.

// The copy is only partly run, and its names are not exported from here.
#![allow(dead_code, unused_imports, unreachable_pub, missing_docs)]

#[path = "../src/constraints/built_in/mod.rs"]
mod built_in;
// Plain arithmetic.
#[path = "../src/base/hash.rs"]
mod hashing;

// The folders that the source imports from, each with its public items alone.
mod base {
    pub use wavewright::{Coord, Grid, InputError, Size};

    pub(crate) use crate::hashing::{fraction, hash};
}
use wavewright::solver;
mod space {
    pub use wavewright::tiles::*;
}
mod level {
    pub use wavewright::tiles::constraints::*;
    pub use wavewright::tiles::{TileMap, TilePlan};
}
mod rules {
    pub use wavewright::tiles::constraints::Selection;
    pub use wavewright::tiles::{Pick, TileModel};
}

#[test]
fn the_copies_give_the_same_levels_as_the_built_ins() {
    use wavewright::tiles::{EndlessLevel, TileModel, TilePlan, Tileset, constraints};
    use wavewright::{Collapse, Settings, Size};

    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/tilesets/cave.ron");
    let model = TileModel::new(&Tileset::load(file).unwrap()).unwrap();
    macro_rules! levels {
        ($from:ident) => {{
            let both = |plan: TilePlan| {
                plan.with($from::Connected::everywhere()).with($from::Count::about("floor", 35.0))
            };
            let finite = both(TilePlan::new(Size::new(24, 24))).with($from::Prefer::more("floor"));
            let endless = both(TilePlan::endless()).with($from::Pin::new([3, 3], "floor"));
            let endless = EndlessLevel::new(&model, &endless, Settings::seeded(1)).unwrap();
            [
                model.start(&finite, Settings::seeded(1)).unwrap().finish().unwrap().to_json(),
                endless.window([0, 0], Size::new(16, 16)).unwrap().to_json(),
            ]
        }};
    }
    assert_eq!(levels!(built_in), levels!(constraints));
}
