//! Work that goes on between frames. It runs on Bevy's pools, or where those have no threads, on
//! the main thread, a little in each frame.

use std::pin::Pin;
use std::time::Duration;

use bevy::platform::cell::SyncCell;
use bevy::platform::time::Instant;
use bevy::tasks::futures::check_ready;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool, Task, TaskPool};

/// A job that has to run on the main thread takes this part of the time between its turns, within
/// these limits. So it gets on as well where frames are slow.
const SHARE_OF_MAIN_THREAD: f32 = 0.25;
const SHORTEST_TURN: Duration = Duration::from_millis(1);
const LONGEST_TURN: Duration =
    Duration::from_millis(if cfg!(target_arch = "wasm32") { 25 } else { 1 });

pub(crate) type BoxedWork<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// A browser's pools report one thread, but that is the main thread.
pub(crate) fn threads_of(pool: &TaskPool) -> usize {
    if cfg!(target_arch = "wasm32") { 0 } else { pool.thread_num() }
}

/// Dropping it cancels the work. Long work must yield now and then.
pub(crate) enum PoolJob<T> {
    OnPool(Task<T>),
    OnMainThread { work: SyncCell<BoxedWork<T>>, last_turn: Instant },
}

impl<T: Send + 'static> PoolJob<T> {
    pub fn spawn(work: impl Future<Output = T> + Send + 'static) -> Self {
        let pool = AsyncComputeTaskPool::get();
        match threads_of(pool) {
            0 => Self::OnMainThread {
                work: SyncCell::new(Box::pin(work)),
                last_turn: Instant::now(),
            },
            _ => Self::OnPool(pool.spawn(work)),
        }
    }

    /// To be called once in each frame, until it gives the result.
    pub fn poll(&mut self) -> Option<T> {
        let (work, last_turn) = match self {
            Self::OnPool(task) => return check_ready(task),
            Self::OnMainThread { work, last_turn } => (work.get(), last_turn),
        };
        let began = Instant::now();
        let turn =
            last_turn.elapsed().mul_f32(SHARE_OF_MAIN_THREAD).clamp(SHORTEST_TURN, LONGEST_TURN);
        loop {
            let result = check_ready(work);
            if result.is_some() || began.elapsed() >= turn {
                *last_turn = Instant::now();
                return result;
            }
        }
    }
}

/// Tasks that share a job's work, on the threads that the job itself does not use. The compute
/// pool is left alone, because frames wait for it. Dropping this cancels them.
pub(crate) struct Helpers(Vec<(&'static TaskPool, Option<Task<()>>)>);

impl Helpers {
    /// `threads` counts the job's own. 0 is as many as there are.
    pub fn new(threads: usize) -> Self {
        let pools: [&'static TaskPool; 2] = [AsyncComputeTaskPool::get(), IoTaskPool::get()];
        let all = pools.into_iter().flat_map(|pool| std::iter::repeat_n(pool, threads_of(pool)));
        let wanted = if threads == 0 { usize::MAX } else { threads };
        Self(all.take(wanted).skip(1).map(|pool| (pool, None)).collect())
    }

    /// Has each idle helper call `slice` until that says false.
    pub fn start(&mut self, slice: impl Fn() -> bool + Clone + Send + 'static) {
        for (pool, task) in &mut self.0 {
            if task.as_ref().is_none_or(Task::is_finished) {
                let slice = slice.clone();
                *task = Some(pool.spawn(async move {
                    while slice() {
                        yield_now().await;
                    }
                }));
            }
        }
    }
}
