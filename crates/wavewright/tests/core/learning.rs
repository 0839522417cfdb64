//! What is learned from an example is an ordinary tileset, and its levels look like the example.

use std::collections::HashSet;
use std::path::Path;

use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::recipe::{Input, Recipe, Subject, TilesRecipe};
use wavewright::tiles::constraints::{Connected, Count, Density, Pin};
use wavewright::tiles::spec::TilesetSpec;
use wavewright::tiles::{Learning, Region, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Coord, Grid, Picture, Settings, Size};

use crate::support::{
    asset, cells_where, drive, flood, lay, letters, sheet_pixel, square, windows,
};

const ROOMS: &str = "........... ........... ..##..###.. ..##..###.. ........... ........... ..o........ ........... ...........";

fn village() -> Tileset {
    Tileset::load(asset("maps/village.tmx")).unwrap()
}

fn model(tileset: &Tileset) -> TileModel {
    TileModel::new(tileset).unwrap()
}

fn share(map: &TileMap, tag: &str) -> f64 {
    cells_where(map, |placed| placed.has_tag(tag)).len() as f64 / map.size().area() as f64
}

/// Each letter is a lopsided tile of 8×8 pixels.
fn mockup(rows: &str) -> Picture {
    let cells = letters(rows);
    Picture::from_fn(Size::new(cells.size().width * 8, cells.size().height * 8), |at| {
        let mut pixel = sheet_pixel(at.x % 8, at.y % 8);
        pixel.0[2] = cells[Coord::new(at.x / 8, at.y / 8)] as u8;
        pixel
    })
}

fn learn(rows: &str, learning: Learning) -> Tileset {
    let read = Tileset::decode(&mockup(rows).to_png().unwrap(), "mock.png", |_| unreachable!());
    read.unwrap().relearned(&learning.with_tile_size(Some([8, 8]))).unwrap()
}

fn letters_of(map: &TileMap) -> Grid<char> {
    let picture = map.picture().unwrap();
    Grid::from_fn(map.size(), |at| picture[Coord::new(at.x * 8, at.y * 8)].0[2] as char)
}

#[test]
fn a_level_keeps_the_examples_shares_and_its_rare_things() {
    let by_pairs = village().relearned(&Learning::default().with_shapes(false)).unwrap();
    assert_keeps_shares(&model(&by_pairs), 0.7..1.3);
    // Its lakes touch the example's edge, so few whole shapes of water are known, and roads take their place.
    assert_keeps_shares(&model(&village()), 0.3..1.5);
}

fn assert_keeps_shares(model: &TileModel, bounds: std::ops::Range<f64>) {
    let seeds = 8;
    let total: f64 = model.variants().iter().map(|variant| variant.weight()).sum();
    let maps: Vec<_> = (0..seeds).map(|seed| lay(model, &square(64), seed)).collect();
    for tag in ["water", "road", "house", "tree", "well"] {
        let tagged = model.variants().iter().filter(|variant| variant.placed().has_tag(tag));
        let drawn = tagged.map(|variant| variant.weight()).sum::<f64>() / total;
        let ratio = maps.iter().map(|map| share(map, tag)).sum::<f64>() / seeds as f64 / drawn;
        assert!(bounds.contains(&ratio), "{ratio} times as much {tag}");
    }
}

#[test]
fn a_share_that_is_asked_for_is_met() {
    let model = model(&village());
    for (tag, percent) in [("water", 30.0), ("water", 3.0), ("road", 10.0), ("tree", 20.0)] {
        for seed in 0..4 {
            let made = 100.0
                * share(
                    &lay(
                        &model,
                        &square(48).with(Count::about(format!("#{tag}").as_str(), percent)),
                        seed,
                    ),
                    tag,
                );
            assert!((made - percent).abs() <= 3.0, "{made}% {tag} for {percent}%, seed {seed}");
        }
    }
}

#[test]
fn switches_pins_constraints_and_recollapse_work_on_learned_tiles() {
    let mut tileset = village();
    tileset.set_enabled("16", false).unwrap();
    let map = lay(
        &model(&tileset),
        &square(32).with(Pin::new([9, 9], "#well")).with(Connected::everywhere()),
        1,
    );
    assert!(
        map.get([9, 9]).unwrap().has_tag("well") && map.cells().all(|placed| placed.tile() != "16")
    );
    let floor = cells_where(&map, |placed| tileset.is_walkable(placed.tile()));
    assert_eq!(
        flood(floor[0], |cell| map.layout().neighbours(cell).filter(|next| floor.contains(next)))
            .len(),
        floor.len()
    );
    let again = map
        .recollapse(Region::around([20, 20], 6), &Default::default(), 5)
        .unwrap()
        .finish()
        .unwrap();
    assert!(again.to_json() != map.to_json() && again.cells().take(320).eq(map.cells().take(320)));
}

