//! What every generator's command shares: the solver's flags, and a run with a progress bar.

use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use wavewright::{Choice, Collapse, Heuristic, Settings, Status, Unsolved, random_seed};

use crate::output::say;

const WORK_BETWEEN_UPDATES: u64 = 200_000;
/// Shorter runs finish without a bar flashing by.
const QUIET_TIME: Duration = Duration::from_millis(300);

#[derive(Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverFlags {
    /// The same seed gives the same result [default: a random one, which is printed]
    #[arg(long)]
    seed: Option<u64>,
    /// Which cell to decide next [default: entropy]
    #[arg(long, value_enum, ignore_case = true)]
    heuristic: Option<HeuristicName>,
    /// Give every pattern the same weight, however often it occurs
    #[arg(long)]
    uniform: bool,
    /// How often to start over before giving up [default: 10]
    #[arg(long, value_name = "TIMES")]
    restarts: Option<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum HeuristicName {
    /// The one with the least entropy
    Entropy,
    /// The one with the fewest options
    Mrv,
    /// The first in reading order
    Scanline,
}

impl SolverFlags {
    /// Picks and prints a seed if none was given.
    pub fn settings(&self) -> Settings {
        let seed = self.seed.unwrap_or_else(|| {
            let seed = random_seed();
            say(format_args!("seed {seed}"));
            seed
        });
        self.over(Settings::seeded(seed))
    }

    /// Changes only what a flag is given for.
    pub fn over(&self, settings: Settings) -> Settings {
        let heuristic = self.heuristic.map_or(settings.heuristic, |name| match name {
            HeuristicName::Entropy => Heuristic::Entropy,
            HeuristicName::Mrv => Heuristic::FewestOptions,
            HeuristicName::Scanline => Heuristic::Scanline,
        });
        settings
            .with_seed(self.seed.unwrap_or(settings.seed))
            .with_heuristic(heuristic)
            .with_choice(if self.uniform { Choice::Uniform } else { settings.choice })
            .with_restarts(self.restarts.unwrap_or(settings.restarts))
    }
}

/// Finishes a run, with a progress bar if it takes long and standard error is a terminal.
pub fn finish<Run: Collapse>(mut run: Run) -> Result<Run::Output, Unsolved> {
    let started = Instant::now();
    let style = ProgressStyle::with_template("{bar:40} {percent}% {elapsed} {msg}")
        .expect("the template is valid");
    let bar = ProgressBar::new(run.stats().cells as u64).with_style(style);
    while run.advance(WORK_BETWEEN_UPDATES) == Status::Running {
        if started.elapsed() > QUIET_TIME {
            let stats = run.stats();
            bar.set_position(stats.decided as u64);
            bar.set_message(format!("{} patches, {} restarts", stats.patches, stats.restarts));
        }
    }
    bar.finish_and_clear();
    run.finish()
}
