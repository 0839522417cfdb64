//! A run that goes on between frames.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};

use bevy::platform::cell::SyncCell;

use bevy::tasks::futures_lite::future::yield_now;

use wavewright::{Stats, Status};

use super::LiveRun;
use crate::base::{EntityUpdate, PoolJob};

/// A millisecond or two, after which the thread is offered to others and a cancellation is felt.
const WORK_PER_TURN: u64 = 10_000;

pub(super) struct WorkerReport {
    pub news: EntityUpdate,
    pub stats: Stats,
}

#[derive(Default)]
struct Requests {
    report: AtomicBool,
    stop: AtomicBool,
}

/// Dropping it cancels the run.
pub(super) struct Worker {
    task: PoolJob<Box<dyn LiveRun>>,
    requests: Arc<Requests>,
    reports: SyncCell<Receiver<WorkerReport>>,
}

impl Worker {
    pub fn spawn(mut run: Box<dyn LiveRun>) -> Self {
        let requests = Arc::new(Requests { report: true.into(), ..Requests::default() });
        // One is asked for at a time, and one more may come at the end, so sending never blocks.
        let (sender, reports) = sync_channel(2);
        let asked = requests.clone();
        let task = PoolJob::spawn(async move {
            loop {
                let is_over = asked.stop.load(Ordering::Relaxed)
                    || run.advance(WORK_PER_TURN) != Status::Running;
                if asked.report.swap(false, Ordering::Relaxed) || is_over {
                    // Nobody listens once the generator has gone.
                    let _ = sender.send(WorkerReport { news: run.news(), stats: run.stats() });
                }
                if is_over {
                    return run;
                }
                yield_now().await;
            }
        });
        Self { task, requests, reports: SyncCell::new(reports) }
    }

    pub fn recall(&self) {
        self.requests.stop.store(true, Ordering::Relaxed);
    }

    /// Hands on the reports so far, and gives the run back if it has ended or was recalled.
    pub fn poll(&mut self, read: impl FnMut(WorkerReport)) -> Option<Box<dyn LiveRun>> {
        let run = self.task.poll();
        let reports: Vec<_> = self.reports.get().try_iter().collect();
        if !reports.is_empty() {
            self.requests.report.store(true, Ordering::Relaxed);
        }
        reports.into_iter().for_each(read);
        run
    }
}
