//! Saving and opening recipes.

use proptest::prelude::*;
use wavewright::recipe::*;
use wavewright::tiles::Region;
use wavewright::tiles::constraints::ConstraintSpec;
use wavewright::{Choice, Coord, Grid, Heuristic, Picture, Rgba, Settings, Size};

use crate::support::{STRETCH, asset, level_with, rectangle_sketch, seeded};

fn settings() -> impl Strategy<Value = Settings> {
    let heuristics = vec![Heuristic::Entropy, Heuristic::FewestOptions, Heuristic::Scanline];
    let choices = prop::sample::select(vec![Choice::Weighted, Choice::Uniform]);
    (any::<u64>(), prop::sample::select(heuristics), choices).prop_map(
        |(seed, heuristic, choice)| {
            Settings::seeded(seed).with_heuristic(heuristic).with_choice(choice).with_restarts(7)
        },
    )
}

fn painting() -> impl Strategy<Value = Picture> {
    let colours = vec![Rgba::hex(0x102030), Rgba::hex(0xffffff), Rgba([200, 10, 10, 99])];
    prop::collection::vec(prop::sample::select(colours), 16)
        .prop_map(|pixels| Grid::new(Size::new(4, 4), pixels).unwrap())
}

fn overlap() -> impl Strategy<Value = Subject> {
    (painting(), 1..=8_u8, any::<bool>(), 0..6_u32).prop_map(|(sample, symmetry, wraps, x)| {
        let pin = PixelPin::new(Coord::new(x, 2), sample.values()[0]);
        let corner =
            Input::made(Grid::from_fn(Size::new(1, 1), |_| sample[Coord::new((4 - x % 4) % 4, 2)]));
        let mut own = OverlapRecipe::new(Input::made(sample), Size::new(8, 8));
        // The sample itself, repeated and shifted, is always a result.
        own.pin_picture = Some(corner);
        own.options = own.options.with_n(2).with_symmetry(symmetry).with_periodic_output(wraps);
        own.pins.push(pin);
        Subject::Overlap(own)
    })
}

fn paths() -> impl Strategy<Value = Subject> {
    (any::<bool>(), 0.0..3_f32, 0..4_u32).prop_map(|(encircle, simplify, smooth)| {
        let sketch = rectangle_sketch([3, 3], STRETCH).picture();
        let level = level_with(Size::new(20, 18), &[[8, 8, 3, 2]]).picture();
        let mut own = PathsRecipe::new(Input::made(sketch), Input::made(level));
        own.options.encircle = encircle;
        own.routes = own.routes.with_simplify(simplify).with_smooth(smooth);
        Subject::Paths(own)
    })
}

fn tiles() -> impl Strategy<Value = Subject> {
    (painting(), 1e-3..50_f64, 0..9_usize, any::<u64>()).prop_map(|(map, weight, least, seed)| {
        let cave = Input::load(asset("tilesets/cave.ron")).unwrap();
        let mut own = TilesRecipe::new(cave, Size::new(9, 8));
        own.choices.weights.insert("floor".into(), weight);
        own.constraints = vec![
            ConstraintSpec::Count { of: "floor".into(), least: Some(least), most: None },
            ConstraintSpec::Pin([4, 4].into(), "floor".into()),
        ];
        own.densities.push(DensityRecipe::of_floor("floor", Input::made(map)));
        own.redraws.push(Redraw::new(Region::around([3, 3], 2), seed));
        Subject::Tiles(own)
    })
}

fn behaviours() -> impl Strategy<Value = Subject> {
    (0.1..9_f64, prop::option::of(Just("Retreat".to_owned()))).prop_map(|(weight, off)| {
        let mut own = BehavioursRecipe::new(Input::load(asset("behaviours/arena.ron")).unwrap());
        own.weights.insert("Retreat".into(), weight);
        own.switched_off.extend(off);
        Subject::Behaviours(own)
    })
}

/// The result in a format that holds all of it.
fn result(recipe: &Recipe) -> Vec<u8> {
    let format = if matches!(recipe.subject, Subject::Overlap(_)) { "png" } else { "json" };
    recipe.run().unwrap().export(format).unwrap()
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn any_name_survives_saving(name in prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter)) {
        let mut own = BehavioursRecipe::new(Input::load(asset("behaviours/cat.ron")).unwrap());
        own.switched_off.insert(name);
        let text = Recipe::new(Subject::Behaviours(own.clone())).packed().to_ron("a.ron").unwrap();
        let opened = Recipe::decode(text.as_bytes(), "a.ron", |_| unreachable!()).unwrap();
        prop_assert!(matches!(opened.subject, Subject::Behaviours(opened) if opened.switched_off == own.switched_off));
    }

    #[test]
    fn a_saved_recipe_opens_whole(subject in prop_oneof![overlap(), paths(), tiles(), behaviours()], settings in settings(), is_packed: bool) {
        let mut recipe = Recipe::new(subject);
        recipe.settings = settings;
        let recipe = if is_packed { recipe.packed() } else { recipe };
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("réglage 1.ron");
        recipe.save(&file).unwrap();
        let opened = Recipe::load(&file).unwrap();
        prop_assert_eq!(opened.to_ron(&file).unwrap(), std::fs::read_to_string(&file).unwrap());
        prop_assert_eq!(result(&opened), result(&recipe));
    }
}
