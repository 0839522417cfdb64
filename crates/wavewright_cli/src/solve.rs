//! The solver's flags, which every generator's command shares.

use clap::{Args, ValueEnum};
use wavewright::{Choice, Heuristic, Settings, random_seed};

use crate::output::say;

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
