//! Long work advances by a budget, and gives the same however it is sliced or shared.

use std::collections::HashSet;

use wavewright::recipe::{Input, TilesRecipe};
use wavewright::tiles::constraints::{Constraints, Prefer};
use wavewright::tiles::{TileMap, Tileset};
use wavewright::{Activity, Settings, Size, Stage};

use crate::support::{asset, variants};

/// Also gives all that it was seen to be busy with.
fn sliced<T>(mut stage: Stage<T>, work: u64) -> (T, HashSet<Activity>) {
    let (mut seen, mut slices) = (HashSet::new(), 0);
    while !stage.advance(work) {
        let (activity, fraction) = stage.progress();
        assert!((0.0..=1.0).contains(&fraction));
        seen.insert(activity);
        slices += 1;
    }
    assert!(slices > 5, "{slices} slices");
    (stage.finish(), seen)
}

fn recipe(file: &str, side: u32) -> TilesRecipe {
    TilesRecipe::new(Input::load(asset(file)).unwrap(), Size::new(side, side))
}

#[test]
fn slices_and_threads_change_no_cell() {
    let mut in_blocks = recipe("tilesets/cave.ron", 80);
    in_blocks.in_blocks = true;
    let (none, best) = (Constraints::default(), Constraints::default().with(Prefer::more("floor")));
    for (recipe, custom, activity) in [
        (recipe("tilesets/cave.ron", 32), &best, Activity::Candidates),
        (recipe("maps/village.tmx", 40), &none, Activity::UnseenDraws),
        (recipe("maps/village.tmx", 110), &none, Activity::Draft),
        (in_blocks, &none, Activity::Blocks),
    ] {
        let stage = || recipe.start_stage(custom, Settings::seeded(3));
        let cells = |map: Result<TileMap, _>| variants(&map.unwrap());
        let whole = cells(recipe.start(custom, Settings::seeded(3)).unwrap().finish());
        let (run, seen) = sliced(stage(), 700);
        assert!(seen.contains(&activity), "{activity:?} is not in {seen:?}");
        assert_eq!(cells(run.unwrap().finish()), whole, "{activity:?}");

        let mut helped = stage();
        let handle = helped.handle();
        while !helped.advance(300) {
            handle.help(900);
        }
        assert_eq!(cells(helped.finish().unwrap().finish()), whole, "{activity:?}");
    }
}

#[test]
fn a_dropped_stage_leaves_its_helpers_nothing_to_do() {
    let best = Constraints::default().with(Prefer::more("floor"));
    let mut stage = recipe("tilesets/cave.ron", 64).start_stage(&best, Settings::seeded(1));
    let handle = stage.handle();
    while !handle.can_be_helped() {
        assert!(!stage.advance(100));
    }
    drop(stage);
    assert!(!handle.help(100));
}

#[test]
fn a_kit_is_imported_in_slices() {
    let (kit, file) = (asset("kits/downs"), asset("kits/not-written.ron"));
    let (tileset, seen) = sliced(Tileset::import_stage(&kit, &file), 1_000);
    assert!(seen.contains(&Activity::ReadingModels) && seen.contains(&Activity::MeasuringModels));
    assert!(tileset.unwrap().tile_names().eq(Tileset::import(kit, file).unwrap().tile_names()));
}
