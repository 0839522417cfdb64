//! What the player can ask for, and the keys and buttons that do it.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use bevy::reflect::Typed;
use bevy::reflect::enums::{DynamicEnum, VariantInfo};
use serde::{Deserialize, Serialize};

#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verb {
    Forward,
    Back,
    Left,
    Right,
    Strike,
    Block,
    Dodge,
    Sneak,
    Power,
    Inspect,
    Charm,
    Map,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Input {
    Key(KeyCode),
    Mouse(MouseButton),
}

/// Only those that the player has changed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bindings(BTreeMap<Verb, Input>);

impl Verb {
    pub const ALL: [Self; 12] = {
        use Verb::*;
        [Forward, Back, Left, Right, Strike, Block, Dodge, Sneak, Power, Inspect, Charm, Map]
    };

    fn usual_input(self) -> Input {
        Input::Key(match self {
            Self::Strike => return Input::Mouse(MouseButton::Left),
            Self::Block => return Input::Mouse(MouseButton::Right),
            Self::Forward => KeyCode::KeyW,
            Self::Back => KeyCode::KeyS,
            Self::Left => KeyCode::KeyA,
            Self::Right => KeyCode::KeyD,
            Self::Dodge => KeyCode::Space,
            Self::Sneak => KeyCode::ShiftLeft,
            Self::Power => KeyCode::KeyE,
            Self::Inspect => KeyCode::Tab,
            Self::Charm => KeyCode::KeyQ,
            Self::Map => KeyCode::KeyM,
        })
    }

    fn second_key(self) -> Option<KeyCode> {
        match self {
            Self::Forward => Some(KeyCode::ArrowUp),
            Self::Back => Some(KeyCode::ArrowDown),
            Self::Left => Some(KeyCode::ArrowLeft),
            Self::Right => Some(KeyCode::ArrowRight),
            Self::Sneak => Some(KeyCode::ShiftRight),
            _ => None,
        }
    }

    /// A profile from before there was this verb may have given its usual key to another.
    fn spare_keys(self) -> &'static [KeyCode] {
        use KeyCode::*;
        match self {
            Self::Charm => &[KeyC, KeyR, KeyX, KeyZ, Digit1, Digit2, Digit3, Digit4, Digit5, F2],
            Self::Map => &[KeyN, KeyG, KeyV, KeyB, Digit6, Digit7, Digit8, Digit9, Digit0, F3],
            _ => &[],
        }
    }
}

impl Bindings {
    pub fn get(&self, verb: Verb) -> Input {
        let is_free = |input: &Input| !self.0.values().any(|own| own == input);
        let spare = verb.spare_keys().iter().map(|&key| Input::Key(key));
        let usual = || [verb.usual_input()].into_iter().chain(spare).find(is_free);
        self.0.get(&verb).copied().or_else(usual).unwrap_or(verb.usual_input())
    }

    /// With its second key, unless the player has given that away.
    pub fn all(&self, verb: Verb) -> impl Iterator<Item = Input> + use<> {
        let second = verb.second_key().map(Input::Key).filter(|&key| self.verb_of(key).is_none());
        [self.get(verb)].into_iter().chain(second)
    }

    fn verb_of(&self, input: Input) -> Option<Verb> {
        Verb::ALL.into_iter().find(|&verb| self.get(verb) == input)
    }

    /// A verb that had `input` gets this one's in exchange, so that none is left without.
    pub fn set(&mut self, verb: Verb, input: Input) {
        if let Some(other) = self.verb_of(input) {
            self.0.insert(other, self.get(verb));
        }
        self.0.insert(verb, input);
    }
}

/// As a player would call it.
impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Mouse(button) => write!(f, "{button:?} click"),
            Self::Key(KeyCode::ShiftLeft) => f.write_str("Shift"),
            Self::Key(key) => f.write_str(
                format!("{key:?}").trim_start_matches("Key").trim_start_matches("Digit"),
            ),
        }
    }
}

impl From<Input> for String {
    fn from(input: Input) -> Self {
        match input {
            Input::Key(key) => format!("{key:?}"),
            Input::Mouse(button) => format!("Mouse{button:?}"),
        }
    }
}

impl TryFrom<String> for Input {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match name.strip_prefix("Mouse") {
            Some(button) => variant(button).map(Self::Mouse),
            None => variant(&name).map(Self::Key),
        }
        .ok_or_else(|| format!("there is no key or button \"{name}\""))
    }
}

/// Bevy's own serialisation of these is behind a feature that all of it would be built anew for.
pub(super) fn variant<T: FromReflect + Typed>(name: &str) -> Option<T> {
    match T::type_info().as_enum().ok()?.variant(name)? {
        VariantInfo::Unit(_) => T::from_reflect(&DynamicEnum::new(name, ())),
        _ => None,
    }
}

impl Input {
    /// Whether it has a name that it can be saved under.
    pub fn is_named(self) -> bool {
        Self::try_from(String::from(self)).is_ok()
    }
}
