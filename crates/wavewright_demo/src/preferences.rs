//! The player's settings.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::game::input::bindings::Bindings;
use crate::game::input::gamepad::PadBindings;

pub const SENSITIVITY: RangeInclusive<f32> = 0.2..=3.0;
pub const TEXT_SCALES: [f32; 5] = [1.0, 1.15, 1.3, 1.5, 2.0];

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub sensitivity: f32,
    pub inverts_look: bool,
    /// From 0 to 1.
    pub sound_volume: f32,
    pub music_volume: f32,
    pub is_full_screen: bool,
    pub graphics: Graphics,
    pub bindings: Bindings,
    #[serde(skip_serializing_if = "PadBindings::is_usual")]
    pub gamepad: PadBindings,
    /// What the size of all text and panels is multiplied by.
    #[serde(skip_serializing_if = "is_one")]
    pub text_scale: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Graphics {
    /// No shadows, no smoothed edges and no crowd
    Low,
    High,
}

fn is_one(scale: &f32) -> bool {
    *scale == 1.0
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            sensitivity: 1.0,
            inverts_look: false,
            sound_volume: 0.8,
            music_volume: 0.6,
            is_full_screen: false,
            graphics: Graphics::High,
            bindings: default(),
            gamepad: default(),
            text_scale: 1.0,
        }
    }
}

impl Preferences {
    /// A file may have been edited.
    pub fn within_limits(self) -> Self {
        Self {
            sensitivity: self.sensitivity.clamp(*SENSITIVITY.start(), *SENSITIVITY.end()),
            sound_volume: self.sound_volume.clamp(0.0, 1.0),
            music_volume: self.music_volume.clamp(0.0, 1.0),
            text_scale: self.text_scale.clamp(TEXT_SCALES[0], TEXT_SCALES[TEXT_SCALES.len() - 1]),
            ..self
        }
    }
}
