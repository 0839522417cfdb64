use std::collections::HashSet;

use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::{Collapse, Coord, Error, Grid, Picture, Preview, Rgba, Settings, Size};

use crate::support::{asset, drive, letters, views, windows};

fn sample(name: &str) -> Picture {
    Picture::load(asset(&format!("samples/{name}.png"))).unwrap()
}

#[test]
fn every_window_of_the_output_is_in_the_sample() {
    // N = 5 gives over 512 patterns, which takes the kernel for large sets.
    for (name, n, periodic_input, periodic_output) in [
        ("maze", 3, true, true),
        ("maze", 2, false, false),
        ("islands", 3, true, false),
        ("islands", 5, true, true),
    ] {
        let sample = sample(name);
        let options = OverlapOptions::default()
            .with_n(n)
            .with_periodic_input(periodic_input)
            .with_periodic_output(periodic_output);
        let model = OverlapModel::new(&sample, &options).unwrap();
        let known: HashSet<_> = windows(&sample, n, periodic_input)
            .iter()
            .flat_map(|(_, window)| views(window))
            .collect();
        assert_eq!(model.pattern_count(), known.len());

        let output = model.start(Size::new(31, 24), Settings::seeded(1)).unwrap().finish().unwrap();
        assert_eq!(output.size(), Size::new(31, 24));
        assert!(
            windows(&output, n, periodic_output).iter().all(|(_, window)| known.contains(window)),
            "{name}"
        );
    }
}

/// The maze's corridors never end, and with this seed neither restarts nor sweeps close them all.
#[test]
fn loose_ends_far_apart_on_a_large_wrapping_grid_are_joined() {
    let options = OverlapOptions::default().with_periodic_output(true);
    let model = OverlapModel::new(&sample("maze"), &options).unwrap();
    let output = model.start(Size::new(256, 256), Settings::seeded(3)).unwrap().finish().unwrap();
    let known: HashSet<_> = model.patterns().map(|(pattern, _)| pattern).collect();
    assert!(windows(&output, 3, true).iter().all(|(_, window)| known.contains(window)));
}

#[test]
fn symmetry_takes_the_views_in_the_documented_order() {
    let order =
        ["ab cd", "ba dc", "bd ac", "db ca", "dc ba", "cd ab", "ca db", "ac bd"].map(letters);
    for symmetry in 1..=8 {
        let options =
            OverlapOptions::default().with_n(2).with_periodic_input(false).with_symmetry(symmetry);
        let found: Vec<_> = OverlapModel::new(&order[0], &options)
            .unwrap()
            .patterns()
            .map(|(pattern, _)| pattern)
            .collect();
        assert_eq!(found, order[..symmetry.into()]);
    }
}

#[test]
fn patterns_carry_their_frequencies() {
    let model = OverlapModel::new(
        &letters("aab aaa"),
        &OverlapOptions::default().with_n(1).with_symmetry(1),
    )
    .unwrap();
    assert_eq!(model.patterns().collect::<Vec<_>>(), [(letters("a"), 5), (letters("b"), 1)]);
}

#[test]
fn ground_lies_at_the_bottom_and_nowhere_else() {
    let meadow = sample("meadow");
    let soil = *meadow.values().last().unwrap();
    for periodic in [false, true] {
        let options = OverlapOptions::default()
            .with_symmetry(2)
            .with_ground(true)
            .with_periodic_output(periodic);
        let output = OverlapModel::new(&meadow, &options)
            .unwrap()
            .start(Size::new(40, 30), Settings::seeded(2))
            .unwrap()
            .finish()
            .unwrap();
        assert!(output.iter().all(|(at, &colour)| (colour == soil) == (at.y >= 28)));
    }
}

