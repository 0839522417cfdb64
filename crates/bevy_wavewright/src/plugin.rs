use bevy::ecs::schedule::{InternedScheduleLabel, ScheduleLabel};
use bevy::prelude::*;

/// Adds everything that the crate's enabled features offer.
///
/// Add it after `DefaultPlugins` or `MinimalPlugins`. It adds Bevy's asset and transform plugins
/// if they are missing. It does not add Rapier's plugin, which only a game with physics needs.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn build(app: &mut App) {
///     app.add_plugins((DefaultPlugins, WavewrightPlugin::default()));
/// }
/// ```
#[derive(Clone, Debug)]
pub struct WavewrightPlugin {
    schedule: InternedScheduleLabel,
}

impl Default for WavewrightPlugin {
    fn default() -> Self {
        Self::in_schedule(Update)
    }
}

impl WavewrightPlugin {
    /// Runs the [`WavewrightSystems`](crate::WavewrightSystems) in `schedule` instead of `Update`.
    pub fn in_schedule(schedule: impl ScheduleLabel) -> Self {
        Self { schedule: schedule.intern() }
    }
}

impl Plugin for WavewrightPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<AssetPlugin>() {
            app.add_plugins(AssetPlugin::default());
        }
        if !app.is_plugin_added::<TransformPlugin>() {
            app.add_plugins(TransformPlugin);
        }
        crate::base::configure(app, self.schedule);
        crate::assets::add(app);
        crate::generation::add(app, self.schedule);
        #[cfg(feature = "render")]
        crate::scene::views::add(app, self.schedule);
        #[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
        crate::scene::level::add(app, self.schedule);
        crate::scene::tiles::add(app, self.schedule);
        crate::scene::plan::add(app, self.schedule);
        crate::endless::add(app, self.schedule);
        #[cfg(feature = "agents")]
        crate::navmesh::add(app, self.schedule);
        #[cfg(feature = "agents")]
        crate::agents::add(app, self.schedule);
        crate::behaviour::add(app, self.schedule);
        crate::recipes::add(app, self.schedule);
    }
}
