//! Long work that is done a little at a time.
//!
//! It is written as an `async` block that stops whenever its budget is spent, so nested loops need
//! no state machine of their own. No executor is involved: [`Stage::advance`] polls it directly.

use std::fmt;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use super::shared_stage::Queue;

/// What one poll does when a stage is used as a future: well under a millisecond.
const WORK_PER_POLL: u64 = 2_000;
/// Some hundredths of a second.
const WORK_BETWEEN_REPORTS: u64 = 200_000;

/// Long work that advances by a budget, and then gives a `T`. Dropping it cancels it. How it is
/// sliced, and over how many threads, never changes the result.
///
/// It is also a future, which does a little work each time that it is polled.
///
/// ```
/// use wavewright::tiles::constraints::Prefer;
/// use wavewright::tiles::spec::{TileSpec, TilesetSpec};
/// use wavewright::tiles::{TileModel, TilePlan};
/// use wavewright::{Collapse, Settings, Size};
///
/// let plain = TileSpec::default().with_sides(["ground"; 4]);
/// let tileset = TilesetSpec::default().with_tile("grass", plain.clone()).with_tile("rock", plain).build()?;
/// let best_of_eight = TilePlan::new(Size::new(32, 32)).with(Prefer::more("rock"));
///
/// let mut stage = TileModel::new(&tileset)?.start_stage(&best_of_eight, Settings::seeded(1));
/// while !stage.advance(1_000) {
///     let (activity, fraction) = stage.progress();
///     println!("{activity}: {:.0}%", fraction * 100.0);
/// }
/// let map = stage.finish()?.finish()?;
/// # Ok::<(), wavewright::Error>(())
/// ```
#[must_use = "a stage does nothing until it is advanced"]
pub struct Stage<T> {
    /// The lock is never taken. It only lets a stage be shared between threads.
    state: Mutex<State<T>>,
    pub(super) work: Work,
}

enum State<T> {
    Running(Pin<Box<dyn Future<Output = T> + Send>>),
    Done(Box<T>),
    Taken,
}

/// What a [`Stage`] is busy with. It prints as a few words for a progress bar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Activity {
    /// Checking the rules and applying the constraints.
    #[default]
    SettingUp,
    /// Making several levels, to use the best.
    Candidates,
    /// Drawing a small learned level a few times, to use the one that is most like its example.
    UnseenDraws,
    /// Drafting a large learned level.
    Draft,
    /// Finding the patch that an endless level repeats.
    Patch,
    /// Solving the blocks of an endless level, or of one that is made in blocks.
    Blocks,
    /// Reading a kit's files.
    ReadingModels,
    /// Finding out how a kit's models fit together.
    MeasuringModels,
    /// Drawing a plan, and proving that its tiles can be played.
    Planning,
}

impl fmt::Display for Activity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::SettingUp => "Preparing",
            Self::Candidates => "Trying levels",
            Self::UnseenDraws => "Trying draws",
            Self::Draft => "Drafting",
            Self::Patch => "Finding a patch",
            Self::Blocks => "Solving blocks",
            Self::ReadingModels => "Reading models",
            Self::MeasuringModels => "Measuring models",
            Self::Planning => "Planning",
        })
    }
}

