/// Runs `own` on this thread, and `help` on as many more as make `threads`, or `most` if that is
/// fewer. 0 threads are one for each core.
pub(super) fn on_threads(threads: usize, most: usize, help: impl Fn() + Sync, own: impl FnOnce()) {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { cores() } else { threads }.min(most);
    if threads <= 1 {
        return own();
    }
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // What a thread that cannot be had would have done is left to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, &help);
        }
        own();
    });
}
