//! Plans in recipes, saves and outputs.

use serde_json::Value;
use wavewright::recipe::{Outcome, Recipe};
use wavewright::tiles::constraints::Constraints;
use wavewright::tiles::plans::*;
use wavewright::tiles::{Region, SavedLevel, TilePlan};
use wavewright::{Collapse, Size};

use crate::plans::{load, planned};
use crate::released::fnv;
use crate::support::{asset, json_of_glb, lay, own_tiles, variants};

#[test]
fn a_saved_level_has_its_plan_and_can_be_drawn_anew() {
    for (model, asked) in [
        (own_tiles("mine"), planned(Dungeon::default(), [32, 24]).with_layers(2)),
        (load("maps/village.tmx"), planned(Overworld::default(), [48, 36])),
        (load("kits/downs/tileset.ron"), planned(Overworld::default(), [24, 24])),
        (load("maps/ledges.tmx"), planned(SideView::default(), [48, 20])),
    ] {
        let map = lay(&model, &asked, 4);
        let text = map.save().to_ron();
        assert!(text.contains("version: 3"));
        let saved = SavedLevel::decode(text.as_bytes(), "level.ron").unwrap();
        let restored = model.restore(&TilePlan::new(Size::new(1, 1)), &saved).unwrap();
        assert_eq!((restored.to_json(), restored.plan()), (map.to_json(), map.plan()));
        let again = [&map, &restored].map(|own| {
            let run = own.recollapse(Region::new([4, 4], [20, 18]), &Constraints::default(), 2);
            run.unwrap().finish().map(|own| variants(&own)).ok()
        });
        assert_eq!(again[0], again[1]);
    }
}

/// Saved recipes rely on these seeds giving these levels.
#[test]
fn a_recipe_with_a_plan_keeps_its_level_and_is_saved_whole() {
    for (name, hash) in [
        ("dungeon", 0x5bab97273d03bd18),
        ("overworld", 0x0d2470d24eb3b1b8),
        ("side-view", 0xa9672be3c36b30b1),
    ] {
        let file = asset(&format!("recipes/{name}.ron"));
        let recipe = Recipe::load(&file).unwrap();
        let again = Recipe::decode(recipe.to_ron(&file).unwrap().as_bytes(), &file, |named| {
            Ok(std::fs::read(named).unwrap())
        });
        let [first, second] =
            [recipe, again.unwrap()].map(|own| own.run().unwrap().export("json").unwrap());
        assert_eq!([fnv(&first), fnv(&second)], [hash; 2], "{name}");
    }
}

#[test]
fn outputs_name_the_plans_parts() {
    let Outcome::Tiles(map) = Recipe::load(asset("recipes/dungeon.ron")).unwrap().run().unwrap()
    else {
        panic!()
    };
    let (plan, json) =
        (map.plan().unwrap(), serde_json::from_str::<Value>(&map.to_json()).unwrap());
    assert_eq!(
        json["legend"]["floor"],
        serde_json::json!({"tags": ["open"], "open": {"0": "NESW"}})
    );
    assert_eq!(json["legend"]["solid"]["open"]["0"], "");
    assert_eq!(
        json["plan"]["doors"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|door| door["lock"].is_string())
            .count(),
        2
    );
    assert_eq!(json["plan"]["walkthrough"].as_array().unwrap().len(), map.walkthrough().len());

    let glb = json_of_glb(&map.to_glb().unwrap());
    let named = |name: &str| {
        glb["nodes"].as_array().unwrap().iter().find(|node| node["name"] == name).unwrap().clone()
    };
    let key = plan
        .markers_of(MarkerKind::Key)
        .find(|key| key.lock.as_deref() == Some("red"))
        .unwrap()
        .cell;
    assert_eq!(
        named(&format!("red key at {key}"))["translation"],
        serde_json::json!(map.layout().centre(key))
    );
    assert_eq!(named("room 0")["extras"]["tags"], "start,main");

    let map = lay(&load("maps/ledges.tmx"), &planned(SideView::default(), [48, 20]), 1);
    let (start, tmx) = (
        map.walkthrough()[0].cell,
        String::from_utf8(map.to_tmx("a.tmx").unwrap().pop().unwrap().1).unwrap(),
    );
    assert!(
        tmx.contains(&format!(
            r#"name="start" type="start" x="{}" y="{}""#,
            start.x * 16 + 8,
            start.y * 16 + 8
        )),
        "{tmx}"
    );
}
