//! The jolt that a blow gives the camera.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::game::{Cue, CueKind};

#[derive(SystemParam)]
pub struct Shake<'w, 's> {
    cues: MessageReader<'w, 's, Cue>,
    strength: Local<'s, f32>,
}

impl Shake<'_, '_> {
    /// How the camera is turned by it in this frame.
    pub fn advance(&mut self, time: &Time) -> Quat {
        let jolt = |cue: &Cue| match cue.kind {
            CueKind::Hurt | CueKind::Collapse => 1.0,
            CueKind::Hit | CueKind::Clang | CueKind::Parry | CueKind::Gate => 0.45,
            _ => 0.0,
        };
        let left = (*self.strength - 4.0 * time.delta_secs()).max(0.0);
        *self.strength = self.cues.read().map(jolt).fold(left, f32::max);
        let tremor =
            |rate: f32| ops::sin(time.elapsed_secs() * rate) * self.strength.powi(2) * 0.025;
        Quat::from_euler(EulerRot::YXZ, tremor(57.0), tremor(71.0), tremor(43.0))
    }
}
