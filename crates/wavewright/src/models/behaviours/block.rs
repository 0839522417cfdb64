use serde::Deserialize;

use super::Condition;

/// One thing that an NPC can do, and when.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    #[serde(skip)]
    pub(super) name: String,
    #[serde(default)]
    pub(super) about: String,
    #[serde(default)]
    pub(super) when: Condition,
    pub(super) action: String,
    #[serde(default = "usual_weight")]
    pub(super) weight: f64,
    /// All, if there are none.
    #[serde(default)]
    pub(super) kinds: Vec<String>,
    #[serde(default)]
    pub(super) required: bool,
    #[serde(default)]
    pub(super) preferred: bool,
    #[serde(default)]
    pub(super) branches: bool,
    pub(super) most: Option<u32>,
    #[serde(default)]
    pub(super) excludes: Vec<String>,
    #[serde(default = "usual_hold")]
    pub(super) hold: f32,
    #[serde(default)]
    top: Vec<String>,
    #[serde(default)]
    left: Vec<String>,
    right: Option<String>,
    bottom: Option<String>,
}

fn usual_weight() -> f64 {
    1.0
}

fn usual_hold() -> f32 {
    0.3
}

/// The two ways from a block to a child. The first has priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Way {
    Right,
    Down,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Right, Self::Down];

    pub fn exit_name(self) -> &'static str {
        ["right", "bottom"][self as usize]
    }

    pub fn entry_name(self) -> &'static str {
        ["left", "top"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Exit<'a> {
    pub socket: &'a str,
    /// Whether it may be left shut.
    pub is_optional: bool,
}

impl Block {
    /// Its name in the set.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What its author says that it does. It may be empty.
    pub fn about(&self) -> &str {
        &self.about
    }

    /// When it may run.
    pub fn condition(&self) -> &Condition {
        &self.when
    }

    /// The name of what the game does while it runs.
    pub fn action(&self) -> &str {
        &self.action
    }

    /// How likely it is to be chosen.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Whether NPCs of this kind may use it.
    pub fn suits(&self, kind: &str) -> bool {
        self.kinds.is_empty() || self.kinds.iter().any(|own| own == kind)
    }

    /// Whether every tree of the kinds that it suits must have it.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// How often one tree may have it, if that is limited.
    pub fn most(&self) -> Option<u32> {
        self.most
    }

    /// Whether no tree may have both, because either says so.
    pub fn excludes(&self, other: &Self) -> bool {
        self.excludes.contains(&other.name) || other.excludes.contains(&self.name)
    }

    pub(super) fn exit(&self, way: Way) -> Option<Exit<'_>> {
        let text = [&self.right, &self.bottom][way as usize].as_deref()?;
        Some(Exit { socket: text.trim_end_matches('?'), is_optional: text.ends_with('?') })
    }

    /// The sockets by which a parent can lead to it that way.
    pub(super) fn entries(&self, way: Way) -> &[String] {
        [&self.left, &self.top][way as usize]
    }
}
