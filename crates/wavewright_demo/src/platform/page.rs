//! The program in a browser. `web/site/host.js` is the page's side of this, and `desktop.rs` its twin.

use std::path::PathBuf;
use std::process::ExitCode;

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy_wavewright::browser;
use bevy_wavewright::wavewright::{Error, InputError, random_seed};
use clap::Parser;
use wasm_bindgen::prelude::*;

use crate::{Arguments, PathInputs, window};

const STATE_FOLDER: &str = "wavewright";
/// The first frames are empty, while their shaders are compiled.
const FRAMES_TO_APPEAR: u32 = 4;
/// A tab can be closed with no frame in which to save.
const SECONDS_BETWEEN_SAVES: f32 = 5.0;

#[wasm_bindgen(js_namespace = wavewrightHost)]
extern "C" {
    fn flags() -> Vec<String>;
    fn appear();
    fn refuse(cause: &str);
    fn crash(cause: &str);
    fn quit();
    #[wasm_bindgen(js_name = holdMouse)]
    fn ask_for_mouse(is_held: bool);
    #[wasm_bindgen(js_name = wasLeft)]
    fn take_leaving() -> bool;
    #[wasm_bindgen(js_name = showLink)]
    fn show_link(link: &str);
    #[wasm_bindgen(js_name = forgetLink)]
    fn restore_address();
}

pub fn run() -> ExitCode {
    report_panics();
    browser::keep_folder(STATE_FOLDER);
    browser::keep_dropped_files(STATE_FOLDER, || {
        match Arguments::try_parse_from(["wavewright".to_owned()].into_iter().chain(flags())) {
            Ok(arguments) => play(&arguments).unwrap_or_else(|error| refuse(&error.to_string())),
            Err(error) => refuse(&about_the_address(&error)),
        }
    });
    ExitCode::SUCCESS
}

fn play(arguments: &Arguments) -> Result<(), Error> {
    window::run(
        arguments,
        PathInputs::load(None, None)?,
        arguments.seed.unwrap_or_else(random_seed),
    )
}

/// Without what is only true of a command line.
fn about_the_address(error: &clap::Error) -> String {
    let text = error.to_string();
    let cause = text.split("\n\n").next().unwrap_or_default();
    cause.trim_start_matches("error: ").replace("'--", "'")
}

fn report_panics() {
    std::panic::set_hook(Box::new(|panic| crash(&panic.to_string())));
}

pub fn plugin(app: &mut App) {
    // Bevy has put a hook of its own in the place of ours.
    report_panics();
    app.add_systems(Last, (begin, end));
}

fn begin(frames: Res<FrameCount>) {
    if frames.0 == FRAMES_TO_APPEAR {
        appear();
    }
}

fn end(mut exits: MessageReader<AppExit>) {
    match exits.read().last() {
        Some(AppExit::Success) => quit(),
        Some(AppExit::Error(_)) => {
            crash("The graphics card has refused something. The browser's console says what.")
        }
        None => {}
    }
}

pub fn state_folder() -> Option<PathBuf> {
    Some(STATE_FOLDER.into())
}

/// Gives the name of the download.
pub fn export(stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf, InputError> {
    let name = format!("{stem}.{extension}");
    browser::download(&name, bytes);
    Ok(name.into())
}

/// A browser only gives the mouse soon after a click, so the page sees to that.
pub fn hold_mouse(In(is_held): In<bool>) {
    ask_for_mouse(is_held);
}

/// Whether the tab was hidden, or the browser took the mouse back, since this was last asked.
pub fn was_left() -> bool {
    take_leaving()
}

pub fn is_save_due(
    mut exits: MessageReader<AppExit>,
    time: Res<Time<Real>>,
    mut last: Local<f32>,
) -> bool {
    let is_due = exits.read().count() > 0 || time.elapsed_secs() > *last + SECONDS_BETWEEN_SAVES;
    if is_due {
        *last = time.elapsed_secs();
    }
    is_due
}

/// Puts a link into the address, and copies that.
pub const SHOW_LINK: Option<fn(&str)> = Some(show_link);

/// For when a link that was shown no longer tells what is on the screen.
pub fn forget_link() {
    restore_address();
}
