use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::InputError;

/// From so many to so many, both included. It is parsed from, and prints as, `8..12` or `10`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::plans")]
#[serde(from = "[u32; 2]", into = "[u32; 2]")]
#[non_exhaustive]
pub struct Span {
    /// The fewest.
    pub least: u32,
    /// The most.
    pub most: u32,
}

impl From<[u32; 2]> for Span {
    fn from([least, most]: [u32; 2]) -> Self {
        Self { least, most }
    }
}

impl From<Span> for [u32; 2] {
    fn from(span: Span) -> Self {
        [span.least, span.most]
    }
}

impl From<u32> for Span {
    fn from(count: u32) -> Self {
        [count; 2].into()
    }
}

impl From<RangeInclusive<u32>> for Span {
    fn from(range: RangeInclusive<u32>) -> Self {
        [*range.start(), *range.end()].into()
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self { least, most } if least == most => write!(f, "{least}"),
            Self { least, most } => write!(f, "{least}..{most}"),
        }
    }
}

impl FromStr for Span {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let (least, most) = text.split_once("..").unwrap_or((text, text));
        match [least, most.trim_start_matches('=')].map(|own| own.trim().parse::<u32>()) {
            [Ok(least), Ok(most)] if least <= most => Ok(Self { least, most }),
            _ => {
                Err(InputError::new("expected a number, or a lesser and a greater one as in 8..12"))
            }
        }
    }
}
