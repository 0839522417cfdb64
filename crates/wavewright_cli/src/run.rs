//! `wavewright run`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use wavewright::batch::{self, Entry};
use wavewright::{Error, InputError, Settings, write_atomically};

use crate::exit_code;
use crate::output::say;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A samples.xml, with the folders samples and tilesets beside it
    file: PathBuf,
    /// The folder to write into; it is made if need be
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    #[command(flatten)]
    solver: SolverFlags,
}

/// Goes on past an entry that fails, and ends with the gravest failure's exit code.
pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let entries = batch::load(&arguments.file)?;
    let folder = &arguments.output;
    std::fs::create_dir_all(folder).map_err(|error| {
        InputError::new(format!("cannot be made a folder: {}", error.kind())).in_file(folder)
    })?;
    let settings = arguments.solver.settings();
    let mut failures = Vec::new();
    for (number, entry) in (1..).zip(&entries) {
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
        let rendering = entry.render(settings.with_seed(seed))?;
        let picture = folder.join(format!("{number:02}-{name}-{seed}.png"));
        write_atomically(&picture, &rendering.picture.to_png()?)?;
        if let Some(text) = rendering.text {
            write_atomically(picture.with_extension("txt"), text.as_bytes())?;
        }
        say(format_args!("wrote {}", picture.display()));
    }
    Ok(())
}
