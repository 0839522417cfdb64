//! Shares, counts and borders leave a level's character alone, or say why they could not.

use wavewright::recipe::{Input, Recipe, Subject, TilesRecipe};
use wavewright::tiles::constraints::{Amount, Biome, Border, Connected, Count};
use wavewright::tiles::{TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, FailureKind, NoteKind, Remedy, Settings, Size};

use crate::support::{asset, cells_where, endless, fault, lay, own_tiles, ron_tiles, square};

fn faulty(name: &str) -> TileModel {
    TileModel::new(&Tileset::load(fault(name).join("set.ron")).unwrap()).unwrap()
}

/// Row by row, whether each cell has one of `tiles`.
fn mask(map: &TileMap, tiles: &str) -> Vec<bool> {
    let tiles = map.model().select(&tiles.into()).unwrap();
    map.layout().cells().map(|cell| tiles.contains(map.variant_index(cell).unwrap())).collect()
}

fn percent(mask: &[bool]) -> f64 {
    100.0 * mask.iter().filter(|&&is_set| is_set).count() as f64 / mask.len() as f64
}

#[test]
fn a_share_of_a_big_tile_counts_all_its_cells() {
    for (wanted, seed) in [(10.0, 1), (10.0, 2), (20.0, 1)] {
        let map = lay(&faulty("big-share"), &square(40).with(Count::about("house", wanted)), seed);
        let covered = cells_where(&map, |placed| placed.tile() == "house").len() as f64 / 16.0;
        assert!((covered - wanted).abs() <= 2.0, "{covered}% for {wanted}%");
    }
}

#[test]
fn a_share_makes_areas_with_no_favoured_direction() {
    const SIDE: usize = 96;
    let model = faulty("share-streaks");
    for seed in 0..3 {
        let land = mask(
            &lay(&model, &square(SIDE as u32).with(Count::about("#land", 40.0)), seed),
            "#land",
        );
        assert!((percent(&land) - 40.0).abs() <= 2.0);
        // Along a stripe, cells differ far less often than across it.
        let changes = |from: usize, to: usize| {
            let cells = (0..SIDE - 6).flat_map(|y| (0..SIDE - 6).map(move |x| y * SIDE + x));
            cells.filter(|at| land[at + from] != land[at + to]).count() as f64
        };
        let ratio = changes(0, 6 * SIDE + 6) / changes(6, 6 * SIDE);
        assert!((0.7..1.43).contains(&ratio), "seed {seed}: {ratio}");
    }
}

#[test]
fn a_share_keeps_a_biome_in_an_endless_level() {
    let is_wet = |x: i64| x.rem_euclid(48) < 24;
    let biome = Biome::from_fn("#land", move |cell| if is_wet(cell.x) { 0.0 } else { 1.0 });
    let plan = TilePlan::endless().with(biome).with(Count::about("#land", 40.0));
    let window =
        endless(&faulty("share-streaks"), &plan, 1).window([0, 0], Size::new(96, 48)).unwrap();
    let land = mask(&window, "#land");
    let [wet, dry] = [true, false].map(|side| {
        let cells = land.iter().enumerate().filter(|(at, _)| is_wet(*at as i64 % 96) == side);
        percent(&cells.map(|(_, &is_land)| is_land).collect::<Vec<_>>())
    });
    assert!(dry > wet + 30.0, "{dry}% and {wet}%");
}

#[test]
fn a_level_that_is_nearly_one_tile_says_why() {
    let bordered: Vec<_> = (0..6)
        .map(|seed| lay(&own_tiles("meadow"), &square(32).with(Border::of("water")), seed))
        .collect();
    let notes: Vec<_> = bordered.iter().flat_map(TileMap::notes).collect();
    assert!(!notes.is_empty());
    for note in notes {
        assert_eq!(note.kind(), NoteKind::OneTile);
        assert!(
            note.text().contains("Border") && matches!(note.remedy(), Some(Remedy::Scatter(_))),
            "{note}"
        );
    }
}

#[test]
fn the_isles_have_islands() {
    for seed in 0..8 {
        let land = percent(&mask(&lay(&own_tiles("isles"), &square(24), seed), "#land"));
        assert!((8.0..80.0).contains(&land), "seed {seed}: {land}%");
    }
}

#[test]
fn counts_of_over_all_the_cells_are_impossible_before_any_choice() {
    let most = |tile| Count::of(tile).with_least(Amount::Percent(60.0));
    let plan = square(64).with(most("floor")).with(most("solid"));
    let mut run = own_tiles("cave").start(&plan, Settings::seeded(1)).unwrap();
    assert_eq!(
        (run.finish().unwrap_err().kind, run.stats().observations),
        (FailureKind::Impossible, 0)
    );
}

fn roads() -> Tileset {
    ron_tiles(
        r#"walkable: ["r"], constraints: [Connected], tiles: {
            "grass": (weight: 10, sides: ["g", "g", "g", "g"]),
            "road": (sides: ["r", "g", "r", "g"]),
            "bend": (weight: 0.3, sides: ["r", "r", "g", "g"]),
        }"#,
    )
    .unwrap()
}

#[test]
fn roads_without_junctions_make_an_endless_level_with_a_note() {
    let level = endless(&TileModel::new(&roads()).unwrap(), &TilePlan::endless(), 1);
    assert_eq!(level.notes()[0].kind(), NoteKind::ConstraintLeftOut);
    assert!(percent(&mask(&level.window([0, 0], Size::new(32, 32)).unwrap(), "road")) > 0.0);
}

#[test]
#[ignore = "takes half a minute"]
fn plainly_solvable_requests_are_solved() {
    for seed in 0..3 {
        let town = lay(
            &own_tiles("town"),
            &square(24).with_layers(5).with(Count::at_most("stairs", 2)),
            seed,
        );
        assert!(cells_where(&town, |placed| placed.tile() == "stairs").len() <= 2);
        // The tileset has the constraint too, and it does no harm to ask twice.
        for plan in [square(64), square(64).with(Connected::everywhere())] {
            let map = lay(&TileModel::new(&roads()).unwrap(), &plan, seed);
            assert!(percent(&mask(&map, "road")) > 0.0);
        }
    }
}

#[test]
fn tiles_that_stack_in_one_layer_get_a_note_whose_remedy_cures_it() -> Result<(), Error> {
    let town = TilesRecipe::new(Input::load(asset("tilesets/town.ron"))?, Size::new(8, 8));
    let mut recipe = Recipe::new(Subject::Tiles(town));
    let remedy_of = |recipe: &Recipe| {
        let mut remedy = None;
        let _ = recipe.run_with_notes(
            |_| {},
            |note| {
                if note.kind() == NoteKind::OneLayer {
                    remedy = note.remedy()
                }
            },
        );
        remedy
    };
    assert!(remedy_of(&recipe).unwrap().apply(&mut recipe));
    assert_eq!(remedy_of(&recipe), None);
    Ok(())
}
