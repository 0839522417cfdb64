//! Plays the music, and each cue more softly the further off it is. Without an audio device, Bevy plays nothing.

use std::collections::HashMap;

use bevy::audio::Volume;
use bevy::prelude::*;

use super::music::Layer;
use super::synth::{samples, wav};
use crate::game::player::PlayerSighting;
use crate::game::senses::Senses;
use crate::game::{Cue, CueKind, Step};
use crate::preferences::Preferences;

/// At this distance a sound is half as loud.
const HALF_LOUD: f32 = 7.0;
/// A sound that no device has played by then is dropped.
const SECONDS_TO_LIVE: f32 = 4.0;

#[derive(Resource)]
struct Sounds(HashMap<CueKind, Handle<AudioSource>>);

#[derive(Component)]
struct Music(Layer);

#[derive(Component)]
struct Expires(f32);

pub fn plugin(app: &mut App) {
    let mut sources = app.world_mut().resource_mut::<Assets<AudioSource>>();
    let source =
        |kind| Some((kind, sources.add(AudioSource { bytes: wav(samples(kind)).ok()?.into() })));
    let sounds = Sounds(CueKind::ALL.into_iter().filter_map(source).collect());
    let loops = Layer::ALL.map(|layer| {
        Some((
            Music(layer),
            AudioPlayer(
                sources.add(AudioSource { bytes: wav(layer.samples().into_iter()).ok()?.into() }),
            ),
        ))
    });
    for layer in loops.into_iter().flatten() {
        app.world_mut().spawn((layer, PlaybackSettings::LOOP.with_volume(Volume::SILENT)));
    }
    app.insert_resource(sounds).add_systems(Update, (play, follow_alarm).in_set(Step::Show));
}

fn follow_alarm(
    mut layers: Query<(&Music, &mut AudioSink)>,
    enemies: Query<&Senses>,
    (preferences, time): (Res<Preferences>, Res<Time<Real>>),
    mut alarm: Local<f32>,
) {
    let own = |senses: &Senses| match senses.is_alerted() {
        true if senses.has_lost_track() => 0.5,
        true => 1.0,
        false => senses.suspicion / 2.0,
    };
    let wanted = enemies.iter().map(own).fold(0.0, f32::max);
    // It rises at once, and takes its time to ebb.
    let rate = if wanted > *alarm { 4.0 } else { 0.5 };
    alarm.smooth_nudge(&wanted, rate, time.delta_secs());
    for (Music(layer), mut sink) in &mut layers {
        sink.set_volume(Volume::Linear(layer.loudness(*alarm) * preferences.music_volume));
    }
}

fn play(
    mut cues: MessageReader<Cue>,
    playing: Query<(Entity, &Expires)>,
    (sounds, preferences, sighting, time): (
        Res<Sounds>,
        Res<Preferences>,
        Res<PlayerSighting>,
        Res<Time<Real>>,
    ),
    mut commands: Commands,
) {
    let now = time.elapsed_secs();
    playing
        .iter()
        .filter(|(_, expires)| expires.0 < now)
        .for_each(|(entity, _)| commands.entity(entity).try_despawn());
    for cue in cues.read() {
        let distance = if matches!(cue.kind, CueKind::Cheer | CueKind::Marked | CueKind::Collapse) {
            0.0
        } else {
            cue.at.distance(sighting.place.translation)
        };
        let loudness = 1.0 / (1.0 + (distance / HALF_LOUD).powi(2));
        if let Some(sound) = sounds.0.get(&cue.kind).filter(|_| loudness > 0.04) {
            // No two in a row have quite the same pitch.
            let settings = PlaybackSettings::ONCE
                .with_volume(Volume::Linear(loudness * preferences.sound_volume))
                .with_speed(0.93 + 0.14 * (now * 97.0).fract());
            commands.spawn((AudioPlayer(sound.clone()), settings, Expires(now + SECONDS_TO_LIVE)));
        }
    }
}
