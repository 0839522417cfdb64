//! How near results come to their examples' shares, and in what time: `cargo bench -p wavewright --bench shares`.
//!
//! After `--`, `maps` or `pictures` runs only that table, and `small` leaves out the large maps.

mod support;

use std::time::Instant;

use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, Settings, Size};

const MAPS: [&str; 7] = [
    "tilemaps/tiny-dungeon/Tiled/sampleMap.tmx",
    "tilemaps/phaser/tilemaps/rooms.tmx",
    "tilemaps/phaser/tilemaps/platforms.tmx",
    "tilemaps/tiled/rpg/island.tmx",
    "tilemaps/tiled/orthogonal-outside.tmx",
    "tilemaps/pill-mortal/pillMortal_flat_tilemap.json",
    "tilemaps/forest-micro/forestmicro_flat_tilemap.json",
];
#[derive(Default)]
struct Runs {
    milliseconds: Vec<f64>,
    distances: Vec<f64>,
}

impl Runs {
    fn time<T>(&mut self, run: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = run();
        self.milliseconds.push(began.elapsed().as_secs_f64() * 1000.0);
        self.milliseconds.sort_by(f64::total_cmp);
        result
    }

    /// By the total variation distance.
    fn compare(&mut self, weights: &[f64], states: &[usize]) {
        let total: f64 = weights.iter().sum();
        let mut gaps: Vec<f64> = weights.iter().map(|weight| weight / total).collect();
        states.iter().for_each(|&state| gaps[state] -= 1.0 / states.len() as f64);
        self.distances.push(gaps.iter().map(|gap| gap.abs()).sum::<f64>() / 2.0);
    }

    fn median(&self) -> f64 {
        self.milliseconds[self.milliseconds.len() / 2]
    }

    fn distance(&self) -> String {
        format!(
            "{:.2} ({:.2})",
            mean(&self.distances),
            self.distances.iter().copied().fold(0.0, f64::max)
        )
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn lay(model: &TileModel, side: u32, seeds: u64) -> Result<Runs, Error> {
    let weights: Vec<f64> = model.variants().iter().map(|variant| variant.weight()).collect();
    let (plan, mut runs) = (TilePlan::new(Size::new(side, side)), Runs::default());
    for seed in 0..seeds {
        let map =
            runs.time(|| Ok::<_, Error>(model.start(&plan, Settings::seeded(seed))?.finish()?))?;
        let states: Vec<usize> =
            map.layout().cells().filter_map(|cell| map.variant_index(cell)).collect();
        runs.compare(&weights, &states);
    }
    Ok(runs)
}

fn maps() -> Result<(), Error> {
    println!(
        "\n| example | tiles | distance (worst) | 64×64 | 512×512 | times as long |\n|---|---|---|---|---|---|"
    );
    let names: &[_] = if support::outside_data().is_some() { &MAPS } else { &["maps/village.tmx"] };
    for name in names {
        let file = support::data().join(name);
        let model = TileModel::new(&Tileset::load(&file)?)?;
        let small = lay(&model, 64, 20)?;
        print!(
            "| {} | {} | {} | {:.1} ms |",
            file.file_stem().unwrap_or_default().display(),
            model.variant_count(),
            small.distance(),
            small.median()
        );
        if !support::is_asked("small") {
            let large = lay(&model, 512, 3)?;
            print!(
                " {:.0} ms, at {} | {:.0} |",
                large.median(),
                large.distance(),
                large.median() / small.median()
            );
        }
        println!();
    }
    Ok(())
}

fn pictures() -> Result<(), Error> {
    println!("\n| sample | distance | with shares | times as long |\n|---|---|---|---|");
    let mut columns: [Vec<f64>; 3] = Default::default();
    for sample in support::samples() {
        let mut both: [Runs; 2] = Default::default();
        for (runs, is_steered) in both.iter_mut().zip([false, true]) {
            let model = sample.learn(support::options().with_match_shares(is_steered))?;
            let weights: Vec<f64> = model.patterns().map(|(_, count)| count as f64).collect();
            for seed in 0..40 {
                let picture = runs.time(|| {
                    Ok::<_, Error>(
                        model.start(Size::new(48, 48), Settings::seeded(seed))?.finish()?,
                    )
                })?;
                runs.compare(&weights, &support::patterns_in(&picture, &model));
            }
        }
        let [plain, steered] = both;
        let row = [
            mean(&plain.distances),
            mean(&steered.distances),
            mean(&steered.milliseconds) / mean(&plain.milliseconds),
        ];
        println!("| {} | {:.3} | {:.3} | {:.2} |", sample.name, row[0], row[1], row[2]);
        columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
    }
    let [plain, steered, time] = columns.map(|column| mean(&column));
    println!("| **mean** | **{plain:.3}** | **{steered:.3}** | **{time:.2}** |");
    Ok(())
}

fn main() -> Result<(), Error> {
    if !support::is_asked("pictures") {
        maps()?;
    }
    if !support::is_asked("maps") {
        pictures()?;
    }
    Ok(())
}
