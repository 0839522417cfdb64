use std::sync::atomic::{AtomicUsize, Ordering};

/// Visits each item once, starting them in order. 0 threads are one for each core.
pub(crate) fn for_each<T: Sync>(items: &[T], threads: usize, visit: impl Fn(&T) + Sync) {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let (threads, next) =
        (if threads == 0 { cores() } else { threads }.min(items.len()), AtomicUsize::new(0));
    let work = || {
        while let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed)) {
            visit(item);
        }
    };
    std::thread::scope(|scope| {
        // What a thread that cannot be had would have done is left to the others.
        (1..threads).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
}
