//! The best of several levels.

use std::sync::{Arc, Mutex};

use wavewright::recipe::{Input, TilesRecipe};
use wavewright::tiles::constraints::{Constraints, Prefer, SetPiece};
use wavewright::tiles::{TileMap, TileModel, TilePlan};
use wavewright::{Settings, Size};

use crate::support::*;

/// `#` is a wall.
fn drawn(rows: &str) -> TileMap {
    let tiles = ron_tiles(
        r#"tiles: {"floor": (sides: ["a", "a", "a", "a"]), "wall": (sides: ["a", "a", "a", "a"])}"#,
    );
    let (mut tiles, letters) = (tiles.unwrap(), letters(rows));
    tiles.set_walkable("floor", true).unwrap();
    let rows = rows
        .split_whitespace()
        .map(|row| row.chars().map(|letter| if letter == '#' { "wall" } else { "floor" }));
    lay(
        &TileModel::new(&tiles).unwrap(),
        &TilePlan::new(letters.size()).with(SetPiece::new([0, 0], rows)),
        1,
    )
}

#[test]
fn each_measure_is_what_it_says() {
    let score = |prefer: Prefer, rows| prefer.score(&drawn(rows)).unwrap();
    assert_eq!(score(Prefer::more("wall").with_weight(-2.0), "#... ...."), -0.25);
    assert_eq!(score(Prefer::cover("wall", 2), "#...."), 0.5);
    // Of the eight looks from its two floor cells, two see one cell.
    assert_eq!(score(Prefer::sight_lines("wall", 0), "..#"), 1.0 / 1.25);
    let routes = |rows| 4.0 * score(Prefer::routes([0, 1], [4, 1]), rows);
    assert_eq!(
        ["..... ..... .....", "..... .###. .....", "..#.. ..... ..#..", "..#.. ..#.. ..#.."]
            .map(routes),
        [3.0, 2.0, 1.0, 0.0]
    );
    // The shortest way blocks both others, and has to be taken back.
    assert_eq!(
        4.0 * score(Prefer::routes([0, 2], [5, 2]), "##.... ##.##. ...... .##.## ....##"),
        2.0
    );
}

#[test]
fn the_level_with_the_highest_score_is_used_and_its_seed_gives_it_again() {
    let (cave, seen) = (own_tiles("cave"), Arc::new(Mutex::new(Vec::new())));
    let floors = |map: &TileMap| cells_where(map, |placed| placed.tile() == "floor").len();
    let scores = seen.clone();
    let prefer = Prefer::by(move |map| {
        scores.lock().unwrap().push(floors(map));
        floors(map) as f64
    });
    let best = lay(&cave, &square(12).with(prefer).with_candidates(20), 1);
    let seen = seen.lock().unwrap();
    assert_eq!((seen.len(), seen.iter().max()), (20, Some(&floors(&best))));
    assert!(floors(&best) > floors(&lay(&cave, &square(12), 1)));
    assert_eq!(variants(&lay(&cave, &square(12), best.seed())), variants(&best));
    assert_eq!(lay(&cave, &square(12).with(Prefer::by(|_| f64::NAN)), 1).seed(), 1);
}

#[test]
fn a_recipe_gives_the_same_best_on_any_threads_and_names_its_faults() {
    let make = |constraint: &str, candidates, threads| {
        let mut recipe =
            TilesRecipe::new(Input::load(asset("tilesets/cave.ron")).unwrap(), Size::new(14, 14));
        (recipe.constraints, recipe.candidates, recipe.threads) =
            (vec![constraint.parse().unwrap()], candidates, threads);
        recipe.start(&Constraints::default(), Settings::seeded(2)).and_then(|run| run.finish())
    };
    let routes = "PreferRoutes((3, 3), (10, 10))";
    let [first, one, two] = [(1, 1), (40, 1), (40, 2)]
        .map(|(candidates, threads)| make(routes, Some(candidates), threads).unwrap());
    assert_eq!(one.to_json(), two.to_json());
    let score = |map| Prefer::routes([3, 3], [10, 10]).score(map).unwrap();
    assert!(score(&one) > score(&first));
    for (constraint, candidates, cause) in [
        (routes, Some(0), "from 1 to 1024"),
        ("PreferMore(\"flor\")", None, "did you mean"),
        ("PreferRoutes((1, 1), (99, 1))", None, "outside"),
    ] {
        assert!(
            make(constraint, candidates, 0).unwrap_err().to_string().contains(cause),
            "{constraint}"
        );
    }
}
