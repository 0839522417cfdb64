use std::path::{Path, PathBuf};

use bevy_wavewright::wavewright::{InputError, check_output};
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
        let inputs: Vec<&Path> =
            [&self.sketch, &self.level].into_iter().filter_map(Option::as_deref).collect();
        for (file, extension) in [(&self.screenshot, "png"), (&self.report, "json")] {
            let Some(file) = file else { continue };
            if !file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
                return Err(
                    InputError::new(format!("the name must end in .{extension}")).in_file(file)
                );
            }
            check_output(file, &inputs)?;
        }
        Ok(())
    }
}
