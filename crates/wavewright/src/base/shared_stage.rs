//! Stages that any thread may advance: the candidates of a level, and the blocks of an endless one.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, TryLockError};

use super::parallel::on_threads;
use super::{Activity, Stage, Work};

/// It is worked out once. If those who wanted it give up, the next goes on where they stopped.
pub(crate) struct SharedStage<T> {
    running: Mutex<Option<Stage<T>>>,
    output: OnceLock<T>,
}

impl<T> SharedStage<T> {
    pub fn new(stage: Stage<T>) -> Arc<Self> {
        Arc::new(Self { running: Some(stage).into(), output: OnceLock::new() })
    }

    /// `None` until it is done.
    pub fn get(&self) -> Option<&T> {
        self.output.get()
    }

    /// `None` while another thread is advancing it.
    fn try_lock(&self) -> Option<MutexGuard<'_, Option<Stage<T>>>> {
        match self.running.try_lock() {
            Ok(running) => Some(running),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}

impl<T> fmt::Debug for SharedStage<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("SharedStage").field("is_done", &self.get().is_some()).finish()
    }
}

/// A [`SharedStage`] of any output.
trait Part: Send + Sync {
    fn is_done(&self) -> bool;
    /// Does nothing if another thread is busy with it.
    fn advance(&self, work: &mut u64);
    /// Waits for that thread to end its slice.
    fn wait(&self);
}

impl<T: Send + Sync> Part for SharedStage<T> {
    fn is_done(&self) -> bool {
        self.get().is_some()
    }

    fn advance(&self, work: &mut u64) {
        let Some(mut running) = self.try_lock() else { return };
        while let Some(stage) = running.as_mut().filter(|_| *work > 0) {
            let is_done = stage.advance(*work);
            *work = stage.work.meter().left;
            if is_done && let Some(output) = running.take().and_then(|mut stage| stage.take()) {
                self.output.get_or_init(|| output);
            }
        }
    }

    fn wait(&self) {
        drop(self.running.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

pub(super) struct Queue {
    parts: Vec<Arc<dyn Part>>,
    /// All before this one are done.
    first: AtomicUsize,
}

impl Queue {
    fn rest(&self) -> &[Arc<dyn Part>] {
        let first = self.first.load(Ordering::Relaxed);
        let first = first + self.parts[first..].iter().take_while(|part| part.is_done()).count();
        self.first.store(first, Ordering::Relaxed);
        &self.parts[first..]
    }

    /// Leaves some of `work` only if nothing is left that no other thread is busy with.
    pub fn work_on(&self, work: &mut u64) {
        for part in self.rest() {
            if *work == 0 {
                break;
            }
            part.advance(work);
        }
    }
}

impl Work {
    /// Finishes all of `stages`, in any order. That takes `activity` from one fraction to another.
    pub async fn finish_all<T: Send + Sync + 'static>(
        &self,
        stages: impl IntoIterator<Item = Arc<SharedStage<T>>>,
        activity: Activity,
        [from, to]: [f32; 2],
    ) {
        let parts = stages.into_iter().map(|stage| stage as Arc<dyn Part>).collect();
        let queue = Arc::new(Queue { parts, first: 0.into() });
        let threads = self.meter().threads.unwrap_or(1);
        self.meter().queue = Arc::downgrade(&queue);
        self.repeat(|left| {
            let budget = *left;
            let help = || queue.work_on(&mut { budget });
            on_threads(threads, queue.rest().len(), help, || queue.work_on(left));
            let rest = queue.rest();
            let done = 1.0 - rest.len() as f32 / queue.parts.len().max(1) as f32;
            self.report(activity, from + (to - from) * done);
            if let Some(busy) = rest.first().filter(|_| *left > 0) {
                busy.wait();
            }
            rest.is_empty()
        })
        .await;
    }
}
