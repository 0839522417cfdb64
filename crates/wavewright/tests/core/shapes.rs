//! Learned levels are made of their example's shapes.

use std::collections::HashSet;

use wavewright::recipe::{Input, Recipe, Subject, TilesRecipe};
use wavewright::tiles::{Cell, Learning, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Grid, NoteKind, Settings, Size};

use crate::support::{
    assert_fits, asset, cells_where, drawn_map, endless, fault, flood, lay, square, tile_at,
    variants, windows,
};
use crate::tiled::open;

fn learned(file: std::path::PathBuf) -> TileModel {
    TileModel::new(&Tileset::load(file).unwrap()).unwrap()
}

/// The village's stacks, read without the crate.
fn village_example() -> Grid<String> {
    let text = std::fs::read_to_string(asset("maps/village.tmx")).unwrap();
    let numbers = |data: &str| {
        data.split('<')
            .next()
            .unwrap()
            .split(',')
            .map(|word| word.trim().parse().unwrap())
            .collect()
    };
    let layers: Vec<Vec<u32>> = text.split("\"csv\">").skip(1).map(numbers).collect();
    let name = |(ground, thing): (&u32, &u32)| {
        if *thing == 0 { (ground - 1).to_string() } else { format!("{}/{}", ground - 1, thing - 1) }
    };
    Grid::new(Size::new(36, 23), layers[0].iter().zip(&layers[1]).map(name).collect()).unwrap()
}

/// Of its varied windows of this side, the share that the village has.
fn known(map: &TileMap, side: u32) -> f64 {
    let varied = |grid: &Grid<String>| -> Vec<_> {
        let all = windows(grid, side, false).into_iter().map(|(_, window)| window);
        all.filter(|window| window.values().iter().any(|own| *own != window.values()[0])).collect()
    };
    let example: HashSet<_> = varied(&village_example()).into_iter().collect();
    let made = varied(&Grid::from_fn(map.size(), |at| tile_at(map, at.x, at.y).to_owned()));
    made.iter().filter(|window| example.contains(*window)).count() as f64 / made.len() as f64
}

#[test]
fn small_large_and_endless_levels_have_the_examples_windows_and_are_no_copies() {
    let model = learned(asset("maps/village.tmx"));
    let window =
        endless(&model, &TilePlan::endless(), 1).window([-500, 70], Size::new(48, 48)).unwrap();
    for (map, least) in
        [(lay(&model, &square(48), 1), 0.65), (lay(&model, &square(90), 1), 0.55), (window, 0.55)]
    {
        assert_fits(&map);
        let found = [2, 3, 8].map(|side| known(&map, side));
        assert!(
            found[0] > 0.93 && found[1] > least && found[2] < 0.25,
            "{found:?} at {}",
            map.size()
        );
    }
    let pairs = model.tileset().relearned(&Learning::default().with_shapes(false)).unwrap();
    assert!(known(&lay(&TileModel::new(&pairs).unwrap(), &square(48), 1), 3) < 0.3);
}

#[test]
fn a_large_level_is_the_same_on_any_threads_and_in_slices() {
    let (model, plan) = (learned(asset("maps/village.tmx")), TilePlan::new(Size::new(150, 44)));
    let mut stage = model.start_stage(&plan, Settings::seeded(2)).with_threads(1);
    while !stage.advance(777) {}
    assert_eq!(
        variants(&stage.finish().unwrap().finish().unwrap()),
        variants(&lay(&model, &plan, 2))
    );
}

#[test]
fn a_floor_does_not_fall_into_specks() {
    let model = learned(fault("default-confetti/map.tmx"));
    for seed in 0..6 {
        let map = lay(&model, &square(24), seed);
        let mut left: HashSet<Cell> =
            cells_where(&map, |placed| placed.tile() != tile_at(&map, 0, 0)).into_iter().collect();
        let (floor, mut pieces) = (left.clone(), 0);
        while let Some(&first) = left.iter().next() {
            let piece = flood(first, |cell| {
                map.layout()
                    .neighbours(cell)
                    .filter(|next| floor.contains(next))
                    .collect::<Vec<_>>()
            });
            left.retain(|cell| !piece.contains(cell));
            pieces += 1;
        }
        assert!((1..=7).contains(&pieces), "{pieces} pieces with seed {seed}");
    }
}

#[test]
fn decoration_stands_on_what_it_stood_on() {
    let model = learned(fault("floating-decor/map.tmx"));
    for seed in 0..4 {
        let map = lay(&model, &square(24), seed);
        let plants = cells_where(&map, |placed| placed.tile().contains('/'));
        assert!(!plants.is_empty());
        assert!(
            plants.iter().all(|cell| ["1", ""].contains(&tile_at(&map, cell.x, cell.y + 1))),
            "seed {seed}"
        );
    }
}

#[test]
fn gaps_between_patches_are_not_terrain_but_the_void_around_rooms_is() {
    let patches = "00000...00000 01020...02010 00000...00000 02010...01200 00000...00000";
    let rooms =
        "............. .33333.33333. .30103.30203. .32003.30103. .33333.33333. .............";
    let empty = |rows| {
        let tileset = open(&drawn_map("", "", &[("", rows)], "")).unwrap();
        cells_where(&lay(&TileModel::new(&tileset).unwrap(), &square(24), 1), |placed| {
            placed.tile() == "empty"
        })
        .len()
    };
    assert_eq!(empty(patches), 0);
    assert!(empty(rooms) > 100);
}

#[test]
fn a_terrain_that_cannot_end_is_told_which_corner_to_draw() {
    // Water (4) has a top shore, a left shore and the corner between them.
    let open_lake = "00000000 00000000 00000000 00001222 00003444 00003444 00003444";
    let tileset = open(&drawn_map("", "", &[("", open_lake)], "")).unwrap();
    let flaw = &tileset.example_flaws()[0];
    assert!(
        flaw.to_string().contains("tile \"4\"")
            && flaw.to_string().contains("no upper right, lower left or lower right corner"),
        "{flaw}"
    );
    assert!(flaw.cells().iter().all(|at| at.x == 7 || at.y == 6));
    assert!(
        tileset
            .notes()
            .iter()
            .any(|note| note.kind() == NoteKind::PoorExample && note.text() == flaw.to_string())
    );
    let picture = tileset.example_picture(0).unwrap();
    let corner = |x: u32, y: u32| picture[wavewright::Coord::new(4 * x, 4 * y)];
    assert_ne!(corner(7, 6), corner(5, 4), "only the first is marked");
    assert!(learned(asset("maps/village.tmx")).tileset().example_flaws().is_empty());
}

#[test]
fn a_new_recipe_records_that_it_has_shapes() {
    let level =
        TilesRecipe::new(Input::load(asset("maps/village.tmx")).unwrap(), Size::new(20, 20));
    let (recipe, file) = (Recipe::new(Subject::Tiles(level)), asset("maps/new.ron"));
    let text = recipe.to_ron(&file).unwrap();
    let reopened =
        Recipe::decode(text.as_bytes(), &file, |path| Ok(std::fs::read(path).unwrap())).unwrap();
    assert!(text.contains("shapes: true"));
    assert_eq!(
        reopened.run().unwrap().export("json").unwrap(),
        recipe.run().unwrap().export("json").unwrap()
    );
}
