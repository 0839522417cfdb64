//! Carries a run from its set-up to its result, a frame at a time.

use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy::tasks::futures_lite::future::yield_now;

use wavewright::{Error, Status};

use super::worker::Worker;
use super::{Budget, LiveRun, Phase, Playback, Preparation, Probe, Progress, failure};
use crate::base::{EntityUpdate, PoolJob, StageWatch};

/// Some tens of microseconds.
const WORK_BETWEEN_CLOCK_READS: u64 = 100;
const ROUNDS_PER_FRAME: f32 = 3.0;
/// A paced run may take this share of the last frame's length, or the default budget if that is more.
const PACED_SHARE_OF_FRAME: f32 = 0.2;
const PACED_LEAST_TIME: Duration = Duration::from_millis(2);
const CATCH_UP_LEAST_TIME: Duration = Duration::from_millis(8);

#[derive(Component)]
pub(super) struct Job {
    /// `None` once it is over.
    state: Option<State>,
    /// The part of a time budget that goes to solving. Painting the changes takes the rest.
    solving_share: f32,
    /// The fraction that a paced run should have reached.
    due: f32,
    watch: StageWatch,
}

enum State {
    Preparing(PoolJob<Result<Prepared, Error>>),
    MainThread(Box<dyn LiveRun>),
    Background(Worker),
    /// One step that is too long for a frame, and the news of it.
    LongStep(PoolJob<(Box<dyn LiveRun>, EntityUpdate)>),
    Concluding(PoolJob<Result<EntityUpdate, Error>>),
}

struct Prepared {
    run: Box<dyn LiveRun>,
    initial_state: EntityUpdate,
}

/// What one generator has to work with in one frame.
struct Frame<'a> {
    budget: Budget,
    delta: Duration,
    playback: Mut<'a, Playback>,
    progress: Mut<'a, Progress>,
    updates: Vec<EntityUpdate>,
}

impl Frame<'_> {
    /// Whether the run is to go on by itself, within a share of the frame.
    fn is_timed(&self) -> bool {
        let is_playing =
            !self.playback.is_paused() && matches!(self.budget, Budget::Time(_) | Budget::Paced(_));
        is_playing || self.playback.catch_up.is_some()
    }
}

pub(super) fn advance(
    mut jobs: Query<(Entity, &mut Job, &Budget, &mut Playback, &mut Progress, Option<&mut Probe>)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut job, &budget, playback, progress, probe) in &mut jobs {
        let mut frame =
            Frame { budget, delta: time.delta(), playback, progress, updates: Vec::new() };
        job.state = job.state.take().and_then(|state| job.advance(state, &mut frame));
        if let (Some(State::MainThread(run)), Some(mut probe)) = (&job.state, probe) {
            probe.answer = probe.cell.map(|cell| run.probe(cell)).unwrap_or_default();
            probe.answer.sort_by(|a, b| b.share.total_cmp(&a.share));
        }
        let activity = job.watch.progress();
        if frame.progress.activity != activity {
            frame.progress.activity = activity;
        }
        if job.state.is_none() {
            commands.entity(entity).try_remove::<Job>();
        }
        frame.updates.into_iter().for_each(|update| update.queue(entity, &mut commands));
    }
}

impl Job {
    pub fn new(Preparation { watch, work }: Preparation) -> Self {
        let task = PoolJob::spawn(async move {
            let mut run = work.await?;
            Ok(Prepared { initial_state: run.initial_state(), run })
        });
        Self { state: Some(State::Preparing(task)), solving_share: 0.25, due: 0.0, watch }
    }

    fn advance(&mut self, state: State, frame: &mut Frame) -> Option<State> {
        let belongs_in_background =
            frame.budget == Budget::Background && !frame.playback.is_paused();
        match state {
            State::Preparing(mut task) => match task.poll() {
                None => Some(State::Preparing(task)),
                Some(Ok(Prepared { mut run, initial_state })) => {
                    frame.progress.add_notes(run.take_notes());
                    frame.progress.phase = run.phase();
                    frame.progress.stats = run.stats();
                    frame.updates.push(initial_state);
                    Some(State::MainThread(run))
                }
                Some(Err(error)) => {
                    frame.updates.push(failure(error));
                    None
                }
            },
            State::MainThread(mut run) => {
                Some(if self.spend(&mut *run, frame) != Status::Running {
                    State::Concluding(PoolJob::spawn(run.conclude(self.watch.clone())))
                } else if belongs_in_background {
                    State::Background(Worker::spawn(run))
                } else if run.is_before_long_step() && frame.is_timed() {
                    State::LongStep(PoolJob::spawn(async move {
                        while run.is_before_long_step() {
                            run.advance(WORK_BETWEEN_CLOCK_READS);
                            yield_now().await;
                        }
                        let news = run.news();
                        (run, news)
                    }))
                } else {
                    State::MainThread(run)
                })
            }
            State::Background(mut worker) => {
                if !belongs_in_background {
                    worker.recall();
                }
                let returned = worker.poll(|report| {
                    frame.progress.stats = report.stats;
                    frame.updates.push(report.news);
                });
                Some(returned.map_or(State::Background(worker), State::MainThread))
            }
            State::LongStep(mut task) => {
                let Some((run, news)) = task.poll() else { return Some(State::LongStep(task)) };
                frame.progress.stats = run.stats();
                frame.updates.push(news);
                Some(State::MainThread(run))
            }
            State::Concluding(mut task) => {
                let Some(outcome) = task.poll() else {
                    return Some(State::Concluding(task));
                };
                frame.updates.push(outcome.unwrap_or_else(failure));
                None
            }
        }
    }

