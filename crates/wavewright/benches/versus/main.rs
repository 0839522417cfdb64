//! Times the solver beside the `wfc` and `ghx_proc_gen` crates: `cargo bench --bench versus`.
//!
//! After `--`, numbers are the outputs' sides (48 and 128 by default), and `alone` leaves the two
//! crates out. It fails if a target is missed.

mod problem;
mod rivals;
#[path = "../support/mod.rs"]
mod support;
mod tally;

use std::convert::identity;
use std::error::Error;

use wavewright::overlap::OverlapModel;
use wavewright::tiles::{TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Rgba, Settings, Size};

use self::problem::Problem;
use self::rivals::{Ghx, Wfc};
use self::tally::Tally;

/// How many times as fast as the faster crate we are to be: in the geometric mean, and always.
const MEAN_TARGET: f64 = 6.0;
const LEAST_TARGET: f64 = 2.5;

enum Model {
    Sample(OverlapModel<Rgba>),
    Tiles(TileModel),
}

struct Case {
    name: &'static str,
    model: Model,
    problem: Problem,
}

#[derive(Default)]
struct Race {
    ours: Tally,
    wfc: Tally,
    ghx: Tally,
}

impl Race {
    fn lead(&self) -> f64 {
        // A crate that never finishes is not the faster one for failing early.
        let rivals = [&self.wfc, &self.ghx];
        let is_any_solved = rivals.iter().any(|rival| rival.has_solved());
        let finishers = rivals.iter().filter(|rival| rival.has_solved() || !is_any_solved);
        let best = finishers.map(|rival| rival.ms_per_output()).fold(f64::INFINITY, f64::min);
        best / self.ours.ms_per_output()
    }
}

fn cases() -> Result<Vec<Case>, Box<dyn Error>> {
    let mut cases = Vec::new();
    for sample in support::samples() {
        let model = sample.learn()?;
        let problem = Problem::of_sample(&model);
        cases.push(Case { name: sample.name, problem, model: Model::Sample(model) });
    }
    let tilesets: &[_] = match support::outside_data() {
        Some(_) => &["Knots.xml", "Castle.xml", "Circuit.xml", "Summer.xml"],
        None => &["cave.ron"],
    };
    for &name in tilesets {
        let model = TileModel::new(&Tileset::load(support::data().join("tilesets").join(name))?)?;
        cases.push(Case { name, problem: Problem::of_tiles(&model), model: Model::Tiles(model) });
    }
    Ok(cases)
}

fn variants_in(map: &TileMap, model: &TileModel) -> Vec<usize> {
    let place = |cell| {
        let placed = map.variant(cell)?.placed();
        model.variants().iter().position(|known| known.placed() == placed)
    };
    map.layout().cells().filter_map(place).collect()
}

fn race(Case { model, problem, .. }: &Case, side: u32, is_alone: bool) -> Race {
    let (wfc, ghx) = (Wfc::new(problem), Ghx::new(problem));
    let (size, mut race) = (Size::new(side, side), Race::default());
    for seed in 0..if side <= 64 { 40 } else { 8 } {
        let settings = Settings::seeded(seed);
        match model {
            Model::Sample(model) => race.ours.record(
                problem,
                side,
                || model.start(size, settings).ok()?.finish().ok(),
                |picture| support::patterns_in(&picture, model),
            ),
            Model::Tiles(model) => race.ours.record(
                problem,
                side,
                || model.start(&TilePlan::new(size), settings).ok()?.finish().ok(),
                |map| variants_in(&map, model),
            ),
        }
        if !is_alone {
            race.wfc.record(problem, side, || wfc.solve(side, seed), identity);
            race.ghx.record(problem, side, || ghx.solve(side, seed), identity);
        }
    }
    race
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Prints one table, and says whether it meets the targets.
fn compare(cases: &[Case], side: u32) -> bool {
    println!(
        "\n| {side}×{side} | states | ours, ms | `wfc` | `ghx_proc_gen` | times as fast | our distance | `wfc`'s |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    let (mut leads, mut our_distance, mut their_distance, mut compared) = (Vec::new(), 0., 0., 0.);
    for case in cases {
        let race = race(case, side, false);
        let Race { ours, wfc, ghx } = &race;
        print!("| {} | {} | {ours} | {wfc} | {ghx} ", case.name, case.problem.weights.len());
        print!("| {:.1} ", race.lead());
        if matches!(case.model, Model::Sample(_)) && wfc.has_solved() {
            println!("| {:.3} | {:.3} |", ours.mean_distance(), wfc.mean_distance());
            our_distance += ours.mean_distance();
            their_distance += wfc.mean_distance();
            compared += 1.0;
        } else {
            println!("| | |");
        }
        leads.push(race.lead());
    }
    let mean = geometric_mean(&leads);
    let (ours, theirs) = (our_distance / compared, their_distance / compared);
    println!("| **mean** | | | | | **{mean:.1}** | **{ours:.3}** | **{theirs:.3}** |");
    mean >= MEAN_TARGET && leads.iter().all(|&lead| lead >= LEAST_TARGET)
}

fn time_alone(cases: &[Case], side: u32) {
    let mut times = Vec::new();
    for case in cases {
        let ours = race(case, side, true).ours;
        print!("{} {ours}, ", case.name);
        times.push(ours.ms_per_output());
    }
    println!("\n{side}×{side}: {:.2} ms in the geometric mean", geometric_mean(&times));
}

fn main() -> Result<(), Box<dyn Error>> {
    let cases = cases()?;
    let mut sides: Vec<u32> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    if sides.is_empty() {
        sides = vec![48, 128];
    }
    let mut meets_targets = true;
    for side in sides {
        if support::is_asked("alone") {
            time_alone(&cases, side);
        } else {
            meets_targets &= compare(&cases, side);
        }
    }
    if !meets_targets {
        return Err(format!("under {MEAN_TARGET} in the mean, or {LEAST_TARGET} in a case").into());
    }
    Ok(())
}
