use std::hash::{BuildHasher, RandomState};

use rand::{TryRng, rngs::SysRng};
use serde::{Deserialize, Serialize};

use crate::base::setters;

/// Which undecided cell is decided next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Heuristic {
    /// The one whose options have the least Shannon entropy.
    #[default]
    Entropy,
    /// The one with the fewest options.
    FewestOptions,
    /// The first, in the order of the cells.
    Scanline,
}

/// How a cell's state is drawn from its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum Choice {
    /// In proportion to the states' weights.
    #[default]
    Weighted,
    /// All alike, whatever their weights.
    Uniform,
}

/// How the solver searches. The same settings and input give the same result on every platform.
///
/// ```
/// # use wavewright::*;
/// let settings = Settings::seeded(7).with_heuristic(Heuristic::Scanline);
/// assert_eq!(settings.seed, 7);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The source of every random choice. 0 by default.
    pub seed: u64,
    /// Which cell is decided next.
    pub heuristic: Heuristic,
    /// How its state is drawn.
    pub choice: Choice,
    /// How often the solver may start over before it gives up. 10 by default.
    pub restarts: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, heuristic: Heuristic::default(), choice: Choice::default(), restarts: 10 }
    }
}

impl Settings {
    /// The default settings with this seed.
    pub fn seeded(seed: u64) -> Self {
        Self::default().with_seed(seed)
    }
}

setters!(Settings {
    with_seed => seed: u64,
    with_heuristic => heuristic: Heuristic,
    with_choice => choice: Choice,
    with_restarts => restarts: u32,
});

/// A fresh seed from the operating system, short enough to type and to survive any JSON reader.
pub fn random_seed() -> u64 {
    let of_a_hasher = |_| RandomState::new().hash_one(()) as u32;
    u64::from(SysRng.try_next_u32().unwrap_or_else(of_a_hasher))
}
