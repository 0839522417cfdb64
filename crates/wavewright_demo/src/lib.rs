//! Wavewright at work: an arena game, a dungeon game, and a studio for designers. It uses only the plugin's
//! public interface.

// A page has no command line, so the headless runs and their reports are not reached there.
#![cfg_attr(target_arch = "wasm32", allow(dead_code))]

mod arguments;
mod build;
mod built_in;
mod card_panels;
mod delves;
mod explore;
mod game;
mod gamepad_menus;
mod headless;
mod link;
mod look;
mod map_picture;
mod menu;
mod orbit;
mod path_inputs;
mod paths;
#[cfg(not(target_arch = "wasm32"))]
#[path = "platform/desktop.rs"]
mod platform;
#[cfg(target_arch = "wasm32")]
#[path = "platform/page.rs"]
mod platform;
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

use arguments::Arguments;
use path_inputs::PathInputs;

/// Runs the demo as the process's arguments ask, or in a browser as the page does.
pub fn run() -> ExitCode {
    platform::run()
}