    /// Does this frame's work on the main thread, if there is any.
    fn spend(&mut self, run: &mut dyn LiveRun, frame: &mut Frame) -> Status {
        match frame.budget {
            _ if frame.playback.steps_wanted > 0 => {
                let steps = std::mem::take(&mut frame.playback.steps_wanted);
                self.round(run, frame, |run| take_steps(run, steps))
            }
            _ if frame.playback.catch_up.is_some() => self.catch_up(run, frame),
            _ if frame.playback.is_paused() => run.advance(0),
            Budget::Background => run.advance(0),
            Budget::Steps(steps) => self.round(run, frame, |run| take_steps(run, steps)),
            Budget::Time(limit) => self.work_for(run, frame, limit, f32::INFINITY),
            Budget::Paced(total) => {
                self.due += if total.is_zero() { 1.0 } else { frame.delta.div_duration_f32(total) };
                let limit = frame.delta.mul_f32(PACED_SHARE_OF_FRAME).max(PACED_LEAST_TIME);
                self.work_for(run, frame, limit, self.due)
            }
        }
    }

    fn catch_up(&mut self, run: &mut dyn LiveRun, frame: &mut Frame) -> Status {
        let is_growing = run.phase() == Phase::Growing;
        self.due = frame.playback.catch_up.filter(|_| !is_growing).unwrap_or(f32::INFINITY);
        let limit = frame.delta.mul_f32(0.5).max(CATCH_UP_LEAST_TIME);
        let status = self.work_for(run, frame, limit, self.due);
        if !is_growing && (status != Status::Running || run.pace() > self.due) {
            frame.playback.catch_up = None;
        }
        status
    }

    /// What painting will cost is only known afterwards, so the time is spent in several rounds.
    fn work_for(
        &mut self,
        run: &mut dyn LiveRun,
        frame: &mut Frame,
        limit: Duration,
        until_fraction: f32,
    ) -> Status {
        let (began, length) = (Instant::now(), limit.as_secs_f32() / ROUNDS_PER_FRAME);
        let is_due = |run: &dyn LiveRun, status| {
            status == Status::Running && run.pace() <= until_fraction && !run.is_before_long_step()
        };
        loop {
            let (round_began, solving) = (Instant::now(), length * self.solving_share);
            let status = self.round(run, frame, |run| {
                let mut status = run.advance(0);
                // Any budget buys one slice, so that every run ends.
                while is_due(run, status) {
                    status = run.advance(WORK_BETWEEN_CLOCK_READS);
                    if round_began.elapsed().as_secs_f32() >= solving {
                        break;
                    }
                }
                status
            });
            let is_time_up = began.elapsed().as_secs_f32() + length / 2.0 >= limit.as_secs_f32();
            if is_time_up || !is_due(run, status) {
                return status;
            }
        }
    }

    /// Solves, and then paints what that changed.
    fn round(
        &mut self,
        run: &mut dyn LiveRun,
        frame: &mut Frame,
        solve: impl FnOnce(&mut dyn LiveRun) -> Status,
    ) -> Status {
        let began = Instant::now();
        let status = solve(run);
        let solving = began.elapsed();
        frame.progress.solving_time += solving;
        frame.updates.push(run.news());
        frame.progress.stats = run.stats();
        let share = solving.div_duration_f32(began.elapsed().max(Duration::from_nanos(1)));
        self.solving_share = self.solving_share.midpoint(share).max(0.05);
        status
    }
}

fn take_steps(run: &mut dyn LiveRun, steps: u32) -> Status {
    (0..steps)
        .map(|_| run.step())
        .find(|&status| status != Status::Running)
        .unwrap_or(Status::Running)
}
