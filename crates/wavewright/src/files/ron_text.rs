//! Our own formats, which are RON with a version.

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::spelling::unknown;
use crate::{InputError, Place};

/// Reads a file whose `version` is from 1 to `newest`. `Some(…)` may be left out in it.
pub(crate) fn parse_ron<T: DeserializeOwned>(text: &str, newest: u32) -> Result<T, InputError> {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    // A newer file may well have fields that are unknown here, so its version is looked at first.
    let stated = options.from_str::<Version>(text).map(|version| version.0);
    if let Ok(Some(version)) = stated
        && !(1..=newest).contains(&version)
    {
        let line = text.lines().position(|line| line.contains("version")).unwrap_or(0);
        let cause = format!(
            "the file is of version {version}, but this release reads up to version {newest}: get a newer one"
        );
        return Err(InputError::new(cause).at(Place::Line(line + 1)));
    }
    let value = options.from_str(text).map_err(explain)?;
    if matches!(stated, Ok(None)) {
        let cause = format!("the version is missing: start with `version: {newest},`");
        return Err(InputError::new(cause).at(Place::Line(1)));
    }
    Ok(value)
}

fn explain(SpannedError { code, span }: SpannedError) -> InputError {
    let cause = match code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            unknown("field", &found, expected.iter().copied())
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            unknown("choice", &found, expected.iter().copied())
        }
        other => other.to_string(),
    };
    InputError::new(cause).at(Place::Line(span.end.line))
}

/// The field `version` of a struct of any name.
struct Version(Option<u32>);

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    #[serde(other)]
    Other,
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(None))
    }
}

impl<'de> Visitor<'de> for Version {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("fields in round brackets")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Version => self.0 = Some(fields.next_value()?),
                Field::Other => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        Ok(self)
    }
}
