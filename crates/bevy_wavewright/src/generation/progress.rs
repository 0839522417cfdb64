use std::time::Duration;

use bevy::prelude::*;
use wavewright::{Activity, Error, Note, Stats};

use crate::base::EntityUpdate;

/// What a generator is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[non_exhaustive]
pub enum Phase {
    /// Waiting for its assets.
    #[default]
    Loading,
    /// Learning the rules and setting up the wave.
    Preparing,
    /// Growing a grid into its shape, or paused in that.
    Growing,
    /// Collapsing, or paused.
    Collapsing,
    /// The result is on the entity.
    Finished,
    /// There is no result; [`Progress::error`] says why.
    Failed,
    /// The generator was removed before it was done.
    Cancelled,
}

/// How far a generator has come.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn report(progress: Single<&Progress>) {
///     info!("{:?}: {:.0}%", progress.phase(), progress.fraction() * 100.0);
/// }
/// ```
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
pub struct Progress {
    pub(super) phase: Phase,
    pub(super) stats: Stats,
    pub(super) solving_time: Duration,
    #[reflect(ignore)]
    pub(super) activity: Option<(Activity, f32)>,
    #[reflect(ignore)]
    error: Option<Error>,
    #[reflect(ignore)]
    pub(super) notes: Vec<Note>,
}

impl Progress {
    /// What the generator is doing.
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// What it is busy with before or after the collapse that can be watched, such as trying several
    /// levels, and how much of that is done, from 0 to 1.
    pub fn activity(&self) -> Option<(Activity, f32)> {
        self.activity
    }

    /// The solver's counts.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The share of cells decided, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        if self.stats.cells == 0 {
            f32::from(self.phase == Phase::Finished)
        } else {
            self.stats.fraction()
        }
    }

    /// The time that the main thread has spent on solving, however that was paced.
    pub fn solving_time(&self) -> Duration {
        self.solving_time
    }

    /// What is odd in its inputs, in words fit to show to a designer. They are logged as well.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    pub(super) fn add_notes(&mut self, notes: Vec<Note>) {
        for note in notes {
            if !self.notes.contains(&note) {
                warn!("{note}");
                self.notes.push(note);
            }
        }
    }

    /// Starts again from `Preparing`, for more work on the same result.
    pub(super) fn prepare_again(&mut self) {
        *self =
            Self { phase: Phase::Preparing, notes: std::mem::take(&mut self.notes), ..default() };
    }

    /// Why it failed, in words fit to show to a designer.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

/// A generator has no result: an asset is missing or broken, an option is wrong, or nothing fits.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn try_again(failed: On<GenerationFailed>, mut levels: Query<&mut TileGenerator>) {
///     let may_help = failed.error.remedy() == Some(bevy_wavewright::wavewright::Remedy::OtherSeed);
///     if may_help && let Ok(mut level) = levels.get_mut(failed.entity) {
///         level.settings.seed += 1;
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct GenerationFailed {
    /// The generator.
    pub entity: Entity,
    /// The cause. It is logged as well.
    pub error: Error,
}

pub(crate) fn failure(error: Error) -> EntityUpdate {
    EntityUpdate::new(move |mut generator| {
        let entity = generator.id();
        warn!("generator {entity} failed: {error}");
        if let Some(mut progress) = generator.get_mut::<Progress>() {
            progress.phase = Phase::Failed;
            progress.error = Some(error.clone());
        }
        generator.into_world_mut().trigger(GenerationFailed { entity, error });
    })
}

/// Records a success, which may follow a failure if the options have been put right.
pub(super) fn mark_finished(generator: &mut EntityWorldMut) {
    debug!("generator {} has finished", generator.id());
    if let Some(mut progress) = generator.get_mut::<Progress>() {
        progress.phase = Phase::Finished;
        progress.error = None;
    }
}
