//! `wavewright paths`

use std::path::PathBuf;

use clap::Args;
use wavewright::paths::{Drawing, Level, PathModel, PathOptions, Route, RouteOptions, Sketch};
use wavewright::{Collapse, Error, InputError};

use crate::output::{Format, Outputs, note, say, warn};
use crate::progress::progress;
use crate::remedies::of_note;
use crate::solve::SolverFlags;

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// One example of a route: black is path, #a52a2a obstacle, white free, other colours stretch
    sketch: PathBuf,
    /// A Moving AI .map file, or a picture with obstacles in #a52a2a
    level: PathBuf,
    /// The routes as .json or .svg, or the collapsed level as .png; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// Accept only the obstacle shapes that the sketch shows
    #[arg(long)]
    no_masks: bool,
    /// Do not turn or mirror the sketch
    #[arg(long)]
    no_symmetry: bool,
    /// Wrap around the sketch's edges
    #[arg(long)]
    periodic_input: bool,
    /// Wrap around the level's edges
    #[arg(long)]
    periodic: bool,
    /// Force stretch around free-standing obstacles, so that routes go around them
    #[arg(long)]
    encircle: bool,
    /// Allow no stretch along obstacles that are joined to the level's edge
    #[arg(long)]
    clear_boundary: bool,
    /// Steer towards the share that each pattern has in the sketch
    #[arg(long)]
    match_shares: bool,
    #[command(flatten)]
    routes: RouteFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Routes (distances are in cells)")]
struct RouteFlags {
    /// Drop shorter paths; 0 keeps all
    #[arg(long, value_name = "LENGTH", default_value_t = RouteOptions::default().min_length)]
    min_length: f32,
    /// Drop longer paths
    #[arg(long, value_name = "LENGTH")]
    max_length: Option<f32>,
    /// Drop paths with fewer turns
    #[arg(long, value_name = "TURNS", default_value_t = 0)]
    min_turns: usize,
    /// Drop paths with more turns
    #[arg(long, value_name = "TURNS")]
    max_turns: Option<usize>,
    /// Drop paths around fewer obstacles
    #[arg(long, value_name = "OBSTACLES", default_value_t = 0)]
    min_enclosed: usize,
    /// Drop paths around more obstacles
    #[arg(long, value_name = "OBSTACLES")]
    max_enclosed: Option<usize>,
    /// How far simplifying may move a path; 0 turns it off
    #[arg(long, value_name = "TOLERANCE", default_value_t = RouteOptions::default().simplify)]
    simplify: f32,
    /// Rounds of corner cutting, at most 8; 0 turns it off
    #[arg(long, value_name = "ROUNDS", default_value_t = RouteOptions::default().smooth)]
    smooth: u32,
    /// The agent's radius: no route comes closer to an obstacle
    #[arg(long, default_value_t = RouteOptions::default().agent_radius)]
    radius: f32,
}

impl RouteFlags {
    fn options(&self) -> RouteOptions {
        RouteOptions::default()
            .with_min_length(self.min_length)
            .with_max_length(self.max_length)
            .with_min_turns(self.min_turns)
            .with_max_turns(self.max_turns)
            .with_min_enclosed(self.min_enclosed)
            .with_max_enclosed(self.max_enclosed)
            .with_simplify(self.simplify)
            .with_smooth(self.smooth)
            .with_agent_radius(self.radius)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let formats = [Format::Json, Format::Png, Format::Svg];
    let outputs =
        Outputs::check(&arguments.output, &formats, &[&arguments.sketch, &arguments.level])?;
    let route_options = arguments.routes.options();
    route_options.check()?;
    let options = PathOptions::default()
        .with_masks(!arguments.no_masks)
        .with_symmetry(!arguments.no_symmetry)
        .with_periodic_input(arguments.periodic_input)
        .with_periodic_output(arguments.periodic)
        .with_encircle(arguments.encircle)
        .with_clear_boundary(arguments.clear_boundary)
        .with_match_shares(arguments.match_shares);

    let sketch = Sketch::load(&arguments.sketch)?;
    let level = Level::load(&arguments.level)?;
    for (file, notes) in [(&arguments.sketch, sketch.notes()), (&arguments.level, level.notes())] {
        notes.iter().for_each(|note| say(format_args!("note: {}: {note}", file.display())));
    }

    let drawing = PathModel::new(&sketch, &options)?
        .start(&level, arguments.solver.settings())?
        .finish_with_progress(progress())?;
    let routes = drawing.routes(&route_options)?;
    report(&drawing, &routes)?;
    Ok(outputs.write(|format| match format {
        Format::Png => drawing.picture().to_png(),
        Format::Svg => Ok(drawing.to_svg(&routes).into_bytes()),
        _ => Ok(drawing.to_json(&routes).into_bytes()),
    })?)
}

fn report(drawing: &Drawing, routes: &[Route]) -> Result<(), InputError> {
    let drawn = drawing.routes(&RouteOptions::unprocessed())?.len();
    say(format_args!(
        "{} patterns, {} paths kept of {drawn} drawn",
        drawing.pattern_count(),
        routes.len()
    ));
    drawing.notes(routes).iter().map(of_note).for_each(if routes.is_empty() { warn } else { note });
    Ok(())
}
