//! `wavewright overlap`

use std::path::{Path, PathBuf};

use clap::Args;
use wavewright::overlap::OverlapOptions;
use wavewright::recipe::{Input, OverlapRecipe, PixelPin};
use wavewright::{Collapse, Coord, Error, Picture, Rgba, Size};

use crate::output::{Format, Outputs, note, say};
use crate::progress::progress;
use crate::remedies::of_note;
use crate::size::parse_size;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// The sample: a small PNG, BMP or GIF
    sample: PathBuf,
    /// The picture to write; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT.png")]
    output: Vec<PathBuf>,
    /// The size of the output [default: 48x48, or that of --pins]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<Size>,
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
    /// Keep the bottom of the sample at the bottom of the output; the sample is then not turned
    #[arg(long)]
    ground: bool,
    /// Fix a pixel's colour, as in 10,4=ff8800; may be given more than once
    #[arg(long, value_name = "X,Y=RRGGBB", value_parser = parse_pin)]
    pin: Vec<PixelPin>,
    /// Fix every pixel that is not transparent in this picture
    #[arg(long, value_name = "PICTURE")]
    pins: Option<PathBuf>,
    /// For a noisy sample: count colours as one if no channel differs by more than this
    #[arg(long, value_name = "TOLERANCE", num_args = 0..=1, default_value_t = 0, default_missing_value = "8")]
    merge_colours: u8,
    /// For an enlarged sample: how many times it was enlarged
    #[arg(long, value_name = "TIMES", default_value_t = 1)]
    shrink: u32,
    /// Steer towards the share that each pattern has in the sample
    #[arg(long)]
    match_shares: bool,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let inputs: Vec<&Path> =
        arguments.pins.iter().chain([&arguments.sample]).map(PathBuf::as_path).collect();
    let outputs = Outputs::check(&arguments.output, &[Format::Png], &inputs)?;
    let options = OverlapOptions::default()
        .with_n(arguments.n)
        .with_symmetry(arguments.symmetry)
        .with_periodic_input(!arguments.no_periodic_input)
        .with_periodic_output(arguments.periodic)
        .with_ground(arguments.ground)
        .with_merge_colours(arguments.merge_colours)
        .with_shrink(arguments.shrink)
        .with_match_shares(arguments.match_shares);
    let load = |file: &PathBuf| Picture::load(file).map(|picture| Input::linked(picture, file));
    let mut recipe = OverlapRecipe::new(load(&arguments.sample)?, Size::new(48, 48));
    recipe.pin_picture = arguments.pins.as_ref().map(load).transpose()?;
    recipe.size = arguments
        .size
        .or(recipe.pin_picture.as_ref().map(|pins| pins.size()))
        .unwrap_or(recipe.size);
    (recipe.options, recipe.pins) = (options, arguments.pin.clone());

    recipe.notes().iter().map(of_note).for_each(note);
    let mut run = recipe.start(arguments.solver.settings())?;
    let picture = run.finish_with_progress(progress())?;
    say(format_args!("{} patterns", run.pattern_count()));
    let is_blank =
        |picture: &Picture| picture.values().array_windows().all(|[one, next]| one == next);
    if is_blank(&picture) && !is_blank(&recipe.sample) {
        note("the result is all one colour. Try another seed, a larger size or --uniform");
    }
    Ok(outputs.write(|_| picture.to_png())?)
}

fn parse_pin(text: &str) -> Result<PixelPin, &'static str> {
    let parse = || {
        let (place, colour) = text.split_once('=')?;
        let (x, y) = place.split_once(',')?;
        let digits = Some(colour.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
        let at = Coord::new(x.trim().parse().ok()?, y.trim().parse().ok()?);
        Some(PixelPin::new(at, Rgba::hex(u32::from_str_radix(digits, 16).ok()?)))
    };
    parse().ok_or("expected a place and a colour, as in 10,4=ff8800")
}
