use std::str::FromStr;

use super::{Measure, Survey};
use crate::base::{InputError, list_some};

/// Bounds that a [`Survey`] is [checked](Survey::check) against.
///
/// It is parsed from `walk=60..`, `dead_ends=1..4` or `open_share=..40%`, which must hold for each level,
/// or from `solved=99%`, which is the least share of the seeds.
#[derive(Clone, Debug, PartialEq)]
pub struct Requirement {
    /// `None` for the share that is solved.
    measure: Option<Measure>,
    bounds: [f64; 2],
    text: String,
}

impl FromStr for Requirement {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let malformed = || {
            InputError::new(
                "expected a measure and its bounds, as in walk=60.., dead_ends=1..4 or solved=99%",
            )
        };
        let (name, bounds) = text
            .split_once('=')
            .or((text == "solved").then_some((text, "1")))
            .ok_or_else(malformed)?;
        let measure = (name.trim() != "solved").then(|| name.parse()).transpose()?;
        let (least, most) = bounds
            .split_once("..")
            .unwrap_or((bounds, if measure.is_some() { bounds } else { "" }));
        let number = |text: &str, unbounded: f64| match text.trim().strip_suffix('%') {
            _ if text.trim().is_empty() => Some(unbounded),
            Some(percent) => percent.parse().ok().map(|own: f64| own / 100.0),
            None => text.trim().parse().ok(),
        };
        match [number(least, f64::MIN), number(most, f64::MAX)] {
            [Some(least), _] if measure.is_none() && least > 1.0 => {
                Err(InputError::new("solved is a share, as in solved=99%"))
            }
            [Some(least), Some(most)] if least <= most && [least, most] != [f64::MIN, f64::MAX] => {
                Ok(Self { measure, bounds: [least, most], text: text.to_owned() })
            }
            _ => Err(malformed()),
        }
    }
}

impl Survey {
    /// Says how `requirement` is broken, and by which seeds, if it is.
    pub fn check(&self, requirement: &Requirement) -> Option<String> {
        let Requirement { measure, bounds: [least, most], text } = requirement;
        let holds = |value: f64| (*least..=*most).contains(&value);
        let Some(measure) = *measure else {
            let failing: Vec<String> = self.failing_seeds().map(|seed| seed.to_string()).collect();
            let count = format!("{} of {} seeds were solved", self.solved(), self.seeds.len());
            let share = self.solved() as f64 / self.seeds.len() as f64;
            return (!holds(share)).then(|| {
                format!(
                    "{text} does not hold: {count}, and not {}",
                    list_some(failing.into_iter(), 10)
                )
            });
        };
        if self.spread(measure).is_none() {
            return Some(format!("{text} does not hold: no level has that measure"));
        }
        let outside = self.values(measure).filter(|&(_, value)| !holds(value));
        let outside: Vec<String> = outside
            .map(|(seed, value)| format!("{seed} ({})", super::pictures::short(value)))
            .collect();
        (!outside.is_empty()).then(|| {
            format!("{text} does not hold for these seeds: {}", list_some(outside.into_iter(), 10))
        })
    }
}
