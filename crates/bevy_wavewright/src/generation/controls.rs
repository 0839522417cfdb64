use std::time::Duration;

use bevy::prelude::*;

/// How fast a generator collapses. It can be changed at any time, and never changes the result.
///
/// Setting a run up and finishing it happen on Bevy's task pools. Where those have no threads, that
/// work is done on the main thread, about a millisecond in each frame.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn watch_it_collapse(mut commands: Commands, assets: Res<AssetServer>) {
///     let level = TileGenerator::new(assets.load("tilesets/cave.ron"), Size::new(32, 32));
///     commands.spawn((level, TileScene::default(), Budget::Paced(std::time::Duration::from_secs(3))));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
#[doc(alias("Speed"))]
pub enum Budget {
    /// About this much of each frame. The default is 2 ms.
    Time(Duration),
    /// This many choices in each frame, however long they take.
    Steps(u32),
    /// Slowly enough to watch: the whole collapse takes this long, or longer if the frames would
    /// suffer. It follows the game's clock.
    Paced(Duration),
    /// Flat out on another thread. Events still arrive each frame.
    Background,
}

impl Default for Budget {
    fn default() -> Self {
        Self::Time(Duration::from_millis(2))
    }
}

/// Pauses, steps and resets a generator.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn step_on_space(keys: Res<ButtonInput<KeyCode>>, mut playback: Single<&mut Playback>) {
///     if keys.just_pressed(KeyCode::Space) {
///         playback.step();
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
pub struct Playback {
    paused: bool,
    pub(crate) steps_wanted: u32,
    pub(crate) reset_wanted: bool,
    /// The next run hurries to this fraction, paused or not, so that an edit shows at once.
    pub(crate) catch_up: Option<f32>,
}

impl Playback {
    /// Holds a new generator before its first choice.
    pub fn paused() -> Self {
        Self { paused: true, ..Self::default() }
    }

    /// Whether it is paused.
    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// Stops the collapse where it is.
    pub fn pause(&mut self) {
        self.paused = true;
    }

    /// Lets it go on.
    pub fn play(&mut self) {
        self.paused = false;
        self.steps_wanted = 0;
    }

    /// Makes one more choice, follows it through, and pauses.
    pub fn step(&mut self) {
        self.paused = true;
        self.steps_wanted = self.steps_wanted.saturating_add(1);
    }

    /// Starts again with the same seed. A paused generator stays paused.
    pub fn reset(&mut self) {
        self.reset_wanted = true;
        self.catch_up = None;
        self.steps_wanted = 0;
    }
}
