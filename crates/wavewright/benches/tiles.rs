//! Times tile levels with constraints: `cargo bench -p wavewright --bench tiles`.

use std::path::Path;
use std::time::Instant;

use wavewright::tiles::constraints::{Chisel, Connected, Density, Mirror};
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, Picture, Settings, Size};

const SEEDS: u64 = 20;

fn main() -> Result<(), Error> {
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets");
    let halls = Picture::load(assets.join("densities/halls.png"))?.brightness();
    let square = |side| TilePlan::new(Size::new(side, side));
    let ends = |side: u32| [[2, 2], [side - 3, side - 3]];
    let dense = |side| square(side).with(Density::of_floor("floor", halls.clone()));
    let mirrored = |side| square(side).with(Mirror::left_right()).with(Connected::everywhere());
    let cases = [
        ("cave", "50×50, density, two points joined", dense(50).with(Connected::points(ends(50)))),
        ("cave", "256×256, no constraint", square(256)),
        ("cave", "256×256, chiselled", square(256).with(Chisel::new("floor", ends(256)))),
        (
            "cave",
            "256×256, density, all joined",
            dense(256).with(Connected::points(ends(256)).and_everywhere()),
        ),
        ("cave", "48×48, mirrored and all joined", mirrored(48)),
        ("cave", "152×152, mirrored and all joined", mirrored(152)),
        ("town", "14×14×5", square(14).with_layers(5)),
        ("town", "40×40×6", square(40).with_layers(6)),
    ];
    println!(
        "| tileset | level | solved | median | slowest | restarts |\n|---|---|---|---|---|---|"
    );
    for (tileset, level, plan) in cases {
        let model =
            TileModel::new(&Tileset::load(assets.join(format!("tilesets/{tileset}.ron")))?)?;
        let (mut times, mut solved, mut restarts) = (Vec::new(), 0, 0);
        for seed in 0..SEEDS {
            let began = Instant::now();
            let mut run = model.start(&plan, Settings::seeded(seed))?;
            solved += u32::from(run.finish().is_ok());
            times.push(began.elapsed().as_secs_f64() * 1e3);
            restarts += run.stats().restarts;
        }
        times.sort_unstable_by(f64::total_cmp);
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        println!(
            "| {tileset} | {level} | {solved} of {SEEDS} | {median:.1} ms | {slowest:.1} ms | \
             {restarts} |"
        );
    }
    Ok(())
}