#[test]
fn steering_does_not_depend_on_the_slicing() {
    let model = model(&village());
    let mut run = model.start(&square(30), Settings::seeded(4)).unwrap();
    drive(|| run.advance(7));
    assert_eq!(run.finish().unwrap().to_json(), lay(&model, &square(30), 4).to_json());
}

#[test]
fn saved_as_ron_it_gives_the_same_levels() {
    let (file, mut edited) = (asset("tilesets/learned.ron"), village());
    edited.set_weight("16", 90.0).unwrap();
    for tileset in [edited, village().relearned(&Learning::default().with_n(2)).unwrap()] {
        let text = tileset.to_ron(&file).unwrap();
        let saved =
            Tileset::decode(text.as_bytes(), &file, |named| Ok(std::fs::read(named).unwrap()))
                .unwrap();
        let [first, second] = [&tileset, &saved].map(|own| lay(&model(own), &square(20), 2));
        assert_eq!(first.to_json(), second.to_json());
        assert!(first.picture().unwrap() == second.picture().unwrap());
    }
}

#[test]
fn a_packed_recipe_holds_the_map_its_sheet_and_the_choices() {
    let mut own =
        TilesRecipe::new(Input::load(asset("maps/village.tmx")).unwrap(), Size::new(16, 16));
    own.choices.learning = Some(Learning::default().with_mirrors(true));
    own.choices.walkable.insert("0".into(), false);
    let recipe = Recipe::new(Subject::Tiles(own));
    let text = recipe.clone().packed().to_ron("a.ron").unwrap();
    let opened =
        Recipe::decode(text.as_bytes(), "a.ron", |file: &Path| panic!("{file:?} is not packed"))
            .unwrap();
    let Subject::Tiles(own) = &opened.subject else { panic!("it is of tiles") };
    assert!(!own.choices.apply(&own.tileset).unwrap().is_walkable("0"));
    let [before, after] = [recipe, opened].map(|own| own.run().unwrap().export("png").unwrap());
    assert!(before == after);
}

#[test]
fn a_mockup_is_cut_at_the_size_of_its_tiles() {
    let drawn = lay(&model(&village()), &square(24), 1);
    let guessed = Tileset::decode(
        &drawn.picture().unwrap().to_png().unwrap(),
        "mock.png",
        |_| unreachable!(),
    )
    .unwrap();
    assert_eq!(guessed.learning().unwrap().tile_size, Some([16, 16]));
    assert_eq!(guessed.tile_names().count(), drawn.cells().collect::<HashSet<_>>().len());
    let error = guessed
        .relearned(&Learning::default().with_tile_size(Some([999, 999])))
        .unwrap_err()
        .to_string();
    assert!(error.starts_with("mock.png") && error.contains("cannot be cut"), "{error}");
}

#[test]
fn windows_are_all_from_the_example() {
    for n in [2, 3] {
        let known: HashSet<_> =
            windows(&letters(ROOMS), n, false).into_iter().map(|(_, window)| window).collect();
        let made =
            letters_of(&lay(&model(&learn(ROOMS, Learning::default().with_n(n))), &square(16), 1));
        assert!(
            windows(&made, n, false).iter().all(|(_, window)| known.contains(window))
                && made.values().contains(&'#')
        );
    }
}

#[test]
fn turns_and_mirrors_multiply_the_tiles_that_fill_no_area() {
    for (turns, mirrors, count) in
        [(false, false, 3), (false, true, 4), (true, false, 6), (true, true, 10)]
    {
        let tileset = learn(ROOMS, Learning::default().with_turns(turns).with_mirrors(mirrors));
        assert_eq!(tileset.tile_names().count(), count);
    }
}

#[test]
fn several_examples_are_counted_together() {
    let files = [asset("maps/village.tmx"), asset("recipes/../maps/village.tmx")];
    let both = TilesetSpec::default().with_examples(files, Learning::default()).build().unwrap();
    assert!(both.tile_names().eq(village().tile_names()));
    assert_eq!(both.weight("0"), village().weight("0").map(|once| 2.0 * once));
}

