use std::fmt;
use std::str::FromStr;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::InputError;

const EXPECTED: &str = "a number of cells such as 12, or a share such as \"10%\" or 0.1";

/// How much of a level: so many cells, or a share of them all. In RON it is `12` or `"10%"`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::constraints::amount")]
pub enum Amount {
    /// This many cells.
    Cells(usize),
    /// So many in a hundred of the level's cells, in all its layers.
    Percent(f64),
}

impl Amount {
    /// In a level of `total` cells, before rounding.
    pub(crate) fn cells(self, total: usize) -> Result<f64, String> {
        match self {
            Self::Cells(cells) => Ok(cells as f64),
            Self::Percent(percent @ 0.0..=100.0) => Ok(percent * total as f64 / 100.0),
            Self::Percent(_) => Err(format!("a share must be from 0% to 100%, not {self}")),
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cells(cells) => write!(f, "{cells}"),
            Self::Percent(percent) => write!(f, "{percent}%"),
        }
    }
}

impl FromStr for Amount {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let amount = match text.trim().strip_suffix('%') {
            Some(percent) => percent.trim().parse().ok().map(Self::Percent),
            None => text
                .trim()
                .parse()
                .map(Self::Cells)
                .ok()
                .or_else(|| from_fraction(text.trim().parse().ok()?)),
        };
        let amount =
            amount.ok_or_else(|| InputError::new(format!("{text:?} is not {EXPECTED}")))?;
        amount.cells(0).map_err(InputError::new)?;
        Ok(amount)
    }
}

/// 1.0 is left out, because it could mean one cell or all of them.
fn from_fraction(number: f64) -> Option<Amount> {
    if (0.0..1.0).contains(&number) {
        // Without the rounding, 0.07 would be 7.000000000000001%.
        return Some(Amount::Percent((number * 1e12).round() / 1e10));
    }
    (number > 1.0 && number.fract() == 0.0).then_some(Amount::Cells(number as usize))
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Cells(cells) => cells.serialize(serializer),
            Self::Percent(_) => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl Visitor<'_> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_u64<E: Error>(self, cells: u64) -> Result<Amount, E> {
        Ok(Amount::Cells(cells.try_into().unwrap_or(usize::MAX)))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Amount, E> {
        from_fraction(number).ok_or_else(|| E::custom(format!("{number:?} is not {EXPECTED}")))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Amount, E> {
        text.parse().map_err(E::custom)
    }
}
