//! The one description of a level, and its run.

use std::collections::HashSet;

use wavewright::recipe::{Concluded, Input, Recipe, Subject, TilesRecipe};
use wavewright::tiles::constraints::{Amount, ConstraintSpec, Constraints};
use wavewright::tiles::{TileMap, Tileset};
use wavewright::{Settings, Size, Status};

use crate::support::{asset, fault};

fn with_constraints(tileset: Input<Tileset>, size: Size, constraints: &[&str]) -> TilesRecipe {
    let mut level = TilesRecipe::new(tileset, size);
    level.constraints = constraints.iter().map(|text| text.parse().unwrap()).collect();
    level
}

#[test]
fn every_kind_of_constraint_is_in_ron_and_has_its_own_label() {
    let examples = ConstraintSpec::examples(&"floor".into());
    assert_eq!(
        examples.iter().map(ConstraintSpec::label).collect::<HashSet<_>>().len(),
        examples.len()
    );
    for example in examples {
        assert_eq!(example.to_string().parse(), Ok(example.clone()));
        assert!(example.picks().all(|pick| pick.text() == "floor"));
        example.add_to(&mut Constraints::default()).unwrap();
    }
}

#[test]
fn a_count_takes_numbers_and_shares() {
    let count =
        |least| format!("Count(of: \"a\", least: {least})").parse::<ConstraintSpec>().unwrap();
    assert_eq!(count("12"), ConstraintSpec::Count { of: "a".into(), least: Some(12), most: None });
    for share in ["\"7%\"", "0.07"] {
        assert_eq!(count(share), ConstraintSpec::count("a", Some(Amount::Percent(7.0)), None));
    }
}

#[test]
fn set_pieces_and_gates_are_in_ron() {
    let constraints = [
        r#"SetPiece((3, 4), [["tree", ""], ["", "barrels"]])"#,
        r#"Border(of: "grass", except: [(2, 0)])"#,
        r#"Pin((2, 0), "tree")"#,
    ];
    let level = with_constraints(
        Input::load(asset("tilesets/arena.ron")).unwrap(),
        Size::new(9, 9),
        &constraints,
    );
    let map = level.start(&Constraints::default(), Settings::seeded(1)).unwrap().finish().unwrap();
    assert_eq!(
        [[3, 4], [4, 5], [2, 0], [3, 0]].map(|cell| map.get(cell).unwrap().tile()),
        ["tree", "barrels", "tree", "grass"]
    );
}

#[test]
fn stairs_out_of_the_level_are_warned_of_until_a_border_closes_it() {
    let notes = |constraints| {
        let tileset = Input::load(fault("stairs-to-nowhere/set.ron")).unwrap();
        let mut level = with_constraints(tileset, Size::new(16, 16), constraints);
        level.layers = 3;
        level.start(&Constraints::default(), Settings::seeded(1)).unwrap().take_notes()
    };
    let open = notes(&[]);
    assert!(
        open.len() == 2 && open.iter().all(|note| note.text().contains("`sides: [Up, Down]`")),
        "{open:?}"
    );
    assert_eq!(notes(&[r#"Border(facing: "rock", sides: [Up, Down])"#]), []);
}

#[test]
fn a_run_in_slices_gives_what_the_recipe_gives() {
    let recipe = Recipe::load(fault("../version1/redraws.ron")).unwrap();
    let Subject::Tiles(level) = &recipe.subject else { panic!("not tiles") };
    let (mut run, mut stages) = (level.start(&Constraints::default(), recipe.settings).unwrap(), 0);
    let map: TileMap = loop {
        stages += 1;
        assert!(stages <= 4, "there is a growth, a collapse and two redraws");
        assert!((0..1_000_000).any(|turn| if turn % 2 == 0 {
            run.advance(33)
        } else {
            run.step()
        } != Status::Running));
        match run.conclude().unwrap() {
            Concluded::Next(next) => run = next,
            Concluded::Done(map) => break map,
        }
    };
    assert_eq!((stages, map.to_glb()), (4, recipe.run().unwrap().export("glb")));
}
