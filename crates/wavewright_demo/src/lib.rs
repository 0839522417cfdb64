//! Wavewright at work: an arena game, a dungeon game, and a studio for designers. It uses only the plugin's
//! public interface.

mod arguments;
mod build;
mod built_in;
mod card_panels;
mod delves;
mod explore;
mod game;
mod gamepad_menus;
mod graphics;
mod headless;
mod look;
mod map_picture;
mod menu;
mod orbit;
mod path_inputs;
mod paths;
mod preferences;
mod profile;
mod room;
mod runs;
mod screen;
mod screenshot;
mod settings_panel;
mod state_file;
mod studio;
mod theme;
mod window;
mod worklight;

use std::process::ExitCode;

use bevy_wavewright::wavewright::{Error, InputError, random_seed};
use clap::Parser;

use arguments::Arguments;
use path_inputs::PathInputs;

/// Runs the demo as the process's arguments ask.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.probe_graphics {
        return graphics::probe_in_this_process();
    }
    let Err(error) = play(&arguments) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::from(if matches!(error, Error::Unsolved(_)) { 1 } else { 2 })
}

fn play(arguments: &Arguments) -> Result<(), Error> {
    arguments.check_outputs()?;
    if let Some(file) = &arguments.render_sound {
        return Ok(look::music::render_to(file)?);
    }
    let path_inputs = PathInputs::load(arguments.sketch.as_deref(), arguments.level.as_deref())?;
    let seed = arguments.seed.unwrap_or_else(random_seed);
    eprintln!("seed {seed}");
    if !arguments.headless {
        let missing = graphics::missing();
        if missing.is_empty() {
            return window::run(arguments, path_inputs, seed);
        }
        eprintln!("No window can be opened:");
        missing.iter().for_each(|what| eprintln!("  - {what}"));
        eprintln!("Running the same pipeline headless instead.");
    }
    if arguments.screen() == screen::Screen::Explore {
        return Err(InputError::new("Explore needs a window. `wavewright tiles --endless` writes a part of an endless level").into());
    }
    if arguments.screen() == screen::Screen::Build {
        return Err(InputError::new("Build needs a window").into());
    }
    if arguments.screen().is_played() {
        return game::headless::play(arguments, seed);
    }
    headless::run(arguments, path_inputs, seed)
}

/// Where the player's and the designer's files are kept.
fn state_folder() -> Option<std::path::PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("wavewright"))
}
