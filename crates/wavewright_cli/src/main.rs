//! The `wavewright` command.

mod behaviours;
mod check;
mod grid;
mod output;
mod overlap;
mod paths;
mod run;
mod size;
mod solve;
mod tiles;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use wavewright::Error;

const EXAMPLES: &str = "\
Examples:
  wavewright overlap sample.png -o big.png --size 96x96 --periodic
  wavewright paths sketch.png level.map -o routes.json -o routes.svg --seed 7
  wavewright tiles tileset.xml -o level.png -o level.json --size 40x30
  wavewright tiles cave.ron -o cave.glb --shape pebble.png --connect 2,2 --connect 21,21
  wavewright check town.ron
  wavewright grid shape.png -o grid.svg --cells 900
  wavewright behaviours blocks.ron -o trees.svg --count 6
  wavewright run recipe.ron -o level.glb
  wavewright run samples.xml -o pictures

Exit codes: 0 done, 1 no solution exists or none was found, 2 bad input.";

/// Wave Function Collapse: levels from tiles, pictures from samples, patrol routes and behaviour trees.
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
    /// Lay out the tiles of a tileset
    Tiles(tiles::Arguments),
    /// Fit an irregular grid of quads to a shape
    Grid(grid::Arguments),
    /// Collapse behaviour trees from a set of blocks
    Behaviours(behaviours::Arguments),
    /// Make what a recipe describes, or every picture that a samples.xml lists
    Run(run::Arguments),
    /// Explain what is wrong with a tileset, a block set, a recipe or a sketch
    Check(check::Arguments),
}

fn main() -> ExitCode {
    let done = |()| ExitCode::SUCCESS;
    let outcome = match Arguments::parse().command {
        Command::Overlap(arguments) => overlap::run(&arguments).map(done),
        Command::Paths(arguments) => paths::run(&arguments).map(done),
        Command::Tiles(arguments) => tiles::run(&arguments).map(done),
        Command::Grid(arguments) => grid::run(&arguments).map(done),
        Command::Behaviours(arguments) => behaviours::run(&arguments).map(done),
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::run(&arguments).map(done),
    };
    outcome.unwrap_or_else(|error| {
        output::say(format_args!("error: {error}"));
        ExitCode::from(exit_code(&error))
    })
}

fn exit_code(error: &Error) -> u8 {
    if matches!(error, Error::Unsolved(_)) { 1 } else { 2 }
}
