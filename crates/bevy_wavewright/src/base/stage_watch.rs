//! Runs the core's stages inside a job, and lets the main thread see how far they are.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::tasks::futures_lite::future::yield_now;
use wavewright::{Activity, Stage, StageHandle};

use super::pool_job::Helpers;

/// Well under a millisecond, after which other jobs get the thread and a cancellation is felt.
const WORK_PER_TURN: u64 = 2_000;

#[derive(Clone, Default)]
pub(crate) struct StageWatch(Arc<Mutex<Option<StageHandle>>>);

impl StageWatch {
    /// Finishes `stage` on up to so many of the pools' threads. 0 is all.
    pub async fn run<T>(&self, mut stage: Stage<T>, threads: usize) -> T {
        let (handle, mut helpers) = (stage.handle(), Helpers::new(threads));
        *self.watched() = Some(handle.clone());
        while !stage.advance(WORK_PER_TURN) {
            if handle.can_be_helped() {
                let handle = handle.clone();
                helpers.start(move || handle.help(WORK_PER_TURN));
            }
            yield_now().await;
        }
        *self.watched() = None;
        stage.finish()
    }

    /// `None` while no stage runs.
    pub fn progress(&self) -> Option<(Activity, f32)> {
        self.watched().as_ref().map(StageHandle::progress)
    }

    fn watched(&self) -> MutexGuard<'_, Option<StageHandle>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
