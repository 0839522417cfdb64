//! `wavewright survey`

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Instant;

use clap::Args;
use wavewright::files::RonKind;
use wavewright::recipe::{
    Measure, Recipe, Requirement, Subject, Survey, SurveyOptions, TilesRecipe,
};
use wavewright::{Error, InputError, Settings};

use crate::output::{Format, Outputs, say};
use crate::progress::with_progress;
use crate::solve::SolverFlags;
use crate::tiles::LevelFlags;

const FAILURES_TOLD: usize = 5;

#[derive(Args)]
pub struct Arguments {
    /// The report as .json, or a contact sheet with a plot as .png; may be given more than once
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The first and the last seed
    #[arg(long, value_name = "A..B", default_value = "1..100", value_parser = parse_seeds, conflicts_with = "seed")]
    seeds: RangeInclusive<u64>,
    /// End with exit code 1 unless this holds: solved=99%, or bounds for each level such as walk=60.. or dead_ends=1..4
    #[arg(long, value_name = "MEASURE=A..B")]
    require: Vec<Requirement>,
    /// The two measures to plot, of walk, dead_ends, open_share, areas, rooms, jumps, enemies and milliseconds
    #[arg(long, value_name = "X,Y", default_value = "walk,open_share", value_parser = parse_plot)]
    plot: [Measure; 2],
    #[command(flatten)]
    level: LevelFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

fn parse_seeds(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match [first, last.trim_start_matches('=')].map(|own| own.trim().parse()) {
        [Ok(first), Ok(last)] if first <= last => Ok(first..=last),
        _ => Err("expected a first and a last seed, as in 1..100"),
    }
}

fn parse_plot(text: &str) -> Result<[Measure; 2], InputError> {
    let (across, up) = text
        .split_once(',')
        .ok_or_else(|| InputError::new("expected two measures, as in walk,dead_ends"))?;
    Ok([across.parse()?, up.parse()?])
}

/// From a recipe or from a tileset, with the flags put in, and the files that it links to.
fn level(flags: &LevelFlags) -> Result<(TilesRecipe, Settings, Vec<PathBuf>), InputError> {
    match &flags.tileset[..] {
        [file] if is_recipe(file)? => {
            let recipe = Recipe::load(file)?;
            let linked = recipe.linked_files().into_iter().map(PathBuf::from).collect();
            let Subject::Tiles(mut level) = recipe.subject else {
                return Err(
                    InputError::new("only a recipe for tiles can be surveyed").in_file(file)
                );
            };
            flags.change(&mut level)?;
            Ok((level, recipe.settings, linked))
        }
        _ => Ok((flags.recipe()?, Settings::default(), Vec::new())),
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let (level, settings, linked) = level(&arguments.level)?;
    let inputs = [arguments.level.inputs(), linked.iter().map(PathBuf::as_path).collect()].concat();
    let outputs = Outputs::check(&arguments.output, &[Format::Json, Format::Png], &inputs)?;
    let mut options =
        SurveyOptions::new(arguments.seeds.clone()).with_clock(Some(|| START.elapsed()));
    if !outputs.include(Format::Png) {
        options.thumbnails = 0;
    }
    let stage = level.survey(&Default::default(), arguments.solver.over(settings), &options);
    let survey = with_progress(stage.with_threads(level.threads))?;
    tell(&survey);
    outputs.write(|format| match format {
        Format::Png => survey.contact_sheet(arguments.plot).to_png(),
        _ => Ok(survey.to_json().into()),
    })?;
    let broken: Vec<String> =
        arguments.require.iter().filter_map(|own| survey.check(own)).collect();
    broken.iter().for_each(|how| say(format_args!("error: {how}")));
    Ok(ExitCode::from(u8::from(!broken.is_empty())))
}

fn tell(survey: &Survey) {
    say(format_args!("{} of {} seeds solved", survey.solved(), survey.seeds.len()));
    let failures = survey.seeds.iter().filter_map(|own| Some((own.seed, own.failure.as_ref()?)));
    for (seed, failure) in failures.take(FAILURES_TOLD) {
        say(format_args!("seed {seed}: {}", failure.lines().next().unwrap_or_default()));
    }
    if survey.solved() > 0 {
        say(format_args!(
            "{:12} {:>9} {:>9} {:>9} {:>9} {:>9}",
            "", "least", "10%", "median", "90%", "most"
        ));
    }
    for (measure, own) in Measure::ALL.iter().filter_map(|&own| Some((own, survey.spread(own)?))) {
        let decimals = match measure {
            Measure::OpenShare => 2,
            Measure::Milliseconds => 1,
            _ => 0,
        };
        let values = [own.least, own.low, own.median, own.high, own.most]
            .map(|value| format!("{value:9.decimals$}"));
        say(format_args!("{measure:12} {}", values.join(" ")));
    }
}

fn is_recipe(file: &Path) -> Result<bool, InputError> {
    let is_ron = file.extension().is_some_and(|own| own.eq_ignore_ascii_case("ron"));
    Ok(is_ron && RonKind::of_file(file)? == RonKind::Recipe)
}
