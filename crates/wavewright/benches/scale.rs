//! How the solver grows with cells and patterns: `cargo bench --bench scale`.
//!
//! After `--`, any of `solved`, `growth` and `patterns` picks those parts alone. Memory is the peak
//! of the heap, from learning the sample to the finished picture.

mod support;

use std::error::Error;
use std::time::{Duration, Instant};

use peak_alloc::PeakAlloc;
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use wavewright::overlap::OverlapModel;
use wavewright::{Collapse, InputError, Picture, Rgba, Settings, Size};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Model = Result<OverlapModel<Rgba>, InputError>;

#[derive(Default)]
struct Cost {
    runs: u64,
    solved: u64,
    total: Duration,
    /// In the greediest run.
    megabytes: f64,
}

impl Cost {
    /// Adds runs on the next seeds.
    fn add(&mut self, learn: impl Fn() -> Model, side: u32, runs: u64) -> Outcome {
        for seed in self.runs..self.runs + runs {
            HEAP.reset_peak_usage();
            let (model, started) = (learn()?, Instant::now());
            let output = model.start(Size::new(side, side), Settings::seeded(seed))?.finish();
            self.total += started.elapsed();
            self.megabytes = self.megabytes.max(HEAP.peak_usage() as f64 / 1e6);
            self.solved +=
                u64::from(output.map(|output| support::patterns_in(&output, &model)).is_ok());
        }
        self.runs += runs;
        Ok(())
    }

    /// For each run, on average.
    fn seconds(&self) -> f64 {
        self.total.as_secs_f64() / self.runs as f64
    }
}

fn measure(learn: impl Fn() -> Model, side: u32, runs: u64) -> Outcome<Cost> {
    let mut cost = Cost::default();
    cost.add(learn, side, runs)?;
    Ok(cost)
}

fn solved() -> Outcome {
    println!("\n| 256×256 | solved of 20 | ms |\n|---|---|---|");
    for sample in support::samples() {
        let cost = measure(|| sample.learn(support::options()), 256, 20)?;
        println!("| {} | {} | {:.0} |", sample.name, cost.solved, cost.seconds() * 1e3);
    }
    Ok(())
}

fn growth() -> Outcome {
    println!(
        "\n| sample | 160×160, ms | 512×512, ms | times | 160×160, MB | 512×512, MB | times |"
    );
    println!("|---|---|---|---|---|---|---|");
    for sample in support::samples() {
        // In turns, so that a machine whose speed drifts treats both sizes alike.
        let (mut small, mut large) = (Cost::default(), Cost::default());
        for _ in 0..8 {
            small.add(|| sample.learn(support::options()), 160, 10)?;
            large.add(|| sample.learn(support::options()), 512, 1)?;
        }
        if small.solved < small.runs || large.solved < large.runs {
            return Err(format!("a run of {} failed", sample.name).into());
        }
        println!(
            "| {} | {:.0} | {:.0} | {:.1} | {:.1} | {:.1} | {:.1} |",
            sample.name,
            small.seconds() * 1e3,
            large.seconds() * 1e3,
            large.seconds() / small.seconds(),
            small.megabytes,
            large.megabytes,
            large.megabytes / small.megabytes
        );
    }
    Ok(())
}

/// Noise in three colours, which has 19,683 possible patterns.
fn noise(side: u32) -> Picture {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    Picture::from_fn(Size::new(side, side), |_| Rgba::hex(random.next_u32() % 3))
}

/// Overlapping boxes in five colours, as varied as a large drawing.
fn boxes(side: u32) -> Picture {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut below = |limit: u32| random.next_u32() % limit;
    let mut picture = Picture::from_fn(Size::new(side, side), |_| Rgba::hex(0));
    for _ in 0..side * side / 8 {
        let (left, top, colour) = (below(side), below(side), Rgba::hex(below(5)));
        for at in Size::new(3 + below(6), 3 + below(6)).coords() {
            picture[wavewright::Coord::new((left + at.x) % side, (top + at.y) % side)] = colour;
        }
    }
    picture
}

fn patterns() -> Outcome {
    println!("\n| 128×128 | patterns | solved of 2 | s | MB |\n|---|---|---|---|---|");
    let samples: [(_, fn(u32) -> Picture); 2] = [("boxes", boxes), ("noise", noise)];
    for (name, draw) in samples {
        let learn = |side| OverlapModel::new(&draw(side), &support::options());
        let is_enough = |&side: &u32| learn(side).is_ok_and(|model| model.pattern_count() >= 8000);
        let side = (8..512).find(is_enough).ok_or("no sample has 8,000 patterns")?;
        let cost = measure(|| learn(side), 128, 2)?;
        let (solved, seconds, megabytes) = (cost.solved, cost.seconds(), cost.megabytes);
        let count = learn(side)?.pattern_count();
        println!("| {name} | {count} | {solved} | {seconds:.1} | {megabytes:.0} |");
    }
    Ok(())
}

fn main() -> Outcome {
    let parts: [(_, fn() -> Outcome); 3] =
        [("solved", solved), ("growth", growth), ("patterns", patterns)];
    let runs_all = !parts.iter().any(|(name, _)| support::is_asked(name));
    for (name, part) in parts {
        if runs_all || support::is_asked(name) {
            part()?;
        }
    }
    Ok(())
}
