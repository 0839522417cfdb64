use serde_json::Value;
use wavewright::recipe::{Input, Measure, Survey, SurveyOptions, TilesRecipe};
use wavewright::tiles::constraints::Constraints;
use wavewright::tiles::plans::Dungeon;
use wavewright::{Settings, Size};

use crate::support::asset;

fn recipe(dungeon: Dungeon) -> TilesRecipe {
    let mut recipe =
        TilesRecipe::new(Input::load(asset("tilesets/cave.ron")).unwrap(), Size::new(30, 22));
    recipe.plan = Some(dungeon.into());
    recipe
}

fn survey(recipe: &TilesRecipe, threads: usize) -> Survey {
    let options = SurveyOptions::new(3..=8).with_thumbnails(2);
    recipe
        .survey(&Constraints::default(), Settings::default(), &options)
        .with_threads(threads)
        .finish()
        .unwrap()
}

#[test]
fn a_survey_measures_the_levels_that_its_seeds_give() {
    let recipe = recipe(Dungeon::default());
    let own = survey(&recipe, 1);
    assert_eq!(own.to_json(), survey(&recipe, 3).to_json());
    let map = recipe.start(&Constraints::default(), Settings::seeded(5)).unwrap().finish().unwrap();
    let report: Value = serde_json::from_str(&own.to_json()).unwrap();
    assert_eq!([&report["version"], &report["solved"], &report["seeds"][2]["seed"]], [1, 6, 5]);
    assert_eq!(report["seeds"][2]["walk"], (map.walkthrough().len() - 1) as f64);
    assert_eq!(own.seeds.iter().filter(|seed| seed.thumbnail.is_some()).count(), 2);

    let least = own.spread(Measure::Walk).unwrap().least;
    let check = |text: String| own.check(&text.parse().unwrap());
    assert_eq!([check(format!("walk={least}..")), check("solved=100%".into())], [None, None]);
    assert!(check(format!("walk={}..", least + 1.0)).unwrap().contains(&format!("({least})")));
    assert!(check("jumps=1..".into()).unwrap().contains("no level has that measure"));
}

#[test]
fn failing_seeds_are_reported_and_a_wrong_option_is_an_error() {
    let own = survey(&recipe(Dungeon::default().with_rooms(90)), 1);
    assert_eq!(own.failing_seeds().collect::<Vec<_>>(), [3, 4, 5, 6, 7, 8]);
    assert!(own.check(&"solved=1%".parse().unwrap()).unwrap().contains("0 of 6"));
    assert!(own.contact_sheet([Measure::Walk, Measure::Rooms]).size().width > 700);
    let wrong = recipe(Dungeon::default().with_rooms(1));
    assert!(
        wrong
            .survey(&Constraints::default(), Settings::default(), &SurveyOptions::new(1..=2))
            .finish()
            .is_err()
    );
}
