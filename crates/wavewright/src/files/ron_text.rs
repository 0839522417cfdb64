//! Our own formats, which are RON with a version.

use std::path::Path;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::{DeserializeOwned, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Serialize};

use super::ron_errors::explain;
use super::{decode_text, read};
use crate::base::ErrorKind;
use crate::base::{InputError, Place};

/// Reads a file whose `version` is from 1 to `newest`. `Some(…)` may be left out in it.
pub(crate) fn parse_ron<T: DeserializeOwned>(text: &str, newest: u32) -> Result<T, InputError> {
    parse_ron_with(ron_options(), text, newest)
}

pub(crate) fn parse_ron_with<T: DeserializeOwned>(
    options: ron::Options,
    text: &str,
    newest: u32,
) -> Result<T, InputError> {
    // A newer file may well have fields that are unknown here, so its version is looked at first.
    let stated = ron_options().from_str::<Heading>(text).map(|heading| heading.version);
    if let Ok(Some(Version(version))) = stated
        && !(1..=newest).contains(&version)
    {
        let line = text.lines().position(|line| line.contains("version")).unwrap_or(0);
        let cause = format!(
            "the file is of version {version}, but this release reads up to version {newest}: get \
             a newer one"
        );
        let kind = if version > newest { ErrorKind::NewerVersion } else { ErrorKind::Malformed };
        return Err(InputError::of(kind, cause).at(Place::Line(line + 1)));
    }
    let value = options.from_str(text).map_err(|error| explain(error, text))?;
    if matches!(stated, Ok(None)) {
        let cause = format!("the version is missing: start with `version: {newest},`");
        return Err(InputError::of(ErrorKind::Malformed, cause).at(Place::Line(1)));
    }
    Ok(value)
}

/// Reads one value on its own, such as a constraint on the command line.
pub(crate) fn parse_ron_value<T: DeserializeOwned>(text: &str) -> Result<T, InputError> {
    ron_options().from_str(text).map_err(|error| explain(error, text).without_place().into())
}

/// On one line.
pub(crate) fn write_ron_value(value: &impl Serialize) -> Option<String> {
    ron_options().to_string_pretty(value, PrettyConfig::default().depth_limit(0)).ok()
}

/// For a field that is left out of a file when it says nothing.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(crate) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// A file's version. People also type it as `1.0` or `"1"`.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(transparent)]
pub(crate) struct Version(pub u32);

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match ron::Value::deserialize(deserializer)? {
            ron::Value::Number(number) => Some(number.into_f64()),
            ron::Value::String(text) => text.trim().parse().ok(),
            _ => None,
        };
        let whole = number.filter(|number| number.fract() == 0.0 && *number >= 0.0);
        whole
            .map(|number| Self(number as u32))
            .ok_or_else(|| D::Error::custom("the version is a whole number, such as 1"))
    }
}

/// What one of our RON files holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RonKind {
    /// A [`Tileset`](crate::tiles::Tileset).
    Tileset,
    /// A [`BlockSet`](crate::behaviours::BlockSet).
    BlockSet,
    /// A [`Recipe`](crate::recipe::Recipe).
    Recipe,
}

impl RonKind {
    /// Tells by its fields, or by its words if it is too broken for that. In doubt it is a tileset.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn of_file(file: impl AsRef<Path>) -> Result<Self, InputError> {
        let text = decode_text(&read(file.as_ref())?);
        let by_words = || {
            let words =
                [("make:", Self::Recipe), ("tiles:", Self::Tileset), ("blocks:", Self::BlockSet)];
            words.into_iter().find(|(word, _)| text.contains(word)).map(|(_, kind)| kind)
        };
        let kind = ron::from_str::<Heading>(&text).ok().and_then(|heading| heading.kind);
        Ok(kind.or_else(by_words).unwrap_or(Self::Tileset))
    }
}

/// What can be told of a struct of any name and any other fields.
#[derive(Default)]
struct Heading {
    version: Option<Version>,
    kind: Option<RonKind>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Blocks,
    Make,
    #[serde(other)]
    Other,
}

impl<'de> Deserialize<'de> for Heading {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Heading {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("fields in round brackets")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Version => self.version = Some(fields.next_value()?),
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
            self.kind = match field {
                Field::Blocks => Some(RonKind::BlockSet),
                Field::Make => Some(RonKind::Recipe),
                _ => self.kind,
            };
        }
        Ok(self)
    }
}
