//! The `wavewright` command.

mod behaviours;
mod check;
mod constraints;
mod examples;
mod file_names;
mod grid;
mod kit;
mod output;
mod overlap;
mod paths;
mod plan;
mod progress;
mod remedies;
mod run;
mod size;
mod solve;
mod survey;
mod tiles;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use wavewright::Error;

use crate::examples::examples;

/// Wave Function Collapse: levels from tiles, pictures from samples, patrol routes and behaviour trees.
#[derive(Parser)]
#[command(name = "wavewright", version, after_help = examples(None))]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a picture in which every small window also occurs in a sample
    #[command(after_help = examples(Some("overlap")))]
    Overlap(overlap::Arguments),
    /// Fill a level with routes like the one in a sketch
    #[command(after_help = examples(Some("paths")))]
    Paths(paths::Arguments),
    /// Lay out the tiles of a tileset
    #[command(after_help = examples(Some("tiles")))]
    Tiles(Box<tiles::Arguments>),
    /// Make a level for each of many seeds, and report how they turn out
    #[command(after_help = examples(Some("survey")))]
    Survey(Box<survey::Arguments>),
    /// Make a tileset of a kit of glTF models, with sockets from their sides
    #[command(after_help = examples(Some("import")))]
    Import(kit::Import),
    /// Write each tile of a tileset as a model of its own
    #[command(after_help = examples(Some("export")))]
    Export(kit::Export),
    /// Fit an irregular grid of quads to a shape
    #[command(after_help = examples(Some("grid")))]
    Grid(grid::Arguments),
    /// Collapse behaviour trees from a set of blocks
    #[command(after_help = examples(Some("behaviours")))]
    Behaviours(behaviours::Arguments),
    /// Make what a recipe describes, or every picture that a samples.xml lists
    #[command(after_help = examples(Some("run")))]
    Run(run::Arguments),
    /// Explain what is wrong with a tileset, a block set, a recipe, a samples.xml, a .map or a sketch
    #[command(after_help = examples(Some("check")))]
    Check(check::Arguments),
}

fn main() -> ExitCode {
    let done = |()| ExitCode::SUCCESS;
    let outcome = match Arguments::parse().command {
        Command::Overlap(arguments) => overlap::run(&arguments).map(done),
        Command::Paths(arguments) => paths::run(&arguments).map(done),
        Command::Tiles(arguments) => tiles::run(&arguments).map(done),
        Command::Survey(arguments) => survey::run(&arguments),
        Command::Import(arguments) => kit::import(&arguments).map(done),
        Command::Export(arguments) => kit::export(&arguments).map(done),
        Command::Grid(arguments) => grid::run(&arguments).map(done),
        Command::Behaviours(arguments) => behaviours::run(&arguments).map(done),
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::run(&arguments).map(done),
    };
    outcome.unwrap_or_else(|error| {
        output::say(format_args!("error: {}", remedies::of_error(&error)));
        ExitCode::from(exit_code(&error))
    })
}

fn exit_code(error: &Error) -> u8 {
    if matches!(error, Error::Unsolved(_)) { 1 } else { 2 }
}
