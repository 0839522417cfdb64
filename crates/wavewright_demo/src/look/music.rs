//! The music: three loops of the same length, of which more are heard as the alarm rises.

use std::f32::consts::TAU;
use std::path::Path;

use bevy::math::ops::{exp, exp2, sin};
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::files::write_atomically;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::synth::{self, RATE};
use crate::game::CueKind;

/// Eight bars of eight quavers, at 120 crotchets a minute.
const QUAVER: f32 = 0.25;
const QUAVERS: usize = 64;
const LOOP_SAMPLES: usize = (QUAVERS as f32 * QUAVER * RATE as f32) as usize;
/// In semitones above the D below middle C: D minor, B flat, C and A minor, for two bars each.
const CHORDS: [[i8; 3]; 4] = [[0, 3, 7], [-4, 0, 3], [-2, 2, 5], [-5, -2, 2]];
const TONIC_HERTZ: f32 = 146.83;
/// For each chord: the quaver that a note begins on, its pitch and its length.
const TUNE: [[(usize, i8, f32); 4]; 4] = [
    [(0, 12, 3.0), (3, 15, 3.0), (6, 19, 6.0), (12, 17, 4.0)],
    [(0, 15, 3.0), (3, 12, 3.0), (6, 20, 6.0), (12, 19, 4.0)],
    [(0, 17, 3.0), (3, 14, 3.0), (6, 22, 6.0), (12, 17, 4.0)],
    [(0, 19, 6.0), (6, 14, 2.0), (8, 10, 4.0), (12, 14, 4.0)],
];

#[derive(Clone, Copy, Debug)]
pub enum Layer {
    /// Chords and a harp.
    Calm,
    /// A pulse in the bass.
    Wary,
    /// Drums and a horn.
    Fight,
}

impl Layer {
    pub const ALL: [Self; 3] = [Self::Calm, Self::Wary, Self::Fight];

    /// `alarm` is 0 while all are calm, a half while they suspect or search, and 1 in a fight.
    pub fn loudness(self, alarm: f32) -> f32 {
        match self {
            Self::Calm => 1.0 - 0.4 * alarm,
            Self::Wary => (2.0 * alarm).min(1.0),
            Self::Fight => (2.0 * alarm - 1.0).max(0.0),
        }
    }

    pub fn samples(self) -> Vec<f32> {
        let (mut track, mut luck) = (vec![0.0; LOOP_SAMPLES], Xoshiro256PlusPlus::seed_from_u64(1));
        // A note that outlasts the loop goes on at its start, so that there is no seam.
        let mut play = |quaver: usize, quavers: f32, voice: &mut dyn FnMut(f32, f32) -> f32| {
            let (start, length) = (quaver * LOOP_SAMPLES / QUAVERS, quavers * QUAVER);
            for sample in 0..(length * RATE as f32) as usize {
                let time = sample as f32 / RATE as f32;
                track[(start + sample) % LOOP_SAMPLES] +=
                    voice(time, time / length) * (time.min(length - time) / 0.006).min(1.0);
            }
        };
        for quaver in 0..QUAVERS {
            let (chord, beat) = (CHORDS[quaver / 16], quaver % 16);
            match self {
                Self::Calm => {
                    for pitch in chord.into_iter().filter(|_| beat == 0) {
                        play(quaver, 20.0, &mut |time, share| {
                            0.055 * tone(pitch, time, 0.25) * sin(share * TAU / 2.0)
                        });
                    }
                    if let Some(step) = [0, 3, 6, 10, 12].iter().position(|&own| own == beat) {
                        play(quaver, 6.0, &mut |time, _| {
                            0.09 * tone(chord[[0, 2, 1, 2, 1][step]] + 12, time, 0.3)
                                * exp(-3.5 * time)
                        });
                    }
                }
                Self::Wary => {
                    let (pitch, stress) = (
                        chord[0] - if beat % 8 == 6 { 0 } else { 12 },
                        if beat % 8 % 3 == 0 { 0.17 } else { 0.09 },
                    );
                    play(quaver, 0.9, &mut |time, _| {
                        stress * tone(pitch, time, 0.6) * exp(-7.0 * time)
                    });
                }
                Self::Fight => {
                    if beat % 8 % 3 == 0 {
                        play(quaver, 1.4, &mut |time, share| {
                            0.3 * sin(TAU * 84.0 * (1.0 - 0.3 * share) * time) * exp(-11.0 * time)
                        });
                    }
                    let (stress, decay) =
                        if beat % 8 == 4 || beat == 15 { (0.15, 22.0) } else { (0.035, 70.0) };
                    play(quaver, 0.8, &mut |time, _| {
                        stress * luck.random_range(-1.0..1.0) * exp(-decay * time)
                    });
                    for &(_, pitch, quavers) in
                        TUNE[quaver / 16].iter().filter(|note| note.0 == beat)
                    {
                        play(quaver, quavers, &mut |time, share| {
                            0.085
                                * tone(pitch, time, 0.6)
                                * (time * 25.0).min(1.0)
                                * (1.0 - share.powi(4))
                        });
                    }
                }
            }
        }
        track
    }
}

/// Each overtone is `brightness` times as loud as the one before.
fn tone(pitch: i8, time: f32, brightness: f32) -> f32 {
    let phase = TAU * TONIC_HERTZ * exp2(f32::from(pitch) / 12.0) * time;
    (0..4).map(|overtone| brightness.powi(overtone) * sin(phase * (overtone + 1) as f32)).sum()
}

/// One loop at each level of alarm, and then each sound.
fn showcase() -> impl Iterator<Item = f32> {
    let layers = Layer::ALL.map(|layer| (layer, layer.samples()));
    let music = (0..3 * LOOP_SAMPLES).map(move |sample| {
        let alarm = (sample / LOOP_SAMPLES) as f32 / 2.0;
        layers
            .iter()
            .map(|(layer, track)| layer.loudness(alarm) * track[sample % LOOP_SAMPLES])
            .sum()
    });
    music.chain(
        CueKind::ALL.into_iter().flat_map(|kind| {
            std::iter::repeat_n(0.0, RATE as usize / 4).chain(synth::samples(kind))
        }),
    )
}

pub fn render_to(file: &Path) -> Result<(), InputError> {
    write_atomically(
        file,
        &synth::wav(showcase())
            .map_err(|error| InputError::new(error.to_string()).in_file(file))?,
    )?;
    eprintln!("wrote {}", file.display());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_music_swells_with_the_alarm_and_neither_clips_nor_clicks_at_its_seam() {
        let all: Vec<f32> = showcase().collect();
        let loops: Vec<&[f32]> = all.chunks(LOOP_SAMPLES).take(3).collect();
        let energy: Vec<f32> =
            loops.iter().map(|own| own.iter().map(|sample| sample * sample).sum()).collect();
        assert!(
            energy[0] > 100.0 && energy[1] > 1.15 * energy[0] && energy[2] > 1.5 * energy[1],
            "{energy:?}"
        );
        assert!(all.iter().all(|sample| sample.abs() < 1.0));
        assert!(loops.iter().all(|own| (own[0] - own[LOOP_SAMPLES - 1]).abs() < 0.02));
    }
}
