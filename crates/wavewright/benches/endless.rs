//! What an endless level costs beside a finite one, how varied it is, and how quickly a level is restored.

#[expect(dead_code, reason = "it needs no sample")]
mod support;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use wavewright::tiles::{EndlessLevel, SavedLevel, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, Settings, Size};

const SEEDS: u64 = 3;
const OWN: [&str; 8] = [
    "tilesets/cave.ron",
    "tilesets/arena.ron",
    "tilesets/isles.ron",
    "tilesets/ink.ron",
    "tilesets/meadow.ron",
    "tilesets/town.ron",
    "kits/downs/tileset.ron",
    "maps/village.tmx",
];
const OUTSIDE: [&str; 4] = ["Castle", "Circuit", "Knots", "Summer"];

fn own(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets").join(name)
}

/// The median time over the seeds, and the last result.
fn timed<T>(mut work: impl FnMut(Settings) -> Result<T, Error>) -> Result<(Duration, T), Error> {
    let mut runs = Vec::new();
    for seed in 0..SEEDS {
        let began = Instant::now();
        let result = work(Settings::seeded(seed))?;
        runs.push((began.elapsed(), result));
    }
    runs.sort_by_key(|&(time, _)| time);
    Ok(runs.swap_remove(runs.len() / 2))
}

fn kinds(map: &TileMap) -> usize {
    map.cells().collect::<HashSet<_>>().len()
}

fn compare(file: &Path) -> Result<String, Error> {
    let model = TileModel::new(&Tileset::load(file)?)?;
    let layers = model.tileset().usual_layers();
    let size = if layers > 1 { Size::new(96, 96) } else { Size::new(384, 384) };
    let plan = TilePlan::new(size).with_layers(layers);
    let window = |threads| {
        timed(|settings| {
            let level = EndlessLevel::new(&model, &plan, settings)?;
            Ok((
                level.window_on_threads([-1_000_000_000, 1_000_000_000], size, threads)?,
                level.block_counts(),
            ))
        })
    };
    let ((one, (endless, blocks)), (two, _)) = (window(1)?, window(2)?);
    let (finite_time, finite) = timed(|settings| Ok(model.start(&plan, settings)?.finish()?))?;
    Ok(format!(
        "{:.2} | {:.1} | {:.2} | {} | {} | {} of {}",
        one.as_secs_f64() * 1e6 / endless.layout().cell_count() as f64,
        one.div_duration_f64(finite_time),
        one.div_duration_f64(two),
        kinds(&endless),
        kinds(&finite),
        blocks.failed,
        blocks.failed + blocks.solved,
    ))
}

fn restoring() -> Result<(), Error> {
    let (model, plan) =
        (TileModel::new(&Tileset::load(own(OWN[0]))?)?, TilePlan::new(Size::new(256, 256)));
    let text = model.start(&plan, Settings::seeded(1))?.finish()?.save().to_ron();
    let (time, _) =
        timed(|_| Ok(model.restore(&plan, &SavedLevel::decode(text.as_bytes(), "cave.ron")?)?))?;
    println!(
        "\nA cave of 256×256 is saved in {} kB, and restored in {:.1} ms.",
        text.len() / 1000,
        time.as_secs_f64() * 1e3
    );
    Ok(())
}

fn main() -> Result<(), Error> {
    println!(
        "| tiles | µs a cell | times a finite level's | two threads, times as fast | variants used | in a finite level | blocks that failed |"
    );
    println!("|---|---|---|---|---|---|---|");
    let outside = support::outside_data()
        .into_iter()
        .flat_map(|data| OUTSIDE.map(|name| data.join(format!("tilesets/{name}.xml"))));
    for file in outside.chain(OWN.map(own)) {
        let named =
            if file.ends_with("tileset.ron") { file.parent().unwrap_or(&file) } else { &file };
        let row = compare(&file).unwrap_or_else(|error| error.to_string());
        println!("| {} | {row} |", named.file_stem().unwrap_or_default().display());
    }
    restoring()
}
