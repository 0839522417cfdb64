//! Times the solver beside the `wfc` and `ghx_proc_gen` crates: `cargo bench --bench versus`.
//!
//! After `--`, numbers are the outputs' sides (48 and 128 by default), `quality` compares only the
//! patterns' frequencies, and `alone` leaves the two crates out. It fails if a target is missed.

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
use self::tally::{Estimate, Tally};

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

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Alone,
    WithWfc,
    All,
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
        let model = sample.learn(support::options())?;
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

fn race(Case { model, problem, .. }: &Case, side: u32, seeds: u64, field: Field) -> Race {
    let (wfc, ghx) = (Wfc::new(problem), Ghx::new(problem));
    let (size, mut race) = (Size::new(side, side), Race::default());
    for seed in 0..seeds {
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
        if field != Field::Alone {
            race.wfc.record(problem, side, || wfc.solve(side, seed), identity);
        }
        if field == Field::All {
            race.ghx.record(problem, side, || ghx.solve(side, seed), identity);
        }
    }
    race
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn seeds_for(side: u32) -> u64 {
    if side <= 64 { 20 } else { 6 }
}

/// Prints one table, and says whether it meets the targets.
fn compare_speed(cases: &[Case], side: u32) -> bool {
    println!("\n| {side}×{side} | states | ours | `wfc` | `ghx_proc_gen` | times as fast |");
    println!("|---|---|---|---|---|---|");
    let mut leads = Vec::new();
    for case in cases {
        let race = race(case, side, seeds_for(side), Field::All);
        let (Race { ours, wfc, ghx }, states) = (&race, case.problem.weights.len());
        println!("| {} | {states} | {ours} | {wfc} | {ghx} | {:.1} |", case.name, race.lead());
        leads.push(race.lead());
    }
    let samples = support::samples().len();
    let means = [geometric_mean(&leads[..samples]), geometric_mean(&leads[samples..])];
    println!("| **geometric mean, samples** | | | | | **{:.1}** |", means[0]);
    println!("| **geometric mean, tilesets** | | | | | **{:.1}** |", means[1]);
    // Our own assets have only one tileset here, and one case is no mean.
    let has_tileset_mean = leads.len() > samples + 1;
    means[0] >= MEAN_TARGET
        && (means[1] >= MEAN_TARGET || !has_tileset_mean)
        && leads.iter().all(|&lead| lead >= LEAST_TARGET)
}

/// Prints one table, and says whether our outputs are as true to each sample as those of `wfc`.
fn compare_quality(cases: &[Case]) -> bool {
    println!("\n| distance from the sample | ours | `wfc` |\n|---|---|---|");
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for case in &cases[..support::samples().len()] {
        let race = race(case, 48, 100, Field::WithWfc);
        let Some((own, other)) = race.ours.distance().zip(race.wfc.distance()) else {
            println!("| {} | too few solved to compare | |", case.name);
            continue;
        };
        println!("| {} | {own} | {other} |", case.name);
        ours.push(own);
        theirs.push(other);
    }
    let means = [&ours, &theirs].map(|all| Estimate::mean_of(all));
    println!("| **mean** | **{}** | **{}** |", means[0], means[1]);
    !means[0].exceeds(means[1])
        && !ours.iter().zip(theirs).any(|(ours, theirs)| ours.exceeds(theirs))
}

fn time_alone(cases: &[Case], side: u32) {
    let mut times = Vec::new();
    for case in cases {
        let ours = race(case, side, seeds_for(side), Field::Alone).ours;
        print!("{} {ours}, ", case.name);
        times.push(ours.ms_per_output());
    }
    println!("\n{side}×{side}: {:.2} ms in the geometric mean", geometric_mean(&times));
}

fn main() -> Result<(), Box<dyn Error>> {
    let cases = cases()?;
    let mut sides: Vec<u32> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let runs_all = sides.is_empty() && !support::is_asked("quality");
    if runs_all {
        sides = vec![48, 128];
    }
    if support::is_asked("alone") {
        sides.into_iter().for_each(|side| time_alone(&cases, side));
        return Ok(());
    }
    let too_slow = sides.into_iter().filter(|&side| !compare_speed(&cases, side)).count();
    if (runs_all || support::is_asked("quality")) && !compare_quality(&cases) {
        return Err(
            "our patterns' frequencies are further from the samples' than those of wfc".into()
        );
    }
    if too_slow > 0 {
        return Err(format!("under {MEAN_TARGET} in a mean, or {LEAST_TARGET} in a case").into());
    }
    Ok(())
}