impl<T> Stage<T> {
    pub(crate) fn new<F: Future<Output = T> + Send + 'static>(
        begin: impl FnOnce(Work) -> F,
    ) -> Self {
        let work = Work::default();
        Self { state: State::Running(Box::pin(begin(work.clone()))).into(), work }
    }

    /// Lets each [`advance`](Self::advance) use so many threads for candidates and blocks, each with
    /// the whole budget. 0 is one for each core. By default it starts no thread.
    pub fn with_threads(self, threads: usize) -> Self {
        self.work.meter().threads = Some(threads);
        self
    }

    /// The same work, with `convert` applied to what it gives.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U + Send + 'static) -> Stage<U>
    where
        T: Send + 'static,
    {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let future = async move {
            convert(match state {
                State::Running(future) => future.await,
                State::Done(output) => *output,
                State::Taken => std::future::pending().await,
            })
        };
        Stage { state: State::Running(Box::pin(future)).into(), work: self.work }
    }

    /// Does about `work` units of work, as [`Solver::advance`](crate::solver::Solver::advance) does.
    /// Says whether it is done, so that [`finish`](Self::finish) takes no time.
    pub fn advance(&mut self, work: u64) -> bool {
        self.work.meter().left = work;
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let State::Running(future) = state
            && work > 0
            && let Poll::Ready(output) =
                future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
        {
            *state = State::Done(output.into());
        }
        !matches!(state, State::Running(_))
    }

    /// What it is busy with, and how much of that is done, from 0 to 1.
    pub fn progress(&self) -> (Activity, f32) {
        self.handle().progress()
    }

    /// Lets other threads watch it and help it.
    pub fn handle(&self) -> StageHandle {
        StageHandle(self.work.clone())
    }

    /// Does the rest of the work, and gives the result.
    ///
    /// # Panics
    /// If it has given its result as a future already.
    pub fn finish(mut self) -> T {
        while !self.advance(u64::MAX) {}
        self.take().expect("a stage gives its result once")
    }

    /// Like [`finish`](Self::finish), and now and then reports its [`progress`](Self::progress).
    pub fn finish_with_progress(mut self, mut report: impl FnMut(Activity, f32)) -> T {
        while !self.advance(WORK_BETWEEN_REPORTS) {
            let (activity, fraction) = self.progress();
            report(activity, fraction);
        }
        self.finish()
    }

    /// For a stage that is done.
    pub(super) fn take(&mut self) -> Option<T> {
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        match std::mem::replace(state, State::Taken) {
            State::Done(output) => Some(*output),
            State::Running(_) | State::Taken => None,
        }
    }
}

impl<T> Future for Stage<T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<T> {
        if self.advance(WORK_PER_POLL) {
            return self.take().map_or(Poll::Pending, Poll::Ready);
        }
        context.waker().wake_by_ref();
        Poll::Pending
    }
}

impl<T> fmt::Debug for Stage<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Stage").field(&self.progress()).finish()
    }
}

/// Watches and helps a [`Stage`] from any thread. It does not keep the stage's work alive.
#[derive(Clone)]
pub struct StageHandle(Work);

impl StageHandle {
    /// As [`Stage::progress`].
    pub fn progress(&self) -> (Activity, f32) {
        let meter = self.0.meter();
        (meter.activity, meter.fraction)
    }

    /// Whether the stage has candidates or blocks that several threads can work on.
    pub fn can_be_helped(&self) -> bool {
        self.0.meter().queue.strong_count() > 0
    }

    /// Does about `work` units of those. False if none is left that another thread is not busy with.
    pub fn help(&self, mut work: u64) -> bool {
        let queue = self.0.meter().queue.upgrade();
        queue.is_some_and(|queue| {
            queue.work_on(&mut work);
            work == 0
        })
    }
}

impl fmt::Debug for StageHandle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("StageHandle").field(&self.progress()).finish()
    }
}

/// What the code inside a stage holds, to spend its budget and report its progress.
#[derive(Clone, Default)]
pub(crate) struct Work(Arc<Mutex<Meter>>);

#[derive(Default)]
pub(super) struct Meter {
    pub left: u64,
    /// `None` is the calling thread alone.
    pub threads: Option<usize>,
    pub activity: Activity,
    pub fraction: f32,
    pub queue: std::sync::Weak<Queue>,
}

impl Work {
    pub(super) fn meter(&self) -> MutexGuard<'_, Meter> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn report(&self, activity: Activity, fraction: f32) {
        let mut meter = self.meter();
        (meter.activity, meter.fraction) = (activity, fraction.clamp(0.0, 1.0));
    }

    /// Counts work that cannot be sliced, and stops here if the budget is spent.
    pub async fn spend(&self, work: u64) {
        let left = self.meter().left.saturating_sub(work);
        self.meter().left = left;
        if left == 0 {
            self.pause().await;
        }
    }

    /// Calls `slice` with the budget, for it to lower, until it says that it is done.
    pub async fn repeat(&self, mut slice: impl FnMut(&mut u64) -> bool) {
        loop {
            let mut left = self.meter().left;
            let is_done = slice(&mut left);
            self.meter().left = left;
            if is_done {
                return;
            }
            self.pause().await;
        }
    }

    /// Ends this slice, whatever is left of its budget.
    pub async fn pause(&self) {
        let mut has_paused = false;
        let poll = move |_: &mut Context| match std::mem::replace(&mut has_paused, true) {
            true => Poll::Ready(()),
            false => Poll::Pending,
        };
        std::future::poll_fn(poll).await;
    }
}
