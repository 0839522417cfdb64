//! The program on a desktop: its command line, its folders and its mouse. `page.rs` is its twin.

#[path = "graphics.rs"]
mod graphics;

use std::path::PathBuf;
use std::process::ExitCode;

use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions};
use bevy_wavewright::wavewright::files::write_atomically;
use bevy_wavewright::wavewright::{Error, InputError, random_seed};
use clap::Parser;

use crate::{Arguments, PathInputs, game, headless, look, screen, window};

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

pub fn plugin(_: &mut App) {}

/// Where the player's and the designer's files are kept.
pub fn state_folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("wavewright"))
}

/// Writes among the player's pictures or documents, under a name that no file has yet, and gives that.
pub fn export(stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf, InputError> {
    let folder = if extension == "png" { dirs::picture_dir() } else { dirs::document_dir() };
    let folder = folder.or_else(state_folder).unwrap_or_default();
    // If this fails, so does the writing, with a better message.
    let _ = std::fs::create_dir_all(&folder);
    let mut names = (1..).map(|count| folder.join(format!("{stem}-{count}.{extension}")));
    let file = names.find(|name| !name.exists()).unwrap_or_default();
    write_atomically(&file, bytes).map(|()| file)
}

/// Takes or frees the mouse. It is to be called in every frame.
pub fn hold_mouse(
    In(is_held): In<bool>,
    window: Single<(&mut Window, &mut CursorOptions)>,
    mut is_centred: Local<bool>,
) {
    let (mut window, mut cursor) = window.into_inner();
    // Where the lock is only a confinement, a cursor at the edge would click on what lies beyond. It cannot be moved once it is locked.
    if std::mem::replace(&mut *is_centred, is_held) != is_held && is_held {
        let middle = window.size() / 2.0;
        window.set_cursor_position(Some(middle));
    } else if cursor.visible == is_held {
        cursor.visible = !is_held;
        cursor.grab_mode = if is_held { CursorGrabMode::Locked } else { CursorGrabMode::None };
    }
}

/// A window that is left loses its focus, which pauses the game by itself.
pub fn was_left() -> bool {
    false
}

/// Whether to write what is otherwise only written on leaving.
pub fn is_save_due(mut exits: MessageReader<AppExit>) -> bool {
    exits.read().count() > 0
}

/// There is no address to put a link into.
pub const SHOW_LINK: Option<fn(&str)> = None;

pub fn forget_link() {}
