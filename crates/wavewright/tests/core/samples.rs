//! Samples as people have them: with a ground, noisy, or enlarged.

use std::collections::HashSet;

use wavewright::overlap::{OverlapModel, OverlapOptions, SampleFlaw};
use wavewright::recipe::{Input, OverlapRecipe};
use wavewright::{Collapse, Coord, Error, Grid, Picture, Rgba, Settings, Size};

use crate::support::{asset, fault, letters};

const SIZE: Size = Size::new(40, 24);

fn make(sample: &Picture, options: &OverlapOptions, seed: u64) -> Picture {
    let model = OverlapModel::from_picture(sample, options).unwrap();
    model.start(SIZE, Settings::seeded(seed)).unwrap().finish().unwrap()
}

fn row(picture: &Picture, y: u32) -> HashSet<Rgba> {
    (0..picture.size().width).map(|x| picture[Coord::new(x, y)]).collect()
}

#[test]
fn plants_stand_on_the_ground_however_the_sample_is_read() {
    for file in [fault("ground-impossible/plants.png"), asset("samples/meadow.png")] {
        let sample = Picture::load(&file).unwrap();
        let (earth, sky) = (row(&sample, sample.size().height - 1), sample[Coord::new(0, 0)]);
        for (input_wraps, output_wraps) in [(true, false), (true, true), (false, false)] {
            for (symmetry, seed) in [(8, 1), (8, 2), (2, 3), (1, 4)] {
                let options = OverlapOptions::default()
                    .with_ground(true)
                    .with_symmetry(symmetry)
                    .with_periodic_input(input_wraps)
                    .with_periodic_output(output_wraps);
                let made = make(&sample, &options, seed);
                assert_eq!(row(&made, SIZE.height - 1), earth, "{file:?} {options:?}");
                assert!(
                    (0..SIZE.height - 2).all(|y| row(&made, y).is_disjoint(&earth)),
                    "{file:?} {options:?}"
                );
                assert!(
                    row(&made, SIZE.height - 3).iter().any(|&colour| colour != sky),
                    "no plant: {file:?} {options:?}"
                );
            }
        }
    }
}

#[test]
fn a_ground_that_cannot_be_laid_is_blamed() {
    let sample = Picture::load(fault("ground-impossible/plants.png")).unwrap();
    let options = OverlapOptions::default()
        .with_ground(true)
        .with_periodic_input(false)
        .with_periodic_output(true);
    let started =
        OverlapModel::from_picture(&sample, &options).unwrap().start(SIZE, Settings::default());
    let Err(Error::Unsolved(unsolved)) = started else { panic!("it started") };
    assert!(
        SIZE.contains(unsolved.at) && unsolved.explanation.contains("let both wrap, or neither"),
        "{unsolved}"
    );
}

#[test]
fn noise_is_named_and_merged_away() {
    let noisy = Picture::load(fault("noisy-sample/noisy.png")).unwrap();
    let mut options = OverlapOptions::default();
    let [flaw] = &SampleFlaw::find(&noisy, &options)[..] else { panic!("not one flaw") };
    let said = flaw.to_string();
    assert!(said.contains("#e3dfe2 and #e2dfe3") && said.ends_with("111 colours into 2"), "{said}");
    assert_eq!(flaw.remedy(), wavewright::Remedy::MergeColours(4));
    assert!(flaw.cure(&mut options));
    assert_eq!(SampleFlaw::find(&noisy, &options), []);
    assert_eq!(make(&noisy, &options, 1).values().iter().collect::<HashSet<_>>().len(), 2);
    assert!(OverlapModel::new(&noisy, &options).unwrap_err().cause().contains("from_picture"));
}

#[test]
fn enlarging_is_named_and_undone() {
    for name in ["islands", "maze", "meadow"] {
        let sample = Picture::load(asset(&format!("samples/{name}.png"))).unwrap();
        let mut options = OverlapOptions::default();
        assert_eq!(SampleFlaw::find(&sample, &options), [], "{name}");
        let size = sample.size();
        let enlarged = |halves: u32| {
            Grid::from_fn(Size::new(size.width * halves / 2, size.height * halves / 2), |at| {
                sample[Coord::new(2 * at.x / halves, 2 * at.y / halves)]
            })
        };
        assert!(
            matches!(
                SampleFlaw::find(&enlarged(7), &options)[..],
                [SampleFlaw::Enlarged { is_even: false, .. }]
            ),
            "{name}"
        );
        assert!(SampleFlaw::find(&enlarged(6), &options)[0].cure(&mut options));
        assert_eq!(
            make(&enlarged(6), &options, 1),
            make(&sample, &OverlapOptions::default(), 1),
            "{name}"
        );
    }
}

#[test]
fn a_clash_is_drawn() {
    let [black, white] = [0, 0xffffff].map(Rgba::hex);
    let chess = letters(".# #.").map(|&letter| if letter == '.' { black } else { white });
    let model = OverlapModel::from_picture(
        &chess,
        &OverlapOptions::default().with_n(2).with_periodic_output(true),
    );
    let unsolved =
        model.unwrap().start(Size::new(3, 3), Settings::default()).unwrap().finish().unwrap_err();
    let said = &unsolved.explanation;
    assert!(
        said.contains("\n    . #\n    # .\n")
            && said.contains(" is #000000")
            && said.contains(" is #ffffff"),
        "{said}"
    );
    assert_eq!(unsolved.patterns.len(), 2);
    assert_eq!(
        unsolved.patterns[0].pictures[0].values().iter().filter(|&&colour| colour == black).count(),
        2
    );
}

#[test]
fn a_picture_pins_what_is_not_transparent() {
    let sample = Picture::load(asset("samples/islands.png")).unwrap();
    let drawn = make(&sample, &OverlapOptions::default(), 5);
    let is_pinned = |at: Coord| at.x < 12 || at.y == 20;
    let mut pins =
        Grid::from_fn(SIZE, |at| if is_pinned(at) { drawn[at] } else { Rgba::default() });
    let mut recipe = OverlapRecipe::new(Input::made(sample), SIZE);
    recipe.pin_picture = Some(Input::made(pins.clone()));
    let made = recipe.start(Settings::seeded(6)).unwrap().finish().unwrap();
    assert!(
        made != drawn && SIZE.coords().filter(|&at| is_pinned(at)).all(|at| made[at] == drawn[at])
    );

    pins[Coord::new(30, 2)] = Rgba::hex(0x123456);
    recipe.pin_picture = Some(Input::linked(pins, "pins.png"));
    let said = recipe.start(Settings::default()).unwrap_err().to_string();
    assert!(
        said.starts_with("pins.png: at 30,2: the pinned colour #123456 does not occur"),
        "{said}"
    );
}