#[test]
fn pinned_pixels_keep_their_colour() {
    let maze = sample("maze");
    let (dot, corner) = (maze[Coord::new(3, 3)], Coord::new(23, 23));
    let mut run = OverlapModel::new(&maze, &OverlapOptions::default())
        .unwrap()
        .start(Size::new(24, 24), Settings::default())
        .unwrap();
    run.pin(corner, &dot).unwrap();
    run.advance(3000);
    run.pin(Coord::new(9, 9), &dot).unwrap();
    assert!(
        matches!(run.pin(Coord::new(10, 9), &dot), Err(Error::Unsolved(_))),
        "dots never touch"
    );
    assert!(matches!(run.pin(Coord::new(24, 0), &dot), Err(Error::Input(_))));
    assert!(matches!(run.pin(corner, &Rgba::hex(0x010203)), Err(Error::Input(_))));
    let output = run.finish().unwrap();
    assert_eq!([output[corner], output[Coord::new(9, 9)]], [dot; 2]);
}

#[test]
fn the_preview_is_the_weighted_average_and_changes_keep_it_current() {
    let greys = letters("aa ab").map(|&letter| Rgba::hex(if letter == 'a' { 0 } else { 0xc8c8c8 }));
    let run = OverlapModel::new(&greys, &OverlapOptions::default().with_n(1))
        .unwrap()
        .start(Size::new(2, 2), Settings::default())
        .unwrap();
    assert_eq!(run.preview().values(), [Rgba::hex(0x323232); 4]);

    let mut run = OverlapModel::new(&sample("maze"), &OverlapOptions::default())
        .unwrap()
        .start(Size::new(20, 16), Settings::default())
        .unwrap();
    let mut shown = run.preview();
    drive(|| {
        let status = run.advance(101);
        run.take_changes().iter().for_each(|change| shown[change.at] = change.colour);
        assert_eq!(shown, run.preview());
        status
    });
    assert_eq!(shown, run.finish().unwrap());
}

/// Run on every platform, this is what shows that results do not depend on one.
#[test]
fn a_seed_gives_a_known_result() {
    let model = OverlapModel::new(&sample("islands"), &OverlapOptions::default()).unwrap();
    let hash = |seed| {
        let output =
            model.start(Size::new(40, 40), Settings::seeded(seed)).unwrap().finish().unwrap();
        output
            .values()
            .iter()
            .flat_map(|colour| colour.0)
            .fold(0_u64, |hash, byte| hash.wrapping_mul(1_000_003) ^ u64::from(byte))
    };
    assert_eq!(hash(7), 11_780_184_687_344_366_851);
    assert_ne!(hash(7), hash(8));
}

#[test]
fn an_impossible_output_names_the_place_and_the_patterns() {
    let options = OverlapOptions::default().with_n(2).with_periodic_output(true);
    let model = OverlapModel::new(&letters("xy yx"), &options).unwrap();
    let unsolved = model.start(Size::new(7, 7), Settings::default()).unwrap().finish().unwrap_err();
    let message = unsolved.to_string();
    assert!(
        message.starts_with(&format!("impossible: nothing left at {} fits beside", unsolved.at)),
        "{message}"
    );
    assert!(message.contains("\n    . #\n    # .\n"), "{message}");
}

#[test]
fn bad_options_are_explained() {
    let small = letters("abc def ghi");
    let refusal =
        |options: OverlapOptions| OverlapModel::new(&small, &options).unwrap_err().to_string();
    assert_eq!(refusal(OverlapOptions::default().with_n(0)), "N is 0, but must be from 1 to 8");
    assert_eq!(
        refusal(OverlapOptions::default().with_n(4)),
        "N is 4, which is larger than the 3x3 sample"
    );
    assert_eq!(
        refusal(OverlapOptions::default().with_symmetry(9)),
        "the symmetry is 9, but must be from 1 to 8"
    );

    let model = OverlapModel::new(&small, &OverlapOptions::default()).unwrap();
    for size in [Size::new(0, 9), Size::new(2, 9), Size::new(u32::MAX, u32::MAX)] {
        assert!(matches!(model.start(size, Settings::default()), Err(Error::Input(_))));
    }
    let noise = Grid::from_fn(Size::new(200, 200), |at| at);
    assert!(
        OverlapModel::new(&noise, &OverlapOptions::default())
            .unwrap_err()
            .cause()
            .contains("over 16384")
    );
}
