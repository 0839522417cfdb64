//! The gamepad's buttons and sticks, as the player has bound them.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::bindings::{Verb, variant};

/// Any but Start, which always pauses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct PadButton(GamepadButton);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PadBindings {
    /// Only those that the player has changed.
    buttons: BTreeMap<Verb, PadButton>,
    /// Whether the right stick walks, and the left one looks.
    pub swaps_sticks: bool,
}

impl PadButton {
    /// `None` if it cannot be bound.
    pub fn new(button: GamepadButton) -> Option<Self> {
        (!matches!(button, GamepadButton::Start | GamepadButton::Other(_))).then_some(Self(button))
    }

    pub fn button(self) -> GamepadButton {
        self.0
    }
}

impl PadBindings {
    pub fn is_usual(&self) -> bool {
        *self == Self::default()
    }

    /// `None` for walking, which a stick does.
    pub fn get(&self, verb: Verb) -> Option<PadButton> {
        let usual = match verb {
            Verb::Forward | Verb::Back | Verb::Left | Verb::Right => return None,
            Verb::Strike => GamepadButton::RightTrigger,
            Verb::Block => GamepadButton::LeftTrigger,
            Verb::Dodge => GamepadButton::South,
            Verb::Sneak => GamepadButton::LeftTrigger2,
            Verb::Power => GamepadButton::North,
            Verb::Inspect => GamepadButton::Select,
            Verb::Charm => GamepadButton::West,
            Verb::Map => GamepadButton::East,
        };
        Some(self.buttons.get(&verb).copied().unwrap_or(PadButton(usual)))
    }

    /// A verb that had `button` gets this one's in exchange, so that none is left without.
    pub fn set(&mut self, verb: Verb, button: PadButton) {
        let Some(before) = self.get(verb) else { return };
        if let Some(other) = Verb::ALL.into_iter().find(|&own| self.get(own) == Some(button)) {
            self.buttons.insert(other, before);
        }
        self.buttons.insert(verb, button);
    }

    /// The button's, or the stick's.
    pub fn name(&self, verb: Verb) -> String {
        let stick = if self.swaps_sticks { "Right stick" } else { "Left stick" };
        self.get(verb).map_or(stick.to_owned(), |button| button.to_string())
    }
}

/// As an Xbox pad has it.
impl fmt::Display for PadButton {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.0 {
            GamepadButton::South => "A",
            GamepadButton::East => "B",
            GamepadButton::West => "X",
            GamepadButton::North => "Y",
            GamepadButton::LeftTrigger => "LB",
            GamepadButton::RightTrigger => "RB",
            GamepadButton::LeftTrigger2 => "LT",
            GamepadButton::RightTrigger2 => "RT",
            GamepadButton::LeftThumb => "LS",
            GamepadButton::RightThumb => "RS",
            GamepadButton::Select => "View",
            GamepadButton::DPadUp => "D-pad up",
            GamepadButton::DPadDown => "D-pad down",
            GamepadButton::DPadLeft => "D-pad left",
            GamepadButton::DPadRight => "D-pad right",
            other => return write!(f, "{other:?}"),
        })
    }
}

impl From<PadButton> for String {
    fn from(PadButton(button): PadButton) -> Self {
        format!("{button:?}")
    }
}

impl TryFrom<String> for PadButton {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        variant(&name)
            .and_then(Self::new)
            .ok_or_else(|| format!("no gamepad button \"{name}\" can be bound"))
    }
}
