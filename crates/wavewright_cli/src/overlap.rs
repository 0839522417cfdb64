//! `wavewright overlap`

use std::path::PathBuf;

use clap::Args;
use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::{Collapse, Coord, Error, Picture, Rgba, Size};

use crate::output::{Format, Outputs, say};
use crate::progress::progress;
use crate::size::parse_size;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// The sample: a small PNG, BMP or GIF
    sample: PathBuf,
    /// The picture to write; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT.png")]
    output: Vec<PathBuf>,
    /// The size of the output
    #[arg(long, default_value = "48x48", value_name = "WxH", value_parser = parse_size)]
    size: Size,
    /// The side of a pattern, from 1 to 8
    #[arg(long, default_value_t = OverlapOptions::default().n)]
    n: u32,
    /// How many turns and mirror images of each pattern count, from 1 to 8
    #[arg(long, default_value_t = OverlapOptions::default().symmetry)]
    symmetry: u8,
    /// Make an output that tiles seamlessly
    #[arg(long)]
    periodic: bool,
    /// Do not wrap around the sample's edges
    #[arg(long)]
    no_periodic_input: bool,
    /// Keep the bottom of the sample at the bottom of the output
    #[arg(long)]
    ground: bool,
    /// Fix a pixel's colour, as in 10,4=ff8800; may be given more than once
    #[arg(long, value_name = "X,Y=RRGGBB", value_parser = parse_pin)]
    pin: Vec<Pin>,
    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(Clone)]
struct Pin {
    at: Coord,
    colour: Rgba,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let outputs = Outputs::check(&arguments.output, &[Format::Png], &[&arguments.sample])?;
    let options = OverlapOptions::default()
        .with_n(arguments.n)
        .with_symmetry(arguments.symmetry)
        .with_periodic_input(!arguments.no_periodic_input)
        .with_periodic_output(arguments.periodic)
        .with_ground(arguments.ground);
    let sample = Picture::load(&arguments.sample)?;
    let model =
        OverlapModel::new(&sample, &options).map_err(|error| error.in_file(&arguments.sample))?;

    let mut run = model.start(arguments.size, arguments.solver.settings())?;
    for pin in &arguments.pin {
        run.pin(pin.at, &pin.colour)?;
    }
    let picture = run.finish_with_progress(progress())?;
    say(format_args!("{} patterns", model.pattern_count()));
    Ok(outputs.write(|_| picture.to_png())?)
}

fn parse_pin(text: &str) -> Result<Pin, &'static str> {
    let parse = || {
        let (place, colour) = text.split_once('=')?;
        let (x, y) = place.split_once(',')?;
        let digits = Some(colour.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
        let at = Coord::new(x.trim().parse().ok()?, y.trim().parse().ok()?);
        Some(Pin { at, colour: Rgba::hex(u32::from_str_radix(digits, 16).ok()?) })
    };
    parse().ok_or("expected a place and a colour, as in 10,4=ff8800")
}
