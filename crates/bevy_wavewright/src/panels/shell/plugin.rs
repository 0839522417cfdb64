use bevy::picking::PickingSystems;
use bevy::picking::backend::PointerHits;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::renderer::RenderDevice;
use bevy_egui::{EguiPlugin, EguiPreUpdateSet, EguiPrimaryContextPass};

use super::{platform, window};
use crate::panels::document::Draft;
use crate::panels::{Panels, paths};
use crate::plugin::WavewrightPlugin;
use crate::recipes::AssetFolder;

/// Puts the designer's panels on the app's generators. It brings `EguiPlugin` and
/// [`WavewrightPlugin`] along if the app has not got them by the time that it runs.
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// App::new().add_plugins((DefaultPlugins, PanelsPlugin::default())).run();
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PanelsPlugin;

/// The panels' system, in `EguiPrimaryContextPass`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PanelsSystems;

/// An `EguiPlugin` that was built here, and cannot be finished until the renderer is.
#[derive(Resource)]
struct UnfinishedEgui(EguiPlugin);

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Panels>()
            .add_observer(paths::despawn_test_agents)
            .add_systems(EguiPrimaryContextPass, window::show.in_set(PanelsSystems));
    }

    /// Not before, so that the app may add its own in any order.
    fn finish(&self, app: &mut App) {
        if !app.is_plugin_added::<WavewrightPlugin>() {
            app.add_plugins(WavewrightPlugin::default());
        }
        if !app.is_plugin_added::<EguiPlugin>() && app.is_plugin_added::<RenderPlugin>() {
            let egui = EguiPlugin::default();
            egui.build(app);
            app.insert_resource(UnfinishedEgui(egui));
            finish_egui(app);
        }
        let folder = app
            .get_added_plugins::<AssetPlugin>()
            .first()
            .map(|assets| platform::asset_folder(assets));
        let context = window::keep_context_on_main_camera.before(EguiPreUpdateSet::InitContexts);
        app.insert_resource(AssetFolder(folder.unwrap_or_default()))
            .register_type::<Draft>()
            .add_message::<PointerHits>()
            .add_systems(
                PreUpdate,
                (context, window::block_picking.in_set(PickingSystems::Backend)),
            );
        platform::catch_drops(app);
        AssetFolder::watch(app);
    }

    /// For an app that has added this before `DefaultPlugins`.
    fn cleanup(&self, app: &mut App) {
        finish_egui(app);
    }
}

fn finish_egui(app: &mut App) {
    if app.world().contains_resource::<RenderDevice>()
        && let Some(UnfinishedEgui(egui)) = app.world_mut().remove_resource()
    {
        egui.finish(app);
    }
}
