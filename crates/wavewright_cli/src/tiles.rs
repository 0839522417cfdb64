//! `wavewright tiles`

use std::path::{Path, PathBuf};

use clap::Args;
use wavewright::recipe::{Input, Outcome, TilesRecipe};
use wavewright::tiles::Tileset;
use wavewright::{Error, Settings};

use crate::constraints::ConstraintFlags;
use crate::output::{Format, Outputs, warn};
use crate::progress::progress;
use crate::size::{Extent, parse_extent};
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A RON tileset, or an XML one with its pictures in a folder of the same name
    tileset: PathBuf,
    /// The tiles as .json, a picture as .png, or a scene as .glb; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The size of the output, in tiles; tiles that stack get 5 layers unless told
    #[arg(long, default_value = "24x24", value_name = "WxH[xLAYERS]", value_parser = parse_extent)]
    size: Extent,
    /// Use only the tiles of this subset
    #[arg(long, value_name = "NAME")]
    subset: Option<String>,
    /// Dress the tiles in this look
    #[arg(long, value_name = "NAME")]
    look: Option<String>,
    /// Make an output that tiles seamlessly
    #[arg(long)]
    periodic: bool,
    /// Bend the level into a grid that grows in this grey picture
    #[arg(long, value_name = "PICTURE")]
    shape: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let pictures = [&arguments.shape, &arguments.constraints.density].into_iter().flatten();
    let inputs: Vec<&Path> = pictures.chain([&arguments.tileset]).map(PathBuf::as_path).collect();
    let outputs =
        Outputs::check(&arguments.output, &[Format::Json, Format::Png, Format::Glb], &inputs)?;
    let Extent { size, layers } = arguments.size;
    let mut level = TilesRecipe::new(Input::made(Tileset::load(&arguments.tileset)?), size);
    level.layers = layers.unwrap_or(level.tileset.usual_layers());
    level.periodic = arguments.periodic;
    level.choices.subset.clone_from(&arguments.subset);
    level.choices.look.clone_from(&arguments.look);
    level.shape = arguments.shape.as_ref().map(Input::load).transpose()?;
    arguments.constraints.add_to(&mut level)?;
    write(&level, arguments.solver.settings(), &outputs)
}

pub fn write(level: &TilesRecipe, settings: Settings, outputs: &Outputs) -> Result<(), Error> {
    let run = level.start(&Default::default(), settings)?;
    if outputs.include(Format::Png) {
        run.check_picture()?;
    }
    let outcome = Outcome::Tiles(run.finish_with_progress(progress(), warn)?);
    Ok(outputs.write(|format| outcome.export(format.extension()))?)
}
