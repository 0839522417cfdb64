use serde::{Deserialize, Serialize};

use crate::base::{InputError, setters};

/// How a sketch is collapsed over a level. For uniform weights, see [`Choice`](crate::Choice).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[cfg_attr(feature = "reflect", type_path = "wavewright::paths::options")]
pub struct PathOptions {
    /// Whether obstacles of any shape are accepted, with paths kept off the cells next to them. On
    /// by default. When off, each 3×3 arrangement of obstacles in the level must be in the sketch.
    pub masks: bool,
    /// Whether the sketch's turns and mirror images count too. On by default.
    pub symmetry: bool,
    /// Whether the sketch wraps around its edges.
    pub periodic_input: bool,
    /// Whether the level wraps around its edges. A route that crosses one is cut open there.
    pub periodic_output: bool,
    /// Whether stretch is forced around free-standing obstacles, which puts them inside routes.
    /// Those that end up in none are listed by [`Drawing::unenclosed`](crate::paths::Drawing::unenclosed).
    pub encircle: bool,
    /// Whether stretch is kept away from obstacles that are joined to the level's edge.
    pub clear_boundary: bool,
    /// Whether the run is steered so that each pattern has about its share in the sketch.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub match_shares: bool,
}

impl Default for PathOptions {
    fn default() -> Self {
        Self {
            masks: true,
            symmetry: true,
            periodic_input: false,
            periodic_output: false,
            encircle: false,
            clear_boundary: false,
            match_shares: false,
        }
    }
}

setters!(PathOptions {
    with_masks => masks: bool,
    with_symmetry => symmetry: bool,
    with_periodic_input => periodic_input: bool,
    with_periodic_output => periodic_output: bool,
    with_encircle => encircle: bool,
    with_clear_boundary => clear_boundary: bool,
    with_match_shares => match_shares: bool,
});

/// How a [`Drawing`](crate::paths::Drawing) becomes routes. Distances are in cells, and 0 turns a step off.
///
/// The filters judge each path as drawn, before it is simplified and smoothed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[cfg_attr(feature = "reflect", type_path = "wavewright::paths::options")]
pub struct RouteOptions {
    /// Shorter paths are dropped. 16 by default.
    pub min_length: f32,
    /// Longer paths are dropped.
    pub max_length: Option<f32>,
    /// Paths with fewer changes of direction are dropped.
    pub min_turns: usize,
    /// Paths with more changes of direction are dropped.
    pub max_turns: Option<usize>,
    /// Paths around fewer free-standing obstacles are dropped. An open path encloses none.
    pub min_enclosed: usize,
    /// Paths around more free-standing obstacles are dropped.
    pub max_enclosed: Option<usize>,
    /// How far simplifying (Ramer-Douglas-Peucker) may move a path. 0.75 by default.
    pub simplify: f32,
    /// Rounds of corner cutting (Chaikin), at most 8. 2 by default.
    pub smooth: u32,
    /// No route comes closer to an obstacle than this. A path that is drawn closer is dropped.
    /// 0.4 by default.
    pub agent_radius: f32,
}

impl Default for RouteOptions {
    fn default() -> Self {
        Self {
            min_length: Self::DEFAULT_MIN_LENGTH,
            simplify: 0.75,
            smooth: 2,
            agent_radius: 0.4,
            ..Self::unprocessed()
        }
    }
}

setters!(RouteOptions {
    with_min_length => min_length: f32,
    with_max_length => max_length: Option<f32>,
    with_min_turns => min_turns: usize,
    with_max_turns => max_turns: Option<usize>,
    with_min_enclosed => min_enclosed: usize,
    with_max_enclosed => max_enclosed: Option<usize>,
    with_simplify => simplify: f32,
    with_smooth => smooth: u32,
    with_agent_radius => agent_radius: f32,
});

impl RouteOptions {
    pub(super) const DEFAULT_MIN_LENGTH: f32 = 16.0;
    /// Each round doubles the points.
    const MAX_SMOOTH: u32 = 8;
    const MAX_AGENT_RADIUS: f32 = 64.0;

    /// Every step off: one waypoint for each pixel of each path.
    pub fn unprocessed() -> Self {
        Self {
            min_length: 0.0,
            max_length: None,
            min_turns: 0,
            max_turns: None,
            min_enclosed: 0,
            max_enclosed: None,
            simplify: 0.0,
            smooth: 0,
            agent_radius: 0.0,
        }
    }

    /// Checks the values, so that a mistake can be reported before the time is spent on solving.
    ///
    /// # Errors
    /// If a value is negative, not a number or too large, or a least value is above its greatest.
    pub fn check(&self) -> Result<(), InputError> {
        let require =
            |holds: bool, cause: String| if holds { Ok(()) } else { Err(InputError::new(cause)) };
        let distances = [
            ("least length", Some(self.min_length)),
            ("greatest length", self.max_length),
            ("simplify tolerance", Some(self.simplify)),
            ("agent radius", Some(self.agent_radius)),
        ];
        for (name, value) in distances.into_iter().filter_map(|(name, value)| Some((name, value?)))
        {
            require(
                value.is_finite() && value >= 0.0,
                format!("the {name} is {value}, but must be a number from 0 up"),
            )?;
        }
        require(
            self.agent_radius <= Self::MAX_AGENT_RADIUS,
            format!("the agent radius must be at most {}", Self::MAX_AGENT_RADIUS),
        )?;
        require(
            self.smooth <= Self::MAX_SMOOTH,
            format!(
                "{} rounds of smoothing are over the limit of {}",
                self.smooth,
                Self::MAX_SMOOTH
            ),
        )?;
        for (name, in_order) in [
            ("length", self.max_length.is_none_or(|most| self.min_length <= most)),
            ("number of turns", self.max_turns.is_none_or(|most| self.min_turns <= most)),
            (
                "number of obstacles enclosed",
                self.max_enclosed.is_none_or(|most| self.min_enclosed <= most),
            ),
        ] {
            require(
                in_order,
                format!("the least {name} is above the greatest, so no path could pass"),
            )?;
        }
        Ok(())
    }
}
