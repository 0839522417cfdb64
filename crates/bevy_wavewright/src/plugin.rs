use bevy::ecs::schedule::{InternedScheduleLabel, ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

/// Adds everything that the crate's enabled features offer.
///
/// Add it after `DefaultPlugins` or `MinimalPlugins`. It adds Bevy's asset and transform plugins
/// if they are missing. It does not add Rapier's plugin, which only a game with physics needs.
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
    /// Runs the [`WavewrightSystems`] in `schedule` instead of `Update`.
    pub fn in_schedule(schedule: impl ScheduleLabel) -> Self {
        Self { schedule: schedule.intern() }
    }
}

/// The plugin's systems, in the order that they run.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WavewrightSystems {
    /// Starts the generators that are new, changed or reset, once their assets have loaded.
    Start,
    /// Spends each generator's budget, and sends its events.
    Collapse,
    /// Makes textures, meshes and colliders.
    Build,
    /// Runs the behaviour trees.
    Think,
    /// Moves the agents.
    Walk,
    /// Bakes the navmesh. It always runs in `PostUpdate`, once transforms are propagated.
    Bake,
}

/// The schedule that holds one set's systems. They are short and run in a chain, so handing each
/// to another thread would cost more than they do. The long work has tasks of its own.
#[derive(ScheduleLabel, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Within(pub WavewrightSystems);

impl Plugin for WavewrightPlugin {
    fn build(&self, app: &mut App) {
        use WavewrightSystems::{Bake, Build, Collapse, Start, Think, Walk};

        if !app.is_plugin_added::<AssetPlugin>() {
            app.add_plugins(AssetPlugin::default());
        }
        if !app.is_plugin_added::<TransformPlugin>() {
            app.add_plugins(TransformPlugin);
        }
        app.configure_sets(self.schedule, (Start, Collapse, Build, Think, Walk).chain())
            .configure_sets(PostUpdate, Bake.after(TransformSystems::Propagate));
        for set in [Start, Collapse, Build, Think, Walk, Bake] {
            let mut within = Schedule::new(Within(set));
            within.set_executor(SingleThreadedExecutor::new());
            let run = move |world: &mut World| world.run_schedule(Within(set));
            let outer = if set == Bake { PostUpdate.intern() } else { self.schedule };
            app.add_schedule(within).add_systems(outer, run.in_set(set));
        }

        crate::assets::add(app);
        crate::generation::add(app);
        crate::recipes::add(app);
        crate::behaviour::add(app);
        crate::tile_scene::add(app);
        #[cfg(any(feature = "render", feature = "rapier"))]
        crate::level::add(app);
        #[cfg(feature = "render")]
        crate::render::add(app);
        #[cfg(feature = "navigation")]
        crate::navigation::add(app);
    }
}
