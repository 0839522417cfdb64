//! Shows how far a long run has come: as a bar on a terminal, and as plain lines in a log.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use wavewright::Stage;

use crate::output::say;

/// Shorter runs finish without a bar flashing by.
const QUIET_TIME: Duration = Duration::from_millis(300);
const TIME_BETWEEN_LINES: Duration = Duration::from_secs(2);

/// Takes the share done, from 0 to 1. The bar goes when this is dropped.
pub fn progress() -> impl FnMut(f32) {
    let mut show = labelled_progress();
    move |share| show("", share)
}

fn labelled_progress() -> impl FnMut(&str, f32) {
    let style = ProgressStyle::with_template("{msg}{bar:40} {percent}% {elapsed}")
        .expect("the template is valid");
    let bar = ProgressBar::new(100).with_style(style).with_finish(ProgressFinish::AndClear);
    let (started, mut last_line) = (Instant::now(), Instant::now());
    move |label, share| {
        let percent = (share * 100.0) as u64;
        if bar.is_hidden() && last_line.elapsed() > TIME_BETWEEN_LINES {
            last_line = Instant::now();
            say(format_args!("{label}{percent}% after {} s", started.elapsed().as_secs()));
        } else if started.elapsed() > QUIET_TIME {
            bar.set_message(label.to_owned());
            bar.set_position(percent);
        }
    }
}

/// Finishes a stage, and shows how far it has come.
pub fn with_progress<T>(stage: Stage<T>) -> T {
    let mut show = labelled_progress();
    stage.finish_with_progress(|activity, share| show(&format!("{activity}: "), share))
}
