//! Plays each cue, more softly the further off it is. Without an audio device, Bevy plays nothing.

use std::collections::HashMap;

use bevy::audio::Volume;
use bevy::prelude::*;

use super::synth::wav;
use crate::game::player::PlayerSighting;
use crate::game::{Cue, CueKind, Step};

/// At this distance a sound is half as loud.
const HALF_LOUD: f32 = 7.0;
/// A sound that no device has played by then is dropped.
const SECONDS_TO_LIVE: f32 = 4.0;

#[derive(Resource)]
struct Sounds(HashMap<CueKind, Handle<AudioSource>>);

#[derive(Component)]
struct Expires(f32);

pub fn plugin(app: &mut App) {
    let mut sources = app.world_mut().resource_mut::<Assets<AudioSource>>();
    let source = |kind| Some((kind, sources.add(AudioSource { bytes: wav(kind).ok()?.into() })));
    let sounds = Sounds(CueKind::ALL.into_iter().filter_map(source).collect());
    app.insert_resource(sounds).add_systems(Update, play.in_set(Step::Show));
}

fn play(
    mut cues: MessageReader<Cue>,
    playing: Query<(Entity, &Expires)>,
    (sounds, sighting, time): (Res<Sounds>, Res<PlayerSighting>, Res<Time<Real>>),
    mut commands: Commands,
) {
    let now = time.elapsed_secs();
    playing
        .iter()
        .filter(|(_, expires)| expires.0 < now)
        .for_each(|(entity, _)| commands.entity(entity).try_despawn());
    for cue in cues.read() {
        let distance = if cue.kind == CueKind::Cheer {
            0.0
        } else {
            cue.at.distance(sighting.place.translation)
        };
        let loudness = 1.0 / (1.0 + (distance / HALF_LOUD).powi(2));
        if let Some(sound) = sounds.0.get(&cue.kind).filter(|_| loudness > 0.04) {
            // No two in a row have quite the same pitch.
            let settings = PlaybackSettings::ONCE
                .with_volume(Volume::Linear(loudness))
                .with_speed(0.93 + 0.14 * (now * 97.0).fract());
            commands.spawn((AudioPlayer(sound.clone()), settings, Expires(now + SECONDS_TO_LIVE)));
        }
    }
}
