//! Every sound, from sines and noise.

use std::f32::consts::TAU;
use std::io::Cursor;

use bevy::math::ops::{exp, sin};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::game::CueKind;

pub const RATE: u32 = 22_050;
/// The ends are faded over this many seconds, or they would click.
const FADE: f32 = 0.004;

/// A mono WAV file.
pub fn wav(mut samples: impl Iterator<Item = f32>) -> Result<Vec<u8>, hound::Error> {
    let format = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, format)?;
    samples.try_for_each(|sample| writer.write_sample((sample * f32::from(i16::MAX)) as i16))?;
    writer.finalize()?;
    Ok(file.into_inner())
}

pub fn samples(kind: CueKind) -> impl Iterator<Item = f32> {
    let (length, brightness) = match kind {
        CueKind::Step => (0.09, 0.12),
        CueKind::Swing => (0.24, 0.3),
        CueKind::Clang => (0.6, 0.8),
        CueKind::Hit | CueKind::Thud => (0.2, 0.35),
        CueKind::Hurt | CueKind::Twang | CueKind::Alarm => (0.35, 0.2),
        CueKind::Fall | CueKind::Draw => (0.6, 0.07),
        CueKind::Cheer => (2.6, 0.22),
        CueKind::Parry => (0.9, 0.9),
        CueKind::Dodge => (0.28, 0.12),
        CueKind::Splash => (0.7, 0.45),
        CueKind::Arrival | CueKind::Marked => (0.9, 0.1),
        CueKind::Collapse => (1.3, 0.03),
        CueKind::Gate => (1.2, 0.1),
        CueKind::Found => (0.6, 0.0),
    };
    let (mut luck, mut noise) = (Xoshiro256PlusPlus::seed_from_u64(1), 0.0);
    (0..(length * RATE as f32) as u32).map(move |sample| {
        let time = sample as f32 / RATE as f32;
        noise += (luck.random_range(-1.0..1.0) - noise) * brightness;
        voice(kind, time, time / length, noise) * (time.min(length - time) / FADE).min(1.0)
    })
}

/// `share` runs from 0 to 1 over the sound.
fn voice(kind: CueKind, time: f32, share: f32, noise: f32) -> f32 {
    let ring = |hertz: f32, decay: f32| sin(TAU * hertz * time) * exp(-decay * time);
    let thump = |hertz: f32, decay: f32| ring(hertz * (1.0 - 0.35 * share), decay);
    let swell = sin(share * TAU / 2.0).powi(2);
    match kind {
        CueKind::Step => 0.35 * noise * exp(-40.0 * time) + 0.1 * thump(95.0, 45.0),
        CueKind::Swing | CueKind::Dodge => 0.6 * noise * swell,
        CueKind::Parry => {
            0.25 * noise * exp(-70.0 * time)
                + 0.28 * ring(1175.0, 5.0)
                + 0.2 * ring(1760.0, 6.0)
                + 0.1 * ring(2349.0, 8.0)
        }
        CueKind::Splash => 0.6 * noise * exp(-5.0 * time) + 0.25 * thump(300.0, 14.0),
        CueKind::Arrival => {
            0.2 * swell * (ring(147.0, 0.0) + 0.6 * ring(220.0, 0.0) + 0.3 * ring(294.0, 0.0))
        }
        CueKind::Marked => 0.22 * swell * sin(TAU * (330.0 + 165.0 * share) * time),
        CueKind::Collapse => (1.6 * noise + 0.35 * thump(55.0, 1.0)) * (1.0 - share),
        // A chain that rattles over a rumble.
        CueKind::Gate => {
            let rattle = exp(-9.0 * (time * 14.0).fract());
            (0.9 * noise + 0.2 * rattle * ring(620.0, 0.0) + 0.25 * thump(62.0, 1.0))
                * (1.0 - share)
        }
        CueKind::Found => {
            0.25 * ring(if share < 0.2 { 880.0 } else { 1319.0 }, 5.0) + 0.08 * ring(2637.0, 9.0)
        }
        CueKind::Clang => {
            0.2 * noise * exp(-60.0 * time)
                + 0.24 * ring(830.0, 9.0)
                + 0.18 * ring(1367.0, 11.0)
                + 0.12 * ring(2213.0, 15.0)
        }
        CueKind::Hit => 0.5 * noise * exp(-28.0 * time) + 0.5 * thump(170.0, 20.0),
        CueKind::Hurt => 0.4 * noise * exp(-20.0 * time) + 0.65 * thump(110.0, 10.0),
        CueKind::Fall => 0.6 * noise * exp(-7.0 * time) + 0.5 * thump(70.0, 7.0),
        CueKind::Draw => {
            0.12 * swell * sin(TAU * (150.0 + 90.0 * share) * time) * sin(TAU * 31.0 * time)
                + 0.2 * noise * swell
        }
        CueKind::Twang => {
            0.36 * ring(196.0, 13.0) + 0.22 * ring(392.0, 18.0) + 0.12 * ring(588.0, 26.0)
        }
        CueKind::Thud => 0.3 * noise * exp(-50.0 * time) + 0.35 * thump(240.0, 35.0),
        CueKind::Alarm => {
            0.2 * sin(TAU * if share < 0.35 { 587.0 } else { 880.0 } * time) * (1.0 - share)
        }
        CueKind::Cheer => {
            0.55 * noise
                * (share * 6.0).min(1.0)
                * (1.0 - share)
                * (0.85 + 0.15 * sin(TAU * 5.0 * time))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sound_is_heard_and_none_clips_or_clicks() {
        for kind in CueKind::ALL {
            let file = wav(samples(kind)).unwrap();
            let read: Vec<i16> = hound::WavReader::new(&file[..])
                .unwrap()
                .into_samples()
                .map(Result::unwrap)
                .collect();
            let peak = read.iter().map(|sample| sample.unsigned_abs()).max().unwrap();
            assert!(
                (2_000..32_000).contains(&peak) && read[0] == 0 && read[read.len() - 1].abs() < 200,
                "{kind:?}: {peak}"
            );
        }
    }
}
