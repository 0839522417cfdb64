//! Times the overlapping model beside the `wfc` crate: `cargo bench -p wavewright`.
//!
//! `WAVEWRIGHT_DATA` names a folder whose `samples/` holds the twelve samples below. Without it,
//! the project's own samples are used. Sides can be given as arguments; the default is `48 128`.

use std::collections::HashSet;
use std::error::Error;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rand_08::{SeedableRng, rngs::SmallRng};
use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::{Collapse, Coord, Grid, Picture, Rgba, Settings, Size};
use wfc::overlapping::OverlappingPatterns;
use wfc::{GlobalStats, Orientation, RunOwn};

const N: u32 = 3;
/// The geometric mean below which the benchmark fails.
const TARGET: f64 = 3.0;

struct Sample {
    name: &'static str,
    symmetry: u8,
}

const fn sample(name: &'static str, symmetry: u8) -> Sample {
    Sample { name, symmetry }
}

const TWELVE: [Sample; 12] = [
    sample("Hogs", 8),
    sample("Village", 2),
    sample("Knot", 8),
    sample("Rooms", 8),
    sample("Dungeon", 8),
    sample("Flowers", 2),
    sample("Sewers", 8),
    sample("Town", 8),
    sample("Skyline", 2),
    sample("Cat", 2),
    sample("Office2", 8),
    sample("Lake", 8),
];
const OWN: [Sample; 2] = [sample("islands", 8), sample("maze", 8)];

struct Rival {
    patterns: OverlappingPatterns<Rgba>,
    rules: GlobalStats,
}

impl Rival {
    fn learn(sample: &Picture, symmetry: u8) -> Self {
        let size = wfc::Size::new(sample.size().width, sample.size().height);
        let grid = grid_2d::Grid::new_fn(size, |at| sample[Coord::new(at.x as u32, at.y as u32)]);
        let mirrored = [Orientation::Original, Orientation::DiagonallyFlippedClockwise90];
        let views: &[_] = if symmetry == 2 { &mirrored } else { &wfc::orientation::ALL };
        let patterns = OverlappingPatterns::new(grid, NonZeroU32::new(N).unwrap(), views);
        Self { rules: patterns.global_stats(), patterns }
    }

    fn solve(&self, size: Size, seed: u64) -> Option<Picture> {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut run = RunOwn::new(wfc::Size::new(size.width, size.height), &self.rules, &mut rng);
        run.collapse(&mut rng).ok()?;
        Some(Grid::from_fn(size, |at| {
            let chosen = run.wave_cell_ref(wfc::Coord::new(at.x as i32, at.y as i32));
            *self.patterns.pattern_top_left_value(chosen_pattern(&chosen))
        }))
    }
}

fn chosen_pattern(cell: &wfc::WaveCellRef) -> wfc::PatternId {
    match cell.enumerate_compatible_pattern_weights() {
        wfc::EnumerateCompatiblePatternWeights::CompatiblePatternsWithWeights(mut left) => {
            left.next().unwrap().0
        }
        _ => panic!("a collapsed cell has one weighted pattern"),
    }
}

#[derive(Default)]
struct Timing {
    total: Duration,
    solved: u32,
}

impl Timing {
    /// Runs one attempt, and checks outside the clock that every window of its output is known.
    fn record(&mut self, known: &HashSet<Picture>, attempt: impl FnOnce() -> Option<Picture>) {
        let started = Instant::now();
        let output = attempt();
        self.total += started.elapsed();
        let Some(output) = output else { return };
        let size = output.size();
        for corner in size.coords() {
            let window = Grid::from_fn(Size::new(N, N), |at| {
                output[Coord::new((corner.x + at.x) % size.width, (corner.y + at.y) % size.height)]
            });
            assert!(known.contains(&window), "the window at {corner} is not in the sample");
        }
        self.solved += 1;
    }

    /// With nothing solved, the whole time stands in: less than the truth, which flatters that side.
    fn ms_per_output(&self) -> f64 {
        self.total.as_secs_f64() * 1000.0 / f64::from(self.solved.max(1))
    }
}

fn compare(file: &Path, sample: &Sample, size: Size, seeds: u64) -> Result<f64, Box<dyn Error>> {
    let picture = Picture::load(file)?;
    let options = OverlapOptions::default()
        .with_n(N)
        .with_symmetry(sample.symmetry)
        .with_periodic_output(true);
    let model = OverlapModel::learn(&picture, &options)?;
    let rival = Rival::learn(&picture, sample.symmetry);
    let known = model.patterns().map(|(pattern, _)| pattern).collect();

    let (mut ours, mut theirs) = (Timing::default(), Timing::default());
    for seed in 0..seeds {
        ours.record(&known, || model.start(size, Settings::seeded(seed)).ok()?.finish().ok());
        theirs.record(&known, || rival.solve(size, seed));
    }
    let ratio = theirs.ms_per_output() / ours.ms_per_output();
    println!(
        "| {} | {} | {:.1} | {}/{seeds} | {:.1} | {}/{seeds} | {ratio:.1} |",
        sample.name,
        model.pattern_count(),
        ours.ms_per_output(),
        ours.solved,
        theirs.ms_per_output(),
        theirs.solved
    );
    Ok(ratio)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (folder, samples): (PathBuf, &[Sample]) = match std::env::var_os("WAVEWRIGHT_DATA") {
        Some(data) => (data.into(), &TWELVE),
        None => (Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets"), &OWN),
    };
    let mut sides: Vec<u32> =
        std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if sides.is_empty() {
        sides = vec![48, 128];
    }
    for side in sides {
        println!(
            "\n{side}x{side}\n| sample | patterns | ours, ms | solved | wfc, ms | solved | times as fast |"
        );
        let seeds = if side <= 64 { 20 } else { 6 };
        let mut log_sum = 0.0;
        for sample in samples {
            let file = folder.join(format!("samples/{}.png", sample.name));
            log_sum += compare(&file, sample, Size::new(side, side), seeds)?.ln();
        }
        let mean = (log_sum / samples.len() as f64).exp();
        println!("geometric mean: {mean:.1} times as fast");
        if mean < TARGET {
            return Err(format!("under the target of {TARGET}").into());
        }
    }
    Ok(())
}
