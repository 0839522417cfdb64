//! `--timing`: how long the frames of a bout or a floor take, without the rendering.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::bout::Bout;
use super::delve::floor::Floor;

#[derive(Resource, Default)]
struct FrameTimes {
    began: Option<Instant>,
    all: Vec<Duration>,
    /// Those of them in which a gate opens.
    at_gates: Vec<Duration>,
    is_at_a_gate: bool,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<FrameTimes>()
        .add_systems(First, |mut times: ResMut<FrameTimes>| times.began = Some(Instant::now()))
        .add_systems(Last, note.run_if(resource_exists::<Bout>));
}

fn note(mut times: ResMut<FrameTimes>, bout: Res<Bout>, floor: Option<Res<Floor>>) {
    let FrameTimes { began, all, at_gates, is_at_a_gate } = &mut *times;
    // The frame in which the guards are posted ends the change.
    let is_changing = floor.is_some_and(|floor| floor.is_changing());
    let was_changing = std::mem::replace(is_at_a_gate, is_changing);
    if bout.outcome.is_none() {
        let length = began.filter(|_| bout.seconds > 0.0).map(|began| began.elapsed());
        all.extend(length);
        at_gates.extend(length.filter(|_| is_changing || was_changing));
    } else {
        tell(std::mem::take(all), "frames");
        tell(std::mem::take(at_gates), "frames while a gate opens");
    }
}

fn tell(mut lengths: Vec<Duration>, what: &str) {
    let Some(last) = lengths.len().checked_sub(1) else { return };
    lengths.sort();
    let [median, most, worst] =
        [50, 99, 100].map(|percent| lengths[last * percent / 100].as_secs_f64() * 1e3);
    eprintln!(
        "{} {what}: median {median:.2} ms, 99th percentile {most:.2} ms, worst {worst:.2} ms",
        lengths.len()
    );
}
