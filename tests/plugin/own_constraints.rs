//! The constraint of the `own_constraint` example does all that it claims.

#[path = "../../examples/own_constraint.rs"]
#[expect(dead_code, reason = "its `main` opens a window")]
mod example;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{ConstraintSpec, TileMap};
use bevy_wavewright::wavewright::recipe::{Recipe, Subject};

use crate::studio::Studio;
use crate::support::{Game, asset};
use example::Apart;

const APART: &str = r#"Custom("Apart", {"Tiles": "tufts"})"#;

/// How many tufts there are, and how many of them lie beside another.
fn tufts(map: &TileMap) -> [usize; 2] {
    let layout = map.layout();
    let is_tuft = |&cell: &_| map.variant(cell).unwrap().placed().tile() == "tufts";
    let touches = |&cell: &_| layout.neighbours(cell).any(|other| is_tuft(&other));
    [layout.cells().filter(is_tuft).count(), layout.cells().filter(is_tuft).filter(touches).count()]
}

fn arena(game: &Game, constraint: Option<&str>) -> TileGenerator {
    let mut level = TileGenerator::new(game.load("tilesets/arena.ron"), Size::new(20, 20));
    level
        .recipe_mut()
        .constraints
        .extend(constraint.map(|text| text.parse::<ConstraintSpec>().unwrap()));
    level
}

fn finish(game: &mut Game, generator: impl Bundle) -> TileMap {
    let level = game.spawn(generator);
    game.await_phase(level, Phase::Finished);
    game.get::<GeneratedTiles>(level).map().clone()
}

#[test]
fn it_holds_in_finite_and_endless_levels_and_scores_candidates() {
    let mut game = Game::with(|app| _ = app.register_constraint::<Apart>());
    let (free, held) = (arena(&game, None), arena(&game, Some(APART)));
    assert!(tufts(&finish(&mut game, free))[1] > 0);
    let [first, _] = tufts(&finish(&mut game, held.clone().with_candidates(1)));
    let [best, touching] = tufts(&finish(&mut game, held.clone().with_candidates(24)));
    assert!(best > first && touching == 0, "{best} after {first}, and {touching} touch");

    let world = game.spawn(EndlessGenerator::from(held));
    game.await_phase(world, Phase::Finished);
    let [all, touching] = tufts(
        &game.get::<EndlessTiles>(world).level().window([-40, -40], Size::new(80, 80)).unwrap(),
    );
    assert!(all > 50 && touching == 0, "{touching} of {all}");
}

#[test]
fn a_recipe_names_it_and_a_game_that_has_not_registered_it_is_told() {
    let text = format!(
        r#"Recipe(version: 1, make: Tiles(tileset: File("arena.ron"), size: (12, 12), constraints: [{APART}]))"#
    );
    let read = |file: &std::path::Path| Ok(std::fs::read(asset("tilesets").join(file)).unwrap());
    let recipe = Recipe::decode(text.as_bytes(), "level.ron", read).unwrap();
    assert!(matches!(&recipe.subject, Subject::Tiles(level) if level.constraints.len() == 1));

    let mut game = Game::new();
    let handle = game.add(RecipeAsset(recipe));
    let level = game.spawn(FromRecipe(handle.clone()));
    game.await_phase(level, Phase::Failed);
    assert!(game.get::<Progress>(level).error().unwrap().to_string().contains("\"Apart\""));
    game.register_constraint::<Apart>();
    assert_eq!(tufts(&finish(&mut game, FromRecipe(handle)))[1], 0);
}

#[test]
fn the_panels_offer_it() {
    let mut studio = Studio::on(|game| arena(game, None));
    let mut app = App::empty();
    std::mem::swap(app.world_mut(), studio.world());
    app.register_constraint::<Apart>();
    std::mem::swap(app.world_mut(), studio.world());
    studio.click("Ground");
    studio.click("Apart");
    studio.until(|studio| matches!(&studio.get::<TileGenerator>().recipe().constraints[..], [ConstraintSpec::Custom(name, _)] if name == "Apart"));
    assert!(studio.shows("Best of"));
}

#[test]
fn a_warnings_remedy_is_a_button() {
    let mut studio =
        Studio::on(|game| TileGenerator::new(game.load("tilesets/town.ron"), Size::new(8, 8)));
    studio.click("Use 5 layers");
    studio.settle();
    assert_eq!(studio.map().layout().layers(), 5);
}
