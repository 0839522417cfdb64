//! `wavewright tiles`

use std::path::PathBuf;

use clap::Args;
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Error, Size};

use crate::output::{Format, Outputs, say};
use crate::size::parse_size;
use crate::solve::{SolverFlags, finish};

#[derive(Args)]
pub struct Arguments {
    /// An XML tileset, with its pictures in a folder of the same name
    tileset: PathBuf,
    /// The tiles as .json, or their pictures as .png; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The size of the output, in tiles
    #[arg(long, default_value = "24x24", value_name = "WxH", value_parser = parse_size)]
    size: Size,
    /// Use only the tiles of this subset
    #[arg(long, value_name = "NAME")]
    subset: Option<String>,
    /// Make an output that tiles seamlessly
    #[arg(long)]
    periodic: bool,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let outputs =
        Outputs::check(&arguments.output, &[Format::Json, Format::Png], &[&arguments.tileset])?;
    let mut tileset = Tileset::load(&arguments.tileset)?;
    arguments.subset.iter().try_for_each(|subset| tileset.select_subset(subset))?;
    let model = TileModel::new(&tileset)?;
    model.warnings().iter().for_each(|warning| {
        say(format_args!("warning: {}: {warning}", arguments.tileset.display()))
    });

    let plan = TilePlan::new(arguments.size).with_periodic(arguments.periodic);
    let map = finish(model.start(&plan, arguments.solver.settings())?)?;
    Ok(outputs.write(|format| match format {
        Format::Png => map.picture()?.to_png(),
        _ => Ok(map.to_json().into_bytes()),
    })?)
}
