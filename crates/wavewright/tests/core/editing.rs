//! Editing a tileset, saving it, and painting on a level.

use wavewright::Size;
use wavewright::recipe::{Input, Outcome, Recipe, Redraw, Subject, TilesRecipe};
use wavewright::tiles::{Region, TileMap, TileModel, TilePlan, Tileset};

use crate::support::{asset, copied_kit, lay};

fn looks(tileset: &Tileset) -> Vec<u8> {
    let plan = TilePlan::new(Size::new(10, 10)).with_layers(tileset.usual_layers());
    lay(&TileModel::new(tileset).unwrap(), &plan, 1).picture().unwrap().to_png().unwrap()
}

fn level(own: &TilesRecipe) -> TileMap {
    let Outcome::Tiles(map) = Recipe::new(Subject::Tiles(own.clone())).run().unwrap() else {
        unreachable!()
    };
    map
}

fn reopened(recipe: &Recipe, file: &std::path::Path) -> TilesRecipe {
    recipe.save(file).unwrap();
    let Subject::Tiles(own) = Recipe::load(file).unwrap().subject else { unreachable!() };
    own
}

#[test]
fn every_tileset_of_ours_is_saved_whole_whether_linked_or_packed() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "tilesets/arena.ron",
        "tilesets/cave.ron",
        "tilesets/ink.ron",
        "tilesets/isles.ron",
        "tilesets/town.ron",
        "maps/village.tmx",
    ] {
        let linked = Input::<Tileset>::load(asset(name)).unwrap();
        let packed = reopened(
            &Recipe::new(Subject::Tiles(TilesRecipe::new(linked.clone(), Size::new(4, 4))))
                .packed(),
            &folder.path().join("recipe.ron"),
        )
        .tileset;
        for own in [&linked, &packed] {
            let saved = own
                .edited(own.spec().unwrap())
                .unwrap()
                .save(folder.path().join("copy.ron"))
                .unwrap();
            assert!(looks(&saved) == looks(&linked), "{name}");
        }
    }
}

#[test]
fn a_recipe_keeps_an_edit_that_is_in_no_tileset_file() {
    let folder = copied_kit();
    let file = folder.path().join("kit/tileset.ron");
    let before = format!("// Mine.\n{}", std::fs::read_to_string(&file).unwrap());
    std::fs::write(&file, &before).unwrap();
    let linked = Input::<Tileset>::load(&file).unwrap();
    let edited = linked
        .edited(&linked.spec().unwrap().clone().without_tile("grass").with_copy("windmill", "mill"))
        .unwrap();
    let recipe = Recipe::new(Subject::Tiles(TilesRecipe::new(edited.clone(), Size::new(6, 6))));
    for own in [recipe.clone(), recipe.packed()] {
        assert!(
            looks(&reopened(&own, &folder.path().join("recipe.ron")).tileset) == looks(&edited)
        );
    }
    assert_eq!(std::fs::read_to_string(&file).unwrap(), before);
    assert_eq!(
        (edited.save(&file).unwrap().weight("grass"), edited.spec().unwrap().props().count()),
        (None, 0)
    );
    assert_eq!(std::fs::read_to_string(file.with_added_extension("bak")).unwrap(), before);
}

#[test]
fn a_stroke_changes_only_cells_near_it_and_the_recipe_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut own =
        TilesRecipe::new(Input::load(asset("kits/downs/tileset.ron")).unwrap(), Size::new(24, 24));
    own.redraws.push(Redraw::new(Region::around([12, 12], 6), 3));
    for (at, tile, wanted) in [
        ([12, 12], Some("water"), "water"),
        ([5, 18], Some("road_cross"), "road_cross"),
        ([12, 12], None, "grass"),
    ] {
        let before = level(&own);
        own.paint(vec![at.into()], tile.map(Into::into));
        let after = level(&own);
        assert_eq!(after.get(at).unwrap().tile(), wanted);
        let changed: Vec<_> =
            after.layout().cells().filter(|&cell| after.get(cell) != before.get(cell)).collect();
        assert!(
            changed.len() < 26 && changed.iter().all(|&cell| Region::around(at, 4).contains(cell)),
            "{changed:?}"
        );
    }
    let opened =
        reopened(&Recipe::new(Subject::Tiles(own.clone())), &folder.path().join("recipe.ron"));
    assert_eq!(level(&opened).to_json(), level(&own).to_json());
}
