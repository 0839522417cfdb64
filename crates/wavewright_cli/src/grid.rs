//! `wavewright grid`

use std::path::PathBuf;

use clap::Args;
use wavewright::Error;
use wavewright::growing::{Distortion, GridShape, GrowOptions, GrowingGrid};

use crate::output::{Format, Outputs, say};
use crate::progress::progress;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A grey picture: black is outside, and brighter means smaller cells
    shape: PathBuf,
    /// The grid as .json or .svg; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The least number of cells
    #[arg(long, default_value_t = GrowOptions::default().cells)]
    cells: u32,
    /// How far to blend back to a grid of equal squares
    #[arg(long, default_value_t = 0, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(0..=100))]
    straighten: u8,
    // Only the seed has an effect here, but every generator accepts these.
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let outputs =
        Outputs::check(&arguments.output, &[Format::Json, Format::Svg], &[&arguments.shape])?;
    let shape = GridShape::load(&arguments.shape)?;
    shape
        .notes()
        .iter()
        .for_each(|note| say(format_args!("warning: {}: {note}", arguments.shape.display())));

    let options = GrowOptions::default().with_cells(arguments.cells);
    let grown = GrowingGrid::new(&shape, &options, arguments.solver.settings().seed)?
        .finish_with_progress(progress());
    let grid = grown.straightened(f32::from(arguments.straighten) / 100.0);
    let Distortion { mean_skew, worst_skew, mean_stretch, area_ratio, .. } = grid.distortion();
    say(format_args!(
        "{} cells; corners are {mean_skew:.0}° off square ({worst_skew:.0}° at worst), sides \
         {mean_stretch:.1} to 1, areas up to {area_ratio:.1} to 1",
        grid.cells()
    ));
    Ok(outputs.write(|format| {
        Ok(if format == Format::Svg { grid.to_svg() } else { grid.to_json() }.into_bytes())
    })?)
}
