//! `--timing`: how long the frames of a bout take, without the rendering.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::bout::Bout;

#[derive(Resource, Default)]
struct FrameTimes {
    began: Option<Instant>,
    all: Vec<Duration>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<FrameTimes>()
        .add_systems(First, |mut times: ResMut<FrameTimes>| times.began = Some(Instant::now()))
        .add_systems(Last, note.run_if(resource_exists::<Bout>));
}

fn note(mut times: ResMut<FrameTimes>, bout: Res<Bout>) {
    let FrameTimes { began, all } = &mut *times;
    if bout.outcome.is_none() {
        all.extend(began.filter(|_| bout.seconds > 0.0).map(|began| began.elapsed()));
    } else if !all.is_empty() {
        all.sort();
        let [median, most, worst] =
            [50, 99, 100].map(|percent| all[(all.len() - 1) * percent / 100].as_secs_f64() * 1e3);
        eprintln!(
            "{} frames: median {median:.2} ms, 99th percentile {most:.2} ms, worst {worst:.2} ms",
            all.len()
        );
        all.clear();
    }
}
