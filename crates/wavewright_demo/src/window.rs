//! The demo in a window.

use std::time::Duration;

use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy_egui::EguiPlugin;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::Error;

use crate::delves::save::SaveFile;
use crate::game::delve::Delve;
use crate::profile::Profile;
use crate::screen::Screen;
use crate::screenshot::Shot;
use crate::state_file::StateFile;
use crate::{Arguments, PathInputs, game, look, menu, orbit, paths, room, studio, theme};

const IS_A_PAGE: bool = cfg!(target_arch = "wasm32");
/// Above Bevy's default, so that a software renderer does not turn all into slow motion.
const LONGEST_FRAME: Duration = Duration::from_millis(300);

pub fn run(arguments: &Arguments, path_inputs: PathInputs, seed: u64) -> Result<(), Error> {
    let window = Window {
        title: "Wavewright".to_owned(),
        canvas: Some("#game".to_owned()),
        fit_canvas_to_parent: true,
        ..default()
    };
    // A screenshot must not catch a frame whose shaders are still compiling.
    let renderer = RenderPlugin {
        synchronous_pipeline_compilation: arguments.screenshot.is_some(),
        ..default()
    };
    // Everything is built in, so there is no folder to watch.
    let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
    let mut log = LogPlugin::default();
    if IS_A_PAGE {
        // A page has no RUST_LOG.
        log.filter.push_str(",wavewright_demo=debug");
    }

    let mut app = App::new();
    app.add_plugins((
        crate::built_in::serve_as_assets,
        DefaultPlugins
            .set(WindowPlugin { primary_window: Some(window), ..default() })
            .set(renderer)
            .set(assets)
            .set(log),
        crate::platform::plugin,
        EguiPlugin::default(),
        WavewrightPlugin::default(),
    ));
    app.insert_state(arguments.screen()).add_plugins((
        game::plugin,
        look::plugin,
        crate::build::plugin,
        crate::explore::plugin,
        menu::plugin,
        orbit::plugin,
        room::plugin,
        studio::plugin,
        theme::plugin,
        crate::worklight::plugin,
        crate::gamepad_menus::plugin,
        (crate::runs::plugin, crate::delves::plugin),
        crate::settings_panel::plugin,
    ));
    let choices = arguments.choices(app.world().resource(), seed)?;
    if arguments.screen() == Screen::Bout {
        choices.minds(app.world().resource())?;
    }
    app.insert_resource(crate::explore::SaveFile::new(arguments));
    crate::build::prepare(&mut app, arguments);
    studio::prepare(app.insert_resource(choices.clone()), arguments)?;
    arguments.player.into_iter().for_each(|script| game::script::add(&mut app, script, seed));
    let profile = Profile::open(StateFile::new("profile.json", arguments.screenshot.is_none()));
    let mut preferences = profile.settings().clone();
    preferences.graphics = arguments.graphics.unwrap_or(preferences.graphics);
    app.insert_resource(preferences).insert_resource(profile);
    let is_kept = arguments.screenshot.is_none() && arguments.player.is_none();
    // An address may be a stranger's, and is opened again by a reload. So its seed has a save of its own.
    let own_seed = arguments.seed.filter(|_| IS_A_PAGE && arguments.screen() == Screen::Delve);
    let name = own_seed.map_or("delve.json".to_owned(), |seed| format!("delve-{seed}.json"));
    let saved_delve = SaveFile::open(StateFile::new(&name, is_kept), app.world().resource());
    app.insert_resource(saved_delve);
    if arguments.screen() == Screen::Delve {
        let delve = Delve::new(choices.clone());
        delve.choices().minds(app.world().resource())?;
        app.insert_resource(delve);
        if let Some(screen) =
            (arguments.seed == own_seed).then(|| crate::delves::resume(app.world_mut())).flatten()
        {
            app.insert_state(screen);
        }
    }
    if arguments.is_run() {
        crate::runs::begin(app.world_mut(), choices);
    }
    if arguments.timing {
        app.add_plugins(game::timing::plugin);
    }
    app.insert_resource(Time::<Virtual>::from_max_delta(LONGEST_FRAME));
    paths::add_pipeline(&mut app, path_inputs, seed);
    paths::add_presentation(&mut app);
    let shot = arguments
        .screenshot
        .clone()
        .map(|file| Shot::arrange(&mut app, file, arguments.screenshot_at));
    app.run();
    shot.map_or(Ok(()), Shot::outcome)
}
