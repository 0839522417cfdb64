use std::path::{Path, PathBuf};

use bevy_wavewright::wavewright::InputError;
use clap::{Parser, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  wavewright-demo
  wavewright-demo --scene paths --sketch sketch.png --level level.map --seed 7
  wavewright-demo --headless --report report.json --screenshot routes.png

Exit codes: 0 done, 1 no solution exists or none was found, 2 bad input.";

/// A sketch collapses over a level, and guards patrol the routes.
#[derive(Parser)]
#[command(name = "wavewright-demo", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// What to show
    #[arg(long, value_enum, default_value = "paths")]
    pub scene: Scene,
    /// The same seed gives the same routes [default: a random one, which is printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// An example of a route [default: a built-in one]
    #[arg(long, value_name = "FILE")]
    pub sketch: Option<PathBuf>,
    /// A Moving AI .map file, or a picture [default: a built-in one]
    #[arg(long, value_name = "FILE")]
    pub level: Option<PathBuf>,
    /// Save a picture once the guards are walking, and quit
    #[arg(long, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,
    /// Take the window's screenshot earlier: when this much of the level has collapsed
    #[arg(long, value_name = "PERCENT", requires = "screenshot", conflicts_with = "headless", value_parser = clap::value_parser!(u8).range(0..100))]
    pub screenshot_at: Option<u8>,
    /// Run without a window, until every guard has walked a lap
    #[arg(long)]
    pub headless: bool,
    /// Where a headless run writes its summary
    #[arg(long, value_name = "FILE.json", requires = "headless")]
    pub report: Option<PathBuf>,
    #[arg(long, hide = true)]
    pub probe_graphics: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Scene {
    /// Patrol routes from a sketch
    Paths,
}

impl Arguments {
    /// Finds now what would otherwise go wrong at the very end.
    pub fn check_outputs(&self) -> Result<(), InputError> {
        for (file, extension) in [(&self.screenshot, "png"), (&self.report, "json")] {
            if let Some(file) = file {
                self.check_output(file, extension)
                    .map_err(|cause| InputError::new(cause).in_file(file))?;
            }
        }
        Ok(())
    }

    fn check_output(&self, file: &Path, extension: &str) -> Result<(), String> {
        let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut inputs = [&self.sketch, &self.level]
            .into_iter()
            .flatten()
            .flat_map(|input| input.canonicalize());
        if !file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
            Err(format!("the name must end in .{extension}"))
        } else if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
            Err(format!("there is no folder {}", folder.display()))
        } else if file.canonicalize().is_ok_and(|output| inputs.any(|input| input == output)) {
            Err("this is also an input, and would be overwritten: choose another name".to_owned())
        } else {
            Ok(())
        }
    }
}
