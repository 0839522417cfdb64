//! `wavewright run`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use wavewright::batch::{self, Entry};
use wavewright::files::write_atomically;
use wavewright::recipe::{Recipe, Subject};
use wavewright::{Error, InputError, Settings};

use crate::exit_code;
use crate::output::{Format, Outputs, note, say, warn};
use crate::progress::progress;
use crate::remedies::of_note;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A recipe (.ron), or a samples.xml with the folders samples and tilesets beside it
    file: PathBuf,
    /// For a recipe a .png, .svg, .json or .glb, and perhaps more; for a list a folder, which is made if need be
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    if arguments.file.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("ron")) {
        return run_recipe(arguments).map(|()| ExitCode::SUCCESS);
    }
    match &arguments.output[..] {
        [folder] => run_list(arguments, folder),
        _ => Err(InputError::new("a list is written into one folder, so give -o once").into()),
    }
}

fn run_recipe(arguments: &Arguments) -> Result<(), Error> {
    let mut recipe = Recipe::load(&arguments.file)?;
    recipe.settings = arguments.solver.over(recipe.settings);
    let formats: Vec<Format> = Format::ALL
        .into_iter()
        .filter(|format| recipe.subject.formats().contains(&format.extension()))
        .collect();
    let outputs = Outputs::check(
        &arguments.output,
        &formats,
        &[recipe.linked_files(), vec![&arguments.file]].concat(),
    )?;
    let written = match &recipe.subject {
        Subject::Tiles(level) => crate::tiles::write(level, recipe.settings, &outputs, false),
        _ => recipe
            .run_with_notes(progress(), |own| note(of_note(&own)))
            .and_then(|outcome| Ok(outputs.write(|format| outcome.export(format.extension()))?)),
    };
    written.map_err(|error| match error {
        Error::Input(error) => error.in_file(&arguments.file).into(),
        other => other,
    })
}

/// Goes on past an entry that fails, and ends with the gravest failure's exit code.
fn run_list(arguments: &Arguments, folder: &Path) -> Result<ExitCode, Error> {
    let entries = batch::load(&arguments.file)?;
    std::fs::create_dir_all(folder).map_err(|error| {
        InputError::new(format!("cannot be made a folder: {}", error.kind())).in_file(folder)
    })?;
    let settings = arguments.solver.settings();
    let mut failures = Vec::new();
    for (number, entry) in (1..).zip(&entries) {
        entry.notes().iter().for_each(warn);
        if let Err(error) = write_entry(number, entry, settings, folder) {
            say(format_args!("entry {number}, {}: {error}", entry.name()));
            failures.push(error);
        }
    }
    say(format_args!("{} of {} entries done", entries.len() - failures.len(), entries.len()));
    Ok(ExitCode::from(failures.iter().map(exit_code).max().unwrap_or(0)))
}

fn write_entry(number: u32, entry: &Entry, settings: Settings, folder: &Path) -> Result<(), Error> {
    // The name comes from a file, and must not lead out of the folder.
    let name = entry.name().replace(|letter: char| !letter.is_alphanumeric(), "_");
    for shot in 0..entry.screenshots() {
        let seed = settings.seed.wrapping_add(shot.into());
        let rendering = entry.render(settings.with_seed(seed), progress())?;
        let picture = folder.join(format!("{number:02}-{name}-{seed}.png"));
        write_atomically(&picture, &rendering.picture.to_png()?)?;
        if let Some(text) = rendering.text {
            write_atomically(picture.with_extension("txt"), text.as_bytes())?;
        }
        say(format_args!("wrote {}", picture.display()));
    }
    Ok(())
}