#[test]
fn a_thin_example_is_told_what_to_draw() {
    let is_thin = |tileset: Tileset| {
        tileset.notes().iter().any(|note| note.to_string().contains("Draw each thing twice"))
    };
    assert!(is_thin(learn("abc def ghi", Learning::default())));
    assert!(!is_thin(learn(ROOMS, Learning::default())) && !is_thin(village()));
}

#[test]
fn an_example_may_have_4096_tiles() {
    let picture = Picture::from_fn(Size::new(130, 128), |at| {
        wavewright::Rgba::hex(at.x / 2 % 64 + at.y / 2 * 256)
    });
    let read = Tileset::decode(&picture.to_png().unwrap(), "mock.png", |_| unreachable!()).unwrap();
    let model = model(&read.relearned(&Learning::default().with_tile_size(Some([2, 2]))).unwrap());
    assert_eq!(model.variant_count(), 4096);
    assert_eq!(
        lay(&model, &TilePlan::new(Size::new(5, 4)), 1).cells().collect::<HashSet<_>>().len(),
        20
    );
}

#[test]
fn pictures_can_be_steered_to_their_samples_shares() {
    let sample = Picture::load(asset("samples/islands.png")).unwrap();
    let [plain, steered] = [false, true].map(|is_on| {
        let model = OverlapModel::new(&sample, &OverlapOptions::default().with_match_shares(is_on))
            .unwrap();
        let total: f64 = model.patterns().map(|(_, count)| count as f64).sum();
        let distance = |seed| {
            let made = windows(
                &model.start(Size::new(40, 40), Settings::seeded(seed)).unwrap().finish().unwrap(),
                3,
                false,
            );
            let share = |pattern| {
                made.iter().filter(|(_, own)| *own == pattern).count() as f64 / made.len() as f64
            };
            model
                .patterns()
                .map(|(pattern, count)| (share(pattern) - count as f64 / total).abs())
                .sum::<f64>()
        };
        (0..6).map(distance).sum::<f64>()
    });
    assert!(steered < 0.8 * plain, "{steered} against {plain}");
}

#[test]
fn a_density_map_comes_before_the_shares() {
    let wet_on_the_left = Grid::from_fn(Size::new(16, 1), |at| if at.x < 8 { 230 } else { 10 });
    let plan = square(48).with(Density::of_tiles("#water", wet_on_the_left));
    let by_pairs = village().relearned(&Learning::default().with_shapes(false)).unwrap();
    for (tileset, least) in [(by_pairs, 300), (village(), 100)] {
        for seed in 0..4 {
            let water =
                cells_where(&lay(&model(&tileset), &plan, seed), |own| own.has_tag("water"));
            let left = water.iter().filter(|cell| cell.x < 24).count();
            assert!(left > least && left > 4 * (water.len() - left), "{left} of {}", water.len());
        }
    }
}

#[test]
fn a_large_level_keeps_its_pins_and_does_not_repeat() {
    let map = lay(&model(&village()), &square(150).with(Pin::new([70, 70], "#well")), 1);
    assert!(
        map.get([70, 70]).unwrap().has_tag("well") && (0.02..0.15).contains(&share(&map, "water"))
    );
    let tiles = Grid::from_fn(map.size(), |at| map.variant_index([at.x, at.y]));
    let all = windows(&tiles, 12, false);
    assert!(
        all.iter().map(|(_, window)| window).collect::<HashSet<_>>().len() > all.len() * 9 / 10
    );
}

#[test]
#[ignore = "reads WAVEWRIGHT_DATA"]
fn a_large_dungeon_is_not_all_corridors() {
    let model = model(
        &Tileset::load(crate::support::outside_data("tilemaps/tiny-dungeon/Tiled/sampleMap.tmx"))
            .unwrap(),
    );
    let total: f64 = model.variants().iter().map(|variant| variant.weight()).sum();
    for seed in 0..3 {
        let map = lay(&model, &square(400), seed);
        let mut gaps: Vec<f64> =
            model.variants().iter().map(|variant| variant.weight() / total).collect();
        map.layout()
            .cells()
            .for_each(|cell| gaps[map.variant_index(cell).unwrap()] -= 1.0 / 160_000.0);
        assert!(gaps.iter().map(|gap| gap.abs()).sum::<f64>() / 2.0 < 0.15, "seed {seed}");
    }
}

#[test]
fn a_result_is_never_written_over_the_examples_sheet() {
    let outcome = wavewright::recipe::Outcome::Tiles(lay(&model(&village()), &square(4), 1));
    for name in ["maps/village.png", "maps/village.tmx"] {
        assert!(outcome.files(asset(name)).unwrap_err().to_string().contains("also an input"));
    }
}
