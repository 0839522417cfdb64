//! The `wavewright` command.

mod output;
mod overlap;
mod paths;
mod solve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use wavewright::Error;

const EXAMPLES: &str = "\
Examples:
  wavewright overlap sample.png -o big.png --size 96x96 --periodic
  wavewright paths sketch.png level.map -o routes.json -o routes.svg --seed 7

Exit codes: 0 done, 1 no solution exists or none was found, 2 bad input.";

/// Wave Function Collapse: more of a sample picture, or patrol routes from a sketch.
#[derive(Parser)]
#[command(name = "wavewright", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a picture in which every small window also occurs in a sample
    Overlap(overlap::Arguments),
    /// Fill a level with routes like the one in a sketch
    Paths(paths::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Overlap(arguments) => overlap::run(&arguments),
        Command::Paths(arguments) => paths::run(&arguments),
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    output::say(format_args!("error: {error}"));
    ExitCode::from(if matches!(error, Error::Unsolved(_)) { 1 } else { 2 })
}
